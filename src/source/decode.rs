//! Bytes to text, however the file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::code_page;
use crate::diagnostic::{Code, Place, Report, Severity};

/// UTF-16 without a byte-order mark shows by the zero byte beside each ASCII character.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(2000)];
    if !sample.contains(&0) {
        return None;
    }
    let zeros = |parity: usize| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |these: usize, those: usize| these > sample.len() / 10 && those <= these / 10;
    if mostly(zeros(1), zeros(0)) { Some(UTF_16LE) } else { mostly(zeros(0), zeros(1)).then_some(UTF_16BE) }
}

/// What `I:abc-charset` or an XML declaration says.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(8192)]);
    let after = ["abc-charset", "%%encoding"].iter().find_map(|key| start.split_once(key)).map(|(_, after)| after);
    let after = after
        .or_else(|| Some(start.trim_start().strip_prefix("<?xml")?.split("?>").next()?.split_once("encoding")?.1))?;
    let label =
        after.split(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '_').find(|word| !word.is_empty())?;
    // A file that was saved again in a code page often still claims to be Unicode.
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// Whether a few stray bytes spoil what is otherwise UTF-8.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), |(good, bad), chunk| {
        (good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), bad + chunk.invalid().len())
    });
    good > 2 * bad
}

/// What is known about a file that may not be Unicode.
#[derive(Clone, Copy, Default)]
pub struct Hints<'a> {
    pub encoding: Option<&'static Encoding>,
    /// The book's.
    pub language: &'a str,
}

pub fn decode(bytes: &[u8], hints: Hints, report: &mut Report) -> String {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    let first_foreign = || {
        Place::line(1 + bytes.iter().take_while(|byte| byte.is_ascii()).filter(|&&byte| byte == b'\n').count() as u32)
    };
    let encoding = marked
        .or_else(|| std::str::from_utf8(bytes).is_ok().then_some(UTF_8))
        .or(hints.encoding)
        .or_else(|| declared(bytes));
    let encoding = encoding.or_else(|| is_damaged_utf8(bytes).then_some(UTF_8)).unwrap_or_else(|| {
        let guessed = code_page::guess(bytes, hints.language);
        let remedy = "if accents come out wrong, save the file as UTF-8 or add --set source.encoding=NAME";
        report.add(
            Severity::Note,
            Code::GuessedEncoding,
            first_foreign(),
            format!("the file is not Unicode; it was read as {}", guessed.name()),
            remedy,
        );
        guessed
    });
    tidy(&encoding.decode(bytes).0)
}

/// One kind of line end.
fn tidy(text: &str) -> String {
    let plain = |byte: u8| !matches!(byte, b'\r' | 0 | 0x0b | 0x0c | 0x1a) && byte.is_ascii();
    // Without an early end, many bytes are tested at once.
    if text.bytes().fold(true, |is_plain, byte| is_plain & plain(byte)) {
        return text.to_owned();
    }
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    let tidied = text.chars().filter_map(|c| match c {
        '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\0' | '\u{1a}' | '\u{feff}' => None,
        other => Some(other),
    });
    tidied.collect()
}
