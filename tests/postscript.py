#!/usr/bin/env python3
"""Checks that Ghostscript reads rman's PostScript without a message, and that ps2pdf keeps its words.

    tests/postscript.py RMAN PAGE...

The words are compared with those of rman's own PDF. It needs ghostscript and poppler-utils.
"""
import re
import subprocess
import sys
import unicodedata
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial


def run(command: list[str], data: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(command, input=data, capture_output=True, timeout=120, check=False)


def words(pdf: bytes) -> list[str]:
    text = run(["pdftotext", "-raw", "-", "-"], pdf).stdout.decode(errors="replace")
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text))


def fault(rman: str, page: str) -> str | None:
    postscript = run([rman, "-Tps", "-l", page]).stdout
    read = run(["gs", "-q", "-dSAFER", "-dNOPAUSE", "-dBATCH", "-sDEVICE=ppmraw", "-r10", "-o", "/dev/null", "-"], postscript)
    converted = run(["ps2pdf", "-", "-"], postscript)
    if message := read.stdout + read.stderr + converted.stderr:
        return f"{page}: {message[:200]!r}"
    wanted = Counter(words(run([rman, "-Tpdf", "-l", page]).stdout))
    # A PDF reader guesses at spaces, so a word counts if its letters are there in a row.
    letters = "".join(words(converted.stdout))
    lost = [word for word, count in wanted.items() if letters.count(word) < count]
    return f"{page}: lost {lost[:8]}" if lost or not wanted else None


def main() -> int:
    rman, *pages = sys.argv[1:]
    with ThreadPoolExecutor(2) as pool:
        faults = [found for found in pool.map(partial(fault, rman), pages) if found]
    print(*faults, f"PostScript: {len(pages) - len(faults)} of {len(pages)} pages are right", sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
