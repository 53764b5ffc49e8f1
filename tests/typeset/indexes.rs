//! What indexes list, in which order, and what they point to.

use crate::*;

const HYMN: &str = "X:1\nT:Lamp\nC:Words: A. Wood, 1850. Music: 'Bright Hill' B. Reed.\nC:copyright: public domain\n\
    %OHSCRIP Mt 25:1-13, Ps 119:105\n%OHMETRICAL 8 7 8 7\nL:1/4\nK:C\nCDEF|]\n";

fn index(name: &str, by: &str) -> String {
    let sheet =
        "{t: Oil}\n{lyricist: Z. Abbot}\n{meta: scripture Genesis 1:3}\n{meta: metre 10 10}\n{meta: tune Ash}\nla";
    let songs = job("a.abc", HYMN).text("b.cho", sheet).set("book.numbering", "running").set("book.first_number", "7");
    let printed = print(songs.set("book.indexes", name).set("book.index_by", by).set("footer.right", ""));
    let mut page = printed.pages.into_iter().last().unwrap();
    let leaders: Vec<bool> = page.glyphs.windows(2).map(|pair| pair.iter().all(|glyph| glyph.code == '.')).collect();
    let mut is_leader =
        (0..).map(|index: usize| [index, index.wrapping_sub(1)].iter().any(|&at| leaders.get(at) == Some(&true)));
    page.glyphs.retain(|_| !is_leader.next().unwrap());
    let text = page.text();
    text.lines().skip(1).map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>().join("|")
}

#[test]
fn authors_are_filed_by_surname_with_their_roles() {
    assert_eq!(index("authors", "number"), "Abbot, Z.|Oil Words 8|Reed, B.|Lamp Music 7|Wood, A.|Lamp Words 7");
}

#[test]
fn an_index_gives_the_number_the_page_or_both() {
    assert_eq!(index("titles", "number"), "L|Lamp 7|O|Oil 8");
    assert_eq!(index("titles", "page"), "L|Lamp 1|O|Oil 2");
    assert_eq!(index("titles", "both"), "L|7 Lamp 1|O|8 Oil 2");
}

#[test]
fn scripture_tunes_and_metres_have_their_own_orders() {
    assert_eq!(index("scripture", "number"), "Genesis|1:3 Oil 8|Psalms|119:105 Lamp 7|Matthew|25:1–13 Lamp 7");
    assert_eq!(index("tunes", "number"), "A|Ash 8|B|Bright Hill 7");
    assert_eq!(index("metres", "number"), "8.7.8.7|Bright Hill 7|10.10|Ash 8");
}

#[test]
fn a_tune_has_its_copyright_and_the_licence_in_small_print() {
    let printed = print(job("a.abc", HYMN).set("copyright.ccli_licence", "123"));
    let page = printed.page();
    assert!(page.has("Public domain  ·  CCLI Licence No. 123") && !page.has("copyright:"));
    assert!(page.at("Public").y > page.staves()[0].1 && page.at("Words:").y < page.staves()[0].0);
    let hymnal = print(job("a.abc", HYMN).style("hymnal"));
    assert!(hymnal.page().at("Words:").y > hymnal.page().staves()[0].1);
}

#[test]
fn a_number_given_twice_and_an_empty_index_are_named() {
    let book = "numbering = 'fixed'\nindexes = ['themes']\nsongs = [\n{ file = 'a.cho', number = 5 },\n{ file = 'b.cho', number = 5 }]";
    let folder = folder(&[("book.toml", book.as_bytes()), ("a.cho", b"{t: A}\nla"), ("b.cho", b"{t: B}\nla")]);
    let (_, warnings) = print_with_warnings(Job::new().file(folder.path().join("book.toml")));
    assert!(warnings[0].contains("the index of themes would be empty"), "{warnings:?}");
    assert!(warnings[1].contains("book.toml:5") && warnings[1].contains("two songs are number 5: `A` and `B`"));
}
