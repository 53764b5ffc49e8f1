//! A chord's `structure`, a short code or a formula, as the suffix that is printed.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "parse/openlyrics/formula.pest"]
struct Formula;

const SHORT_CODES: [(&str, &str); 28] = [
    ("", ""),
    ("major", ""),
    ("power", "5"),
    ("min", "m"),
    ("aug", "+"),
    ("dim", "m,5♭"),
    ("dom7", "7"),
    ("maj7", "Δ"),
    ("min7", "m7"),
    ("dim7", "°7"),
    ("halfdim7", "ø"),
    ("minmaj7", "mΔ"),
    ("augmaj7", "+Δ"),
    ("aug7", "+7"),
    ("maj6", "6"),
    ("maj6b", "6♭"),
    ("min6", "m6"),
    ("min6b", "m6♭"),
    ("dom9", "9"),
    ("dom9b", "7,9♭"),
    ("maj9", "Δ9"),
    ("min9", "m9"),
    ("minmaj9", "mΔ9"),
    ("aug9", "+9"),
    ("halfdim9", "ø9"),
    ("sus4", "4"),
    ("sus2", "2"),
    ("add9", "add9"),
];

pub fn suffix(structure: &str) -> Option<String> {
    if let Some((_, suffix)) = SHORT_CODES.iter().find(|row| row.0 == structure) {
        return Some((*suffix).into());
    }
    let intervals = Formula::parse(Rule::formula, structure)
        .ok()?
        .filter(|pair| pair.as_rule() == Rule::interval)
        .filter_map(|interval| {
            let mut parts = interval.into_inner();
            Some((parts.next()?.as_str(), parts.next()?.as_str().parse::<u8>().ok()?))
        });
    Some(name(intervals.filter(|(_, degree)| *degree > 1).take(12).collect()))
}

/// Names the triad, then the highest extension of an unbroken stack of thirds, then whatever is left, as the format's tables do.
fn name(mut intervals: Vec<(&str, u8)>) -> String {
    if intervals == [("", 5)] {
        return "5".into();
    }
    let mut take = |quality: &str, degree: u8| {
        intervals.iter().position(|&known| known == (quality, degree)).map(|index| intervals.remove(index)).is_some()
    };
    let (minor, major) = (take("m", 3), take("", 3));
    let (diminished, augmented) = (take("d", 5), take("a", 5));
    take("", 5);
    let seventh = ["", "m", "d"].into_iter().find(|quality| take(quality, 7));
    let highest = seventh.map(|_| [9, 11, 13].into_iter().take_while(|&degree| take("", degree)).last().unwrap_or(7));
    let number = highest.map_or(String::new(), |degree| degree.to_string());
    let above_seventh = if highest == Some(7) { "" } else { &number };
    let triad = format!("{}{}", if minor { "m" } else { "" }, if augmented { "+" } else { "" });
    let (mut name, shows_fifth) = match seventh {
        Some("d") => (format!("°{number}"), true),
        Some("m") if diminished && !major => (format!("ø{above_seventh}"), true),
        Some("") => (format!("{triad}Δ{above_seventh}"), false),
        _ => (format!("{triad}{number}"), false),
    };
    let flat_fifth = (diminished && !shows_fifth).then(|| "5♭".to_owned());
    let is_suspension = |degree: u8| !minor && !major && matches!(degree, 2 | 4);
    intervals.sort_by_key(|&(_, degree)| is_suspension(degree));
    let others = intervals.iter().map(|&(quality, degree)| match (quality, degree) {
        ("a", _) => format!("{degree}♯"),
        ("m" | "d", _) => format!("{degree}♭"),
        (_, 13) if !intervals.contains(&("a", 11)) => "6".to_owned(),
        (_, 2 | 4 | 9 | 11) if !is_suspension(degree) && seventh.is_none() && !intervals.contains(&("", 6)) => {
            format!("add{degree}")
        }
        _ => degree.to_string(),
    });
    for part in flat_fifth.into_iter().chain(others) {
        let runs_on = name.is_empty() && part != "5♭" || matches!(&*name, "m" | "+") && part.starts_with(['a', '6']);
        name += &if runs_on {
            part
        } else if name.is_empty() {
            "(♭5)".into()
        } else {
            format!(",{part}")
        };
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::quality::Quality;

    #[test]
    fn formulas_are_named_as_the_format_shows_them() {
        for (formula, expected) in [
            ("3-5", ""),
            ("m3-5", "m"),
            ("3-5-m7-13", "7,6"),
            ("m3-d5", "m,5♭"),
            ("3-5-m7-m9", "7,9♭"),
            ("m3-5-7-9", "mΔ9"),
            ("m3-d5-m7-9", "ø9"),
            ("3-5-m7-9-11-13", "13"),
            ("4-5-m7", "7,4"),
            ("3-5-9", "add9"),
            ("3-5-6-9", "6,9"),
            ("m3-5-m6", "m6♭"),
        ] {
            assert_eq!(suffix(formula).as_deref(), Some(expected), "{formula}");
        }
        assert_eq!(suffix("3-x"), None);
    }

    #[test]
    fn every_short_code_reads_back_as_a_chord() {
        for (code, suffix) in SHORT_CODES {
            assert_eq!(Quality::read(suffix).1, suffix.len(), "{code}");
        }
    }
}
