#!/usr/bin/env python3
"""Checks `--tidy` on any pages at 40 and 80 columns: tests/tidy.py RMAN PAGE...

table     a line of a table is wider than the screen
overflow  another line is, although the plain layout has no such line
word      a word of the page, as it is on a very wide screen, is missing
address   an address that would fit on a line is split
"""
import re
import subprocess
import sys
import unicodedata
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

WIDTHS = (40, 80)
ENDLESS = 2000
TABLE = re.compile(rb"^\.TS\b.*?^\.TE\b", re.M | re.S)
WORD = re.compile(r"[^\W_]+")
ADDRESS = re.compile(r"\S*\w://\S+")


def columns(line: str) -> int:
    visible = (c for c in line.rstrip() if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in visible)


def render(rman: str, source: bytes, width: int, *flags: str) -> str:
    env = {"LC_ALL": "C.UTF-8", "MANWIDTH": str(width), "MANROFFOPT": "-rU0"}
    done = subprocess.run([rman, *flags, "-l", "-"], input=source, env=env, capture_output=True)
    return done.stdout.decode(errors="replace")


def too_wide(text: str, width: int) -> list[str]:
    return [line for line in text.splitlines() if len(line) > width / 2 and columns(line) > width]


def lost_words(whole: str, narrow: str) -> list[str]:
    """A word that is cut at the end of a line is not lost, if it goes on in the next."""
    body = "\n".join(whole.strip().splitlines()[1:-1])
    wanted, found = Counter(WORD.findall(body)), Counter(WORD.findall(narrow))
    joined = "".join(WORD.findall(narrow))
    ideographs = Counter(narrow)

    def is_kept(word: str) -> bool:
        if columns(word) > len(word):
            return all(ideographs[c] for c in word)
        return joined.count(word) >= wanted[word]

    return [word for word in wanted - found if not is_kept(word)]


def faults(rman: str, page: Path) -> list[tuple[str, int, str]]:
    source, found = page.read_bytes(), []
    whole = render(rman, source, ENDLESS, "--nh", "--nj")
    for width in WIDTHS:
        tidy = render(rman, source, width, "--tidy")
        if wide := too_wide(tidy, width):
            others = too_wide(render(rman, TABLE.sub(b"", source), width, "--tidy"), width)
            plain = "".join("".join(too_wide(render(rman, source, width), width)).split())
            found += [("table", width, line) for line in wide if line not in others]
            found += [("overflow", width, line) for line in others if "".join(line.split()) not in plain]
        found += [("word", width, word) for word in lost_words(whole, tidy)]
        addresses = {each for each in ADDRESS.findall(whole) if columns(each) <= width * 39 // 40}
        found += [("address", width, each) for each in addresses if each not in tidy]
    return found


def main() -> int:
    rman, *names = sys.argv[1:]
    pages: Counter[tuple[str, int]] = Counter()
    with ProcessPoolExecutor() as pool:
        for name, found in zip(names, pool.map(partial(faults, rman), map(Path, names), chunksize=8)):
            for (kind, width), example in {fault[:2]: fault[2] for fault in found}.items():
                pages[kind, width] += 1
                print(f"{name}: {kind} at {width}: {example[:120]}")
    for width in WIDTHS:
        counts = (f"{kind} {pages[kind, width]}" for kind in ("table", "overflow", "word", "address"))
        print(f"of {len(names)} pages at {width} columns:", ", ".join(counts))
    return int(bool(pages))


if __name__ == "__main__":
    sys.exit(main())
