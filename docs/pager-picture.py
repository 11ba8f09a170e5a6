#!/usr/bin/env python3
"""Draws the built-in pager as SVG, from a run in tmux: pager-picture.py RMAN > pager.svg"""

import html
import os
import re
import subprocess
import sys
import time

COLUMNS, ROWS, CELL, LINE, MARGIN = 104, 24, 8.4, 18, 14
PAPER, INK = "#1d2026", "#d7dae0"
COLORS = {31: "#e06c75", 32: "#98c379", 35: "#c678dd", 36: "#56b6c2"}
ENDS = {22: {1}, 24: {4}, 27: {7}, 39: set(COLORS)}
KEYS = ["O", "/in a pipe", "Enter", "10k", "Tab"]


def capture(rman: str) -> str:
    """Returns the screen, with its escapes, after typing KEYS."""
    tmux = ["tmux", "-u", "-f", "/dev/null", "-L", f"rman-picture-{os.getpid()}"]
    pager = ["env", "-u", "NO_COLOR", "LC_ALL=C.UTF-8", rman, "--browse", "-M", "/nonexistent", "rman"]
    subprocess.run([*tmux, "new", "-d", "-x", str(COLUMNS), "-y", str(ROWS), *pager], check=True)
    try:
        for keys in KEYS:
            time.sleep(0.5)
            subprocess.run([*tmux, "send-keys", keys], check=True)
        time.sleep(0.5)
        return subprocess.check_output([*tmux, "capture-pane", "-p", "-e", "-N"], encoding="utf-8")
    finally:
        subprocess.run([*tmux, "kill-server"], check=True)


def draw(text: str, column: int, row: int, codes: set[int]) -> str:
    color = next((COLORS[code] for code in codes if code in COLORS), INK)
    x, y, svg = MARGIN + column * CELL, MARGIN + row * LINE, ""
    if 7 in codes:
        svg = f'<rect x="{x:.1f}" y="{y}" width="{len(text) * CELL:.1f}" height="{LINE}" fill="{color}"/>'
        color = PAPER
    style = ' font-weight="bold"' * (1 in codes) + ' text-decoration="underline"' * (4 in codes)
    for word in re.finditer(r"\S+", text):
        place = f'x="{x + word.start() * CELL:.1f}" y="{y + 13}" textLength="{len(word[0]) * CELL:.1f}"'
        svg += f'<text {place} fill="{color}"{style}>{html.escape(word[0])}</text>'
    return svg


def main() -> None:
    width, height = round(COLUMNS * CELL) + 2 * MARGIN, ROWS * LINE + 2 * MARGIN
    font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14"'
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" {font}>')
    print(f'<rect width="{width}" height="{height}" rx="8" fill="{PAPER}"/>')
    codes: set[int] = set()
    for row, line in enumerate(capture(os.path.abspath(sys.argv[1])).splitlines()):
        column, svg = 0, ""
        for index, part in enumerate(re.split(r"\x1b\[([0-9;]*)m", line)):
            if index % 2 == 0:
                svg += draw(part, column, row, codes)
                column += len(part)
                continue
            for code in (int(number or 0) for number in part.split(";")):
                ended = set(COLORS) if code in COLORS else ENDS.get(code, set())
                codes = (codes - ended) | {code} if code else set()
        print(svg)
    print("</svg>")


if __name__ == "__main__":
    main()
