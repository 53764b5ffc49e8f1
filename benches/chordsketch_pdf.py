"""usage: chordsketch_pdf.py OUT SONG... -- renders the songs as one PDF with chordsketch, which is its fastest way."""

import sys
from pathlib import Path

import chordsketch

songs: str = "\n{new_song}\n".join(Path(song).read_text("utf-8", "replace") for song in sys.argv[2:])
Path(sys.argv[1]).write_bytes(chordsketch.parse_and_render_pdf(songs, None, None) if songs else b"")
