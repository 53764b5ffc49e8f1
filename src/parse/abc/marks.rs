//! What is attached to a note: chord symbols, annotations and decorations.

use super::header::Symbol;
use super::syntax::unquote;
use super::text;
use super::tune::Tune;
use crate::diagnostic::{Code, Place};
use crate::limits;
use crate::song::decoration::{Decoration, Sign};
use crate::song::score::TextPlace;
use crate::units::Sp;

/// `^text`, `@3,4 text` and their kin; anything else is a chord symbol.
fn placed(quoted: &str) -> (TextPlace, &str) {
    let rest = quoted.get(1..).unwrap_or_default();
    let place = match quoted.bytes().next() {
        Some(b'^') => TextPlace::Above,
        Some(b'_') => TextPlace::Below,
        Some(b'<') => TextPlace::Left,
        Some(b'>') => TextPlace::Right,
        Some(b'@') => {
            let end = rest.find(|c: char| !c.is_ascii_digit() && !"-.,".contains(c)).unwrap_or(rest.len());
            // abcm2ps gives the offset in its points, six to a staff space.
            let spaces = |points: &str| points.parse::<f32>().ok().map(|points| Sp((points / 6.0).clamp(-12.0, 12.0)));
            let offset = rest[..end].split_once(',').and_then(|(x, y)| Some(TextPlace::Offset(spaces(x)?, spaces(y)?)));
            return offset.map_or((TextPlace::Above, rest), |offset| (offset, rest[end..].trim_start()));
        }
        _ => return (TextPlace::Chord, quoted),
    };
    (place, rest)
}

impl Tune<'_> {
    fn has_room_for_mark(&mut self, place: Place) -> bool {
        let marks = self.voice().marks();
        let has_room = marks.decorations.len() + marks.texts.len() < limits::MARKS;
        if !has_room {
            self.report.warn(
                Code::OverLimit,
                place,
                format!("one note has more than the limit of {} signs; the rest are not drawn", limits::MARKS),
                "remove some",
            );
        }
        has_room
    }

    pub fn read_quoted(&mut self, token: &str, place: Place) {
        if token.len() < 2 || !token.ends_with('"') {
            self.report.warn(
                Code::UnclosedGroup,
                place,
                "the quotation is not closed; it ends at the next space or bar line",
                "add the second \"",
            );
        }
        let (position, words) = placed(unquote(token));
        let is_chord = position == TextPlace::Chord;
        let look = if is_chord { &self.looks.chord } else { &self.looks.annotation }.clone();
        for line in words
            .split("\\n")
            .flat_map(|line| line.split(move |c| is_chord && c == ';'))
            .filter(|line| !line.trim().is_empty())
        {
            if self.has_room_for_mark(place) {
                let line = if is_chord { line.trim() } else { line };
                self.voice().marks().texts.push((position, text::decode_in(line, look.as_ref())));
            }
        }
    }

    pub fn decorate(&mut self, decoration: &'static Decoration, place: Place) {
        let sign = decoration.sign;
        if let Sign::Head(sign) = sign {
            self.open.head_signs.retain(|earlier| *earlier != sign);
            self.open.head_signs.push(sign);
        }
        let suits_grace =
            matches!(sign, Sign::Articulation(..) | Sign::Accent(..) | Sign::Ornament(..) | Sign::Head(_));
        if let Some(grace) =
            self.open.grace.as_mut().filter(|grace| suits_grace && grace.decorations.len() < limits::MARKS)
        {
            grace.decorations.push((grace.notes.len(), decoration));
        } else if self.has_room_for_mark(place) {
            self.voice().marks().decorations.push(decoration);
        }
    }

    pub fn read_symbol(&mut self, letter: &str, place: Place) -> Option<()> {
        match self.header.symbol(letter.chars().next()?)? {
            Symbol::Decoration(decoration) => self.decorate(decoration, place),
            Symbol::Quoted(text) => self.read_quoted(&format!("\"{text}\""), place),
            Symbol::Nothing => {}
        }
        Some(())
    }
}
