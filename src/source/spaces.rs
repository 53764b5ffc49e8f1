//! No-break spaces. Text pasted from the web is full of them, and only some are meant.

const NO_BREAK: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2007}'];

pub fn all_plain(text: String) -> String {
    if text.is_ascii() { text } else { text.replace(NO_BREAK, " ") }
}

/// Whether a line has words, with single spaces of both kinds between them.
fn means_them(line: &str) -> bool {
    let words: Vec<&str> = line.trim().split(char::is_whitespace).collect();
    let is_word =
        |word: &&str| word.chars().filter(|c| c.is_alphabetic() && !c.is_ascii_uppercase()).count() > "maj".len();
    line.trim().contains(' ') && !words.contains(&"") && words.iter().any(is_word)
}

/// Keeps those that tie two words of a line, outside chords, directives and tags.
pub fn only_meant(text: String) -> String {
    if text.is_ascii() || !text.contains(NO_BREAK) {
        return text;
    }
    let mut kept = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let is_meant = line.contains(NO_BREAK) && means_them(line);
        let words = line.len() - line.trim_start().len()..line.trim_end().len();
        let mut depth = 0_usize;
        for (at, c) in line.char_indices() {
            depth = (depth + usize::from("[{<".contains(c))).saturating_sub(usize::from("]}>".contains(c)));
            let ties = is_meant && depth == 0 && words.contains(&at);
            kept.push(if NO_BREAK.contains(&c) && !ties { ' ' } else { c });
        }
    }
    kept
}
