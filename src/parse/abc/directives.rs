//! `%%` directives and `I:` fields. Those that only change a setting are rows in `style::directives`.

use std::sync::Arc;

use super::effects::{Effect, Insert, item, text_block};
use super::header::{Header, WriteOut};
use super::lines::{self, Content, Line};
use super::manner::{self, Habit};
use super::similes::Repeat;
use super::staves::Plan;
use super::syntax::unquote;
use super::text::decode;
use crate::diagnostic::{Code, Place, Report, Severity, excerpt};
use crate::limits;
use crate::parse::Context;
use crate::song::accidentals::Carry;
use crate::song::{Break, Item, Prose};
use crate::style::directives::{ABC_SCALE, abc as formatting};
use crate::style::{Align, Role, Strictness, parse_length};
use crate::units::Sp;

/// abcm2ps has so many of its points in a staff space.
const ABC_SPACE: f32 = 6.0;
const STAFF_BREAK: Sp = Sp(2.5);
const WIDEST_BREAK: Sp = Sp(40.0);

/// Those that are known, and come this far only with a wrong value.
const TAKE_FEW_VALUES: &[&str] = &[
    "vskip",
    "multicol",
    "setbarnb",
    "measurefirst",
    "decoration",
    "propagate-accidentals",
    "writeout-accidentals",
    "repeat",
    "pos",
];

/// Those of other programs that would change which notes are printed, or how they read.
const CHANGE_NOTES: &[&str] = &[
    "map",
    "voicemap",
    "microscale",
    "transpose",
    "tablature",
    "clip",
    "select",
    "tune",
    "voice",
    "ottava",
    "grid",
    "jianpu",
    "strtab",
];

/// Directives of abcm2ps and others that change nothing on the page, or nothing that a reader would miss.
const HARMLESS: &[&str] = &[
    "midi",
    "abc-charset",
    "abc-creator",
    "encoding",
    "endtext",
    "endps",
    "font",
    "dateformat",
    "pdfmark",
    "pango",
    "linewarn",
    "decoerr",
    "maxstaffsep",
    "maxsysstaffsep",
    "combinevoices",
    "breaklimit",
    "hyphencont",
    "keywarn",
    "dynalign",
    "score-end",
    "abc",
];

impl Header {
    /// Reads a field that means the same in any header, or a directive.
    pub fn read(&mut self, line: &Line, context: Context, report: &mut Report) -> Vec<Effect> {
        match &line.content {
            Content::Directive(directive) => return self.directive(directive, line.place, context, report),
            Content::Text(option, lines) => return text_block(option, lines),
            Content::Field(letter, value) => self.field(*letter, value, line.place, report),
            Content::About(name, text) => self.add_about(name, text),
            Content::Blank | Content::Other(_) => {}
        }
        Vec::new()
    }

    pub fn directive(&mut self, directive: &str, place: Place, context: Context, report: &mut Report) -> Vec<Effect> {
        let (name, value) = directive.split_once(char::is_whitespace).unwrap_or((directive, ""));
        let (name, value) = (&*name.to_ascii_lowercase(), value.trim());
        let value =
            if name == "text" || name == "center" { value } else { value.strip_suffix(" lock").unwrap_or(value) };
        let value = if name == "text" || name == "center" { value } else { value.trim_start_matches(['=', ' ']) };
        let (name, value) = match (name, value.split_once(char::is_whitespace)) {
            ("pos", Some(("stem", side))) => ("stemdir", side.trim()),
            ("pos", Some(("gstem", side))) => ("gstemdir", side.trim()),
            ("pos", Some((what, side))) => (what, side.trim()),
            _ => (name, value),
        };
        if let Some(habit) = Habit::read(name, value) {
            return vec![Effect::Habit(habit)];
        }
        if let Some(changes) = formatting(name, value) {
            if name == "continueall" {
                self.outdated(place, "%%continueall", "use I:linebreak <none>", report);
            }
            return context.changes(changes, place, report).into_iter().map(Effect::Change).collect();
        }
        let lengths: Vec<Option<f32>> =
            value.split_whitespace().take(3).map(|word| parse_length(word).filter(|l| l.abs() <= 2000.0)).collect();
        let length = |index: usize, default: f32| {
            lengths.get(index).copied().flatten().map_or(default, |length| length.max(0.0) * ABC_SCALE)
        };
        let is_quoted = value.ends_with('"') && value.matches('"').count() == 2;
        let words = if is_quoted { unquote(value) } else { value };
        let line = |align: Align| item(Item::Prose(Prose::new(vec![decode(words)], Role::Text, align)));
        match (name, value) {
            ("text", _) => return line(Align::Left),
            ("center", _) => return line(Align::Centre),
            ("right", _) => return line(Align::Right),
            ("newpage", _) => return item(Item::Break(Break::Page)),
            ("vskip", _) if !lengths.contains(&None) => return item(Item::Space(length(0, 10.0))),
            ("sep", _) => {
                return item(Item::Rule { above: length(0, 10.0), below: length(1, 10.0), length: length(2, 68.0) });
            }
            ("multicol", "start") => return vec![Effect::Insert(Insert::StartColumns(place))],
            ("multicol", "new") => return vec![Effect::Insert(Insert::NextColumn)],
            ("multicol", "end") => return vec![Effect::Insert(Insert::EndColumns)],
            ("score" | "staves", _) => {
                return vec![Effect::Staves(Arc::new(Plan::parse(value, name == "staves", place)))];
            }
            ("setbarnb" | "measurefirst", _) if value.parse::<u16>().is_ok() => {
                return vec![Effect::BarNumber(value.parse().unwrap_or(1))];
            }
            ("repeat", _) if let Some(repeat) = Repeat::read(value) => return vec![Effect::Repeat(repeat)],
            ("staffbreak", _) => {
                let width = lengths.first().copied().flatten().map_or(STAFF_BREAK, |points| Sp(points / ABC_SPACE));
                return vec![Effect::StaffBreak(width.clamp(Sp::ONE, WIDEST_BREAK), place)];
            }
            ("clef" | "octave", _) => return vec![Effect::Properties(format!("{name}={value}"), place)],
            ("abc-include" | "format", _) => {
                return self.include(unquote(value), name == "format", place, context, report);
            }
            ("abc-version", _) if context.style.source.abc == Strictness::Auto => {
                self.strict = value.get(..3).is_some_and(|version| version >= "2.1")
            }
            ("abc-version", _) => {}
            ("abc-copyright" | "abc-edited-by", _) => {
                self.outdated(place, &format!("%%{name}"), "use Z:", report);
                self.field('Z', value, place, report);
            }
            ("linebreak", _) => {
                let has = |sign: &str| value.split_whitespace().any(|word| word.eq_ignore_ascii_case(sign));
                (self.breaks_at_line_end, self.breaks_at_dollar, self.breaks_at_bang) =
                    (has("<EOL>"), has("$"), has("!"));
                self.plus_decorations |= self.breaks_at_bang;
            }
            ("decoration", "+" | "!") => self.plus_decorations = value == "+",
            ("propagate-accidentals", "not") => self.carry = Carry::Not,
            ("propagate-accidentals", "octave") => self.carry = Carry::SameOctave,
            ("propagate-accidentals", "pitch") => self.carry = Carry::AllOctaves,
            ("writeout-accidentals", "none") => self.write_out = WriteOut::None,
            ("writeout-accidentals", "added") => self.write_out = WriteOut::Added,
            ("writeout-accidentals", "all") => self.write_out = WriteOut::All,
            ("postscript" | "beginps" | "beginsvg" | "beginjs" | "deco" | "eps", _) => {
                self.skip_postscript(name, value, place, report)
            }
            _ if TAKE_FEW_VALUES.contains(&name) || manner::DIRECTIVES.contains(&name) => {
                report.warn(
                    Code::BadDirective,
                    place,
                    format!("`{}` is no value for %%{name}; the directive is ignored", excerpt(value)),
                    "see docs/abc.md",
                );
            }
            ("transpose", _) if value.parse::<i32>().is_ok_and(|semitones| semitones.abs() <= 48) => {
                return item(Item::Transpose(value.parse::<i32>().ok().map(Into::into)));
            }
            _ if CHANGE_NOTES.contains(&name) => {
                let message = format!("`%%{name}` is not applied, so the notes may differ from what was meant");
                report.warn(Code::NotDrawn, place, message, "write the music as it is to be printed");
            }
            // The standard asks that other programs' directives be passed over; `check` lists them.
            _ if HARMLESS.contains(&name) || name.contains(':') || !name.starts_with(char::is_alphabetic) => {}
            _ => report.advise(
                Code::UnknownDirective,
                place,
                format!("the directive `%%{}` is not known and is ignored", excerpt(name)),
                "docs/abc.md lists those that are",
            ),
        }
        Vec::new()
    }

    fn skip_postscript(&mut self, name: &str, value: &str, place: Place, report: &mut Report) {
        if name == "deco" && self.undrawn.len() < limits::MACROS {
            self.undrawn.extend(value.split_whitespace().next().map(Arc::from));
        }
        if !std::mem::replace(&mut self.noted_postscript, true) {
            report.add(
                Severity::Note,
                Code::Postscript,
                place,
                "PostScript is never run, so the decorations that it defines are skipped",
                "use the standard decorations, or annotations such as \"^text\"",
            );
        }
    }

    /// A header file has fields and directives; a format file has directives without their `%%`.
    fn include(
        &mut self,
        name: &str,
        is_format: bool,
        place: Place,
        context: Context,
        report: &mut Report,
    ) -> Vec<Effect> {
        if self.include_depth >= limits::INCLUDE_DEPTH || self.includes >= limits::INCLUDES {
            let message = format!(
                "files include each other in a circle, over {} deep or over {} times",
                limits::INCLUDE_DEPTH,
                limits::INCLUDES
            );
            if std::mem::replace(&mut self.includes, usize::MAX) != usize::MAX {
                report.error(Code::OverLimit, place, message, "remove one of the includes");
            }
            return Vec::new();
        }
        self.includes += 1;
        let reach = context.reach;
        let path = reach.resolve(name).or_else(|refusal| reach.resolve(&format!("{name}.fmt")).map_err(|_| refusal));
        let read =
            |path: std::path::PathBuf| Ok((reach.files.read_text_within(&path, limits::EXPANSION_BYTES as u64)?, path));
        let (mut text, path) = match path.and_then(read) {
            Ok(found) => found,
            Err(refusal) => {
                report.warn(refusal.code, place, format!("{}; it is not included", refusal.message), refusal.remedy);
                return Vec::new();
            }
        };
        if is_format {
            text = text
                .lines()
                .map(str::trim)
                .map(|line| format!("{}{line}\n", if line.starts_with('%') { "" } else { "%%" }))
                .collect::<String>()
                .into();
        }
        let inner = Context {
            reach: crate::source::Reach { folder: path.parent().unwrap_or(reach.folder), ..reach },
            ..context
        };
        self.include_depth += 1;
        let mut effects = Vec::new();
        for line in
            lines::read(&text, 1).into_iter().filter(|line| !matches!(line.content, Content::Field('X' | 'T' | 'K', _)))
        {
            effects.append(&mut self.read(&Line { place, ..line }, inner, report));
        }
        self.include_depth -= 1;
        effects
    }
}
