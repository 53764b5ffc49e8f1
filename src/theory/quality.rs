//! What a chord's suffix, such as `m7b5`, says about its tones.

/// A set of pitch classes, or of semitones above a root.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Tones(u16);

impl Tones {
    pub fn of(tones: impl IntoIterator<Item = u8>) -> Tones {
        tones.into_iter().fold(Tones(0), Tones::with)
    }

    pub fn with(self, tone: u8) -> Tones {
        Tones(self.0 | 1 << (tone % 12))
    }

    pub fn without(self, tone: u8) -> Tones {
        Tones(self.0 & !(1 << (tone % 12)))
    }

    pub fn has(self, tone: u8) -> bool {
        self.0 & 1 << (tone % 12) != 0
    }

    pub fn covers(self, other: Tones) -> bool {
        self.lacking(other) == Tones::default()
    }

    pub fn lacking(self, wanted: Tones) -> Tones {
        Tones(wanted.0 & !self.0)
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as u8)
    }

    pub fn above(self, root: u8) -> Tones {
        let raised = u32::from(self.0) << (root % 12);
        Tones((raised | raised >> 12) as u16 & 0xfff)
    }
}

/// Semitones above the root.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Quality {
    pub tones: Tones,
    /// Those that the name only implies, such as the fifth, or the ninth of a thirteenth chord.
    pub optional: Tones,
}

impl Quality {
    pub fn is_minor(self) -> bool {
        self.tones.has(3) && !self.tones.has(4)
    }

    pub fn is_diminished(self) -> bool {
        self.is_minor() && self.tones.has(6) && !self.tones.has(7)
    }

    /// Reads the longest suffix at the start of `text` that makes sense, and gives its length in bytes.
    pub fn read(text: &str) -> (Quality, usize) {
        let mut stack = Stack { third: Some(4), fifth: Some(7), ..Stack::default() };
        let (mut best, mut at, mut depth) = ((stack.quality(), 0), 0, 0);
        // No real suffix is this long; the bound keeps hostile brackets cheap.
        while at < text.len().min(48) {
            let rest = &text[at..];
            let separator = match rest.as_bytes()[0] {
                b'(' => Some(1),
                b')' if depth > 0 => Some(-1),
                b',' => Some(0),
                b'/' if at > 0 && ["9", "11", "13", "maj", "add"].iter().any(|next| rest[1..].starts_with(next)) => {
                    Some(0)
                }
                _ => None,
            };
            match separator {
                Some(change) => (depth, at) = (depth + change, at + 1),
                None => match stack.read_word(rest, at == 0, depth > 0) {
                    Some(length) => at += length,
                    None => break,
                },
            }
            if depth == 0 && separator != Some(0) && !text[..at].ends_with("()") {
                best = (stack.quality(), at);
            }
        }
        best
    }
}

#[derive(Default)]
struct Stack {
    third: Option<u8>,
    fifth: Option<u8>,
    seventh: Option<u8>,
    major_seventh: bool,
    diminished: bool,
    /// Whether the number that names the chord has been read; later numbers only add a tone.
    numbered: bool,
    added: Tones,
    implied: Tones,
}

fn degree(text: &str) -> Option<(u8, usize)> {
    let two =
        ["10", "11", "13"].iter().find(|number| text.starts_with(**number)).and_then(|number| number.parse().ok());
    let one =
        || text.chars().next()?.to_digit(10).filter(|digit| matches!(digit, 2..=7 | 9)).map(|digit| (digit as u8, 1));
    two.map(|number| (number, 2)).or_else(one)
}

fn semitones(degree: u8) -> u8 {
    [0, 2, 4, 5, 7, 9, 10][usize::from(degree - 1) % 7]
}

fn word(text: &str, spellings: &[&str]) -> Option<usize> {
    spellings.iter().find(|spelling| text.starts_with(**spelling)).map(|spelling| spelling.len())
}

impl Stack {
    fn quality(&self) -> Quality {
        let core = [Some(0), self.third, self.fifth, self.seventh].into_iter().flatten();
        let tones = Tones::of(core.chain(self.added.iter()).chain(self.implied.iter()));
        let plain_fifth = self.fifth.filter(|&fifth| fifth == 7 && tones.count() > 3);
        let optional =
            self.implied.iter().chain(plain_fifth).filter(|&tone| !self.added.has(tone) && Some(tone) != self.third);
        Quality { tones, optional: Tones::of(optional) }
    }

    fn read_word(&mut self, text: &str, first: bool, bracketed: bool) -> Option<usize> {
        if let Some(length) = self.read_altered(text, first, bracketed) {
            return Some(length);
        }
        if let Some(length) = word(text, &["halfdim", "ø", "Ø", "ⵁ", "∅"]).or(word(text, &["h"]).filter(|_| first))
        {
            (self.third, self.fifth, self.seventh) = (Some(3), Some(6), Some(10));
            return Some(length);
        }
        if let Some(length) = word(text, &["omit", "no"]) {
            match degree(&text[length..])? {
                (3, _) => self.third = None,
                (5, _) => self.fifth = None,
                _ => return None,
            }
            return Some(length + 1);
        }
        if let Some(length) = word(text, &["dim", "°", "º", "ⵔ"]).or(word(text, &["o", "0"]).filter(|_| first)) {
            (self.third, self.fifth, self.diminished) = (Some(3), Some(6), true);
            // OpenLyrics' circle stands for the whole diminished seventh.
            self.seventh = text.starts_with('ⵔ').then_some(9);
            return Some(length);
        }
        if let Some(length) = word(text, &["add", "Add"]) {
            let altered = self.read_altered(&text[length..], false, false);
            let digits =
                altered.or_else(|| degree(&text[length..]).map(|(n, digits)| (self.add(semitones(n)), digits).1))?;
            return Some(length + digits);
        }
        if let Some(length) = word(text, &["sus", "Sus"]) {
            let (number, digits) = degree(&text[length..]).filter(|(n, _)| matches!(n, 2 | 4 | 9)).unwrap_or((4, 0));
            self.third = None;
            self.add(semitones(number));
            return Some(length + digits);
        }
        let major = word(text, &["maj", "Maj", "MAJ", "Δ", "△", "∆", "^", "j"]);
        let minor = word(text, &["min", "Min", "MIN", "mi"]).filter(|_| first);
        if let Some(length) =
            major.or(word(text, &["ma7", "ma9"]).map(|_| 2)).or(word(text, &["M"]).filter(|_| minor.is_none()))
        {
            self.major_seventh = true;
            if !first || !text.starts_with(['m', 'M']) {
                self.seventh = Some(11);
            }
            return Some(length);
        }
        if let Some(length) = minor.or(word(text, &["m", "-", "−"]).filter(|_| first)) {
            // A dash before a word is punctuation, as in `C-hold`.
            if text.starts_with('-') && text[1..].starts_with(|c: char| c.is_alphabetic() && c != 'M' && c != 'Δ') {
                return None;
            }
            self.third = Some(3);
            return Some(length);
        }
        if let Some(length) = word(text, &["aug", "+"]) {
            self.fifth = Some(8);
            return Some(length);
        }
        if let Some(length) = word(text, &["alt"]) {
            (self.fifth, self.seventh) = (Some(8), Some(10));
            self.add(3);
            return Some(length);
        }
        let (number, digits) = degree(text)?;
        self.read_number(number, first);
        Some(digits)
    }

    /// A degree with a sign before it (`b9`, `+5`) or, as OpenLyrics writes, after it (`9♭`).
    fn read_altered(&mut self, text: &str, first: bool, bracketed: bool) -> Option<usize> {
        let sign = |c: char| match c {
            '#' | '♯' | '+' => Some(1),
            'b' | '♭' | '-' => Some(-1),
            _ => None,
        };
        let lead = text.chars().next()?;
        let (number, shift, length) = if let Some(shift) = sign(lead) {
            let (number, digits) = degree(&text[lead.len_utf8()..])?;
            let loose = matches!(lead, '+' | '-');
            if loose && (!matches!(number, 5 | 9 | 11 | 13) || first && number != 5) {
                return None;
            }
            (number, shift, lead.len_utf8() + digits)
        } else {
            let (number, digits) = degree(text)?;
            let after = text[digits..].chars().next().filter(|c| matches!(c, '♯' | '♭' | '#' | 'b'))?;
            let length = digits + after.len_utf8();
            if degree(&text[length..]).is_some() || number == 7 {
                return None;
            }
            if number > 7 && !self.numbered && !bracketed {
                self.read_number(number, first);
            }
            (number, sign(after)?, length)
        };
        let tone = (semitones(number) + 12).wrapping_add_signed(shift) % 12;
        self.implied = self.implied.without(semitones(number));
        match number {
            5 => self.fifth = Some(tone),
            7 => self.seventh = Some(tone),
            _ if number > 7 && degree(text).is_some() => self.added = self.added.without(semitones(number)).with(tone),
            _ => self.add(tone),
        }
        Some(length)
    }

    fn read_number(&mut self, number: u8, first: bool) {
        match number {
            5 if first => self.third = None,
            3 | 5 => {}
            // A lone 2 or 4 replaces the third, as does OpenLyrics' `7,4`.
            2 | 4 => {
                self.third = self.third.filter(|&third| third == 3);
                self.add(semitones(number));
            }
            7 | 9 | 11 | 13 if !self.numbered || number == 7 => {
                let usual = if self.diminished { 9 } else { 10 };
                self.seventh = if self.major_seventh { Some(11) } else { self.seventh.or(Some(usual)) };
                let under = [9, 11].into_iter().filter(|&under| under < number);
                self.implied = Tones::of(under.map(semitones));
                if number > 7 {
                    self.add(semitones(number));
                }
                // The eleventh clashes with a major third, which players leave out.
                if number == 11 && self.third == Some(4) {
                    (self.third, self.implied) = (None, self.implied.with(4));
                }
            }
            _ => self.add(semitones(number)),
        }
        self.numbered |= number > 5;
    }

    fn add(&mut self, tone: u8) {
        self.added = self.added.with(tone);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suffixes_give_their_tones() {
        let cases: [(&str, &[u8]); 22] = [
            ("", &[0, 4, 7]),
            ("maj", &[0, 4, 7]),
            ("m", &[0, 3, 7]),
            ("-7", &[0, 3, 7, 10]),
            ("5", &[0, 7]),
            ("sus", &[0, 5, 7]),
            ("7sus4", &[0, 5, 7, 10]),
            ("M7", &[0, 4, 7, 11]),
            ("Δ", &[0, 4, 7, 11]),
            ("m(maj7)", &[0, 3, 7, 11]),
            ("dim7", &[0, 3, 6, 9]),
            ("m7-5", &[0, 3, 6, 10]),
            ("ø", &[0, 3, 6, 10]),
            ("+7", &[0, 4, 8, 10]),
            ("7+5", &[0, 4, 8, 10]),
            ("6/9", &[0, 2, 4, 7, 9]),
            ("madd9", &[0, 2, 3, 7]),
            ("7b9", &[0, 1, 4, 7, 10]),
            ("7,9♭", &[0, 1, 4, 7, 10]),
            ("m,5♭", &[0, 3, 6]),
            ("2(no3)", &[0, 2, 7]),
            ("13", &[0, 2, 4, 5, 7, 9, 10]),
        ];
        for (suffix, tones) in cases {
            let (quality, length) = Quality::read(suffix);
            assert_eq!((quality.tones.iter().collect::<Vec<_>>(), length), (tones.to_vec(), suffix.len()), "{suffix}");
        }
    }
}
