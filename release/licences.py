#!/usr/bin/env python3
"""Prints the licences of Broadside, of its fonts, and of the crates that are linked into it.

usage: licences.py MANIFEST TARGET
"""
import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LICENCE_NAMES = ("licen", "copying", "notice", "unlicense")


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def texts(folder: Path) -> list[str]:
    files = sorted(file for file in folder.iterdir() if file.is_file() and file.name.lower().startswith(LICENCE_NAMES))
    return [file.read_text("utf-8", "replace").strip() for file in files]


def holders(manifest: str, target: str) -> dict[str, list[str]]:
    """For each text of a licence, what it covers."""
    covered: dict[str, list[str]] = defaultdict(list)
    for font in sorted((ROOT / "fonts").iterdir()):
        for text in texts(font):
            covered[text].append(f"The font {font.name}")
    tree = cargo("tree", "--manifest-path", manifest, "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = cargo("metadata", "--manifest-path", manifest, "--filter-platform", target, "--format-version", "1")
    for crate in json.loads(metadata)["packages"]:
        if (crate["name"], "v" + crate["version"]) in linked:
            stated = "The crate ships no text of its licence, which is named above."
            for text in texts(Path(crate["manifest_path"]).parent) or [stated]:
                covered[text].append(f"{crate['name']} {crate['version']} ({crate['license']})")
    return covered


def notice(manifest: str, target: str) -> str:
    return "".join("\n".join(["=" * 79, *names, "", text, "", ""]) for text, names in holders(manifest, target).items())


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.stdout.buffer.write(notice(*sys.argv[1:]).encode())
