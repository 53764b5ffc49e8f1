//! Telling the strings of tablature from the lines around them.

/// What follows the name of a string, such as `e` or `F#`, if the line starts with one.
fn after_name(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix(|c: char| matches!(c, 'A'..='H' | 'a'..='h'))?;
    let rest = rest.strip_prefix(['#', 'b']).unwrap_or(rest).trim_start();
    rest.starts_with(['-', '|', ':', '–', '—']).then_some(rest)
}

fn dashes(line: &str) -> usize {
    line.chars().filter(|c| matches!(c, '-' | '–' | '—')).count()
}

/// Whether a line that is known to stand in tablature is one of its strings. `G-----C-----D` is a row of chords.
pub fn is_string(line: &str) -> bool {
    const LEAST_DASHES: usize = 3;
    let frets = after_name(line).unwrap_or(line.trim_start());
    let has_chords = frets.split("  ").next().unwrap_or_default().contains(|c: char| matches!(c, 'A'..='G'));
    frets.starts_with(['-', '|', ':', '–', '—']) && dashes(frets) >= LEAST_DASHES && !has_chords
}

/// Whether it is a string with notes on it.
pub fn is_fretted_string(line: &str) -> bool {
    is_string(line) && line.contains(|c: char| c.is_ascii_digit())
}

/// Whether a line among words is tablature. Without bar lines, a string shows itself by its name, and by its frets or
/// by another string beside it.
pub fn is_tablature(line: &str, neighbours: [&str; 2]) -> bool {
    const LEAST_DASHES: usize = 8;
    let is_dashed = |line: &str| dashes(line) >= LEAST_DASHES && dashes(line) * 3 >= line.trim().chars().count();
    if !is_dashed(line) {
        return false;
    }
    let is_beside_string = neighbours.iter().any(|other| is_dashed(other) && is_string(other));
    let has_bars = line.contains('|') && !line.contains('[');
    let is_named = after_name(line).is_some();
    let is_staff = is_named && is_beside_string || is_fretted_string(line) && (is_named || is_beside_string);
    let lies_between = neighbours.iter().any(|other| is_dashed(other) && is_fretted_string(other));
    has_bars && (is_string(line) || !is_named) || is_string(line) && (is_staff || lies_between)
}
