//! The fonts installed on the machine. They are listed only once a name or a character is not bundled.

use std::ops::RangeInclusive;
use std::sync::{LazyLock, Mutex, OnceLock};

use read_fonts::TableProvider;
use rustc_hash::FxHashMap;
use unicode_script::Script;

use super::face::Face;
use super::names::squeeze;

struct Entry {
    info: fontdb::FaceInfo,
    families: Vec<String>,
    coverage: OnceLock<Vec<RangeInclusive<u32>>>,
    face: OnceLock<Option<&'static Face>>,
}

/// The entries are sorted by name, so that the choice does not depend on the order of a folder.
static INSTALLED: LazyLock<(fontdb::Database, Vec<Entry>)> = LazyLock::new(|| {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    let entry = |info: &fontdb::FaceInfo| Entry {
        info: info.clone(),
        families: info.families.iter().map(|(name, _)| squeeze(name)).collect(),
        coverage: OnceLock::new(),
        face: OnceLock::new(),
    };
    let mut entries: Vec<Entry> = database.faces().map(entry).collect();
    entries.sort_by(|a, b| a.info.post_script_name.cmp(&b.info.post_script_name));
    (database, entries)
});

impl Entry {
    fn face(&self) -> Option<&'static Face> {
        *self.face.get_or_init(|| match &self.info.source {
            fontdb::Source::File(path) | fontdb::Source::SharedFile(path, _) => Face::open(path, self.info.index),
            fontdb::Source::Binary(_) => None,
        })
    }

    fn covers(&self, c: char) -> bool {
        let ranges = self
            .coverage
            .get_or_init(|| INSTALLED.0.with_face_data(self.info.id, coverage).flatten().unwrap_or_default());
        ranges
            .get(ranges.partition_point(|range| *range.end() < c as u32))
            .is_some_and(|range| range.contains(&(c as u32)))
    }

    fn distance(&self, bold: bool, italic: bool) -> u32 {
        let weight = u32::from(self.info.weight.0.abs_diff(if bold { 700 } else { 400 }));
        let slant = (self.info.style != fontdb::Style::Normal) != italic;
        weight + 500 * u32::from(slant) + 1000 * u32::from(self.info.stretch != fontdb::Stretch::Normal)
    }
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

/// By family name or PostScript name, both squeezed.
pub fn named(family: &str, whole_name: &str, bold: bool, italic: bool) -> Option<&'static Face> {
    let entries = &INSTALLED.1;
    let members = |name: &str| {
        entries
            .iter()
            .filter(|entry| entry.families.iter().any(|f| f == name))
            .min_by_key(|entry| entry.distance(bold, italic))
    };
    let exact = || entries.iter().find(|entry| squeeze(&entry.info.post_script_name) == whole_name);
    members(family).or_else(|| members(whole_name)).or_else(exact)?.face()
}

/// The best face that has `c`: one made for `script`, then one of the same kind and weight as the text around it.
pub fn covering(c: char, script: Script, serif: bool, bold: bool, italic: bool) -> Option<&'static Face> {
    type Rankings = FxHashMap<(Script, bool, bool, bool), &'static [&'static Entry]>;
    static RANKINGS: LazyLock<Mutex<Rankings>> = LazyLock::new(Mutex::default);
    let ranked = *RANKINGS.lock().ok()?.entry((script, serif, bold, italic)).or_insert_with(|| {
        let hint = match script {
            Script::Han | Script::Bopomofo => "cjksc".into(),
            Script::Hiragana | Script::Katakana => "cjkjp".into(),
            Script::Hangul => "cjkkr".into(),
            Script::Common | Script::Inherited => "symbol".into(),
            other => squeeze(other.full_name()),
        };
        let mut ranked: Vec<&Entry> =
            INSTALLED.1.iter().filter(|entry| !entry.info.post_script_name.contains("LastResort")).collect();
        ranked.sort_by_cached_key(|entry| {
            let name = entry.families.first().map_or("", String::as_str);
            let is_serif = name.contains("serif") || name.contains("naskh");
            (!name.contains(&hint), is_serif != serif, entry.distance(bold, italic), !name.contains("sans"), name.len())
        });
        ranked.leak()
    });
    ranked.iter().filter(|entry| entry.covers(c)).find_map(|entry| entry.face().filter(|face| face.glyph(c).is_some()))
}
