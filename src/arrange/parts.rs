//! Some voices of a score without the others, but with all that those say for everyone.

use thin_vec::ThinVec;

use super::rests;
use crate::diagnostic::{Code, Report, excerpt};
use crate::guess;
use crate::song::decoration::Sign;
use crate::song::score::{Event, Group, Kind, Marks, Score, Staff, TextPlace, Voice};
use crate::song::{Song, Text};
use crate::theory::duration::{Duration, NoteValue};

fn is_fermata(sign: Sign) -> bool {
    const ABOVE: char = '\u{e4c0}';
    const BELOW: char = '\u{e4c1}';
    matches!(sign, Sign::Ornament(ABOVE, _) | Sign::Below(BELOW))
}

/// Both change the pace, or both say where to go on.
fn are_of_a_kind(first: &str, second: &str) -> bool {
    [guess::changes_pace, guess::is_navigation].iter().any(|is_kind| is_kind(first) && is_kind(second))
}

/// The tempo and its changes, part letter, chords and signs such as D.C. among some marks.
fn for_everyone(marks: &Marks) -> Option<Marks> {
    let decorations: ThinVec<_> =
        marks.decorations.iter().copied().filter(|decoration| decoration.sign.is_navigation()).collect();
    let is_for_all = |(place, text): &&(TextPlace, Text)| {
        *place == TextPlace::Chord || guess::changes_pace(&text.plain) || guess::is_navigation(&text.plain)
    };
    let texts: ThinVec<_> = marks.texts.iter().filter(is_for_all).cloned().collect();
    let has_any = marks.tempo.is_some() || marks.part.is_some() || !texts.is_empty() || !decorations.is_empty();
    has_any.then(|| Marks {
        texts,
        decorations,
        tempo: marks.tempo.clone(),
        part: marks.part.clone(),
        ..Marks::default()
    })
}

fn at(voice: &mut Voice, time: Duration) -> &mut [Event] {
    let start = voice.events.partition_point(|event| event.time < time);
    let end = voice.events.partition_point(|event| event.time <= time);
    &mut voice.events[start..end.max(start)]
}

/// Adds what the events of one moment lack to the last of them.
fn add_lacking(events: &mut [Event], mut more: Marks) {
    for marks in events.iter().filter_map(|event| event.marks.as_ref()) {
        more.tempo.take_if(|_| marks.tempo.is_some());
        more.part.take_if(|_| marks.part.is_some());
        more.decorations.retain(|decoration| marks.signs().all(|own| own != decoration.sign));
        more.texts.retain(|(place, text)| match place {
            TextPlace::Chord => marks.texts_at(TextPlace::Chord).next().is_none(),
            _ => !marks.texts.iter().any(|(_, own)| are_of_a_kind(&own.plain, &text.plain)),
        });
    }
    if let Some(last) = events.last_mut() {
        let marks = last.marks_mut();
        marks.tempo = marks.tempo.take().or(more.tempo);
        marks.part = marks.part.take().or(more.part);
        marks.texts.extend(more.texts);
        marks.decorations.extend(more.decorations);
    }
}

/// Puts a fermata of another voice over the note or rest that `lead` has then.
fn take_fermata(lead: &mut Voice, event: &Event) {
    let Some(fermata) = event.marks.iter().flat_map(|marks| &marks.decorations).find(|own| is_fermata(own.sign)) else {
        return;
    };
    let begun = lead.events.partition_point(|own| own.time <= event.time);
    let held = lead.events[..begun].iter_mut().rfind(|own| own.length > Duration::ZERO);
    let Some(held) = held.filter(|_| event.length > Duration::ZERO) else { return };
    let marks = held.marks_mut();
    if !marks.signs().any(is_fermata) {
        marks.decorations.push(*fermata);
    }
}

/// Gives `lead` the marks, repeats and endings of `other`. Those in the middle of one of its notes go to `between`.
fn take_over(lead: &mut Voice, other: &Voice, between: &mut Voice) {
    for event in &other.events {
        take_fermata(lead, event);
        let own = at(lead, event.time);
        if let Kind::Bar(bar) = &event.kind
            && let Some(Kind::Bar(own)) =
                own.iter_mut().map(|own| &mut own.kind).rfind(|kind| matches!(kind, Kind::Bar(_)))
        {
            own.merge(bar);
        }
        let Some(marks) = event.marks.as_deref().and_then(for_everyone) else { continue };
        // What stands at a bar line stays there.
        let bar =
            own.iter().rposition(|own| matches!(own.kind, Kind::Bar(_))).filter(|_| matches!(event.kind, Kind::Bar(_)));
        if let Some(bar) = bar.filter(|_| !marks.decorations.is_empty()) {
            add_lacking(&mut own[..=bar], marks);
        } else if !own.is_empty() {
            add_lacking(own, marks);
        } else if at(between, event.time).is_empty() {
            let kind = Kind::Rest { value: NoteValue { halvings: 2, dots: 0 }, visible: false };
            let length = event.length.max(Duration::new(1, 8));
            let index = between.events.partition_point(|known| known.time < event.time);
            between.events.insert(index, Event { kind, length, marks: Some(Box::new(marks)), ..*event });
        }
    }
}

/// `kept` has the indexes of voices, in the order of the score.
pub fn keep_voices(score: &mut Score, kept: &[usize]) {
    let Some(&first) = kept.first() else { return };
    let mut lead = std::mem::take(&mut score.voices[first]);
    let mut between = Voice { is_overlay: true, key: lead.key.clone(), meter: lead.meter.clone(), ..Voice::default() };
    for (_, other) in score.voices.iter().enumerate().filter(|(index, _)| !kept.contains(index)) {
        take_over(&mut lead, other, &mut between);
    }
    score.voices[first] = lead;

    let renumbered = |voices: &[usize]| {
        voices.iter().filter_map(|voice| kept.iter().position(|own| own == voice)).collect::<Vec<_>>()
    };
    let mut staves = Vec::new();
    // For each staff, how many are kept before it.
    let mut kept_before = vec![0];
    for staff in &score.staves {
        let mut own = Staff { voices: renumbered(&staff.voices), floating: renumbered(&staff.floating), ..*staff };
        if own.voices.is_empty() {
            own.voices.append(&mut own.floating);
        } else {
            // A staff has the clef of its upper voice.
            let clef = score.voices[staff.voices[0]].clef;
            let upper = &mut score.voices[kept[own.voices[0]]];
            upper.clef = if upper.names_clef { upper.clef } else { clef };
        }
        staves.extend((!own.voices.is_empty()).then_some(own));
        kept_before.push(staves.len());
    }
    let groups = score.groups.iter().map(|group| (group.brace, kept_before[group.first], kept_before[group.last + 1]));
    score.groups = groups
        .filter(|(_, first, end)| first + 1 < *end)
        .map(|(brace, first, end)| Group { brace, first, last: end - 1 })
        .collect();
    score.voices = kept.iter().map(|&index| std::mem::take(&mut score.voices[index])).collect();
    if !between.events.is_empty() {
        staves[0].voices.push(score.voices.len());
        score.voices.push(between);
    }
    if let Some(last) = staves.last_mut() {
        last.joined = false;
    }
    score.staves = staves;
}

fn is_named(voice: &Voice, name: &str) -> bool {
    let is_line = |lines: &[Text]| Text::join(lines, " ").plain.eq_ignore_ascii_case(name);
    voice.id.eq_ignore_ascii_case(name) || is_line(&voice.name) || is_line(&voice.short_name)
}

/// The named voices with their overlays, from the top of the score down.
fn named_voices(score: &Score, names: &[&str]) -> Vec<usize> {
    let mut is_wanted = false;
    let all = score.staves.iter().flat_map(|staff| staff.voices.iter().chain(&staff.floating)).copied();
    all.filter(|&index| {
        let voice = &score.voices[index];
        is_wanted = if voice.is_overlay { is_wanted } else { names.iter().any(|name| is_named(voice, name)) };
        is_wanted
    })
    .collect()
}

/// Gives each syllable of `singer` to the first free note of `voice` that does not come before it.
fn lend_words(score: &mut Score, singer: usize, voice: usize) {
    let singer = score.voices[singer].clone();
    let voice = &mut score.voices[voice];
    voice.verse_numbers = singer.verse_numbers.clone();
    for event in singer.events.iter().filter(|event| !event.syllables().is_empty()) {
        let from = voice.events.partition_point(|own| own.time < event.time);
        if let Some(note) =
            voice.events[from..].iter_mut().find(|own| own.note().is_some() && own.syllables().is_empty())
        {
            note.marks_mut().syllables = event.syllables().into();
        }
    }
}

/// Whether `voice` has a note for nearly every syllable, as the voices of a hymn have.
fn sings_along(voice: &Voice, singer: &Voice) -> bool {
    const SYLLABLES_TO_A_MISS: usize = 10;
    let has_note = |time: &Duration| {
        let from = voice.events.partition_point(|own| own.time < *time);
        voice.events[from..].iter().take_while(|own| own.time == *time).any(|own| own.note().is_some())
    };
    let times = || singer.events.iter().filter(|event| !event.syllables().is_empty()).map(|event| event.time);
    SYLLABLES_TO_A_MISS * times().filter(|time| !has_note(time)).count() < times().count()
}

fn make_part(score: &mut Score, kept: &[usize]) {
    if !kept.iter().any(|&voice| has_words(&score.voices[voice]))
        && let Some(singer) = score.voices.iter().position(|singer| sings_along(&score.voices[kept[0]], singer))
    {
        lend_words(score, singer, kept[0]);
    }
    keep_voices(score, kept);
    let staves = score.staves.len();
    for staff in &score.staves {
        let is_alone = staff.voices.iter().filter(|&&voice| !score.voices[voice].is_overlay).count() == 1;
        let voice = &mut score.voices[staff.voices[0]];
        if staves == 1 {
            voice.short_name.clear();
            voice.scale = None;
        }
        for note in voice.events.iter_mut().filter_map(Event::note_mut).filter(|_| is_alone) {
            note.stem = None;
            note.staff_shift = 0;
        }
    }
    rests::gather(score);
    // A part has room for more bars on a line than its score.
    for voice in &mut score.voices {
        voice.events.retain(|event| !matches!(event.kind, Kind::LineBreak) || event.marks.is_some());
    }
}

/// A tune of one voice is everyone's part.
pub fn choose_voices(song: &mut Song, list: &str, report: &mut Report) {
    let names: Vec<&str> = list.split(',').map(str::trim).filter(|name| !name.is_empty()).collect();
    let place = song.place;
    let scores = song.scores_mut();
    let voices = || scores.iter().flat_map(|score| &score.voices).filter(|voice| !voice.is_overlay);
    let mut ids: Vec<&str> = voices().map(|voice| voice.id.as_str()).collect();
    ids.sort_unstable();
    ids.dedup();
    if ids.len() < 2 {
        return;
    }
    let lacking: Vec<&&str> = names.iter().filter(|name| !voices().any(|voice| is_named(voice, name))).collect();
    for name in &lacking {
        let outcome = if lacking.len() == names.len() { "; all its voices are printed" } else { "" };
        let message = format!("the tune has no voice `{}`{outcome}", excerpt(name));
        report.warn(Code::MissingVoice, place, message, format!("its voices are {}", excerpt(&ids.join(", "))));
    }
    let has_any = lacking.len() < names.len();
    for score in scores.into_iter().filter(|_| has_any) {
        let mut kept = named_voices(score, &names);
        // Where the part's voices are absent, it rests.
        if kept.is_empty() {
            kept.push(score.staves[0].voices[0]);
            rests::silence(&mut score.voices[kept[0]]);
        }
        make_part(score, &kept);
    }
}

fn has_words(voice: &Voice) -> bool {
    voice.events.iter().any(|event| !event.syllables().is_empty())
}

/// Leaves the top line of the first staff that is sung, with the words and the chords.
pub fn keep_melody(score: &mut Score) {
    let sung = score.staves.iter().find(|staff| staff.voices.iter().any(|&voice| has_words(&score.voices[voice])));
    let staff = sung.unwrap_or(&score.staves[0]);
    let top = staff.voices[0];
    if let Some(&singer) =
        staff.voices.iter().find(|&&voice| has_words(&score.voices[voice])).filter(|&&voice| voice != top)
    {
        lend_words(score, singer, top);
    }
    keep_voices(score, &[top]);
    let melody = &mut score.voices[0];
    melody.name.clear();
    melody.short_name.clear();
    for note in melody.events.iter_mut().filter_map(Event::note_mut) {
        note.heads.drain(..note.heads.len() - 1);
        note.stem = None;
        note.staff_shift = 0;
    }
}
