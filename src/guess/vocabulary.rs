//! The words that guesses go by. All are in lower case.

pub fn is_one_of(word: &str, list: &[&str]) -> bool {
    list.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// The numbers in chord names that players write; `A3` and `D53` are something else.
pub const CHORD_NUMBERS: &[&str] =
    &["", "0", "07", "2", "24", "4", "47", "5", "6", "69", "7", "74", "79", "9", "11", "13"];

/// Spellings of chords that are more often words.
pub const WORDS_FIRST: &[&str] =
    &["go", "do", "ah", "eh", "bo", "ho", "co", "dj", "hm", "his", "bis", "eis", "ami", "emi", "amin", "ch", "ebb"];

/// Even alone in brackets, these are a cue or a sung sound rather than a half-diminished chord.
pub const WORDS_IN_BRACKETS: &[&str] = &["ch", "ah", "eh"];

/// The open strings of a guitar, which no song has for a row of chords.
pub const TUNINGS: &[&str] = &["eadgbe", "eadghe", "dadgbe", "dadgad", "dgdgbd"];

/// Common chords that are words too, in English or a neighbouring language.
pub const ALSO_WORDS: &[&str] =
    &["a", "am", "e", "em", "as", "es", "des", "dis", "do", "re", "mi", "fa", "sol", "la", "si", "dom", "mim", "sim"];

/// How or how long a chord is played.
pub const PLAYING: &[&str] = &[
    "hold", "held", "stop", "ring", "let", "pause", "rest", "mute", "muted", "strum", "strums", "single", "riff",
    "run", "lick", "fill", "walk", "walkdown", "walkup", "slide", "barre", "bass", "chord", "chords", "major", "minor",
    "bar", "bars", "beat", "beats", "times", "twice", "repeat", "tacet", "break", "hit", "stab", "choke", "fade",
    "rit", "arpeggio", "tremolo", "then", "only",
];

/// Changes of tempo.
pub const PACE: &[&str] = &[
    "rit",
    "riten",
    "ritard",
    "ritardando",
    "ritenuto",
    "rall",
    "rallentando",
    "accel",
    "accelerando",
    "tempo",
    "mosso",
    "slower",
    "faster",
];

/// A letter after one of these is a chord or a key: `end on G`.
pub const BEFORE_CHORD: &[&str] = &["in", "on", "hold", "strum", "play", "chord", "note", "stop", "ring"];

/// With one of these, `to A` and `of A` name the key that the song is in from here.
pub const KEY_CHANGE: &[&str] = &["key", "modulate", "modulation", "change", "up", "down"];

/// What may stand before `key` when it is the song's own, rather than that of a singer or a recording.
pub const OWN_KEY: &[&str] = &["new", "in", "the", "to", "change", "song"];

/// A letter after one of these names a part of the song.
pub const PARTS: &[&str] = &[
    "part", "section", "verse", "chorus", "bridge", "refrain", "letter", "riff", "pattern", "figure", "fig", "theme",
    "voice", "group", "side", "plan", "teil", "partie", "parte",
];

/// All the letters after one of these name parts.
pub const FORM: &[&str] = &["form", "order", "parts", "sections", "structure", "flow", "sequence"];

/// A letter before one of these is no chord: `B part`, `E string`.
pub const NAMED_BY_LETTER: &[&str] = &["part", "parts", "section", "music", "string", "strings", "tuning", "side"];

/// With one of these, `to A` and `from B` lead to a part.
pub const JUMPS: &[&str] = &["go", "back", "jump", "skip", "return", "repeat", "again"];

/// Notes after one of these stay as they are in any key.
pub const FIXED: &[&str] =
    &["original", "originally", "orig", "recorded", "recording", "tuning", "tuned", "tune", "drop", "open"];

pub fn is_playing(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| is_one_of(word, PLAYING))
}
