//! The music font's symbols and measures, in staff spaces.
//!
//! The constants repeat `fonts/bravura/metadata.json`, which is too large to parse at start-up; a test compares them.

use std::sync::OnceLock;

use super::bundled::bravura;
use super::face::{FaceId, Ink};
use crate::units::{Bounds, Sp};

/// The em of a SMuFL font is the height of a five-line staff.
pub const EM: f32 = 4.0;

pub const STAFF_LINE: Sp = Sp(0.13);
pub const STEM: Sp = Sp(0.12);
pub const BEAM: Sp = Sp(0.5);
pub const BEAM_GAP: Sp = Sp(0.25);
pub const LEDGER_LINE: Sp = Sp(0.16);
pub const LEDGER_EXTENSION: Sp = Sp(0.4);
pub const THIN_BAR: Sp = Sp(0.16);
pub const THICK_BAR: Sp = Sp(0.5);
pub const BAR_GAP: Sp = Sp(0.4);
pub const REPEAT_DOT_GAP: Sp = Sp(0.16);
pub const CURVE_END: Sp = Sp(0.1);
pub const CURVE_MIDDLE: Sp = Sp(0.22);
pub const BRACKET: Sp = Sp(0.5);
/// Hairpins, and the brackets of endings and tuplets.
pub const THIN_LINE: Sp = Sp(0.16);
pub const REST_BAR: Sp = Sp(1.0);
/// How far from the middle of a head its stem begins.
pub const STEM_ANCHOR: Sp = Sp(0.168);
/// How far past a flag's origin the stem runs, for one to five flags; up stems, then down stems.
pub const FLAG_ANCHORS: [[f32; 5]; 2] = [[-0.04, -0.088, 0.376, 1.172, 1.9], [-0.132, -0.128, 0.448, 1.244, 2.076]];

#[derive(Debug, Clone, Copy)]
pub struct Symbol {
    pub face: FaceId,
    pub id: u16,
    pub code: char,
    pub advance: Sp,
    pub ink: Bounds,
}

/// `code` is one of SMuFL's, from U+E000 to U+EFFF.
pub fn symbol(code: char) -> &'static Symbol {
    static SYMBOLS: [OnceLock<Symbol>; 0x1000] = [const { OnceLock::new() }; 0x1000];
    SYMBOLS[code as usize & 0xfff].get_or_init(|| {
        let face = bravura();
        let id = face.glyph(code).unwrap_or(0);
        let Ink { left, top, right, bottom } = face.ink(id);
        let [left, top, right, bottom] = [left, top, right, bottom].map(|ems| Sp(ems * EM));
        let ink = Bounds { left, top, right, bottom };
        Symbol { face: face.id, id, code, advance: Sp(face.advance(id) * EM), ink }
    })
}

/// The symbol `offset` places after `first`, for SMuFL's runs of digits, rests and flags.
pub fn nth(first: char, offset: u32) -> &'static Symbol {
    symbol(char::from_u32(first as u32 + offset).unwrap_or(first))
}

/// A number in the run of digits that starts at `zero`.
pub fn digits(zero: char, number: u32) -> Vec<&'static Symbol> {
    number.to_string().bytes().map(|digit| nth(zero, u32::from(digit - b'0'))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_are_those_of_the_fonts_metadata() {
        let metadata: serde_json::Value =
            serde_json::from_str(include_str!("../../fonts/bravura/metadata.json")).unwrap();
        let number = |value: &serde_json::Value| value.as_f64().unwrap() as f32;
        for (name, constant) in [
            ("staffLineThickness", STAFF_LINE),
            ("stemThickness", STEM),
            ("beamThickness", BEAM),
            ("beamSpacing", BEAM_GAP),
            ("legerLineThickness", LEDGER_LINE),
            ("legerLineExtension", LEDGER_EXTENSION),
            ("thinBarlineThickness", THIN_BAR),
            ("thickBarlineThickness", THICK_BAR),
            ("barlineSeparation", BAR_GAP),
            ("repeatBarlineDotSeparation", REPEAT_DOT_GAP),
            ("slurEndpointThickness", CURVE_END),
            ("slurMidpointThickness", CURVE_MIDDLE),
            ("bracketThickness", BRACKET),
            ("hairpinThickness", THIN_LINE),
            ("hBarThickness", REST_BAR),
        ] {
            assert_eq!(number(&metadata["engravingDefaults"][name]), constant.0, "{name}");
        }
        let anchors = &metadata["glyphsWithAnchors"];
        assert_eq!(number(&anchors["noteheadBlack"]["stemUpSE"][1]), STEM_ANCHOR.0);
        for (index, flag) in ["8th", "16th", "32nd", "64th", "128th"].iter().enumerate() {
            assert_eq!(number(&anchors[format!("flag{flag}Up")]["stemUpNW"][1]), FLAG_ANCHORS[0][index]);
            assert_eq!(-number(&anchors[format!("flag{flag}Down")]["stemDownSW"][1]), FLAG_ANCHORS[1][index]);
        }
        assert!(
            (symbol('\u{e0a4}').ink.right.0 - number(&metadata["glyphBBoxes"]["noteheadBlack"]["bBoxNE"][0])).abs()
                < 0.01
        );
    }
}
