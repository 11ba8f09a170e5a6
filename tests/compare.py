#!/usr/bin/env python3
"""Checks `--compare` on any pages: tests/compare.py RMAN PAGE...

refilled  a page must equal itself with its lines of running text broken anew
edited    a page must differ from itself with one word of running text replaced, in 200 random edits
"""
import json
import random
import re
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

EDITS = 200
# Only a plain line is refilled: an escape or a tab may depend on where its line ends.
PLAIN = re.compile(r"[A-Za-z][A-Za-z0-9 ,;:()/.'-]*")
# After these, the next line is a tag or has a font of its own, or lines are kept as they are.
PARAGRAPH = re.compile(r"\.(PP|LP|P|Pp|SH .*|Sh .*)")
NOT_PROSE = re.compile(r"[.'] *(nf|EX|TS|EQ|PS|Bd|Vb|de|ig|am|ce|if|ie|el)|.*\\$")


def prose(lines: list[str]) -> list[range]:
    """The runs of plain lines that start a paragraph of running text."""
    runs, is_prose = [], False
    for number, line in enumerate(lines):
        is_prose = not NOT_PROSE.match(line) and (is_prose or line[:4] in (".SH ", ".Sh "))
        if is_prose and PARAGRAPH.fullmatch(line):
            end = number + 1
            while end < len(lines) and PLAIN.fullmatch(lines[end]):
                end += 1
            runs += [range(number + 1, end)] * (end > number + 1)
    return runs


def refilled(lines: list[str]) -> list[str]:
    lines = lines[:]
    for run in reversed(prose(lines)):
        wrapped = textwrap.wrap(" ".join(lines[run.start:run.stop]), 37, break_long_words=False, break_on_hyphens=False)
        lines[run.start:run.stop] = [r"\&" * (line[0] in ".'") + line for line in wrapped]
    return lines


def edited(lines: list[str]) -> list[str]:
    lines, number = lines[:], random.choice(random.choice(prose(lines)))
    words = lines[number].split()
    words[random.randrange(len(words))] = "zyzzyva"
    lines[number] = " ".join(words)
    return lines


def changed(rman: str, pairs: dict[str, tuple[list[str], list[str]]]) -> set[str]:
    """The names of the pairs in which rman finds a change."""
    with tempfile.TemporaryDirectory() as root:
        for number, versions in enumerate(pairs.values()):
            for side, lines in zip(("old", "new"), versions):
                Path(root, side).mkdir(exist_ok=True)
                Path(root, side, f"p{number}.1").write_text("\n".join(lines), "latin-1")
        done = subprocess.run([rman, "--compare", "-Tjson", f"{root}/old", f"{root}/new"], capture_output=True)
    names = list(pairs)
    return {names[int(page["page"][1:-2])] for page in json.loads(done.stdout)["pages"]}


def main(rman: str, paths: list[str]) -> int:
    random.seed(1)
    pages = {path: Path(path).read_bytes().decode("latin-1").split("\n") for path in paths}
    pages = {path: lines for path, lines in pages.items() if prose(lines)}
    false = changed(rman, {path: (lines, refilled(lines)) for path, lines in pages.items()})
    sample = random.sample(sorted(pages), min(EDITS, len(pages)))
    missed = set(sample) - changed(rman, {path: (pages[path], edited(pages[path])) for path in sample})
    print(*(f"refilled: {path}" for path in sorted(false)), *(f"edited: {path}" for path in sorted(missed)), sep="\n")
    print(f"{len(false)} of {len(pages)} refilled pages differ; {len(missed)} of {len(sample)} edits are missed")
    return int(bool(false or missed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]) if len(sys.argv) > 2 else __doc__)
