#!/usr/bin/env python3
"""Packs a built command with its man page, manual, examples and licences into target/packages.

usage: pack.py TARGET FOLDER_OF_THE_BINARY
"""
import shutil
import sys
import tempfile
from pathlib import Path

from licences import ROOT, notice

FILES = ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "release/broadside.1"]
FOLDERS = ["docs", "examples"]


def pack(target: str, built: Path) -> str:
    is_windows = "windows" in target
    name = f"broadside-{target}"
    with tempfile.TemporaryDirectory() as scratch:
        package = Path(scratch) / name
        for folder in FOLDERS:
            shutil.copytree(ROOT / folder, package / folder)
        for file in [built / ("broadside.exe" if is_windows else "broadside"), *(ROOT / file for file in FILES)]:
            shutil.copy(file, package)
        (package / "LICENCES-OF-FONTS-AND-CRATES.txt").write_text(notice(str(ROOT / "Cargo.toml"), target), "utf-8")
        return shutil.make_archive(str(ROOT / "target/packages" / name), "zip" if is_windows else "gztar", scratch)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    print(pack(sys.argv[1], Path(sys.argv[2])))
