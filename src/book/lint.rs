//! Proof-reading, most of it for `check`: things that print well enough but are probably mistakes.

use rustc_hash::FxHashMap;

use super::gather::Pick;
use super::listing::InSet;
use super::programme::Programme;
use super::scripture::Reference;
use crate::diagnostic::{Code, Diagnostic, Place, Report, Severity, excerpt};
use crate::song::score::{BarStyle, Kind, Voice};
use crate::song::{Item, PRINTED_FIELDS, Song, walk};
use crate::style::{Numbering, SetList, Style};
use crate::theory::duration::Duration;

pub fn duplicate_titles(picks: &[Pick], diagnostics: &mut Vec<Diagnostic>) {
    let mut first_with: FxHashMap<String, &Song> = FxHashMap::default();
    for song in picks.iter().map(|pick| &pick.song).filter(|song| !song.meta.titles.is_empty()) {
        let first = *first_with.entry(song.meta.title().to_lowercase()).or_insert(song);
        if (&first.file, first.place) != (&song.file, song.place) {
            let mut report = Report::new(&song.file);
            let message = format!(
                "the title `{}` is a duplicate of that at {}:{}",
                excerpt(song.meta.title()),
                first.file,
                first.place.line
            );
            report.advise(Code::DuplicateTitle, song.place, message, "tell the two apart, or leave one out");
            diagnostics.append(&mut report.found);
        }
    }
}

/// Running numbers may start again in each section.
pub fn duplicate_numbers(picks: &[Pick], programme: &Programme, style: &Style, diagnostics: &mut Vec<Diagnostic>) {
    const MOST_NAMED: usize = 20;
    let is_running = matches!(style.book.numbering, Numbering::Auto | Numbering::Running);
    let mut first_with: FxHashMap<(&str, Option<usize>), &Song> = FxHashMap::default();
    let duplicates = picks.iter().filter(|pick| pick.in_set != InSet::Later).filter_map(|pick| {
        // Without numbering, songs from several hymnals each show their own.
        let is_own =
            style.book.numbering == Numbering::Auto && style.book.title.is_empty() && pick.wishes.number.is_none();
        let number = pick.number.as_deref().filter(|_| !is_own)?;
        let starts_again = is_running && programme.sections.iter().any(|section| section.first_number.is_some());
        let first = first_with.insert((number, starts_again.then_some(pick.section)), &pick.song)?;
        let [first, second] = [first, &pick.song].map(|song| excerpt(song.meta.title()));
        let message = format!("two songs are number {}: `{first}` and `{second}`", excerpt(number));
        let warning = Diagnostic::new(
            Severity::Warning,
            Code::DuplicateNumber,
            message,
            "change the number in one of the songs, or in its entry of a book.toml",
        );
        Some(match programme.manifest {
            Some(_) => programme.blame(warning, pick.wishes.place),
            None => warning.in_file(&pick.song.file).at(pick.song.place),
        })
    });
    diagnostics.extend(duplicates.take(MOST_NAMED));
}

pub fn unknown_books(references: &[Reference], place: Place, report: &mut Report) {
    for reference in references.iter().filter(|reference| !reference.is_known()) {
        let message =
            format!("`{}` is no known book of the Bible; it is listed after the others", excerpt(&reference.book));
        report.warn(Code::BadReference, place, message, "use its English name or a usual short form, as in Ps 23:1");
    }
}

/// Metadata that a sheet does not show, so that nothing in a source goes unaccounted for.
pub fn unprinted_fields(song: &Song, style: &Style, report: &mut Report) {
    let mut names: Vec<&str> = song.meta.fields.iter().map(|(name, _)| name.as_str()).collect();
    names.retain(|name| {
        let is_in_heading = *name == "number" && song.meta.shows_number;
        let is_in_set_list = *name == "duration" && style.book.set_list != SetList::None;
        !is_in_heading
            && !is_in_set_list
            && !PRINTED_FIELDS.contains(name)
            && !song.meta.printed_as_remarks.iter().any(|shown| shown == name)
    });
    names.sort_unstable();
    names.dedup();
    if !song.form.chooses_fields() && !names.is_empty() {
        let message = format!("this metadata is kept but not printed with the song: `{}`", excerpt(&names.join(", ")));
        report.mention(
            Code::UnprintedMetadata,
            song.place,
            message,
            "use it in --select, an index, or a running head such as header.right",
        );
    }
}

pub fn bar_lengths(song: &Song, report: &mut Report) {
    walk(&song.items, &mut |item| {
        if let Item::Score(score) = item {
            score.voices.iter().filter(|voice| !voice.is_overlay).for_each(|voice| check_voice(voice, report));
        }
    });
}

struct Measured {
    length: Duration,
    expected: Option<Duration>,
    /// It stands at a repeat, double bar or the like, where upbeats make short bars right.
    at_edge: bool,
    place: Place,
}

fn check_voice(voice: &Voice, report: &mut Report) {
    let (mut expected, mut bars) = (voice.meter.bar_length(), Vec::new());
    let (mut open, mut after_edge): (Option<Measured>, bool) = (None, true);
    for event in &voice.events {
        match &event.kind {
            Kind::Meter(meter) => expected = meter.bar_length(),
            Kind::Bar(bar) if bar.style != BarStyle::Invisible || bar.number.is_some() => {
                let is_edge = bar.is_strong() || bar.ending.is_some();
                after_edge = is_edge || after_edge && open.is_none();
                bars.extend(open.take().map(|measured| Measured { at_edge: measured.at_edge || is_edge, ..measured }));
            }
            Kind::Note(_) | Kind::Rest { .. } => {
                open.get_or_insert(Measured {
                    length: Duration::ZERO,
                    expected,
                    at_edge: after_edge,
                    place: event.place,
                })
                .length += event.length
            }
            _ => {}
        }
    }
    bars.extend(open);
    let count = bars.len();
    // Old music is written without bar lines, and so has one bar.
    for (index, bar) in bars.into_iter().enumerate().filter(|_| count > 1) {
        let may_be_short = bar.at_edge || index + 1 == count;
        if let Some(expected) =
            bar.expected.filter(|&expected| bar.length > expected || bar.length < expected && !may_be_short)
        {
            report.advise(
                Code::BarLength,
                bar.place,
                format!("this bar is {} long, but the meter asks for {expected}", bar.length),
                "mend a note's length, or add a bar line or an M: field",
            );
        }
    }
}
