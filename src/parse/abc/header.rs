//! What a file header sets for its tunes, and each tune's header then changes for itself.

use std::sync::Arc;

use super::macros::Macro;
use super::manner::Manner;
use super::staves::Plan;
use super::syntax::{ratio, unquote};
use super::{fields, hymn, text};
use crate::diagnostic::{Code, Place, Report, excerpt};
use crate::limits;
use crate::song::accidentals::Carry;
use crate::song::decoration::{self, Decoration};
use crate::song::score::Meter;
use crate::song::{ABC_FIELDS, Text};
use crate::style::{Change, Strictness, Style};
use crate::theory::duration::Duration;

/// What a letter such as `T` or `~` stands for.
#[derive(Debug, Clone, PartialEq)]
pub enum Symbol {
    Decoration(&'static Decoration),
    Quoted(Arc<str>),
    Nothing,
}

const SYMBOLS: [(char, &str); 13] = [
    ('.', "staccato"),
    ('~', "roll"),
    ('H', "fermata"),
    ('J', "slide"),
    ('L', "accent"),
    ('M', "lowermordent"),
    ('O', "coda"),
    ('P', "uppermordent"),
    ('R', "roll"),
    ('S', "segno"),
    ('T', "trill"),
    ('u', "upbow"),
    ('v', "downbow"),
];

/// Which accidentals of the key are printed at the notes instead of in the signature.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum WriteOut {
    #[default]
    None,
    Added,
    All,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Header {
    pub strict: bool,
    pub meter: Meter,
    pub unit: Option<Duration>,
    pub tempo: Option<(Arc<str>, Place)>,
    pub fields: Vec<(&'static str, Arc<Text>)>,
    pub settings: Vec<Change>,
    symbols: Vec<(char, Symbol)>,
    pub macros: Vec<Arc<Macro>>,
    /// How many bytes macros may still add to the tune.
    pub macro_budget: usize,
    /// Decorations that only PostScript could draw.
    pub undrawn: Vec<Arc<str>>,
    pub noted_postscript: bool,
    pub breaks_at_line_end: bool,
    pub breaks_at_dollar: bool,
    pub breaks_at_bang: bool,
    pub plus_decorations: bool,
    pub carry: Carry,
    pub write_out: WriteOut,
    pub plan: Option<Arc<Plan>>,
    pub first_bar: i32,
    /// How the file header has every voice written.
    pub manner: Manner,
    pub include_depth: usize,
    pub includes: usize,
}

/// Bounds what every tune of a file inherits, and so copies.
const MOST_INHERITED: usize = 200;

impl Header {
    pub fn new(style: &Style) -> Header {
        Header {
            strict: style.source.abc == Strictness::Strict,
            breaks_at_line_end: true,
            breaks_at_dollar: true,
            first_bar: 1,
            macro_budget: limits::EXPANSION_BYTES,
            ..Header::default()
        }
    }

    pub fn field(&mut self, letter: char, value: &str, place: Place, report: &mut Report) {
        match letter {
            'M' => self.meter = fields::meter(value, place, report).unwrap_or_else(|| self.meter.clone()),
            'L' => self.unit = unit(value, place, report).or(self.unit),
            'Q' => self.tempo = Some((value.into(), place)),
            'U' => self.define_symbol(value, place, report),
            'm' => match Macro::parse(value).filter(|_| self.macros.len() < limits::MACROS) {
                Some(definition) => self.macros.push(Arc::new(definition)),
                None => report.warn(
                    Code::BadField,
                    place,
                    "the macro is malformed, too long or one too many; it is ignored",
                    "write it like m: ~n2 = (3o/n/m/ n, within 31 and 200 characters",
                ),
            },
            'r' => {}
            'E' => self.outdated(place, "the E: field", "remove it", report),
            _ => match ABC_FIELDS.iter().find(|row| row.0 == letter) {
                Some((_, name)) => {
                    if letter == 'A' {
                        self.outdated(place, "the A: field", "use O:", report);
                    }
                    match self.fields.len() < MOST_INHERITED {
                        true => self.fields.push((name, Arc::new(text::decode(value)))),
                        false => report.warn(
                            Code::OverLimit,
                            place,
                            format!("more than {MOST_INHERITED} text fields; this one is ignored"),
                            "join them with +:",
                        ),
                    }
                }
                None => report.warn(
                    Code::UnknownField,
                    place,
                    format!("the field {letter}: is not known here and is ignored"),
                    "start the line with % if it is a remark",
                ),
            },
        }
    }

    pub fn add_about(&mut self, name: &'static str, typed: &str) {
        let room = (MOST_INHERITED / 2).saturating_sub(self.fields.len());
        let values = hymn::values(typed).into_iter().take(room);
        self.fields.extend(values.map(|value| (name, Arc::new(text::decode(&value)))));
    }

    /// Old syntax is read without a word unless the file says that it is ABC 2.1.
    pub fn outdated(&self, place: Place, what: &str, remedy: &str, report: &mut Report) {
        if self.strict {
            report.warn(
                Code::OutdatedSyntax,
                place,
                format!("{what} is not ABC 2.1; it is read as in older files"),
                remedy,
            );
        }
    }

    /// Makes a change hold for the tunes that follow.
    pub fn keep(&mut self, change: Change) {
        if !change.accumulates() || self.settings.len() > MOST_INHERITED {
            self.settings.retain(|earlier| earlier.key() != change.key());
        }
        self.settings.push(change);
    }

    pub fn default_unit(&self) -> Duration {
        let short_bars = self.meter.bar_length().is_some_and(|bar| bar < Duration::new(3, 4));
        self.unit.unwrap_or(Duration::new(1, if short_bars { 16 } else { 8 }))
    }

    pub fn symbol(&self, letter: char) -> Option<Symbol> {
        let standard = || decoration::named(SYMBOLS.iter().find(|row| row.0 == letter)?.1).map(Symbol::Decoration);
        self.symbols.iter().find(|row| row.0 == letter).map(|row| row.1.clone()).or_else(standard)
    }

    fn define_symbol(&mut self, definition: &str, place: Place, report: &mut Report) {
        let (letter, meaning) =
            definition.split_once('=').map_or(("", ""), |(letter, meaning)| (letter.trim(), meaning.trim()));
        let Some(letter) =
            letter.chars().next().filter(|c| letter.len() == 1 && matches!(c, '.' | '~' | 'H'..='W' | 'h'..='w'))
        else {
            return report.warn(
                Code::BadField,
                place,
                "U: must define one of ~, H to W or h to w; it is ignored",
                "write it like U: T = !trill!",
            );
        };
        let name = meaning.trim_matches(if meaning.starts_with('!') { '!' } else { '+' });
        let symbol = match decoration::named(name) {
            _ if meaning.starts_with('"') => Symbol::Quoted(excerpt(unquote(meaning)).into()),
            Some(decoration) => Symbol::Decoration(decoration),
            None => {
                self.unknown_decoration(name, place, report);
                Symbol::Nothing
            }
        };
        self.symbols.retain(|row| row.0 != letter);
        self.symbols.push((letter, symbol));
    }

    pub fn is_undrawn(&self, name: &str) -> bool {
        matches!(name, "nil" | "none") || self.undrawn.iter().any(|undrawn| **undrawn == *name)
    }

    pub fn unknown_decoration(&self, name: &str, place: Place, report: &mut Report) {
        if !self.is_undrawn(name) {
            let names = decoration::DECORATIONS.iter().flat_map(|decoration| decoration.names);
            let remedy = if report.found.len() < limits::DIAGNOSTICS {
                crate::diagnostic::suggest(name, names, "write \"^text\" to print words")
            } else {
                String::new()
            };
            report.warn(
                Code::UnknownDecoration,
                place,
                format!("the decoration `!{}!` is not known and is not drawn", excerpt(name)),
                remedy,
            );
        }
    }
}

pub fn unit(value: &str, place: Place, report: &mut Report) -> Option<Duration> {
    let unit =
        ratio(&value.replace(' ', "")).filter(|(numerator, denominator)| numerator <= denominator && !value.is_empty());
    if unit.is_none() {
        report.warn(
            Code::BadField,
            place,
            format!("L:{} is no unit note length and is ignored", excerpt(value)),
            "write a fraction such as L:1/8",
        );
    }
    unit.map(|(numerator, denominator)| Duration::new(numerator, denominator))
}
