#!/usr/bin/env python3
"""Times Broadside and its peers as whole processes, and prints ratios, peak memory and file sizes.

usage: benches/compare.py CORPUS [BROADSIDE]

CORPUS holds abc/agreed/oneills.abc, chordpro/charts/ and chordpro/carols/; docs/performance.md says what they are.
Needs hyperfine, GNU time, abcm2ps, chordii, ghostscript, and chordsketch's Python package.
"""

import json
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

TOOLS: list[str] = ["hyperfine", "time", "abcm2ps", "chordii", "ps2pdf"]
CHORDSKETCH: list[str] = [sys.executable, str(Path(__file__).with_name("chordsketch_pdf.py"))]


@dataclass(frozen=True)
class Result:
    seconds: float
    peak_mb: float
    file_mb: float


def quoted(*words: str | Path) -> str:
    return shlex.join(str(word) for word in words)


def measure(name: str, command: str, output: Path, runs: int = 10) -> Result:
    """The median time of several runs, and the memory of one more."""
    timings, peak = output.with_name("timings.json"), output.with_name("peak.txt")
    # abcm2ps reports slips in old tunes by its exit status, so the output file is what shows success.
    flags = ["--ignore-failure", "--warmup", "1", "--runs", str(runs), "--export-json", str(timings)]
    output.unlink(missing_ok=True)
    subprocess.run(["hyperfine", *flags, command], check=True, capture_output=True)
    subprocess.run(["time", "-q", "-f", "%M", "-o", str(peak), "sh", "-c", command], check=False, capture_output=True)
    if not output.exists():
        sys.exit(f"{name} wrote nothing: {command[:200]}")
    seconds = json.loads(timings.read_text())["results"][0]["median"]
    result = Result(seconds, int(peak.read_text()) / 1024, output.stat().st_size / 2**20)
    print(f"| {name} | {result.seconds:.3f} s | {result.peak_mb:.0f} MB | {result.file_mb:.2f} MB |", flush=True)
    return result


def compare(corpus: Path, broadside: Path, scratch: Path) -> None:
    pdf, postscript, peer_pdf = scratch / "ours.pdf", scratch / "peer.ps", scratch / "peer.pdf"

    def ours(name: str, *arguments: str | Path, runs: int = 10) -> Result:
        return measure(f"{name}: Broadside", quoted(broadside, *arguments, "--quiet", "-o", pdf), pdf, runs)

    tunes = corpus / "abc/agreed/oneills.abc"
    charts = sorted(path for path in (corpus / "chordpro/charts").rglob("*") if path.suffix in (".cho", ".chopro"))
    carol = min((corpus / "chordpro/carols").glob("*.cho"))
    indexed = ["--title", "Tunes", "--set", "book.indexes=titles,keys,rhythms,incipits"]
    copies = [Path(shutil.copy(tunes, scratch / f"copy-{number}.abc")) for number in range(10)]

    print("| work | time | peak memory | file |\n|---|---|---|---|")
    book = ours("O'Neill's", tunes)
    abcm2ps = measure("O'Neill's: abcm2ps, to PostScript", quoted("abcm2ps", "-q", tunes, "-O", postscript), postscript)
    measure("O'Neill's: then ps2pdf", quoted("ps2pdf", postscript, peer_pdf), peer_pdf, runs=2)
    sheets = ours(f"{len(charts)} charts", *charts)
    sketch = measure(f"{len(charts)} charts: chordsketch", quoted(*CHORDSKETCH, peer_pdf, *charts), peer_pdf)
    idle = measure("of that, starting Python", quoted(*CHORDSKETCH, peer_pdf), peer_pdf)
    song = ours("one carol", carol, runs=30)
    chordii = measure("one carol: chordii and ps2pdf", f"{quoted('chordii', carol)} | {quoted('ps2pdf', '-', peer_pdf)}", peer_pdf)
    once = ours("O'Neill's with indexes", copies[0], *indexed)
    tenfold = ours("ten times that", *copies, *indexed, runs=5)
    one_job = ours("O'Neill's, --jobs 1", tunes, "--jobs", "1")
    alone = pdf.read_bytes()
    two_jobs = ours("O'Neill's, --jobs 2", tunes, "--jobs", "2")

    print("\n| ratio of times | |\n|---|---|")
    for name, first, second in [
        ("O'Neill's, to abcm2ps alone", book, abcm2ps),
        ("charts, to chordsketch", sheets, sketch),
        ("charts, to chordsketch without Python's start", sheets, replace(sketch, seconds=sketch.seconds - idle.seconds)),
        ("one carol, to chordii and ps2pdf", song, chordii),
        ("ten times O'Neill's, to once", tenfold, once),
        ("--jobs 1, to --jobs 2", one_job, two_jobs),
    ]:
        print(f"| {name} | {first.seconds / second.seconds:.2f} |")
    if pdf.read_bytes() != alone:
        sys.exit("--jobs 1 and --jobs 2 gave different bytes")


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    built = Path(__file__).resolve().parent.parent / "target/release/broadside"
    broadside = Path(sys.argv[2]) if len(sys.argv) == 3 else built
    missing = [tool for tool in [*TOOLS, str(broadside)] if shutil.which(tool) is None]
    if missing:
        sys.exit(f"not found: {', '.join(missing)}; see docs/performance.md")
    with tempfile.TemporaryDirectory() as scratch:
        compare(Path(sys.argv[1]), broadside, Path(scratch))


if __name__ == "__main__":
    main()
