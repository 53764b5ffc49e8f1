//! Text strings (8.2): accent mnemonics, entities, Unicode escapes and `$1` to `$4`.

use std::sync::Arc;

use crate::song::{Look, Text};
use crate::style::Role;

/// Each accent's mnemonic, the ending of its entities, and its combining character.
const ACCENTS: [(char, &str, char); 15] = [
    ('`', "grave", '\u{300}'),
    ('\'', "acute", '\u{301}'),
    ('^', "circ", '\u{302}'),
    ('~', "tilde", '\u{303}'),
    ('=', "macr", '\u{304}'),
    ('u', "breve", '\u{306}'),
    ('.', "dot", '\u{307}'),
    ('"', "uml", '\u{308}'),
    ('o', "ring", '\u{30a}'),
    ('H', "dblac", '\u{30b}'),
    (':', "dblac", '\u{30b}'),
    ('v', "caron", '\u{30c}'),
    ('c', "cedil", '\u{327}'),
    (',', "cedil", '\u{327}'),
    (';', "ogon", '\u{328}'),
];

/// Letters that are no base letter with an accent: mnemonic, entity, character.
const LETTERS: [(&str, &str, char); 17] = [
    ("AA", "Aring", 'Å'),
    ("aa", "aring", 'å'),
    ("/O", "Oslash", 'Ø'),
    ("/o", "oslash", 'ø'),
    ("/L", "Lstrok", 'Ł'),
    ("/l", "lstrok", 'ł'),
    ("/D", "Dstrok", 'Đ'),
    ("/d", "dstrok", 'đ'),
    ("AE", "AElig", 'Æ'),
    ("ae", "aelig", 'æ'),
    ("OE", "OElig", 'Œ'),
    ("oe", "oelig", 'œ'),
    ("ss", "szlig", 'ß'),
    ("DH", "ETH", 'Ð'),
    ("dh", "eth", 'ð'),
    ("TH", "THORN", 'Þ'),
    ("th", "thorn", 'þ'),
];

const ENTITIES: &str = "amp & lt < gt > quot \" apos ' copy © reg ® deg ° ndash – mdash — lsquo ‘ rsquo ’ ldquo “ rdquo ” laquo « raquo » \
    hellip … iexcl ¡ iquest ¿ frac12 ½ times × pound £ euro € sect § flat ♭ natural ♮ sharp ♯";

fn accented(letter: char, accent: char) -> Option<char> {
    unicode_normalization::char::compose(letter, accent)
}

/// What follows a backslash, and how many bytes it takes.
fn escape(after: &str) -> Option<(char, usize)> {
    let number = |range: std::ops::Range<usize>, radix: u32| {
        let digits = after.get(range.clone()).filter(|digits| digits.chars().all(|c| c.is_digit(radix)))?;
        Some((char::from_u32(u32::from_str_radix(digits, radix).ok()?)?, range.end))
    };
    let mut characters = after.chars();
    let (first, second) = (characters.next()?, characters.next().unwrap_or(' '));
    let coded = match first {
        'u' => number(1..5, 16),
        'U' => number(1..9, 16).or_else(|| number(1..5, 16)),
        '0'..='3' => number(0..3, 8).map(|(c, length)| {
            (['♯', '♭', '♮', '𝄪', '𝄫'].get((c as usize & 0x7f).wrapping_sub(1)).copied().unwrap_or(c), length)
        }),
        _ => None,
    };
    let letter = || LETTERS.iter().find(|row| after.starts_with(row.0)).map(|row| (row.2, 2));
    let accent = |letter: char| accented(letter, ACCENTS.iter().find(|row| row.0 == first)?.2);
    let braced = || {
        after
            .get(1..4)
            .filter(|rest| rest.starts_with('{') && rest.ends_with('}'))
            .and_then(|rest| accent(rest.chars().nth(1)?))
            .map(|c| (c, 4))
    };
    coded.or_else(letter).or_else(|| accent(second).map(|c| (c, 1 + second.len_utf8()))).or_else(braced).or(match first
    {
        't' => Some(('\t', 1)),
        'n' => Some((' ', 1)),
        _ if first.is_ascii_punctuation() => Some((first, 1)),
        _ => None,
    })
}

/// TeX writes `{\aa}`.
fn in_tex_braces(after: &str) -> Option<(char, usize)> {
    let (letter, length) = escape(&after[1..])?;
    after[1 + length..].starts_with('}').then_some((letter, length + 2))
}

fn entity(after: &str) -> Option<(char, usize)> {
    let name = &after[..after.bytes().take(12).position(|byte| byte == b';')?];
    let number = name
        .strip_prefix('#')
        .and_then(|n| n.strip_prefix('x').map_or(n.parse().ok(), |hex| u32::from_str_radix(hex, 16).ok()));
    let words: Vec<&str> = ENTITIES.split_whitespace().collect();
    let found = number.and_then(char::from_u32).or((name == "nbsp").then_some(' '));
    let found = found.or_else(|| words.chunks(2).find(|pair| pair[0] == name)?[1].chars().next());
    let found = found.or_else(|| LETTERS.iter().find(|row| row.1 == name).map(|row| row.2));
    let found =
        found.or_else(|| accented(name.chars().next()?, ACCENTS.iter().find(|row| Some(row.1) == name.get(1..))?.2));
    found.map(|c| (c, name.len() + 1))
}

/// `base` is the look that `$0` returns to.
pub fn decode_in(source: &str, base: Option<&Arc<Look>>) -> Text {
    let (mut text, mut look, mut rest) = (Text::default(), base.cloned(), source);
    while let Some(at) = rest.find(['\\', '&', '$', '{']) {
        text.push(&rest[..at], look.as_ref());
        let (sign, after) = (rest.as_bytes()[at], &rest[at + 1..]);
        let decoded = match (sign, after.bytes().next()) {
            (b'$', Some(digit @ b'0'..=b'4')) => {
                let role = [Role::Font1, Role::Font2, Role::Font3, Role::Font4]
                    .get(usize::from(digit.wrapping_sub(b'1')))
                    .copied();
                look = role.map(|role| Arc::new(Look { role: Some(role), ..Look::default() })).or(base.cloned());
                rest = &after[1..];
                continue;
            }
            (b'$', Some(b'$')) => Some(('$', 1)),
            (b'\\', _) => escape(after),
            (b'&', _) => entity(after),
            (b'{', Some(b'\\')) => in_tex_braces(after),
            _ => None,
        };
        let (c, length) = decoded.unwrap_or((char::from(sign), 0));
        text.push(c.encode_utf8(&mut [0; 4]), look.as_ref());
        rest = &after[length..];
    }
    text.push(rest, look.as_ref());
    text
}

pub fn decode(source: &str) -> Text {
    decode_in(source, None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_three_spellings_of_an_accent_agree() {
        assert_eq!(decode(r#"\`A\'y\^y\~n\"Y\cc\AA\/o\ue\vZ\Hu\OE\ss\DH\th"#).plain, "ÀýŷñŸçÅøĕŽűŒßÐþ");
        assert_eq!(
            decode("&Agrave;&yacute;&ycirc;&ntilde;&Yuml;&ccedil;&Aring;&oslash;&Zcaron;&OElig;&szlig;").plain,
            "ÀýŷñŸçÅøŽŒß"
        );
        assert_eq!(decode(r"\u00e9\U000000e9 \u266d \351").plain, "éé ♭ é");
    }

    #[test]
    fn tex_braces_go_with_their_letter() {
        assert_eq!(decode(r#"V{\"a}rml{\aa}nd {sic}"#).plain, "Värmlånd {sic}");
    }

    #[test]
    fn signs_that_are_no_escapes_stay() {
        assert_eq!(decode(r"gin & tonic; G\&T 5\% \\ $$ &nothing;").plain, r"gin & tonic; G&T 5% \ $ &nothing;");
    }
}
