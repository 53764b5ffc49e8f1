//! Guessing the code page of a file that is not Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_874, WINDOWS_1252};

/// Fewer bytes than this outside ASCII tell little.
const FEW: usize = 8;

/// The detector is told of a country, not a language. These are the languages whose codes differ from it.
const COUNTRIES: [(&str, &str); 8] =
    [("cs", "cz"), ("sl", "si"), ("uk", "ua"), ("el", "gr"), ("he", "il"), ("ar", "sa"), ("vi", "vn"), ("et", "ee")];
const NAMED_AS_COUNTRY: [&str; 10] = ["pl", "hu", "sk", "hr", "ro", "ru", "bg", "tr", "lt", "lv"];

/// What `{language: …}` or a `lang` attribute says.
fn stated_language(bytes: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(bytes).to_lowercase();
    let (_, after) = ["{language", "{lang:", "{meta: language", "lang="].iter().find_map(|key| text.split_once(key))?;
    after.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').find(|word| !word.is_empty()).map(String::from)
}

/// The code pages of a language that has its own, the usual one first.
fn own_pages(language: &str) -> Vec<&'static Encoding> {
    match language.split_once('-').unwrap_or((language, "")) {
        ("zh", "tw" | "hk" | "hant" | "hant-tw") | ("yue", _) => vec![BIG5, GBK],
        ("zh", _) => vec![GBK, BIG5],
        ("ja", _) => vec![SHIFT_JIS, EUC_JP],
        ("ko", _) => vec![EUC_KR],
        ("th", _) => vec![WINDOWS_874],
        _ => Vec::new(),
    }
}

fn country(language: &str) -> Option<&str> {
    let language = language.split('-').next()?;
    COUNTRIES
        .iter()
        .find(|row| row.0 == language)
        .map(|row| row.1)
        .or(NAMED_AS_COUNTRY.contains(&language).then_some(language))
}

/// A song has little to guess from, so its language decides, or else Western text is by far the likeliest.
pub fn guess(bytes: &[u8], book_language: &str) -> &'static Encoding {
    use encoding_rs::{ISO_8859_4, ISO_8859_13, WINDOWS_1250, WINDOWS_1257, WINDOWS_1258};
    let language = stated_language(bytes).unwrap_or_else(|| book_language.to_lowercase());
    let country = country(&language);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guessed = detector.guess(country.map(str::as_bytes), Utf8Detection::Deny);
    let foreign: Vec<u8> = bytes.iter().copied().filter(|byte| !byte.is_ascii()).take(FEW).collect();
    let is_few = foreign.len() < FEW;
    let own = own_pages(&language);
    if !is_few && own.contains(&guessed) {
        return guessed;
    }
    if let Some(page) =
        own.iter().find(|page| page.decode_without_bom_handling_and_without_replacement(bytes).is_some())
    {
        return page;
    }
    // The è of `crownèd` is a Czech č.
    let is_one_accent = guessed == WINDOWS_1250 && foreign.iter().all(|&byte| matches!(byte, 0xe8 | 0x91..=0x97));
    let is_near_western = [WINDOWS_1257, ISO_8859_4, ISO_8859_13, WINDOWS_1258].contains(&guessed);
    if country.is_none() && is_few && (is_one_accent || is_near_western || !guessed.is_single_byte()) {
        WINDOWS_1252
    } else {
        guessed
    }
}
