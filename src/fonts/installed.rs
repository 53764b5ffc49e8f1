//! Choosing among the installed fonts, by name or by the characters that they have.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, OnceLock};

use read_fonts::TableProvider;
use rustc_hash::FxHashMap;
use unicode_script::Script;

use super::face::FaceId;
use super::traits::Cut;

pub struct Entry {
    pub info: fontdb::FaceInfo,
    /// Once it has been opened.
    pub face: OnceLock<Option<FaceId>>,
    families: Vec<String>,
    post_script_name: String,
    coverage: OnceLock<Vec<RangeInclusive<u32>>>,
}

/// Indexes of entries, the best first.
type Ranking = Arc<[usize]>;

pub struct Installed {
    database: fontdb::Database,
    /// Sorted by name, so that the choice does not depend on the order of a folder.
    entries: Vec<Entry>,
    rankings: Mutex<FxHashMap<(Script, Cut), Ranking>>,
}

/// A name without spaces, hyphens or capitals.
pub fn squeeze(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn coverage(data: &[u8], index: u32) -> Option<Vec<RangeInclusive<u32>>> {
    let (_, _, table) = read_fonts::FontRef::from_index(data, index).ok()?.cmap().ok()?.best_subtable()?;
    let mut ranges: Vec<RangeInclusive<u32>> = Vec::new();
    for (code, _) in table.iter().take(0x11_0000).filter(|(_, glyph)| glyph.to_u32() != 0) {
        match ranges.last_mut() {
            Some(last) if *last.end() + 1 == code => *last = *last.start()..=code,
            _ => ranges.push(code..=code),
        }
    }
    Some(ranges)
}

impl Entry {
    /// How unlike the wanted cut it is. A wrong slant counts for more than any weight, a wrong width for more still.
    fn distance(&self, cut: Cut) -> (bool, bool, u16) {
        let is_slanted = self.info.style != fontdb::Style::Normal;
        (
            self.info.stretch != fontdb::Stretch::Normal,
            is_slanted != cut.italic,
            self.info.weight.0.abs_diff(cut.weight),
        )
    }
}

impl Installed {
    pub fn new(database: fontdb::Database) -> Installed {
        let entry = |info: &fontdb::FaceInfo| Entry {
            info: info.clone(),
            face: OnceLock::new(),
            families: info.families.iter().map(|(name, _)| squeeze(name)).collect(),
            post_script_name: squeeze(&info.post_script_name),
            coverage: OnceLock::new(),
        };
        let mut entries: Vec<Entry> = database.faces().map(entry).collect();
        entries.sort_by(|a, b| a.info.post_script_name.cmp(&b.info.post_script_name));
        Installed { database, entries, rankings: Mutex::default() }
    }

    pub fn named(&self, family: &str, whole_name: &str, cut: Cut) -> Option<&Entry> {
        let member_of = |name: &str| {
            let members = self.entries.iter().filter(|entry| entry.families.iter().any(|family| family == name));
            members.min_by_key(|entry| entry.distance(cut))
        };
        let exact = || self.entries.iter().find(|entry| entry.post_script_name == whole_name);
        member_of(family).or_else(|| member_of(whole_name)).or_else(exact)
    }

    fn covers(&self, entry: &Entry, c: char) -> bool {
        let read = || self.database.with_face_data(entry.info.id, coverage).flatten().unwrap_or_default();
        let ranges = entry.coverage.get_or_init(read);
        let nearest = ranges.get(ranges.partition_point(|range| *range.end() < c as u32));
        nearest.is_some_and(|range| range.contains(&(c as u32)))
    }

    /// Faces made for `script` come first, then those of the same kind and weight as the text around.
    fn rank(&self, script: Script, cut: Cut) -> Ranking {
        let hint = match script {
            Script::Han => "cjksc".into(),
            Script::Bopomofo => "cjktc".into(),
            Script::Hiragana | Script::Katakana => "cjkjp".into(),
            Script::Hangul => "cjkkr".into(),
            Script::Common | Script::Inherited => "symbol".into(),
            other => squeeze(other.full_name()),
        };
        let has_letters = |index: &usize| !self.entries[*index].post_script_name.contains("lastresort");
        let mut ranked: Vec<usize> = (0..self.entries.len()).filter(has_letters).collect();
        ranked.sort_by_cached_key(|&index| {
            let entry = &self.entries[index];
            let name = entry.families.first().map_or("", String::as_str);
            let is_serif = name.contains("serif") || name.contains("naskh");
            (!name.contains(&hint), is_serif != cut.serif, entry.distance(cut), !name.contains("sans"), name.len())
        });
        ranked.into()
    }

    /// The faces that have `c`, the best first.
    pub fn covering(&self, c: char, script: Script, cut: Cut) -> impl Iterator<Item = &Entry> {
        let mut rankings = self.rankings.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let ranked = rankings.entry((script, cut)).or_insert_with(|| self.rank(script, cut)).clone();
        (0..ranked.len()).map(move |rank| &self.entries[ranked[rank]]).filter(move |entry| self.covers(entry, c))
    }
}
