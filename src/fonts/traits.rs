//! What a face says about itself, and what is wanted of one.

use read_fonts::tables::os2::SelectionFlags;
use read_fonts::types::{NameId, Tag};
use read_fonts::{FontRef, TableProvider};

pub const REGULAR: u16 = 400;
pub const SEMIBOLD: u16 = 600;
pub const BOLD: u16 = 700;

/// What a face should look like.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cut {
    pub serif: bool,
    pub weight: u16,
    pub italic: bool,
}

impl Cut {
    pub fn is_bold(self) -> bool {
        self.weight >= SEMIBOLD
    }
}

/// Where a variable font stands on an axis.
pub type Position = ([u8; 4], i16);

struct Axis {
    tag: [u8; 4],
    least: i16,
    most: i16,
}

pub struct Traits {
    pub postscript_name: String,
    pub family: String,
    pub full_name: String,
    pub weight: u16,
    pub width: u16,
    pub is_italic: bool,
    /// Its letters may be layers or pictures, without an outline of their own.
    pub has_colour: bool,
    pub forbids_embedding: bool,
    axes: Vec<Axis>,
}

fn name(font: &FontRef, id: NameId) -> Option<String> {
    let names = font.name().ok()?;
    let record = names.name_record().iter().find(|record| record.name_id() == id)?;
    Some(record.string(names.string_data()).ok()?.chars().collect())
}

fn axes(font: &FontRef) -> Option<Vec<Axis>> {
    let axes = font.fvar().ok()?.axes().ok()?.iter().map(|axis| Axis {
        tag: axis.axis_tag().to_be_bytes(),
        least: axis.min_value().to_f32() as i16,
        most: axis.max_value().to_f32() as i16,
    });
    Some(axes.collect())
}

impl Traits {
    pub fn read(data: &[u8], index: u32) -> Option<Traits> {
        // From OpenType's `fsType`: the bits that give a licence, and those that give none for outlines.
        const LICENCE: u16 = 0xf;
        const RESTRICTED: u16 = 2;
        const BITMAPS_ONLY: u16 = 0x200;
        let font = FontRef::from_index(data, index).ok()?;
        let os2 = font.os2().ok();
        let rights = os2.as_ref().map_or(0, |os2| os2.fs_type());
        let mut postscript_name = name(&font, NameId::POSTSCRIPT_NAME).unwrap_or_else(|| "Font".into());
        postscript_name.retain(|c| c.is_ascii_alphanumeric() || c == '-');
        let slanted = SelectionFlags::ITALIC | SelectionFlags::OBLIQUE;
        Some(Traits {
            postscript_name,
            family: name(&font, NameId::TYPOGRAPHIC_FAMILY_NAME)
                .or_else(|| name(&font, NameId::FAMILY_NAME))
                .unwrap_or_default(),
            full_name: name(&font, NameId::FULL_NAME).unwrap_or_default(),
            weight: os2.as_ref().map_or(REGULAR, |os2| os2.us_weight_class()),
            width: os2.as_ref().map_or(0, |os2| os2.us_width_class()),
            is_italic: os2.is_some_and(|os2| os2.fs_selection().intersects(slanted)),
            has_colour: [b"COLR", b"CBDT", b"sbix", b"SVG "].iter().any(|tag| font.table_data(Tag::new(tag)).is_some()),
            forbids_embedding: rights & LICENCE == RESTRICTED || rights & BITMAPS_ONLY != 0,
            axes: axes(&font).unwrap_or_default(),
        })
    }

    /// Where on its axes a variable font comes nearest to a cut.
    pub fn positions(&self, cut: Cut) -> Vec<Position> {
        let position = |axis: &Axis| match &axis.tag {
            b"wght" => Some((cut.weight as i16).max(axis.least).min(axis.most)),
            b"ital" if cut.italic => Some(axis.most),
            b"slnt" if cut.italic => Some(axis.least),
            _ => None,
        };
        self.axes.iter().filter_map(|axis| Some((axis.tag, position(axis)?))).collect()
    }

    /// The weight and slant that it has when it comes nearest to a cut.
    pub fn nearest(&self, cut: Cut) -> Cut {
        let mut own = Cut { weight: self.weight, italic: self.is_italic, ..cut };
        for (tag, value) in self.positions(cut) {
            match &tag {
                b"wght" => own.weight = value.unsigned_abs(),
                _ => own.italic |= value != 0,
            }
        }
        own
    }
}
