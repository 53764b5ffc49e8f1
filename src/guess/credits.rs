//! Credit lines such as `Words: A. Wood, 1850. Music: 'Lamp' B. Reed.`, taken apart into names and roles.

use super::vocabulary::is_one_of;

/// The keys of the roles in a stylesheet's `labels`, and the words that name them in a credit.
const ROLES: [(&str, &[&str]); 4] = [
    (
        "words",
        &[
            "words",
            "text",
            "lyrics",
            "poem",
            "paraphrase",
            "paraphrased",
            "worte",
            "tekst",
            "paroles",
            "letra",
            "szöveg",
        ],
    ),
    (
        "music",
        &[
            "music", "tune", "melody", "composed", "melodie", "musik", "weise", "muziek", "musique", "música", "zene",
            "dallam",
        ],
    ),
    (
        "translation",
        &[
            "translation",
            "translated",
            "translator",
            "tr",
            "trans",
            "übersetzung",
            "vertaling",
            "traduction",
            "traducción",
        ],
    ),
    (
        "arrangement",
        &[
            "setting",
            "arrangement",
            "arranged",
            "arr",
            "harmony",
            "harmonized",
            "harmonised",
            "harm",
            "adapted",
            "satz",
        ],
    ),
];
/// These name a role wherever they stand; the others need a colon or `by`.
const PLAIN_ROLES: &[&str] =
    &["translation", "translated", "translator", "tr", "trans", "arr", "harm", "arranged", "adapted", "paraphrased"];
const CONJUNCTIONS: &[&str] = &["and", "&", "und", "en", "et", "y", "és", "/", "+"];
/// What follows one of these is a book or a place.
const BEFORE_SOURCE: &[&str] = &["from", "in", "for", "at", "on", "aus", "to"];
const BEFORE_NAME: &[&str] = &["by", "after", "attr", "attributed", "ascribed"];
const PARTICLES: &[&str] =
    &["von", "van", "de", "der", "den", "du", "da", "di", "des", "del", "la", "le", "ten", "ter", "zu", "of", "the"];
const MOST_NAME_WORDS: usize = 5;
const SUFFIXES: &[&str] = &["jr", "sr", "ii", "iii"];
const SHORTENED: &[&str] = &["st", "mr", "mrs", "dr", "rev", "fr", "wm", "jr", "sr", "chas", "geo", "thos"];
const NO_NAMES: &[&str] = &[
    "anon",
    "anonymous",
    "unknown",
    "author",
    "trad",
    "traditional",
    "verse",
    "verses",
    "stanza",
    "stanzas",
    "refrain",
    "chorus",
    "other",
    "others",
    "composite",
    "public",
    "domain",
    "century",
    "circa",
    "alt",
    "v",
    "vv",
    "c",
    "ca",
    "ancient",
    "carol",
    "folk",
    "latin",
    "greek",
    "german",
    "french",
    "english",
    "irish",
    "welsh",
    "scottish",
    "american",
    "danish",
    "swedish",
    "basque",
    "spiritual",
    "plainsong",
    "and",
    "or",
];
/// A name with one of these is no person's, and has no surname.
const NO_PERSONS: &[&str] = &[
    "the",
    "of",
    "band",
    "worship",
    "boys",
    "brothers",
    "sisters",
    "choir",
    "singers",
    "united",
    "project",
    "community",
    "church",
    "psalter",
    "hymnal",
    "hymns",
    "songs",
    "gesangbuch",
    "book",
    "psalm",
    "st",
    "saint",
];

#[derive(Debug, Clone, PartialEq)]
pub struct Credit {
    pub name: String,
    /// Keys of a stylesheet's `labels`.
    pub roles: Vec<&'static str>,
}

#[derive(Debug, Default)]
pub struct Credits {
    pub people: Vec<Credit>,
    pub tunes: Vec<String>,
}

fn bare(word: &str) -> String {
    word.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase()
}

fn role_of(word: &str) -> Option<&'static str> {
    let word = bare(word);
    ROLES.iter().find(|row| row.1.contains(&word.as_str())).map(|row| row.0)
}

/// The roles that the first words name, and how many words that takes.
fn label(words: &[&str]) -> Option<(Vec<&'static str>, usize)> {
    let mut roles = vec![role_of(words.first()?)?];
    let mut count = 1;
    while let [joint, next, ..] = words[count..]
        && is_one_of(joint, CONJUNCTIONS)
        && let Some(role) = role_of(next)
        && roles.len() < ROLES.len()
    {
        roles.push(role);
        count += 2;
    }
    let is_marked = words[count - 1].ends_with(':') || words.get(count).is_some_and(|next| matches!(*next, "by" | ":"));
    (is_marked || is_one_of(&bare(words[0]), PLAIN_ROLES)).then_some((roles, count))
}

/// Whether a line starts by saying what the people in it did.
pub fn names_role(line: &str) -> bool {
    label(&line.split_whitespace().take(2 * ROLES.len()).collect::<Vec<_>>()).is_some()
}

/// The notice, if a line is one of copyright.
pub fn copyright(line: &str) -> Option<&str> {
    const NAMED: &str = "copyright:";
    let starts_with = |start: &str| line.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
    if starts_with(NAMED) {
        return Some(line[NAMED.len()..].trim());
    }
    ["copyright", "©", "(c)", "public domain"].into_iter().any(starts_with).then_some(line)
}

/// How many words an aside in quotes or parentheses takes, if the first starts one.
fn aside(words: &[&str]) -> Option<usize> {
    const LONGEST: usize = 20;
    let closers: &[char] = match words[0].chars().next()? {
        '\'' | '‘' => &['\'', '’'],
        '"' | '“' | '„' => &['"', '”', '“'],
        '(' => &[')'],
        '[' => &[']'],
        _ => return None,
    };
    let closes = |word: &&str| word.trim_end_matches(['.', ',', ';']).ends_with(closers);
    words.iter().take(LONGEST).position(closes).map(|last| last + 1)
}

fn is_initials(word: &str) -> bool {
    word.split(['.', '-']).all(|part| part.chars().count() <= 1) && word.starts_with(char::is_uppercase)
}

#[derive(Default)]
struct Reader {
    found: Credits,
    roles: Vec<&'static str>,
    name: Vec<String>,
    is_in_source: bool,
    /// A single word may be a name at the start of a credit. Later it is more likely a town.
    has_named: bool,
}

impl Reader {
    fn end_name(&mut self) {
        while self.name.pop_if(|last| !last.starts_with(|c: char| !c.is_lowercase())).is_some() {}
        let words = std::mem::take(&mut self.name);
        // `Silesian` and `GREENSLEEVES` are a country and a tune.
        let is_other = |word: &str| {
            word.ends_with("ian")
                || word.ends_with("ish")
                || word == "Psalm"
                || word.len() > 1 && word.chars().all(char::is_uppercase)
        };
        let is_other = !self.roles.is_empty() && matches!(&words[..], [only] if is_other(only));
        if !is_other
            && words.len() > usize::from(self.has_named)
            && !self.is_in_source
            && !words.iter().all(|word| is_initials(word))
        {
            self.found.people.push(Credit { name: words.join(" "), roles: self.roles.clone() });
            self.has_named = true;
        }
    }

    fn word(&mut self, word: &str) {
        let plain = bare(word);
        let text = word.trim_end_matches([',', ';', ':']);
        let is_short = is_initials(text) || is_one_of(&plain, SHORTENED);
        let is_name = text.starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase())
            && !text.contains(|c: char| c.is_ascii_digit())
            && (is_short || !is_one_of(&plain, NO_NAMES));
        if is_name && !is_one_of(&plain, BEFORE_NAME) && plain != "from"
            || !self.name.is_empty() && PARTICLES.contains(&text)
        {
            self.name.push(if is_short { text } else { text.trim_end_matches('.') }.to_owned());
        } else {
            self.end_name();
            self.has_named &= !is_one_of(word, CONJUNCTIONS) && word != "|";
            self.has_named |= is_one_of(&plain, NO_NAMES) && !is_one_of(word, CONJUNCTIONS);
            self.is_in_source =
                is_one_of(&plain, BEFORE_SOURCE) || self.is_in_source && !is_one_of(&plain, BEFORE_NAME);
        }
        let ends_sentence = word.ends_with(';') || word.ends_with('.') && !is_short;
        if ends_sentence || word.ends_with(',') {
            self.end_name();
        }
        self.is_in_source &= !ends_sentence;
    }
}

/// `Wood, A.` or `Newton, John`.
fn is_inverted(text: &str) -> bool {
    text.split_once(',').is_some_and(|(surname, rest)| {
        let is_given = |word: &str| word.starts_with(char::is_uppercase) && !word.contains([',', ':']);
        let mut given = rest.split_whitespace().take_while(|word| !word.starts_with('(')).peekable();
        !surname.contains([' ', ':']) && given.peek().is_some() && given.all(is_given)
    })
}

/// `role` is that of whoever is named before any label.
pub fn credits(text: &str, role: Option<&'static str>) -> Credits {
    let mut reader = Reader { roles: role.into_iter().collect(), ..Reader::default() };
    if is_inverted(text) {
        let name = text.split('(').next().unwrap_or_default().trim().to_owned();
        return Credits { people: vec![Credit { name, roles: reader.roles }], tunes: Vec::new() };
    }
    let spaced = text.replace(':', ": ").replace('/', " / ").replace('|', " | ").replace("attr. to", "attr.");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let mut rest = &words[..];
    while let Some(word) = rest.first() {
        let mut count = 1;
        if let Some((roles, length)) = label(rest) {
            reader.end_name();
            reader = Reader { roles, found: reader.found, ..Reader::default() };
            count = length;
        } else if let Some(length) = aside(rest) {
            if word.starts_with(['\'', '‘']) && bare(word) != "untitled" && reader.roles.contains(&"music") {
                let quoted = rest[..length].join(" ");
                reader.found.tunes.push(quoted.trim_matches(['\'', '‘', '’', '.', ',', ';']).replace('`', "’"));
            }
            // In `Edward (or Ned) Wood`, the name goes on.
            if reader.name.len() != 1 {
                reader.end_name();
            }
            count = length;
        } else if is_one_of(&bare(word), SUFFIXES) && reader.name.is_empty() && reader.has_named {
            reader
                .found
                .people
                .last_mut()
                .into_iter()
                .for_each(|last| last.name += &format!(" {}", word.trim_end_matches(',')));
        } else {
            reader.word(word);
        }
        rest = &rest[count..];
    }
    reader.end_name();
    let mut found = reader.found;
    // A name in lower case or with digits is still better in the index than none.
    let is_nobody = || words.iter().any(|word| is_one_of(&bare(word), NO_NAMES));
    if found.people.is_empty()
        && words.len() <= MOST_NAME_WORDS
        && !names_role(text)
        && !is_nobody()
        && text.contains(char::is_alphabetic)
    {
        found.people.push(Credit { name: text.trim().into(), roles: role.into_iter().collect() });
    }
    found
}

/// `Wood, A.` for `A. Wood`. Groups, books and names such as `Francis of Assisi` stay as they are.
pub fn by_surname(name: &str) -> String {
    let mut words: Vec<&str> = name.split_whitespace().collect();
    let suffix = words.pop_if(|last| is_one_of(&bare(last), SUFFIXES));
    let is_person = !name.contains(',') && !words.iter().any(|word| is_one_of(&bare(word), NO_PERSONS));
    match words.split_last() {
        Some((surname, given @ [_, ..])) if is_person && surname.starts_with(char::is_uppercase) => {
            [*surname, &given.join(" ")].into_iter().chain(suffix).collect::<Vec<_>>().join(", ")
        }
        _ => name.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn people(text: &str) -> Vec<String> {
        let show = |credit: &Credit| format!("{} {}", by_surname(&credit.name), credit.roles.join("+"));
        credits(text, None).people.iter().map(|credit| show(credit).trim().to_owned()).collect()
    }

    #[test]
    fn a_credit_line_is_taken_apart_into_names_and_roles() {
        assert_eq!(people("Words: A. Wood, 1850. Music: B. Reed."), ["Wood, A. words", "Reed, B. music"]);
        assert_eq!(people("Words and Music by Ann van Dyke (1801-1870), alt."), ["Dyke, Ann van words+music"]);
        assert_eq!(
            people("Text: Basil of Ayr. Translated from Greek to English by Tom Lane, Jr., 1900; verse 3 by Jo Park"),
            ["Basil of Ayr words", "Lane, Tom, Jr. translation", "Park, Jo translation"]
        );
    }

    #[test]
    fn books_towns_and_nobody_are_no_authors() {
        let line = "Words: unknown, circa 1600. Music: 'Old Lamp' Traditional German from Neue Lieder, Leipzig, 1539. \
            Setting: \"The Parish Book\", 1906.";
        assert!(people(line).is_empty(), "{:?}", people(line));
        assert_eq!(credits(line, None).tunes, ["Old Lamp"]);
    }

    #[test]
    fn plain_names_are_parted_and_filed_by_surname() {
        assert_eq!(people("Ann Wood | Bo Reed & Cy Lane"), ["Wood, Ann", "Reed, Bo", "Lane, Cy"]);
        assert_eq!(people("Wood, Ann (1801-1870)"), ["Wood, Ann"]);
        assert_eq!(people("The Lamp Band"), ["The Lamp Band"]);
        assert_eq!(people("u2"), ["u2"]);
    }
}
