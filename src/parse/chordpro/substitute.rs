//! `%{name}` and `%{name|if set|if not}`.

use std::borrow::Cow;

use super::Reader;
use crate::diagnostic::{Code, excerpt};
use crate::limits;
use crate::song::Blank;

/// Splits what follows `%{` at its own bars, and gives the length up to and with the closing brace.
fn parts(text: &str) -> Option<(Vec<&str>, usize)> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'{' => depth += 1,
            b'}' if depth > 0 => depth -= 1,
            b'|' | b'}' if depth == 0 => {
                parts.push(&text[start..at]);
                start = at + 1;
                if byte == b'}' {
                    return Some((parts, start));
                }
            }
            _ => {}
        }
    }
    None
}

/// The values that are known only once the song is arranged.
fn blank_for(name: &str) -> Option<Blank> {
    match &*name.to_lowercase() {
        "key" | "key_actual" | "key.print" => Some(Blank::PrintedKey),
        "_key" | "key.sound" => Some(Blank::SoundingKey),
        "songindex" => Some(Blank::SongIndex),
        "tuning" => Some(Blank::Tuning),
        _ => None,
    }
}

impl Reader<'_> {
    pub(super) fn substitute<'t>(&mut self, text: &'t str) -> Cow<'t, str> {
        if !text.contains("%{") || self.substituted > limits::EXPANSION_BYTES {
            return text.into();
        }
        let mut result = String::new();
        if self.expand(text, "", 0, &mut result).is_none() {
            self.substituted = usize::MAX;
            let message = format!(
                "%{{…}} is nested over {} deep or adds more than {} MB",
                limits::NESTING,
                limits::EXPANSION_BYTES >> 20
            );
            self.report.error(Code::OverLimit, self.place(), message, "write the text out");
        }
        result.into()
    }

    fn expand(&mut self, mut text: &str, controlling: &str, depth: usize, result: &mut String) -> Option<()> {
        let literal = |text: &str| {
            if depth == 0 { text.to_owned() } else { text.replace("\\|", "|").replace("\\{", "{").replace("\\}", "}") }
        };
        while let Some((before, after)) = text.split_once("%{") {
            if let Some(before) = before.strip_suffix('\\') {
                result.extend([&literal(before), "%{"]);
                text = after;
                continue;
            }
            let Some((parts, length)) = parts(after) else { break };
            *result += &literal(before);
            text = &after[length..];
            let (name, wanted) =
                parts[0].split_once('=').map_or((parts[0], None), |(name, wanted)| (name, Some(wanted)));
            let mut value =
                if name.is_empty() { controlling.to_owned() } else { self.value(&name.trim().to_lowercase()) };
            let holds = wanted.map_or(!value.is_empty(), |wanted| wanted == value);
            if let Some(blank) = blank_for(name.trim()).filter(|blank| holds && self.is_open(*blank)) {
                value = blank.sign().into();
            } else if !holds && parts.len() == 1 && !name.is_empty() && self.chord_parts.is_empty() {
                let message = format!("`%{{{}}}` has no value here, so nothing is printed for it", excerpt(name));
                self.warn(
                    Code::EmptySubstitution,
                    message,
                    "set it further up, or give texts for both cases: %{name|if set|if not}",
                );
            }
            // Looking a name up costs a pass over the fields, so that counts too.
            self.substituted += value.len() + self.song.meta.fields.len();
            (depth < limits::NESTING && self.substituted <= limits::EXPANSION_BYTES).then_some(())?;
            match parts.get(if holds { 1 } else { 2 }) {
                Some(branch) if !holds || !branch.is_empty() || parts.len() < 3 => {
                    self.expand(branch, &value, depth + 1, result)?
                }
                _ if holds => *result += &value,
                _ => {}
            }
        }
        *result += &literal(text);
        Some(())
    }

    /// A tuning of the song's own, and a key that is not understood, stay as they are typed.
    fn is_open(&self, blank: Blank) -> bool {
        match blank {
            Blank::Tuning => self.song.meta.get("tuning").is_none(),
            Blank::PrintedKey | Blank::SoundingKey => self.song.meta.get("key").is_some_and(crate::guess::is_key),
            _ => true,
        }
    }

    fn value(&self, name: &str) -> String {
        if !self.chord_parts.is_empty() {
            return self.chord_parts.iter().find(|part| part.0 == name).map_or(String::new(), |part| part.1.clone());
        }
        let (name, index) =
            match name.rsplit_once('.').and_then(|(name, index)| Some((name, index.parse::<isize>().ok()?))) {
                Some((name, index)) => (name, Some(index)),
                None => (name, None),
            };
        let meta = &self.song.meta;
        let values: Vec<&str> = match name {
            "title" => meta.titles.iter().map(|title| &*title.text.plain).collect(),
            "subtitle" => meta.subtitles.iter().map(|line| &*line.text.plain).collect(),
            "instrument" | "instrument.type" => vec![self.instrument()],
            "key_actual" | "key_from" | "_key" | "key.print" | "key.sound" => meta.all("key").collect(),
            "tuning" if meta.get("tuning").is_some() => meta.all("tuning").collect(),
            "tuning" | "songindex" => vec![name],
            _ => meta.all(name).collect(),
        };
        let nth = |index: isize| {
            values.get(if index < 0 {
                values.len().checked_add_signed(index)?
            } else {
                (index as usize).checked_sub(1)?
            })
        };
        index.map_or_else(|| values.join("; "), |index| nth(index).copied().unwrap_or_default().to_owned())
    }

    pub(super) fn instrument(&self) -> &str {
        Some(&*self.context.style.arrange.instrument).filter(|name| *name != "auto").unwrap_or("guitar")
    }
}
