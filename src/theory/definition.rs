//! A chord as a song's `{define}` or a stylesheet's library describes it.

use super::voicing::Shape;
use crate::colour::Colour;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Definition {
    pub name: String,
    pub shape: Option<Shape>,
    /// Semitones above the root.
    pub keys: Vec<u8>,
    /// Another chord whose shape is meant.
    pub copy: Option<String>,
    pub display: Option<String>,
    /// A template for its name.
    pub format: Option<String>,
    pub hidden: bool,
    pub colour: Option<Colour>,
}

const KEYWORDS: [&str; 11] =
    ["base-fret", "base_fret", "offset", "frets", "fingers", "keys", "copy", "copyall", "display", "diagram", "format"];

/// A value for each string, also where they are typed together as in `x32010`.
fn one_by_one(words: &[&str]) -> Vec<String> {
    match words {
        [together] => together.chars().map(String::from).collect(),
        _ => words.iter().map(|word| word.to_string()).collect(),
    }
}

fn frets(words: &[&str], base: u8) -> Result<Vec<Option<u8>>, &'static str> {
    let spelled = one_by_one(words);
    let fret = |word: &String| match (word.as_str(), word.parse::<u8>()) {
        ("x" | "X" | "n" | "N" | "-" | "-1", _) => Ok(None),
        ("o" | "O", _) | (_, Ok(0)) => Ok(Some(0)),
        (_, Ok(fret @ 1..=24)) => Ok(Some(fret + base - 1)),
        _ => Err("a fret is not a number up to 24 or x"),
    };
    if (2..=12).contains(&spelled.len()) {
        spelled.iter().map(fret).collect()
    } else {
        Err("it needs a fret for each string")
    }
}

/// Reads a chord's name and the words after it. An error says what is wrong.
pub fn read(name: &str, words: &[&str]) -> Result<Definition, &'static str> {
    let is_keyword =
        |word: &str| KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word.trim_end_matches(':')));
    let groups: Vec<&[&str]> = words.chunk_by(|_, next| !is_keyword(next)).collect();
    let values = |keys: &[&str]| {
        groups
            .iter()
            .find(|group| keys.iter().any(|key| key.eq_ignore_ascii_case(group[0].trim_end_matches(':'))))
            .map(|group| &group[1..])
    };
    let single = |keys: &[&str]| values(keys).and_then(|values| values.first().copied());
    let base_fret = |word: &str| {
        word.parse::<u8>()
            .ok()
            .filter(|&base| base <= 24)
            .map(|base| base.max(1))
            .ok_or("the base fret is not a number up to 24")
    };

    let mut base = single(&KEYWORDS[..3]).map_or(Ok(1), base_fret)?;
    let frets = match (values(&["frets"]), groups.first().filter(|group| !is_keyword(group[0]))) {
        (Some(words), _) => Some(frets(words, base)?),
        // The oldest form: the base fret, then the strings from the highest down.
        (None, Some([first, strings @ ..])) if strings.len() == 6 => {
            base = base_fret(first)?;
            Some(frets(strings, base)?.into_iter().rev().collect())
        }
        (None, Some(words)) => Some(frets(words, base)?),
        (None, None) => None,
    };
    let finger = |word: &String| word.chars().next().filter(|c| c.is_ascii_alphanumeric() && !"0xXN".contains(*c));
    let fingers = one_by_one(values(&["fingers"]).unwrap_or_default()).iter().map(finger).collect();
    let keys = values(&["keys"])
        .unwrap_or_default()
        .iter()
        .map(|word| word.parse::<i32>().map(|key| key.rem_euclid(24) as u8));
    let diagram = single(&["diagram"]);
    Ok(Definition {
        name: name.trim_end_matches(':').trim_matches(['[', ']']).into(),
        shape: frets.map(|frets| Shape { frets, fingers, base: (base > 1).then_some(base) }),
        keys: keys.take(24).collect::<Result<_, _>>().map_err(|_| "a key is not a number")?,
        copy: single(&["copy", "copyall"]).map(String::from),
        display: single(&["display"]).map(String::from),
        format: single(&["format"]).map(String::from),
        hidden: matches!(diagram, Some("off" | "false" | "0")),
        colour: diagram.and_then(Colour::parse),
    })
}
