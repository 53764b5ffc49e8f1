//! The bounds that keep a hostile or broken file from exhausting time or memory. `docs/limits.md` lists them.

pub mod cost;

pub const FILE_BYTES: u64 = 10 << 20;
/// The words of a song in OpenSong, and a file of SongSelect or SongBeamer.
pub const IMPORT_BYTES: usize = 1 << 20;
pub const LINE_BYTES: usize = 1 << 20;
pub const ASSET_BYTES: u64 = 64 << 20;
/// A system's collection for Chinese, Japanese and Korean can have well over 100 MB.
pub const FONT_BYTES: u64 = 256 << 20;
pub const IMAGE_PIXELS: u64 = 50_000_000;
pub const NESTING: usize = 64;
pub const INCLUDE_DEPTH: usize = 8;
/// Files included by one header, so that a few files that include each other many times cannot multiply.
pub const INCLUDES: usize = 100;
/// Bytes that macros, `%{…}` or repeated sections may add to one song.
pub const EXPANSION_BYTES: usize = 1 << 20;
pub const MACROS: usize = 200;
pub const VOICES: usize = 64;
pub const VERSES: usize = 99;
pub const TUNE_EVENTS: usize = 500_000;
pub const FILE_EVENTS: usize = 3_000_000;
pub const FILE_LINES: usize = 400_000;
pub const SONG_LINES: usize = 100_000;
pub const FILE_SONGS: usize = 50_000;
pub const CHORD_HEADS: usize = 32;
pub const GRACE_NOTES: usize = 64;
/// Decorations, annotations or slurs on one note.
pub const MARKS: usize = 32;
pub const REST_BARS: u32 = 9_999;
/// Either side of a note length, meter or tuplet.
pub const RATIO: u32 = 1_024;
pub const REPEATS: u32 = 99;
/// In one section, for `[^]`.
pub const RECALLED_CHORDS: usize = 1_000;
pub const DIAGRAMS: usize = 200;
/// Listed for one song.
pub const DIAGNOSTICS: usize = 1_000;
pub const FILE_DIAGNOSTICS: usize = 50_000;
/// Font faces in one book, beside the bundled ones.
pub const FACES: usize = 500;
