"""usage: chordsketch_pdf.py OUT SONG... -- renders each song with chordsketch, one PDF after another in OUT."""

import sys
from pathlib import Path

import chordsketch

with open(sys.argv[1], "wb") as output:
    for song in sys.argv[2:]:
        output.write(chordsketch.parse_and_render_pdf(Path(song).read_text("utf-8", "replace"), None, None))
