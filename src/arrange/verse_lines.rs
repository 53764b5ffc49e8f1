//! Syllables under notes, joined into words and broken into lines of verse.

use rustc_hash::FxHashMap;

use crate::song::Text;
use crate::song::decoration::Decoration;
use crate::song::score::{Event, Kind, Syllable};
use crate::theory::duration::Duration;

/// What speaks for a line starting at a word. It does where these add up to more than 1.
mod evidence {
    pub const CAPITAL: f32 = 1.0;
    /// Of a word that has a capital anywhere.
    pub const USUAL_CAPITAL: f32 = 0.55;
    pub const FULL_STOP: f32 = 0.7;
    pub const COMMA: f32 = 0.5;
    /// After a word that no line ends with.
    pub const LEADING_WORD: f32 = -1.0;
    pub const PAUSE: f32 = 0.5;
    pub const LONG_NOTE: f32 = 0.35;
    pub const SOURCE_LINE: f32 = 0.3;
}

/// Lines of so many syllables are usual. Each one fewer or more costs this.
const USUAL_LENGTH: std::ops::RangeInclusive<usize> = 6..=10;
const SHORT_COST: f32 = 0.42;
const LONG_COST: f32 = 0.22;
const LONGEST: usize = 40;

const USUAL_CAPITALS: [&str; 22] = [
    "I", "O", "God", "Lord", "Jesus", "Christ", "Thee", "Thou", "Thy", "Thine", "He", "Him", "His", "King", "Father",
    "Son", "Spirit", "Holy", "Savior", "Saviour", "Word", "Lamb",
];

const LEADING_WORDS: [&str; 14] =
    ["a", "an", "the", "and", "or", "of", "in", "to", "with", "my", "thy", "his", "her", "our"];

#[derive(Clone)]
pub struct Word {
    text: Text,
    syllables: usize,
    /// The index of its first note.
    event: usize,
}

/// `sung` has an event's index and a row for each syllable.
pub fn words(events: &[&Event], sung: impl Iterator<Item = (usize, usize)>) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut goes_on = false;
    for (event, row) in sung {
        let Some(Syllable::Text { text, hyphen, .. }) = events[event].syllables().get(row) else { continue };
        let is_compound = |word: &Word| word.text.plain.ends_with('-') && text.plain.starts_with(char::is_lowercase);
        match words
            .last_mut()
            .filter(|word| goes_on || is_compound(word) || !text.plain.contains(char::is_alphanumeric))
        {
            Some(word) => {
                word.text.append(text);
                word.syllables += 1;
            }
            None => words.push(Word { text: text.clone(), syllables: 1, event }),
        }
        goes_on = *hyphen;
    }
    for word in words.iter_mut().filter(|word| word.text.plain.contains('‿')) {
        word.text = word.text.reworded(&word.text.plain.replace('‿', " "));
    }
    words
}

/// What the spelling says for a line starting between two words.
fn in_words(before: &str, word: &str) -> f32 {
    let letters = word.trim_start_matches(|c: char| !c.is_alphabetic());
    let stem = letters.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let capital = match letters.starts_with(char::is_uppercase) {
        true if USUAL_CAPITALS.contains(&stem) => evidence::USUAL_CAPITAL,
        true => evidence::CAPITAL,
        false => 0.0,
    };
    let pause = match before.trim_end_matches(['"', '\'', '”', '’', ')']).chars().next_back() {
        Some('.' | ';' | ':' | '!' | '?') => evidence::FULL_STOP,
        Some(',' | '—') => evidence::COMMA,
        _ => 0.0,
    };
    let last = before.rsplit([' ', '\t']).next().unwrap_or_default();
    let leads_on = LEADING_WORDS.iter().any(|word| word.eq_ignore_ascii_case(last));
    capital + pause + evidence::LEADING_WORD * f32::from(leads_on)
}

/// What the music between the last syllable and the note at `index` says.
fn in_music(events: &[&Event], index: usize) -> f32 {
    const MOST_PASSED: usize = 24;
    let is_sung = |event: &&&Event| event.syllables().iter().any(|own| matches!(own, Syllable::Text { .. }));
    let before = &events[index.saturating_sub(MOST_PASSED)..index];
    let since = &before[before.iter().rposition(|event| is_sung(&event)).unwrap_or(0)..];
    let is_pause =
        |sign: &&Decoration| sign.names.iter().any(|name| name.contains("fermata") || name.contains("breath"));
    let pauses = since.iter().any(|event| match &event.kind {
        Kind::Rest { .. } => true,
        Kind::Bar(bar) => bar.is_strong(),
        _ => event.marks.as_ref().is_some_and(|marks| marks.decorations.iter().any(is_pause)),
    });
    let held = since.iter().fold(Duration::ZERO, |sum, event| sum + event.length);
    evidence::PAUSE * f32::from(pauses)
        + evidence::LONG_NOTE * f32::from(held >= events[index].length.scaled(2, 1))
        + evidence::SOURCE_LINE * f32::from(since.iter().any(|event| matches!(event.kind, Kind::LineBreak)))
}

/// Finds where the lines of all the verses of one tune start.
pub struct Breaker<'a> {
    events: &'a [&'a Event],
    /// For each note, what the spelling says there on average. Verses break alike.
    usual: FxHashMap<usize, f32>,
    /// The syllables in each line, if the song states them.
    metre: Vec<usize>,
}

impl<'a> Breaker<'a> {
    pub fn new(events: &'a [&'a Event], verses: &[Vec<Word>], metre: &str) -> Breaker<'a> {
        let mut usual = FxHashMap::default();
        for pair in verses.iter().flat_map(|verse| verse.windows(2)) {
            *usual.entry(pair[1].event).or_default() +=
                in_words(&pair[0].text.plain, &pair[1].text.plain) / verses.len() as f32;
        }
        let metre =
            metre.split(|c: char| !c.is_ascii_digit()).filter_map(|count| count.parse::<u8>().ok().map(usize::from));
        Breaker { events, usual, metre: metre.collect() }
    }

    fn evidence(&self, before: &Word, word: &Word) -> f32 {
        let own = in_words(&before.text.plain, &word.text.plain);
        (own + self.usual.get(&word.event).unwrap_or(&own)) / 2.0 + in_music(self.events, word.event)
    }

    /// The syllables after which the metre ends a line, if it fits the words.
    fn metrical_ends(&self, syllables: usize) -> Vec<usize> {
        let ends = self.metre.iter().scan(0, |sum, count| {
            *sum += count;
            Some(*sum)
        });
        let ends: Vec<usize> = ends.collect();
        if ends.len() > 1 && ends.contains(&syllables) { ends } else { Vec::new() }
    }

    pub fn lines(&self, words: &[Word]) -> Vec<Text> {
        const BY_METRE: f32 = 1.0;
        let mut starts = vec![0];
        for word in words {
            starts.push(starts[starts.len() - 1] + word.syllables);
        }
        let metrical = self.metrical_ends(starts[words.len()]);
        // For each word, the best worth of the lines before it, and where the last of those starts.
        let mut best = vec![(0.0, 0)];
        for end in 1..=words.len() {
            let by_metre = if metrical.is_empty() {
                0.0
            } else if metrical.contains(&starts[end]) {
                BY_METRE
            } else {
                -BY_METRE
            };
            let gain = words.get(end).map_or(0.0, |next| self.evidence(&words[end - 1], next) + by_metre - 1.0);
            let worth = |start: usize| {
                let length = starts[end] - starts[start];
                let cost = SHORT_COST * USUAL_LENGTH.start().saturating_sub(length) as f32
                    + LONG_COST * length.saturating_sub(*USUAL_LENGTH.end()) as f32;
                (best[start].0 + gain - cost, start)
            };
            let chosen =
                (end.saturating_sub(LONGEST)..end).map(worth).max_by(|a: &(f32, usize), b| a.0.total_cmp(&b.0));
            best.extend(chosen);
        }
        let mut lines = Vec::new();
        let mut end = words.len();
        while end > 0 {
            let start = best[end].1;
            lines.push(Text::join(words[start..end].iter().map(|word| &word.text), " "));
            end = start;
        }
        lines.reverse();
        lines
    }
}

/// Breaks a verse that was typed two lines to one as `model` is broken, if its capitals allow that.
pub fn break_like(lines: &[Text], model: &[Text]) -> Option<Vec<Text>> {
    /// A break that is a tenth of the verse off its place is as bad as a word without a capital.
    const DISTANCE_COST: f32 = 10.0;
    const TYPED: f32 = 1.0;
    const MOST_LINES: usize = 30;
    if lines.len() >= model.len()
        || model.len() > MOST_LINES
        || lines.iter().any(|line| line.plain.len() > MOST_LINES * LONGEST)
    {
        return None;
    }
    let whole = Text::join(lines, "\t");
    let text = &whole.plain;
    let is_typed = |at: usize| text.as_bytes()[at] == b'\t';
    let total: usize = model.iter().map(|line| line.plain.len()).sum();
    let mut broken = Vec::new();
    let mut from = 0;
    let mut passed = 0;
    for line in &model[..model.len() - 1] {
        passed += line.plain.len();
        let worth = |at: usize| {
            let distance = (at as f32 / text.len() as f32 - passed as f32 / total as f32).abs();
            in_words(&text[..at], &text[at + 1..]) + TYPED * f32::from(is_typed(at)) - DISTANCE_COST * distance
        };
        let spaces = text[from..].match_indices([' ', '\t']).map(|(at, _)| from + at).filter(|&at| at > from);
        let at = spaces.max_by(|&a, &b| worth(a).total_cmp(&worth(b)))?;
        if !is_typed(at) && in_words("", &text[at + 1..]) == 0.0 {
            return None;
        }
        broken.push(whole.slice(from..at));
        from = at + 1;
    }
    broken.push(whole.slice(from..text.len()));
    broken.iter().all(|line| !line.plain.contains('\t') && !line.is_blank()).then_some(broken)
}

/// Halves each line that is as long as two of `model`, at a word that plainly starts a line.
pub fn halve_long(lines: Vec<Text>, model: &[Text]) -> Vec<Text> {
    const LONG: f32 = 1.3;
    const LONGEST_HALVED: usize = 200;
    let longest = model.iter().map(|line| line.plain.len()).max().unwrap_or(usize::MAX);
    let halves = |line: Text| {
        let text = &line.plain;
        let spaces = text
            .match_indices(' ')
            .map(|(at, _)| at)
            .filter(|at| text.len() <= LONGEST_HALVED && (text.len() / 3..2 * text.len() / 3).contains(at));
        let worth = |at: &usize| in_words(&text[..*at], &text[at + 1..]);
        let best = spaces.max_by(|a, b| worth(a).total_cmp(&worth(b)));
        match best.filter(|at| text.len() as f32 > LONG * longest as f32 && worth(at) >= evidence::CAPITAL) {
            Some(at) => vec![line.slice(0..at), line.slice(at + 1..text.len())],
            None => vec![line],
        }
    };
    lines.into_iter().flat_map(halves).collect()
}
