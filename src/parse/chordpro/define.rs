//! `{define}` and `{chord}`.

use super::Reader;
use super::syntax::Attributes;
use crate::colour::Colour;
use crate::diagnostic::excerpt;
use crate::song::{Definition, Diagram, Item};
use crate::theory::notation::Notation;
use crate::theory::voicing::{Shape, Voicing, keys_above};

const KEYWORDS: [&str; 11] =
    ["base-fret", "base_fret", "offset", "frets", "fingers", "keys", "copy", "copyall", "display", "diagram", "format"];

fn frets(words: &[&str], base: u8) -> Result<Vec<Option<u8>>, &'static str> {
    let spelled: Vec<String> = match words {
        [together] => together.chars().map(String::from).collect(),
        _ => words.iter().map(|word| word.to_string()).collect(),
    };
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

fn definition(argument: &str) -> Result<Definition, &'static str> {
    let attributes = Attributes::new(argument);
    let words: Vec<&str> =
        attributes.0.iter().flat_map(|(name, value)| [name.as_str(), value]).filter(|word| !word.is_empty()).collect();
    let (name, words) = words.split_first().ok_or("it names no chord")?;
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
    let finger = |word: &&str| word.chars().next().filter(|c| c.is_ascii_alphanumeric() && !"0xXN".contains(*c));
    let fingers = values(&["fingers"]).unwrap_or_default().iter().map(finger).collect();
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
        hidden: matches!(diagram, Some("off" | "false" | "0")),
        colour: diagram.and_then(Colour::parse),
    })
}

impl Reader<'_> {
    fn definition(&mut self, argument: &str) -> Option<Definition> {
        if argument.contains(" format") {
            self.warn("a chord's `format` is not applied", "use `display` to change its name");
        }
        let example = "write it like {define: Am base-fret 1 frets x 0 2 2 1 0}";
        definition(argument)
            .map_err(|reason| self.warn(format!("the chord `{}` is not defined: {reason}", excerpt(argument)), example))
            .ok()
    }

    pub(super) fn define(&mut self, argument: &str) {
        if self.song.definitions.len() >= crate::limits::DIAGRAMS {
            return self.warn(
                format!("more than {} chords are defined; this one is ignored", crate::limits::DIAGRAMS),
                "remove those that are not used",
            );
        }
        let definition = self.definition(argument);
        self.song.definitions.extend(definition);
    }

    pub(super) fn show_chord(&mut self, argument: &str) {
        let Some(Definition { name, shape, keys, display, colour, .. }) = self.definition(argument) else { return };
        let root = Notation::English.read_note(&name).map_or(0, |(root, _)| root.pitch_class());
        let voicing = shape.map(Voicing::Frets).or_else(|| (!keys.is_empty()).then(|| keys_above(root, &keys)));
        let moves = argument.starts_with('[') && voicing.is_none();
        let name = display.filter(|_| voicing.is_some()).unwrap_or(name);
        let diagram = Diagram { name, moves, place: self.place(), voicing, colour };
        match self.items().last_mut() {
            Some(Item::Diagrams(row)) => row.push(diagram),
            _ => self.push(Item::Diagrams(vec![diagram])),
        }
    }
}
