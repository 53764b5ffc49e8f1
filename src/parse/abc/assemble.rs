//! Puts a tune's voices on their staves, and divides the music wherever text or a change of style interrupts it.

use std::sync::Arc;

use super::effects::{Insert, fold_columns};
use super::header::{Header, WriteOut};
use super::shared_ties;
use super::staves::Plan;
use super::voice::Builder;
use crate::diagnostic::{Code, Report, Severity, excerpt};
use crate::song::accidentals::{Carry, make_explicit};
use crate::song::score::*;
use crate::song::{Item, SharedScore, Text};
use crate::theory::duration::Duration;

/// Something that happens between two moments of the music.
pub struct Cut {
    pub time: Duration,
    pub insert: Option<Insert>,
    pub plan: Option<Arc<Plan>>,
}

/// What is left of a voice, and the state it is in there.
struct Remainder {
    voice: Voice,
    events: std::collections::VecDeque<Event>,
    parent: Option<usize>,
    merge: bool,
}

pub fn items(
    builders: Vec<Builder>,
    mut cuts: Vec<Cut>,
    verses: Vec<Text>,
    header: &Header,
    report: &mut Report,
) -> Vec<Item> {
    let end = builders.iter().map(|builder| builder.time).max().unwrap_or_default();
    check_voices(&builders, end, header.plan.as_deref(), &cuts, report);
    defer_style_changes(&mut cuts, &builders, end);
    let mut remainders: Vec<Remainder> = builders.into_iter().map(|builder| remainder(builder, header)).collect();

    let (mut inserts, mut plan, mut from) = (Vec::new(), header.plan.clone(), Duration::ZERO);
    let mut verses = Some(verses).filter(|verses| verses.iter().any(|line| !line.is_blank()));
    let mut cuts = cuts.into_iter().chain([Cut { time: end, insert: None, plan: None }]).peekable();
    while let Some(cut) = cuts.next() {
        let is_last = cut.time >= end && (end > Duration::ZERO || cuts.peek().is_none());
        if cut.time > from || is_last {
            let voices =
                remainders.iter_mut().map(|remainder| remainder.take((!is_last).then_some(cut.time))).collect();
            let continues = !is_last && matches!(cut.insert, None | Some(Insert::Item(Item::Style(_))));
            let mut score = Score {
                resumes: from > Duration::ZERO,
                continues,
                carry: header.carry,
                ..assign_staves(voices, &remainders, plan.as_deref())
            };
            shared_ties::join(&mut score);
            inserts.extend((!score.staves.is_empty()).then(|| Insert::Item(Item::Score(SharedScore::new(score)))));
            from = cut.time;
        }
        if is_last && !matches!(cut.insert, Some(Insert::Item(Item::Style(_)))) {
            inserts.extend(verses.take().map(|verses| Insert::Item(Item::Verses(verses))));
        }
        inserts.extend(cut.insert);
        plan = cut.plan.or(plan);
    }
    fold_columns(inserts, report)
}

fn check_voices(builders: &[Builder], end: Duration, plan: Option<&Plan>, cuts: &[Cut], report: &mut Report) {
    let plans: Vec<&Plan> = plan.into_iter().chain(cuts.iter().filter_map(|cut| cut.plan.as_deref())).collect();
    for builder in builders.iter().filter(|builder| builder.parent.is_none()) {
        let (id, Some(last)) =
            (&builder.voice.id, builder.voice.events.iter().rfind(|event| event.length > Duration::ZERO))
        else {
            continue;
        };
        if plan.is_some() && plans.iter().all(|plan| !plan.ids.contains(id)) {
            report.add(
                Severity::Note,
                Code::VoiceNotInScore,
                plans[0].place,
                format!("voice `{}` is not in %%score, so it is not printed", excerpt(id)),
                "add it there to print it",
            );
        } else if builder.time < end && plans.last().is_none_or(|plan| plan.ids.contains(id)) {
            report.warn(
                Code::VoiceLength,
                last.place,
                format!("voice `{}` ends {} of a whole note before the longest", excerpt(id), end - builder.time),
                "`broadside check` lists bars of the wrong length",
            );
        }
    }
}

/// A change of style waits for the end of the line of music, which it should not break.
fn defer_style_changes(cuts: &mut [Cut], builders: &[Builder], end: Duration) {
    if cuts.is_empty() {
        return;
    }
    let events = builders.iter().flat_map(|builder| &builder.voice.events);
    let mut stops: Vec<Duration> =
        events.filter(|event| matches!(event.kind, Kind::LineBreak)).map(|event| event.time).collect();
    stops.extend(
        cuts.iter()
            .filter(|cut| !matches!(cut.insert, Some(Insert::Item(Item::Style(_)))))
            .map(|cut| cut.time)
            .chain([Duration::ZERO]),
    );
    stops.sort_unstable();
    for cut in cuts.iter_mut() {
        cut.time = stops.get(stops.partition_point(|&stop| stop < cut.time)).map_or(end, |&stop| stop.min(end));
    }
    cuts.sort_by_key(|cut| cut.time);
}

fn remainder(builder: Builder, header: &Header) -> Remainder {
    let mut voice = builder.voice;
    if header.write_out != WriteOut::None {
        let changes = voice
            .events
            .iter_mut()
            .filter_map(|event| if let Kind::Key(key) = &mut event.kind { Some(&mut **key) } else { None });
        for signature in changes.chain([&mut voice.key]) {
            signature.extra.clear();
            signature.explicit = header.write_out == WriteOut::All;
        }
    }
    if header.write_out != WriteOut::None || header.carry == Carry::Not {
        make_explicit(&mut voice, header.carry);
    }
    Remainder { events: std::mem::take(&mut voice.events).into(), voice, parent: builder.parent, merge: builder.merge }
}

impl Remainder {
    /// The voice up to `time`, or all of it. A bar line there closes this part and, with what it opens, starts the next.
    fn take(&mut self, time: Option<Duration>) -> Voice {
        let mut voice = self.voice.clone();
        // A copy has no spare room, which in a large book would be held for every tune.
        let Some(time) = time else { return Voice { events: self.events.drain(..).collect(), ..voice } };
        let mut carried = Vec::new();
        while let Some(mut event) =
            self.events.pop_front_if(|event| event.time < time || event.time == time && !event.is_sounding_or_space())
        {
            for (verse, syllable) in event.syllables().iter().enumerate() {
                if let Syllable::Text { verse_number: number @ Some(_), .. } = syllable {
                    self.voice.verse_numbers.resize(self.voice.verse_numbers.len().max(verse + 1), None);
                    self.voice.verse_numbers[verse] = number.clone();
                }
            }
            match &mut event.kind {
                Kind::Clef(clef) => self.voice.clef = *clef,
                Kind::Key(key) => self.voice.key = Signature::clone(key),
                Kind::Meter(meter) => self.voice.meter = Meter::clone(meter),
                Kind::Bar(bar) if event.time == time => {
                    let opening = Bar {
                        style: BarStyle::Invisible,
                        ends_repeat: 0,
                        starts_repeat: std::mem::take(&mut bar.starts_repeat),
                        ending: bar.ending.take(),
                        ..*bar
                    };
                    let slur_starts = event.marks.as_mut().map(|marks| std::mem::take(&mut marks.slur_starts));
                    let marks = slur_starts.map(|slur_starts| Box::new(Marks { slur_starts, ..Marks::default() }));
                    carried.push(Event { kind: Kind::Bar(opening), marks, ..event });
                }
                _ => {}
            }
            match event.kind {
                Kind::Meter(_) if event.time == time => carried.push(event),
                Kind::Clef(_) | Kind::Key(_) if event.time == time => {}
                _ => voice.events.push(event),
            }
        }
        carried.into_iter().rev().for_each(|event| self.events.push_front(event));
        voice
    }
}

/// Gives each voice that has music its staff.
fn assign_staves(voices: Vec<Voice>, about: &[Remainder], plan: Option<&Plan>) -> Score {
    let has_music = |index: &usize| {
        voices[*index]
            .events
            .iter()
            .any(|event| event.is_sounding_or_space() || voices.len() == 1 && matches!(event.kind, Kind::Bar(_)))
    };
    let with_overlays = |main: usize| {
        [main]
            .into_iter()
            .chain((0..about.len()).filter(move |&index| about[index].parent == Some(main)))
            .filter(has_music)
    };
    let (mut staves, mut groups): (Vec<Staff>, _) = (Vec::new(), Vec::new());
    if let Some(plan) = plan {
        let find = |named: &[usize]| -> Vec<usize> {
            let main = |&id: &usize| {
                (0..voices.len()).find(|&index| voices[index].id == plan.ids[id] && about[index].parent.is_none())
            };
            named.iter().filter_map(main).flat_map(with_overlays).collect()
        };
        // For each staff of the plan, how many are kept before it.
        let mut kept_before = vec![0];
        for staff in &plan.staves {
            let (mut own, mut floating) = (find(&staff.voices), find(&staff.floating));
            if own.is_empty() {
                own.append(&mut floating);
            }
            staves.extend((!own.is_empty()).then_some(Staff { voices: own, floating, ..*staff }));
            kept_before.push(staves.len());
        }
        let kept = plan.groups.iter().map(|group| (group.brace, kept_before[group.first], kept_before[group.last + 1]));
        groups = kept
            .filter(|(_, first, end)| first < end)
            .map(|(brace, first, end)| Group { brace, first, last: end - 1 })
            .collect();
    }
    // A plan that names none of the voices is a slip; printing nothing would help nobody.
    if staves.is_empty() {
        for main in (0..about.len()).filter(|&index| about[index].parent.is_none()) {
            let own: Vec<usize> = with_overlays(main).collect();
            match staves.last_mut().filter(|_| about[main].merge) {
                Some(staff) => staff.voices.extend(own),
                None => staves.extend((!own.is_empty()).then(|| Staff { voices: own, ..Staff::default() })),
            }
        }
        // Bar lines show which staves are one system, but would run through words.
        for staff in &mut staves {
            staff.joined =
                staff.voices.iter().flat_map(|&voice| &voices[voice].events).all(|event| event.syllables().is_empty());
        }
    }
    for staff in staves.iter_mut().filter(|staff| voices[staff.voices[0]].clef.sign == ClefSign::Percussion) {
        staff.kind = StaffKind::Percussion;
    }
    Score { voices, staves, groups, ..Score::default() }
}
