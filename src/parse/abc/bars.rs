//! What divides the music: bar lines, endings, overlays and line breaks.

use super::syntax::unquote;
use super::text;
use super::tune::Tune;
use super::voice::Builder;
use crate::diagnostic::{Place, excerpt};
use crate::song::Text;
use crate::song::score::{Bar, BarStyle, Event, Kind};

fn bar(token: &str) -> Bar {
    let (lines, ending) = token.split_at(token.find(|c: char| c.is_ascii_digit()).unwrap_or(token.len()));
    let signs = lines.trim_start_matches('.');
    let core = signs.trim_matches([':', ' ']);
    let colons = |bytes: &mut dyn Iterator<Item = u8>| bytes.take_while(|&byte| byte == b':').take(4).count() as u8;
    let (before, after) = (colons(&mut signs.bytes()), colons(&mut signs.bytes().rev()));
    let (ends_repeat, starts_repeat) = if core.is_empty() { (before / 2, before / 2) } else { (before, after) };
    let style = match core {
        "|" if lines.starts_with('.') => BarStyle::Dotted,
        "|" => BarStyle::Single,
        "" if before == 1 => BarStyle::Dotted,
        "" => BarStyle::Single,
        "[|]" => BarStyle::Invisible,
        _ if core.contains(']') => BarStyle::ThinThick,
        _ if core.contains('[') => BarStyle::ThickThin,
        _ => BarStyle::Double,
    };
    Bar {
        style,
        starts_thick: style == BarStyle::ThickThin && ends_repeat == 0,
        ends_repeat,
        starts_repeat,
        ending: (!ending.is_empty()).then(|| ending_label(ending)),
        number: None,
    }
}

fn ending_label(numbers: &str) -> Box<Text> {
    Box::new(format!("{}.", excerpt(numbers).replace(',', ", ").replace('-', "–")).into())
}

impl Tune<'_> {
    pub fn read_bar(&mut self, text: &str, place: Place) {
        let after_bar = matches!(self.voice().voice.events.last(), Some(Event { kind: Kind::Bar(_), .. }));
        self.add_bar(bar(if text == ":" && after_bar { "|:" } else { text }), place);
    }

    pub fn read_ending(&mut self, token: &str, place: Place) {
        let label = if token.ends_with('"') {
            Box::new(text::decode(unquote(&token[1..])).plain.into())
        } else {
            ending_label(&token[1..])
        };
        self.add_bar(Bar { style: BarStyle::Invisible, ending: Some(label), ..Bar::default() }, place);
    }

    fn add_bar(&mut self, bar: Bar, place: Place) {
        self.close_groups(place);
        let main = self.main_voice();
        self.voices[main].alignment.add_bar();
        // An overlay lasts until it has caught up with its voice.
        if main != self.current {
            let bars_ahead =
                self.voices[main].bar_times.last().is_some_and(|&last| last > self.voices[self.current].time);
            if bars_ahead || self.open.overlay.is_some() {
                return self.voice().add_bar(Bar { style: BarStyle::Invisible, ..Bar::default() }, place);
            }
            self.leave_overlay();
        }
        self.voice().add_bar(bar, place);
    }

    fn leave_overlay(&mut self) {
        let (time, marks) = (self.voice().time, self.voice().pending.take());
        self.current = self.main_voice();
        let voice = self.voice();
        (voice.time, voice.pending) = (voice.time.max(time), marks.or(voice.pending.take()));
    }

    pub fn read_overlay(&mut self, text: &str, place: Place) {
        self.close_groups(place);
        let main = self.main_voice();
        match text {
            "(&" => return self.open.overlay = Some(self.voices[main].time),
            "&)" => {
                self.open.overlay = None;
                return self.leave_overlay();
            }
            _ => {}
        }
        let voice = &self.voices[main];
        let mut earlier_bars = voice.bar_times.iter().rev().filter(|&&time| time < voice.time);
        let start = self.open.overlay.or(earlier_bars.nth(text.len() - 1).copied()).unwrap_or_default();
        let is_free = |index: &usize| self.voices[*index].parent == Some(main) && self.voices[*index].time <= start;
        let after = if self.current == main { 0 } else { self.current + 1 };
        let index = (after..self.voices.len()).find(is_free).unwrap_or_else(|| {
            let mut overlay = Builder::default();
            (overlay.parent, overlay.voice.is_overlay) = (Some(main), true);
            self.add_voice(overlay, place)
        });
        if let Ok([main, overlay]) = self.voices.get_disjoint_mut([main, index]) {
            overlay.follow(main, start.max(overlay.time));
            self.current = index;
        }
    }

    pub fn break_line(&mut self, place: Place) {
        let main = self.main_voice();
        self.voices[main].push(Kind::LineBreak, place);
    }

    pub fn read_line_break(&mut self, sign: &str, place: Place) {
        if sign == "!" && !self.header.breaks_at_bang {
            self.header.outdated(place, "a line break by !", "add I:linebreak ! or write $", self.report);
        }
        if sign == "!" || self.header.breaks_at_dollar {
            self.break_line(place);
        }
    }

    /// A number after a bar line and a space is an ending in old files.
    pub fn read_stray(&mut self, text: &str, place: Place) -> Option<()> {
        let after_bar = matches!(self.voice().voice.events.last(), Some(Event { kind: Kind::Bar(_), .. }));
        (after_bar && matches!(text, "1" | "2" | "3" | "4")).then_some(())?;
        self.header.outdated(place, "a space before the number of an ending", "write [1", self.report);
        self.read_ending(&format!("[{text}"), place);
        Some(())
    }
}
