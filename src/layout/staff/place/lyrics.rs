//! Syllables under their notes, with hyphens, extender lines and verse numbers.

use crate::layout::staff::distances::lyric;
use crate::layout::staff::figure::{Figure, Line};
use crate::layout::staff::lettering::{Letterer, Lettering};
use crate::layout::staff::music::{Element, Music};
use crate::layout::staff::plan::StaffPlan;
use crate::layout::text::{CAP_HEIGHT, DESCENT};
use crate::song::score::{Syllable, Voice};
use crate::style::Role;
use crate::units::{Bounds, Sp, spot};

/// What a verse brings along from the system before.
#[derive(Default, Clone)]
pub struct Verse {
    number: Option<Box<str>>,
    in_word: bool,
}

pub fn opening_verses(voice: &Voice) -> Vec<Verse> {
    voice.verse_numbers.iter().map(|number| Verse { number: number.clone(), in_word: false }).collect()
}

/// An element's syllable in a verse, and where it starts.
fn syllable<'e>(element: &'e Element, verse: usize) -> Option<(&'e Lettering, Sp)> {
    let (text, offset) = element.words.as_ref()?.syllables.get(verse)?.as_ref()?;
    Some((text, element.stack.x + *offset))
}

/// One verse of one system.
struct Row<'r> {
    letterer: &'r Letterer<'r>,
    plan: &'r mut StaffPlan,
    hyphen: &'r Lettering,
    size: Sp,
    baseline: Sp,
    /// Where the leftmost verse starts. The numbers stand in a column just before it.
    numbers_end: Sp,
    number_column: Sp,
    /// Whether a verse's number is given again on each system.
    repeats_number: bool,
}

impl Row<'_> {
    fn add_text(&mut self, text: Lettering, x: Sp) {
        self.plan.figures.push(Figure::Text(text, spot(x, self.baseline)));
    }

    fn add_hyphens(&mut self, from: Sp, to: Sp) {
        let count = ((to - from) / (lyric::BETWEEN_HYPHENS * self.hyphen.size())).max(0.0) as usize + 1;
        let hyphen = self.hyphen.clone().within((to - from - lyric::HYPHEN_MARGINS).max(lyric::SHORTEST_HYPHEN));
        for index in 0..count {
            let middle = from + (to - from) * (index as f32 + 0.5) / count as f32;
            self.add_text(hyphen.clone(), middle - hyphen.width().half());
        }
    }

    /// It runs to the last `held` note. After a word that is wider than that it is short, if `limit` leaves room.
    fn add_extender(&mut self, from: Sp, held: Sp, limit: Sp) {
        let to = held.max(from + lyric::SHORT_EXTENDER).min(limit);
        if to - from > lyric::SHORTEST_EXTENDER {
            let line = Line::level(from + lyric::TO_EXTENDER, to, self.baseline, lyric::EXTENDER_LINE);
            self.plan.figures.push(Figure::TextLine(line, Role::Syllable));
        }
    }

    fn add_number(&mut self, number: &str, before: Sp) {
        let number = self.letterer.plain(number, Role::Syllable).within(lyric::WIDEST_NUMBER * self.number_column);
        let x = (before - lyric::AFTER_NUMBER * self.size - number.width()).max(Sp::ZERO);
        self.add_text(number, x);
    }

    fn add_verse(&mut self, elements: &[Element], verse: usize, state: &mut Verse) {
        // Where the last syllable ended, and how far it is held.
        let mut end = self.plan.start - lyric::LEAD;
        let mut held: Option<Sp> = None;
        let mut starts_row = true;
        for (index, element) in elements.iter().enumerate() {
            let written = element.event.syllables().get(verse);
            // Within a word, the hyphens show that it is held.
            if matches!(written, Some(Syllable::Held)) && !state.in_word {
                held = Some(element.stack.edges().end);
            }
            let (Some(Syllable::Text { hyphen, verse_number, .. }), Some((text, x))) =
                (written, syllable(element, verse))
            else {
                continue;
            };
            if let Some(number) =
                verse_number.as_ref().or(state.number.as_ref().filter(|_| starts_row && self.repeats_number))
            {
                let strays = verse_number.is_some() && x - self.numbers_end >= lyric::NUMBER_STRAYS * self.size;
                self.add_number(number, if starts_row && !strays { self.numbers_end } else { x });
            }
            if state.in_word && index > 0 {
                self.add_hyphens(end, x);
            }
            if let Some(held) = held.take() {
                self.add_extender(end, held, x - lyric::AFTER_EXTENDER);
            }
            self.add_text(text.clone(), x);
            end = x + text.width();
            starts_row = false;
            state.in_word = *hyphen;
            state.number = verse_number.clone().or(state.number.take());
        }
        if state.in_word {
            self.add_hyphens(end, self.plan.end.max(end + lyric::HYPHEN_ROOM * self.size));
        }
        if let Some(held) = held {
            self.add_extender(end, held, self.plan.limit);
        }
    }
}

/// `elements` are one voice's in this system; `verses` is carried from system to system.
pub fn place(music: &Music, elements: &[Element], verses: &mut Vec<Verse>, letterer: &Letterer, plan: &mut StaffPlan) {
    let style = &music.style.staff;
    let count = elements.iter().map(|element| element.event.syllables().len()).max().unwrap_or(0);
    let is_sung = |&verse: &usize| {
        elements.iter().any(|element| !matches!(element.event.syllables().get(verse), None | Some(Syllable::None)))
    };
    let shown: Vec<usize> = (0..count).filter(is_sung).collect();
    if shown.is_empty() {
        return;
    }
    verses.resize(verses.len().max(count), Verse::default());
    let mut size = music.syllable_size;
    let mut first = plan.end;
    let mut right = plan.start;
    for (text, x) in shown.iter().flat_map(|&verse| elements.iter().filter_map(move |element| syllable(element, verse)))
    {
        size = size.max(text.size());
        first = first.min(x);
        right = right.max(x + text.width());
    }
    let left = first.min(plan.start);
    let step = size * style.lyric_spacing;
    let height = (CAP_HEIGHT + DESCENT) * size + step * (shown.len() - 1) as f32;
    // Ink may come closer than the staff itself does.
    let gap = letterer.length(style.lyric_gap);
    let top = match style.lyrics_above {
        true => (plan.sky.top(left, right) - lyric::OVER_INK).min(plan.sky.staff.top - gap) - height,
        false => (plan.sky.bottom(left, right) + lyric::UNDER_INK).max(plan.sky.staff.bottom + gap),
    };
    plan.sky.add(Bounds {
        left: if shown.len() > 1 { Sp::ZERO } else { left },
        top,
        right: plan.end,
        bottom: top + height,
    });
    let mut row = Row {
        letterer,
        plan,
        hyphen: &letterer.plain("-", Role::Syllable),
        size,
        baseline: top + CAP_HEIGHT * size,
        numbers_end: first,
        number_column: music.number_column(),
        repeats_number: style.number_verses && shown.len() > 1,
    };
    for verse in shown {
        row.add_verse(elements, verse, &mut verses[verse]);
        row.baseline += step;
    }
}
