//! Colours, as stylesheets and songs name them.

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

const NAMED: [(&str, u32); 22] = [
    ("black", 0x000000),
    ("white", 0xffffff),
    ("red", 0xff0000),
    ("green", 0x008000),
    ("blue", 0x0000ff),
    ("yellow", 0xffff00),
    ("magenta", 0xff00ff),
    ("cyan", 0x00ffff),
    ("grey", 0x808080),
    ("darkgrey", 0x555555),
    ("lightgrey", 0xd3d3d3),
    ("silver", 0xc0c0c0),
    ("orange", 0xffa500),
    ("purple", 0x800080),
    ("brown", 0xa52a2a),
    ("pink", 0xffc0cb),
    ("navy", 0x000080),
    ("maroon", 0x800000),
    ("teal", 0x008080),
    ("darkred", 0x8b0000),
    ("darkgreen", 0x006400),
    ("darkblue", 0x00008b),
];

impl Colour {
    pub const BLACK: Colour = Colour([0; 3]);
    pub const WHITE: Colour = Colour([255; 3]);

    /// A name, `#rgb` or `#rrggbb`.
    pub fn parse(text: &str) -> Option<Colour> {
        let text = text.trim().to_ascii_lowercase().replace("gray", "grey");
        let rgb = match text.strip_prefix('#') {
            Some(hex) if hex.len() == 6 => u32::from_str_radix(hex, 16).ok()?,
            Some(hex) if hex.len() == 3 => {
                let short = u32::from_str_radix(hex, 16).ok()?;
                ((short & 0xf00) << 8 | (short & 0xf0) << 4 | short & 0xf) * 0x11
            }
            _ => NAMED.iter().find(|(name, _)| *name == text)?.1,
        };
        let [_, red, green, blue] = rgb.to_be_bytes();
        Some(Colour([red, green, blue]))
    }
}
