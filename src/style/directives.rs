//! The formatting directives of ChordPro and ABC, as changes to settings. Adding one is adding a row.

use super::cascade::{Change, Edit, ignore_directive};
use super::kinds::{parse_length, parse_switch};
use super::roles::Role;
use super::setting::{Setting, TextProperty};
use super::settings::Style;
use crate::diagnostic::{Place, Report};

/// A directive as a stylesheet would spell it: keys with their values. `None` restores the value before.
pub struct Spelling(Pairs);

type Pairs = Vec<(String, Option<String>)>;

impl Spelling {
    /// A value that is refused costs a warning, unless the directive would have been overruled anyway.
    pub fn read(self, place: Place, style: &Style, report: &mut Report) -> Vec<Change> {
        let mut changes = Vec::new();
        for (key, value) in self.0 {
            let edit = match value.map(|value| Setting::read(&key, &value)) {
                None => restoring(&key),
                Some(Ok(setting)) => Some(Edit::Set(setting)),
                Some(Err(refusal)) => {
                    if style.yields(&key) {
                        ignore_directive(refusal, place, report);
                    }
                    None
                }
            };
            changes.extend(edit.map(|edit| Change { edit, place }));
        }
        changes
    }
}

fn restoring(key: &str) -> Option<Edit> {
    let (role, property) = key.split_once('.')?;
    Some(Edit::Restore(Role::named(role)?, TextProperty::named(property)?))
}

/// `{textfont}`, `{textsize}`, `{textcolour}` and their kin, by the first part of the name.
pub const CHORDPRO_TEXTS: [(&str, Role); 12] = [
    ("text", Role::Lyrics),
    ("chord", Role::Chord),
    ("chorus", Role::Chorus),
    ("footer", Role::Footer),
    ("grid", Role::Grid),
    ("tab", Role::Tab),
    ("label", Role::Label),
    ("toc", Role::Contents),
    ("title", Role::Title),
    ("subtitle", Role::Subtitle),
    ("comment", Role::Comment),
    ("diagram", Role::Diagram),
];

pub const CHORDPRO: [(&str, &str); 6] = [
    ("titles", "title.align"),
    ("columns", "page.columns"),
    ("pagetype", "page.paper"),
    ("diagrams", "diagrams.position"),
    ("grid", "diagrams.position"),
    ("no_grid", "diagrams.position"),
];

pub fn chordpro(name: &str, value: &str) -> Option<Spelling> {
    if let Some((_, key)) = CHORDPRO.iter().find(|row| row.0 == name) {
        let value = match (*key, &*value.to_ascii_lowercase()) {
            ("diagrams.position", _) if name == "no_grid" => "none",
            ("diagrams.position", "" | "on" | "true" | "1") => "bottom",
            ("diagrams.position", "below") => "end",
            ("diagrams.position", "off" | "false" | "0") => "none",
            ("diagrams.position", "right") => "side",
            _ => value,
        };
        return Some(Spelling(vec![(key.to_string(), Some(value.to_owned()))]));
    }
    let suffixes = [("font", "font"), ("size", "size"), ("colour", "colour"), ("color", "colour")];
    let (stem, property) =
        suffixes.iter().find_map(|(suffix, property)| Some((name.strip_suffix(suffix)?, property)))?;
    let role = CHORDPRO_TEXTS.iter().find(|row| row.0 == stem)?.1;
    let key = |property: &str| format!("{}.{property}", role.name());
    if let Some((font, size)) =
        value.rsplit_once(' ').filter(|(_, size)| *property == "font" && size.parse::<f32>().is_ok())
    {
        return Some(Spelling(vec![(key("font"), Some(font.into())), (key("size"), Some(size.into()))]));
    }
    Some(Spelling(vec![(key(property), (!value.is_empty()).then(|| value.to_owned()))]))
}

/// abcm2ps draws at this scale unless told otherwise; font sizes and spaces in ABC files are written for it.
pub const ABC_SCALE: f32 = 0.75;
/// The height of its staff, before that scale.
const ABC_STAFF: f32 = 24.0;

#[derive(Clone, Copy)]
pub enum Reading {
    AsIs,
    /// A length on the paper, which `%%scale` leaves alone.
    PageLength,
    Space,
    Switch,
    /// The values for true and for false.
    Either(&'static str, &'static str),
    /// The values for auto, above and below.
    Position([&'static str; 3]),
    /// A switch that is on for any number but 0.
    Count,
    Font,
    Scale,
    WriteFields,
    RunningLine,
}

use Reading::*;

const SIDES: [&str; 3] = ["auto", "above", "below"];

pub const ABC: &[(&str, &str, Reading)] = &[
    ("papersize", "page.paper", AsIs),
    ("pagewidth", "page.width", PageLength),
    ("pageheight", "page.height", PageLength),
    ("topmargin", "page.margin_top", PageLength),
    ("botmargin", "page.margin_bottom", PageLength),
    ("leftmargin", "page.margin_left", PageLength),
    ("rightmargin", "page.margin_right", PageLength),
    ("landscape", "page.landscape", Switch),
    ("oneperpage", "page.share", Either("never", "tunes")),
    ("header", "header", RunningLine),
    ("footer", "footer", RunningLine),
    ("scale", "song.scale", Scale),
    ("pagescale", "song.scale", AsIs),
    ("indent", "staff.indent", Space),
    ("titlefont", "tune_title", Font),
    ("subtitlefont", "tune_subtitle", Font),
    ("composerfont", "composer", Font),
    ("partsfont", "part", Font),
    ("tempofont", "tempo", Font),
    ("gchordfont", "staff_chord", Font),
    ("annotationfont", "staff_text", Font),
    ("infofont", "info", Font),
    ("historyfont", "info", Font),
    ("textfont", "text", Font),
    ("vocalfont", "syllable", Font),
    ("wordsfont", "words", Font),
    ("measurefont", "bar_number", Font),
    ("repeatfont", "ending", Font),
    ("voicefont", "voice_name", Font),
    ("headerfont", "header", Font),
    ("footerfont", "footer", Font),
    ("setfont-1", "font1", Font),
    ("setfont-2", "font2", Font),
    ("setfont-3", "font3", Font),
    ("setfont-4", "font4", Font),
    ("topspace", "tune.top_gap", Space),
    ("titlespace", "tune.title_gap", Space),
    ("subtitlespace", "tune.subtitle_gap", Space),
    ("composerspace", "tune.composer_gap", Space),
    ("musicspace", "tune.music_gap", Space),
    ("wordsspace", "tune.words_gap", Space),
    ("infospace", "tune.info_gap", Space),
    ("partsspace", "staff.part_gap", Space),
    ("vocalspace", "staff.lyric_gap", Space),
    ("textspace", "text.gap", Space),
    ("staffsep", "staff.gap", Space),
    ("sysstaffsep", "staff.inner_gap", Space),
    ("barsperstaff", "staff.bars_per_line", AsIs),
    ("parskipfac", "text.paragraph_gap", AsIs),
    ("lineskipfac", "text.line_spacing", AsIs),
    ("stretchstaff", "staff.stretch", Switch),
    ("stretchlast", "staff.stretch_last", Either("1", "0")),
    ("maxshrink", "staff.shrink", AsIs),
    ("continueall", "staff.auto_breaks", Switch),
    ("barnumbers", "staff.bar_numbers", AsIs),
    ("measurenb", "staff.bar_numbers", AsIs),
    ("measurebox", "staff.bar_number_box", Switch),
    ("gchordbox", "staff.chord_box", Switch),
    ("exprabove", "staff.dynamics", Either("above", "auto")),
    ("exprbelow", "staff.dynamics", Either("below", "auto")),
    ("autoclef", "staff.auto_clef", Switch),
    ("slurgraces", "staff.grace_slurs", Switch),
    ("flatbeams", "staff.flat_beams", Switch),
    ("partsbox", "staff.part_box", Switch),
    ("staffnonote", "staff.resting_staves", Count),
    ("vocal", "staff.lyrics_above", Position(["false", "true", "false"])),
    ("gchord", "staff.chords_below", Position(["false", "false", "true"])),
    ("dynamic", "staff.dynamics", Position(SIDES)),
    ("volume", "staff.dynamics", Position(SIDES)),
    ("ornament", "staff.ornaments", Position(SIDES)),
    ("graceslurs", "staff.grace_slurs", Switch),
    ("vocalabove", "staff.lyrics_above", Switch),
    ("freegchord", "staff.free_chords", Switch),
    ("infoline", "tune.info_line", Switch),
    ("splittune", "tune.split", Switch),
    ("titleleft", "tune.align", Either("left", "centre")),
    ("titleformat", "tune.title_format", AsIs),
    ("titletrim", "tune.trim_title", Switch),
    ("writefields", "tune.fields", WriteFields),
    ("printtempo", "tune.fields", Either("+Q", "-Q")),
    ("printparts", "tune.fields", Either("+P", "-P")),
    ("withxrefs", "tune.fields", Either("+X", "-X")),
    ("musiconly", "tune.fields", Either("-wW", "+wW")),
    ("writehistory", "tune.fields", Either("+BDHNRSZ", "-BDHNRSZ")),
];

/// A value that cannot be converted is passed on as it is, for the setting to refuse in its own words.
pub fn abc(name: &str, value: &str) -> Option<Spelling> {
    let &(_, key, reading) = ABC.iter().find(|row| row.0 == name)?;
    let switch = |text: &str| if text.is_empty() { Some(true) } else { parse_switch(text) };
    let converted = match reading {
        AsIs => Some(value.trim_matches('"').to_owned()),
        PageLength => value.parse::<f32>().ok().map(|pixels| (pixels * ABC_SCALE).to_string()),
        Space => parse_length(value).map(|length| (length * ABC_SCALE).to_string()),
        Switch => switch(value).map(|on| on.to_string()),
        Either(yes, no) => switch(value).map(|on| if on { yes } else { no }.to_owned()),
        Position(values) => {
            let names = [["auto", "0", ""], ["above", "1", "up"], ["below", "2", "down"]];
            names.iter().position(|names| names.contains(&value)).map(|side| values[side].to_owned())
        }
        Count => value.parse::<u8>().ok().map(|count| (count > 0).to_string()),
        Scale => value.parse::<f32>().ok().map(|scale| (scale / ABC_SCALE).to_string()),
        WriteFields => {
            let (letters, on) = value.split_once(char::is_whitespace).unwrap_or((value, ""));
            switch(on.trim()).map(|on| format!("{}{letters}", if on { '+' } else { '-' }))
        }
        Font => return Some(Spelling(abc_font(key, value))),
        RunningLine => return Some(Spelling(running_line(key, value))),
    };
    let mut pairs = vec![(key.to_owned(), Some(converted.unwrap_or_else(|| value.to_owned())))];
    if name == "scale" {
        pairs.push(("staff.size".into(), Some((ABC_STAFF * ABC_SCALE).to_string())));
    }
    Some(Spelling(pairs))
}

/// `name [encoding] [size] [box]`, where `*` keeps what is there.
fn abc_font(role: &str, value: &str) -> Pairs {
    let mut words: Vec<&str> =
        value.split_whitespace().filter(|word| !matches!(*word, "utf-8" | "native" | "us-ascii")).collect();
    let mut changes = Pairs::new();
    if words.pop_if(|word| *word == "box").is_some() && matches!(role, "staff_chord" | "bar_number" | "part") {
        changes.push((format!("staff.{}_box", role.trim_start_matches("staff_")), Some("true".into())));
    }
    if let Some(size) =
        words.pop_if(|word| *word == "*" || word.parse::<f32>().is_ok()).and_then(|word| word.parse::<f32>().ok())
    {
        changes.push((format!("{role}.size"), Some((size * ABC_SCALE).to_string())));
    }
    if !words.is_empty() && words != ["*"] {
        changes.push((format!("{role}.font"), Some(words.join(" ").trim_matches('"').into())));
    }
    changes
}

/// Up to three parts between tabs; one part alone is centred. Dates are left out, so that output is repeatable.
fn running_line(section: &str, value: &str) -> Pairs {
    let mut text = value.trim_matches('"').trim_start_matches('-').replace("\\t", "\t").replace("\\n", " ");
    let codes = [
        ("$P0", "{even}"),
        ("$P1", "{odd}"),
        ("$P", "{page}"),
        ("$T", "{title}"),
        ("$F", "{file}"),
        ("$V", "Broadside"),
        ("$D", ""),
        ("$d", ""),
    ];
    for (code, meaning) in codes {
        text = text.replace(code, meaning);
    }
    let mut parts: Vec<&str> = text.splitn(3, '\t').collect();
    if parts.len() == 1 {
        parts.insert(0, "");
    }
    parts.resize(3, "");
    ["left", "centre", "right"]
        .iter()
        .zip(parts)
        .map(|(side, part)| (format!("{section}.{side}"), Some(part.into())))
        .collect()
}
