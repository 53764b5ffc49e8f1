//! A book's own text: prefaces, readings and responses.

use std::sync::Arc;

use crate::song::{Look, Reading, Speech, Text};
use crate::style::Align;

#[derive(pest_derive::Parser)]
#[grammar = "parse/prose.pest"]
struct Grammar;

/// Text that an editor has wrapped has no shorter lines than this, but for the last.
const WRAPPED: usize = 55;
const SPEAKERS: [&str; 16] = [
    "leader",
    "all",
    "people",
    "minister",
    "priest",
    "pastor",
    "celebrant",
    "reader",
    "congregation",
    "cantor",
    "choir",
    "deacon",
    "one",
    "many",
    "voice",
    "alle",
];

/// The tags that are open, which may span lines.
#[derive(Default)]
struct Emphasis {
    bold: bool,
    italic: bool,
}

impl Emphasis {
    fn push(&self, lines: &mut Vec<Text>, words: &str) {
        let look = Look { bold: self.bold.then_some(true), italic: self.italic.then_some(true), ..Look::default() };
        let look = (self.bold || self.italic).then(|| Arc::new(look));
        for (index, part) in words.split('\n').enumerate() {
            lines.extend((index > 0).then(Text::default));
            if let Some(line) = lines.last_mut() {
                line.push(part, look.as_ref());
            }
        }
    }

    /// Its lines, and an empty one after them.
    fn read(&mut self, paragraph: &str) -> Vec<Text> {
        let mut lines = vec![Text::default()];
        for token in super::tokens::<Grammar, _>(Rule::paragraph, paragraph) {
            let typed = token.as_str();
            match token.as_rule() {
                Rule::tag => {
                    let is_bold = typed.contains(['b', 'B', 's', 'S']);
                    *(if is_bold { &mut self.bold } else { &mut self.italic }) = !typed.contains('/');
                }
                Rule::strong => Emphasis { bold: true, ..*self }.push(&mut lines, &typed[2..typed.len() - 2]),
                Rule::slanted => Emphasis { italic: true, ..*self }.push(&mut lines, typed.trim_matches('*')),
                _ => self.push(&mut lines, typed),
            }
        }
        lines.push(Text::default());
        lines
    }
}

/// A name of up to three words, each with a capital, before a colon.
fn speaker(line: &str) -> Option<&str> {
    const LONGEST: usize = 24;
    let (name, words) = line.split_once(':')?;
    let is_name = name.split(' ').all(|word| !word.starts_with(char::is_lowercase))
        && name.starts_with(char::is_alphabetic)
        && name.len() <= LONGEST
        && name.split(' ').count() <= 3;
    (is_name && words.starts_with([' ', '\t']) && !name.contains(',')).then_some(name)
}

/// One name alone may be the start of a sentence, unless it is a usual one.
fn has_speakers(lines: &[Text]) -> bool {
    let names: Vec<&str> = lines.iter().filter_map(|line| speaker(&line.plain)).collect();
    names.len() > 1 || names.iter().any(|name| SPEAKERS.contains(&name.to_lowercase().as_str()))
}

/// Whether lines were broken by the width of a window, rather than as verse.
fn is_wrapped(lines: &[Text]) -> bool {
    let is_full = |line: &Text| line.plain.chars().count() >= WRAPPED;
    let breaks_sentence =
        |pair: &[Text]| pair[0].plain.ends_with(char::is_alphanumeric) || pair[1].plain.starts_with(char::is_lowercase);
    lines[..lines.len() - 1].iter().all(is_full) && lines.windows(2).any(breaks_sentence)
}

pub fn parse(text: &str, align: Align) -> Reading {
    let marked = text
        .trim()
        .replace("<br>", "\\\n")
        .replace("<br/>", "\\\n")
        .replace("<br />", "\\\n")
        .replace("\\\n\n", "\\\n");
    let mut emphasis = Emphasis::default();
    let typed: Vec<&str> = marked.lines().map(str::trim).collect();
    let lines: Vec<Text> =
        typed.split(|line| line.is_empty()).flat_map(|lines| emphasis.read(&lines.join("\n"))).collect();
    let has_speakers = align == Align::Left && has_speakers(&lines);
    let name_of = |line: &Text| speaker(&line.plain).filter(|_| has_speakers).map(str::len);
    let mut speeches = Vec::new();
    for paragraph in lines.split(Text::is_blank) {
        for (index, typed) in paragraph.chunk_by(|_, next| name_of(next).is_none()).enumerate() {
            let mut lines = Vec::new();
            for run in typed.split_inclusive(|line| line.plain.ends_with('\\')) {
                if is_wrapped(run) { lines.push(Text::join(run, " ")) } else { lines.extend_from_slice(run) }
            }
            for line in &mut lines {
                *line = line.slice(0..line.plain.trim_end_matches(['\\', ' ']).len());
            }
            let speaker = name_of(&typed[0]).map(|end| {
                let first = std::mem::take(&mut lines[0]);
                lines[0] =
                    first.slice(first.plain.len() - first.plain[end + 1..].trim_start().len()..first.plain.len());
                first.slice(0..end)
            });
            speeches.push(Speech { speaker, lines, starts_paragraph: index == 0 });
        }
    }
    Reading { speeches, align }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(text: &str) -> Vec<String> {
        parse(text, Align::Left)
            .speeches
            .iter()
            .flat_map(|speech| &speech.lines)
            .map(|line| line.plain.clone())
            .collect()
    }

    #[test]
    fn verse_keeps_its_lines_and_wrapped_prose_is_joined() {
        assert_eq!(
            lines("Our Father in heaven,\nhallowed be your name"),
            ["Our Father in heaven,", "hallowed be your name"]
        );
        let long = "The number of each song is announced before it is sung, and the";
        assert_eq!(lines(&format!("{long}\nwords are here.")), [format!("{long} words are here.")]);
        assert_eq!(lines(&format!("{long}<br>words")), [long, "words"]);
    }

    #[test]
    fn only_a_star_that_hugs_its_words_is_emphasis() {
        assert_eq!(lines("* stand, *sit*, **sing**, 2 * 3 * 4, a < b"), ["* stand, sit, sing, 2 * 3 * 4, a < b"]);
        assert_eq!(lines("**Two lines *\nin bold ***"), ["Two lines *", "in bold *"]);
    }

    #[test]
    fn a_name_is_a_speaker_and_the_start_of_a_sentence_is_not() {
        let speeches = parse("Rev. Wood: Hear this.\nShe said: no.\nAll: Amen.", Align::Left).speeches;
        let names: Vec<_> = speeches.iter().flat_map(|speech| &speech.speaker).map(|name| &*name.plain).collect();
        assert_eq!(names, ["Rev. Wood", "All"]);
    }
}
