#!/usr/bin/env python3
"""Measures `--from-help` on real commands: tests/help/measure.py RMAN COMMAND...

A COMMAND is a program and its subcommands as one word, such as 'cargo build'.

options  those that start a line of the help, and have no entry in the page's tree
words    those that the help has more often than the formatted page, in any letter case
lint     what `--lint` finds in the page, at any level
"""
import json
import os
import re
import subprocess
import sys
from collections import Counter
from typing import Any, Iterator

STYLE = re.compile(r"\x1b\[[0-9;]*m|.\x08")
WORD = re.compile(r"[^\W_]+")
# The synopsis is under a heading, in place of these.
USAGE_LABEL = re.compile(r"(?im)^\W*(usage( of(?= \S+:$))?|syntax(?=:)|or(?=:|  ))\b")
NAME = r"--?(?:\[no-\])?[A-Za-z0-9?][\w.+-]*"
VALUE = r"(?:[=\[<{:]\S*| [A-Z<\[{]\S*| [a-z]\S*(?=,))?"
TAG = re.compile(rf"^[ │*]{{0,16}}({NAME}{VALUE}(?:(?:,\s*| ?[|/] ?| +(?=--)){NAME}{VALUE})*)")
OPTION = re.compile(rf"(?<![^\s,|/]){NAME}")


def run(*command: str, text: str | None = None) -> str:
    settings = {"COLUMNS": "80", "NO_COLOR": "1", "MANWIDTH": "2000", "LC_ALL": "C.UTF-8"}
    done = subprocess.run(
        command,
        input=text,
        stdin=subprocess.DEVNULL if text is None else None,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=os.environ | settings,
        errors="replace",
        timeout=60,
    )
    return done.stdout


def listed_options(help_text: str) -> set[str]:
    tags = (TAG.match(line.expandtabs()) for line in help_text.splitlines())
    names = (name for tag in tags if tag for name in OPTION.findall(tag[1]))
    return {name.replace("[no-]", "").rstrip(".") for name in names}


def options_with_entry(node: Any) -> Iterator[str]:
    if isinstance(node, dict):
        yield from (option["name"] for option in node.get("options", []))
        node = list(node.values())
    for child in node if isinstance(node, list) else []:
        yield from options_with_entry(child)


def words(text: str) -> Counter[str]:
    return Counter(WORD.findall(text.upper()))


def measure(rman: str, command: list[str]) -> Counter[str]:
    printed = run(*command, "--help")
    if not printed.strip():
        sys.exit(f"{' '.join(command)} printed no help")
    plain = STYLE.sub("", printed)

    def page(*options: str) -> str:
        return run(rman, "--from-help=-", *options, "--", *command, text=printed)

    listed = listed_options(plain)
    missing = sorted(listed - set(options_with_entry(json.loads(page("-Tjson")))))
    wanted = words(USAGE_LABEL.sub("", plain))
    lost = wanted - words(page())
    findings = page("--lint", "--fail-on=style").splitlines()
    print(f"{' '.join(command)}: {len(listed) - len(missing)} of {len(listed)} options")
    for label, faults in [("options", missing), ("words", list(lost)), ("lint", findings)]:
        if faults:
            print(f"    {label}: {' '.join(faults)}")
    return Counter(
        options=len(listed),
        entries=len(listed) - len(missing),
        words=wanted.total(),
        lost=lost.total(),
        findings=len(findings),
    )


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    rman, *commands = sys.argv[1:]
    total = sum((measure(rman, command.split()) for command in commands), Counter[str]())
    share = total["entries"] / max(total["options"], 1)
    print(
        f"{len(commands)} commands: {total['entries']} of {total['options']} options have an entry "
        f"({share:.1%}), {total['lost']} of {total['words']} words are lost, "
        f"{total['findings']} findings"
    )


if __name__ == "__main__":
    main()
