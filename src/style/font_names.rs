//! Fonts that are named by a path, and lists of fonts.

fn has_font_extension(name: &str) -> bool {
    let extension = name.trim().rsplit_once('.').map_or("", |(_, extension)| extension);
    ["ttf", "otf", "ttc", "otc"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The path in a font's name, and what follows `#` to choose a face of a collection.
pub fn font_file(name: &str) -> Option<(&str, Option<&str>)> {
    match name.rsplit_once('#').filter(|(path, _)| has_font_extension(path)) {
        Some((path, face)) => Some((path, Some(face))),
        None => has_font_extension(name).then_some((name, None)),
    }
}

/// The names in a list. A comma is part of a path where a folder or a bracket has been opened before it.
pub fn font_list(list: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(list);
    let names = std::iter::from_fn(move || {
        let text = rest?;
        let is_whole = |name: &str| font_file(name).is_some() || !name.contains(['/', '\\', '[']);
        let comma = text.match_indices(',').map(|(at, _)| at).find(|&at| is_whole(&text[..at]));
        rest = comma.map(|at| &text[at + 1..]);
        Some(text[..comma.unwrap_or(text.len())].trim())
    });
    names.filter(|name| !name.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_in_a_path_parts_nothing() {
        let names: Vec<&str> = font_list("Noto Sans, Inter[slnt,wght].ttf,fonts/a, b/c.ttc#2 , Last").collect();
        assert_eq!(names, ["Noto Sans", "Inter[slnt,wght].ttf", "fonts/a, b/c.ttc#2", "Last"]);
    }
}
