//! The language that a text is in, as far as it decides the shapes of letters.

use unicode_script::Script;

/// Enough for `zh-Hant-TW`.
const LONGEST: usize = 12;

/// A BCP 47 tag in lower case, padded with zeros so that it can be copied.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Language([u8; LONGEST]);

impl Language {
    pub fn new(tag: &str) -> Language {
        let mut bytes = [0; LONGEST];
        for (byte, typed) in bytes.iter_mut().zip(tag.trim().bytes().take_while(u8::is_ascii)) {
            *byte = if typed == b'_' { b'-' } else { typed.to_ascii_lowercase() };
        }
        Language(bytes)
    }

    pub fn tag(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or_default().trim_end_matches('\0')
    }

    /// The script whose fonts draw Han characters as this language does. Bopomofo stands for traditional Chinese.
    pub(super) fn han_script(&self) -> Script {
        let mut parts = self.tag().split('-');
        match parts.next() {
            Some("ja") => Script::Hiragana,
            Some("ko") => Script::Hangul,
            Some("yue") => Script::Bopomofo,
            Some("zh") if matches!(parts.next(), Some("hant" | "tw" | "hk" | "mo")) => Script::Bopomofo,
            _ => Script::Han,
        }
    }
}
