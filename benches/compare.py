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
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

TOOLS: list[str] = ["hyperfine", "time", "abcm2ps", "chordii", "ps2pdf"]
CHORDSKETCH: list[str] = [sys.executable, str(Path(__file__).with_name("chordsketch_pdf.py"))]


@dataclass(frozen=True)
class Work:
    name: str
    command: str
    output: Path


def quoted(*words: str | Path) -> str:
    return shlex.join(str(word) for word in words)


def measure(rounds: int, *works: Work) -> list[list[float]]:
    """Each work's time in each round. They take turns, so that a drift in the machine's speed hits all alike."""
    timings, peak = works[0].output.with_name("timings.json"), works[0].output.with_name("peak.txt")
    sizes: list[str] = []
    for work in works:
        # abcm2ps reports slips in old tunes by its exit status, so the output file is what shows success.
        work.output.unlink(missing_ok=True)
        subprocess.run(["time", "-qf%M", "-o", str(peak), "sh", "-c", work.command], check=False, capture_output=True)
        if not work.output.exists():
            sys.exit(f"{work.name} wrote nothing")
        sizes.append(f"{int(peak.read_text()) * 1024 / 1e6:.0f} MB | {work.output.stat().st_size / 1e6:.2f} MB")
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        flags = ["--ignore-failure", "--runs", "1", "--export-json", str(timings)]
        subprocess.run(["hyperfine", *flags, *(work.command for work in works)], check=True, capture_output=True)
        for own, result in zip(times, json.loads(timings.read_text())["results"]):
            own.append(result["mean"])
    for work, own, size in zip(works, times, sizes):
        print(f"| {work.name} | {median(own):.3f} s | {size} |", flush=True)
    return times


def watching(broadside: Path, songs: list[Path], scratch: Path) -> tuple[list[float], list[float]]:
    """The times from saving one song to the new PDF under --watch, and those of a full build, in turn."""
    folder = scratch / "watched"
    folder.mkdir()
    copies = [Path(shutil.copy(song, folder / f"{number}{song.suffix}")) for number, song in enumerate(songs)]
    command = [str(broadside), str(folder), "-o"]
    again: list[float] = []
    full: list[float] = []
    with subprocess.Popen([*command, str(scratch / "watched.pdf"), "--watch"], stderr=subprocess.PIPE, text=True) as watch:
        builds = (line for line in watch.stderr or [] if line.startswith("watching"))
        next(builds)
        for song in copies[:: len(copies) // 15]:
            start = time.perf_counter()
            song.write_bytes(song.read_bytes() + b"\nla la\n")
            next(builds)
            again.append(time.perf_counter() - start)
            time.sleep(0.2)
            start = time.perf_counter()
            subprocess.run([*command, str(scratch / "full.pdf"), "--quiet"], check=True)
            full.append(time.perf_counter() - start)
        watch.terminate()
    if (scratch / "watched.pdf").read_bytes() != (scratch / "full.pdf").read_bytes():
        sys.exit("--watch and a full build gave different bytes")
    print(f"| --watch, one of {len(songs)} charts changed | {median(again):.3f} s | | |")
    return again, full


def compare(corpus: Path, broadside: Path, scratch: Path) -> None:
    postscript, pdf = scratch / "peer.ps", scratch / "peer.pdf"

    def ours(name: str, *arguments: str | Path) -> Work:
        output = scratch / f"{name}.pdf"
        return Work(f"{name}: Broadside", quoted(broadside, *arguments, "--quiet", "-o", output), output)

    tunes = corpus / "abc/agreed/oneills.abc"
    charts = sorted(path for path in (corpus / "chordpro/charts").rglob("*") if path.suffix in (".cho", ".chopro"))
    carol = min((corpus / "chordpro/carols").glob("*.cho"))
    indexed = ["--title", "Tunes", "--set", "book.indexes=titles,keys,rhythms,incipits"]
    copies = [Path(shutil.copy(tunes, scratch / f"copy-{number}.abc")) for number in range(10)]

    print("| work | time | peak memory | file |\n|---|---|---|---|")
    peer = Work("O'Neill's: abcm2ps, to PostScript", quoted("abcm2ps", "-q", tunes, "-O", postscript), postscript)
    book, abcm2ps = measure(11, ours("O'Neill's", tunes), peer)
    measure(1, Work("O'Neill's: then ps2pdf", quoted("ps2pdf", postscript, pdf), pdf))
    peer = Work(f"{len(charts)} charts: chordsketch", quoted(*CHORDSKETCH, pdf, *charts), pdf)
    start = Work("of that, starting Python", quoted(*CHORDSKETCH, pdf), pdf)
    sheets, sketch, idle = measure(15, ours(f"{len(charts)} charts", *charts), peer, start)
    gig, plain = measure(7, ours("the charts, --style gig", *charts, "--style", "gig"), ours("the charts, default style", *charts))
    again, full = watching(broadside, (charts * 2)[:500], scratch)
    peer = Work("one carol: chordii and ps2pdf", f"{quoted('chordii', carol)} | {quoted('ps2pdf', '-', pdf)}", pdf)
    song, chordii = measure(15, ours("one carol", carol), peer)
    once, tenfold = measure(5, ours("O'Neill's with indexes", tunes, *indexed), ours("ten times that", *copies, *indexed))
    jobs = [ours(f"O'Neill's, --jobs {count}", tunes, "--jobs", count) for count in "12"]
    one_job, two_jobs = measure(11, *jobs)
    if jobs[0].output.read_bytes() != jobs[1].output.read_bytes():
        sys.exit("--jobs 1 and --jobs 2 gave different bytes")

    print("\n| ratio of times | median of the rounds |\n|---|---|")
    for name, first, second in [
        ("O'Neill's, to abcm2ps alone", book, abcm2ps),
        ("charts, to chordsketch", sheets, sketch),
        ("charts, to chordsketch less Python's start", sheets, [whole - part for whole, part in zip(sketch, idle)]),
        ("charts with --style gig, to the default style", gig, plain),
        ("--watch, to a full build", again, full),
        ("one carol, to chordii and ps2pdf", song, chordii),
        ("ten times O'Neill's, to once", tenfold, once),
        ("--jobs 1, to --jobs 2", one_job, two_jobs),
    ]:
        print(f"| {name} | {median(a / b for a, b in zip(first, second)):.2f} |")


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
