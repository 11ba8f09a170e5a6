#!/usr/bin/env python3
"""Packs a static binary as a wheel: packaging/wheel.py BINARY PROCESSOR VERSION DIRECTORY

maturin would compile the binary anew; this ships the very one that is in the archive.
"""
import base64
import hashlib
import os
import sys
import time
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LICENCES = ("LICENSE-MIT", "LICENSE-APACHE", "NOTICES.md")
# `uvx rman-nroff` looks for a command with the package's name.
ALIAS = b'#!/bin/sh\nexec "$(dirname "$(readlink -f "$0")")/rman" "$@"\n'
# A zip file cannot hold an earlier time.
YEAR_1980 = 315532800


def metadata(version: str) -> bytes:
    fields = [
        "Metadata-Version: 2.4",
        "Name: rman-nroff",
        f"Version: {version}",
        "Summary: A manual page formatter and man command with groff's output",
        "License-Expression: MIT OR Apache-2.0",
        *(f"License-File: {name}" for name in LICENCES),
        "Description-Content-Type: text/markdown",
    ]
    return "\n".join([*fields, "", ""]).encode() + (ROOT / "README.md").read_bytes()


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def main(binary: str, processor: str, version: str, directory: str) -> None:
    stem = f"rman_nroff-{version}"
    # A static binary runs with either C library.
    platforms = [f"manylinux_2_17_{processor}", f"musllinux_1_1_{processor}"]
    tags = "".join(f"Tag: py3-none-{platform}\n" for platform in platforms)
    files = {
        f"{stem}.data/scripts/rman": Path(binary).read_bytes(),
        f"{stem}.data/scripts/rman-nroff": ALIAS,
        **{f"{stem}.dist-info/licenses/{name}": (ROOT / name).read_bytes() for name in LICENCES},
        f"{stem}.dist-info/METADATA": metadata(version),
        f"{stem}.dist-info/WHEEL": f"Wheel-Version: 1.0\nGenerator: rman\nRoot-Is-Purelib: false\n{tags}".encode(),
    }
    record = f"{stem}.dist-info/RECORD"
    files[record] = ("".join(record_line(*file) for file in files.items()) + f"{record},,\n").encode()
    moment = time.gmtime(max(int(os.environ["SOURCE_DATE_EPOCH"]), YEAR_1980))[:6]
    with zipfile.ZipFile(Path(directory, f"{stem}-py3-none-{'.'.join(platforms)}.whl"), "w") as wheel:
        for name, content in files.items():
            member = zipfile.ZipInfo(name, moment)
            member.external_attr = (0o100755 if "/scripts/" in name else 0o100644) << 16
            wheel.writestr(member, content, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 5 else sys.exit(__doc__)
