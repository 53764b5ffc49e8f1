//! What a band wants to know of each song, in the set list and the contents.

use super::indexes::{self, Placed};
use crate::pages::lists::{Entry, Row};
use crate::song::Song;
use crate::style::{Detail, Style, Words};

const COLUMNS: [Detail; 4] = [Detail::Key, Detail::Capo, Detail::Tempo, Detail::Time];
const LONGEST_CELL: usize = 16;

#[derive(Clone, Default)]
pub struct Details {
    key: String,
    capo: String,
    tempo: String,
    note: String,
    /// As it is typed.
    time: String,
}

/// `3:40`, `1:02:00`, `3m40s`, `4 min`, or a number of seconds.
fn seconds(time: &str) -> Option<u32> {
    let parts = time.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
    let numbers: Vec<u32> = parts.map(|part| part.parse::<u16>().ok().map(u32::from)).collect::<Option<_>>()?;
    match numbers[..] {
        [minutes] if time.contains(['m', '\'']) => Some(60 * minutes),
        [seconds] => Some(seconds),
        [minutes, seconds] => Some(60 * minutes + seconds),
        [hours, minutes, seconds] => Some(3600 * hours + 60 * minutes + seconds),
        _ => None,
    }
}

fn clock(seconds: u64) -> String {
    match seconds / 3600 {
        0 => format!("{}:{:02}", seconds / 60, seconds % 60),
        hours => format!("{hours}:{:02}:{:02}", seconds / 60 % 60, seconds % 60),
    }
}

impl Details {
    pub fn new(song: &Song, note: Option<&str>) -> Details {
        let field = |name: &str| song.meta.get(name).map(|value| value.chars().take(LONGEST_CELL).collect::<String>());
        let marked = || {
            song.first_score()?
                .voices
                .iter()
                .flat_map(|voice| voice.events.iter().take(4))
                .find_map(|event| event.marks.as_ref()?.tempo.as_deref())
        };
        let rate = || {
            marked().map(|tempo| {
                if tempo.rate.is_empty() { &tempo.before.plain } else { &tempo.rate }
                    .chars()
                    .take(LONGEST_CELL)
                    .collect()
            })
        };
        Details {
            key: field("key").or_else(|| song.guessed_key.as_ref().map(|key| format!("({key})"))).unwrap_or_default(),
            capo: field("capo").unwrap_or_default(),
            tempo: field("tempo").or_else(rate).unwrap_or_default(),
            note: note.unwrap_or_default().into(),
            time: field("duration").unwrap_or_default(),
        }
    }

    fn get(&self, detail: Detail) -> String {
        match detail {
            Detail::Key => self.key.clone(),
            Detail::Capo => self.capo.clone(),
            Detail::Tempo => self.tempo.clone(),
            Detail::Note => self.note.clone(),
            Detail::Time => seconds(&self.time).map_or_else(|| self.time.clone(), |seconds| clock(seconds.into())),
        }
    }
}

/// The details that are wanted, less those that no song has.
pub struct Columns {
    cells: Vec<Detail>,
    has_notes: bool,
}

impl Columns {
    pub fn new(wanted: &[Detail], songs: &[Placed]) -> Columns {
        let is_known = |detail: &Detail| {
            *detail != Detail::Note && songs.iter().any(|song| !song.1.details.get(*detail).is_empty())
        };
        Columns { cells: wanted.iter().copied().filter(is_known).collect(), has_notes: wanted.contains(&Detail::Note) }
    }

    pub fn of_set_list(songs: &[Placed]) -> Columns {
        Columns { has_notes: true, ..Columns::new(&COLUMNS, songs) }
    }

    pub fn head<'a>(&self, last: &str, style: &Style) -> Option<Row<'a>> {
        let name = |detail: &Detail| style.label(&style.book.language, Detail::WORDS[*detail as usize].0).to_owned();
        (!self.cells.is_empty()).then(|| Row::Head(self.cells.iter().map(name).collect(), last.into()))
    }

    pub fn entry<'a>(&self, song: Placed<'a>) -> Entry<'a> {
        let details = &song.1.details;
        Entry {
            cells: self.cells.iter().map(|&detail| details.get(detail)).collect(),
            remark: if self.has_notes { details.note.clone() } else { String::new() },
            ..indexes::entry(song, &song.1.title)
        }
    }
}

/// Adds up the times. After a song that states none, the sum is only a least one.
#[derive(Default)]
pub struct RunningTime {
    seconds: u64,
    is_short: bool,
}

impl RunningTime {
    pub fn add(&mut self, details: &Details) -> String {
        let Some(own) = seconds(&details.time) else {
            self.is_short = true;
            return String::new();
        };
        self.seconds += u64::from(own);
        clock(self.seconds) + if self.is_short { "+" } else { "" }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_as_they_are_typed() {
        assert_eq!(
            ["3:40", "220", "3m40s", "4 min", "1:00:05", "long"].map(seconds),
            [Some(220), Some(220), Some(220), Some(240), Some(3605), None]
        );
    }
}
