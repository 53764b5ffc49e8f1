//! `w:` and `s:` lines: matching syllables and symbols to the notes before them.

use super::alignment::{Alignment, NoteIndex};
use super::syntax::{Rule, tokens};
use super::text::decode_in;
use super::tune::Tune;
use crate::diagnostic::{Code, Place, excerpt};
use crate::limits;
use crate::song::score::{Event, Syllable};

/// Splits `1.~Three` into its verse number and its syllable.
fn verse_number(word: &str) -> Option<(String, &str)> {
    let end = word.find(|c: char| !c.is_ascii_digit() && !".):\\-,".contains(c)).unwrap_or(word.len());
    let (number, rest) = word.split_at(end);
    let is_number =
        word.starts_with(|c: char| c.is_ascii_digit()) && (rest.starts_with('~') || number.contains(['.', ')']));
    let (number, rest) = if number.ends_with('\\') { word.split_at(end - 1) } else { (number, rest) };
    is_number.then(|| (number.replace('\\', ""), rest.trim_start_matches('~')))
}

/// `~` joins words, unless it is the accent `\~`.
fn spaced(word: &str) -> String {
    word.replace("\\~", "\u{1}").replace('~', " ").replace('\u{1}', "\\~")
}

impl Tune<'_> {
    pub fn align(&mut self, field: char, line: &str, place: Place) {
        let (main, is_words) = (self.main_voice(), field == 'w');
        let mut alignment = std::mem::take(&mut self.voices[main].alignment);
        let continued = line.ends_with('\\');
        if continued {
            self.header.outdated(place, "a field continued by \\", "start the next line with +:", self.report);
        }
        let tokens: Vec<(Rule, &str)> =
            tokens(if is_words { Rule::lyrics } else { Rule::symbols }, line.trim_end_matches('\\'))
                .map(|t| (t.as_rule(), t.as_str()))
                .collect();
        let count =
            tokens.iter().filter(|(rule, _)| !matches!(rule, Rule::gap | Rule::hyphen | Rule::next_bar)).count();
        let (mut at, verse) = alignment.begin(is_words, count, self.header.strict);
        match verse {
            limits::VERSES.. => self.refuse(
                place,
                format!("a line of music has more than the limit of {} verses", limits::VERSES),
                "print them with W:",
            ),
            _ if is_words => self.align_words(&tokens, &alignment, &mut at, verse, place),
            _ => self.align_symbols(&tokens, &alignment, &mut at, place),
        }
        alignment.resume_at(is_words, continued.then_some(at));
        self.voices[main].alignment = alignment;
    }

    fn event(&mut self, (voice, index): NoteIndex) -> &mut Event {
        &mut self.voices[voice as usize].voice.events[index as usize]
    }

    fn syllable(&mut self, note: NoteIndex, verse: usize) -> &mut Syllable {
        let syllables = &mut self.event(note).marks_mut().syllables;
        if syllables.len() <= verse {
            syllables.resize(verse + 1, Syllable::None);
        }
        &mut syllables[verse]
    }

    fn align_words(
        &mut self,
        tokens: &[(Rule, &str)],
        alignment: &Alignment,
        at: &mut usize,
        verse: usize,
        place: Place,
    ) {
        let (mut last, mut number, mut previous, mut in_word) = (None, None, Rule::gap, false);
        let mut left_over = String::new();
        for &(rule, mut word) in tokens {
            match rule {
                Rule::syllable => {
                    if let Some((found, rest)) = verse_number(word).filter(|_| last.is_none() && number.is_none()) {
                        (number, word) = (Some(found.into()), rest);
                    }
                    let text = decode_in(spaced(word).trim(), self.looks.syllable.as_ref());
                    // The full stop in `long__.` belongs to the word.
                    let is_punctuation = previous == Rule::hold && !word.contains(char::is_alphanumeric);
                    match (last.filter(|_| is_punctuation), word.is_empty()) {
                        (_, true) => {}
                        (Some(note), _) => {
                            if let Syllable::Text { text: earlier, .. } = self.syllable(note, verse) {
                                earlier.append(&text);
                            }
                        }
                        (None, _) => match alignment.next_note(at) {
                            Some(note) => {
                                (*self.syllable(note, verse), last) =
                                    (Syllable::Text { text, hyphen: false, verse_number: number.take() }, Some(note))
                            }
                            None => left_over.extend([if in_word { "" } else { " " }, &text.plain]),
                        },
                    }
                    in_word = false;
                }
                Rule::hyphen => {
                    if let Some(Syllable::Text { hyphen, .. }) =
                        last.filter(|_| left_over.is_empty()).map(|note| self.syllable(note, verse))
                    {
                        *hyphen = true;
                    }
                    if previous != Rule::syllable {
                        alignment.next_note(at);
                    }
                    in_word = true;
                }
                Rule::hold => alignment
                    .next_note(at)
                    .filter(|_| !in_word)
                    .into_iter()
                    .for_each(|note| *self.syllable(note, verse) = Syllable::Held),
                Rule::skip => drop(alignment.next_note(at)),
                Rule::next_bar => alignment.next_bar(at),
                _ => {}
            }
            previous = rule;
        }
        if !left_over.trim().is_empty() {
            let kept = last.map(|note| self.syllable(note, verse));
            let fate = if kept.is_some() { "printed after the last one" } else { "not printed" };
            if let Some(Syllable::Text { text, hyphen, .. }) = kept {
                text.push_plain(&left_over);
                *hyphen = false;
            }
            let message = format!("there are more syllables than notes; `{}` is {fate}", excerpt(left_over.trim()));
            self.report.warn(Code::TooManySyllables, place, message, "join syllables with ~, or remove a hyphen");
        } else if last.is_some() && alignment.next_note(&mut at.clone()).is_some() {
            self.report.advise(
                Code::TooFewSyllables,
                place,
                "there are fewer syllables than notes",
                "mark held notes with _ and skipped ones with *",
            );
        }
    }

    fn align_symbols(&mut self, tokens: &[(Rule, &str)], alignment: &Alignment, at: &mut usize, place: Place) {
        let waiting = self.voice().pending.take();
        for &(rule, text) in tokens {
            match rule {
                Rule::gap => continue,
                Rule::next_bar => {
                    alignment.next_bar(at);
                    continue;
                }
                Rule::quoted => self.read_quoted(text, place),
                Rule::decoration | Rule::plus => {
                    match crate::song::decoration::named(text.trim_matches(text.chars().next().unwrap_or('!'))) {
                        Some(decoration) => self.voice().marks().decorations.push(decoration),
                        None => self.header.unknown_decoration(text.trim_matches(['!', '+']), place, self.report),
                    }
                }
                Rule::symbol => drop(self.read_symbol(text, place)),
                _ => {}
            }
            match (alignment.next_note(at), self.voice().pending.take()) {
                (Some(note), Some(read)) => {
                    let marks = self.event(note).marks_mut();
                    marks.decorations.extend(read.decorations);
                    marks.texts.extend(read.texts);
                }
                (None, Some(_)) => self.report.warn(
                    Code::TooManySyllables,
                    place,
                    format!("there is no note left for `{}`; it is not drawn", excerpt(text)),
                    "remove a * before it",
                ),
                (_, None) => {}
            }
        }
        self.voice().pending = waiting;
    }
}
