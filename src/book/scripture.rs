//! References to the Bible, such as `Lk 2:13-14, 15:10; 1 Jn 4`, in its order.

/// Each book, with those of its short names that are not just its first letters.
#[rustfmt::skip]
const BOOKS: [(&str, &str); 73] = [
    ("Genesis", "gn"), ("Exodus", ""), ("Leviticus", "lv"), ("Numbers", "nm"), ("Deuteronomy", "dt"), ("Joshua", ""),
    ("Judges", "jdg jgs"), ("Ruth", "rt"), ("1 Samuel", "1sm"), ("2 Samuel", "2sm"), ("1 Kings", "1kgs"),
    ("2 Kings", "2kgs"), ("1 Chronicles", ""), ("2 Chronicles", ""), ("Ezra", ""), ("Nehemiah", ""), ("Esther", ""),
    ("Job", "jb"), ("Psalms", "pss"), ("Proverbs", "prv"), ("Ecclesiastes", "qoh"),
    ("Song of Songs", "songofsolomon canticles sg"), ("Isaiah", ""), ("Jeremiah", ""), ("Lamentations", ""),
    ("Ezekiel", "ez ezk"), ("Daniel", "dn"), ("Hosea", ""), ("Joel", "jl"), ("Amos", ""), ("Obadiah", ""), ("Jonah", ""),
    ("Micah", ""), ("Nahum", ""), ("Habakkuk", ""), ("Zephaniah", ""), ("Haggai", ""), ("Zechariah", ""),
    ("Malachi", ""), ("Tobit", "tb"), ("Judith", "jdt"), ("Wisdom", ""), ("Sirach", "ecclesiasticus"), ("Baruch", ""),
    ("1 Maccabees", ""), ("2 Maccabees", ""), ("Matthew", "mt"), ("Mark", "mk mrk"), ("Luke", "lk"),
    ("John", "jn jhn jo joh"), ("Acts", ""), ("Romans", "rm"), ("1 Corinthians", ""), ("2 Corinthians", ""),
    ("Galatians", ""), ("Ephesians", ""), ("Philippians", "php"), ("Colossians", ""), ("1 Thessalonians", ""),
    ("2 Thessalonians", ""), ("1 Timothy", "1tm"), ("2 Timothy", "2tm"), ("Titus", ""), ("Philemon", "phm phlm"),
    ("Hebrews", ""), ("James", "jas jm"), ("1 Peter", "1pt"), ("2 Peter", "2pt"), ("1 John", "1jn"),
    ("2 John", "2jn"), ("3 John", "3jn"), ("Jude", ""), ("Revelation", "rv revelations apocalypse"),
];

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    /// The book's place in the Bible. Unknown ones come last.
    order: usize,
    pub book: String,
    /// Chapter, verse and any further numbers.
    numbers: Vec<u32>,
    /// `2:13–14`.
    pub passage: String,
}

impl Reference {
    pub fn is_known(&self) -> bool {
        self.order < BOOKS.len()
    }
}

fn squeezed(name: &str) -> String {
    let name = name.to_lowercase();
    let counts = [
        ("iii ", "3"),
        ("ii ", "2"),
        ("i ", "1"),
        ("1st ", "1"),
        ("2nd ", "2"),
        ("3rd ", "3"),
        ("st ", ""),
        ("st. ", ""),
    ];
    let counted = counts.iter().find_map(|(word, digit)| Some(format!("{digit}{}", name.strip_prefix(word)?)));
    counted.unwrap_or(name).chars().filter(|c| c.is_alphanumeric()).collect()
}

fn find_book(name: &str) -> Option<usize> {
    let name = Some(squeezed(name)).filter(|name| name.len() > 1)?;
    let is_named = |book: &(&str, &str)| squeezed(book.0) == name || book.1.split(' ').any(|short| short == name);
    BOOKS.iter().position(is_named).or_else(|| BOOKS.iter().position(|book| squeezed(book.0).starts_with(&name)))
}

/// A reference without a book is in the one before it, and one without a chapter adds verses to it.
pub fn references(text: &str) -> Vec<Reference> {
    let mut found: Vec<Reference> = Vec::new();
    for group in text.split(';') {
        for (index, part) in group.split(',').map(str::trim).filter(|part| !part.is_empty()).enumerate() {
            let letters = part
                .find(char::is_alphabetic)
                .filter(|&at| part[at..].chars().take(2).filter(|c| c.is_alphabetic()).count() == 2);
            let end = letters
                .map_or(0, |at| part[at..].find(|c: char| c.is_ascii_digit()).map_or(part.len(), |end| at + end));
            let (name, passage) = (part[..end].trim(), part[end..].replace('-', "–").replace(' ', ""));
            let numbers =
                passage.split(|c: char| !c.is_ascii_digit()).filter_map(|number| number.parse().ok()).collect();
            match found.last_mut().filter(|_| name.is_empty()) {
                Some(last) if index > 0 && last.passage.contains(':') && !passage.contains(':') => {
                    last.passage += &format!(", {passage}");
                }
                Some(last) => {
                    let next = Reference { numbers, passage, ..last.clone() };
                    found.push(next);
                }
                None => {
                    let order = find_book(name).unwrap_or(BOOKS.len());
                    let book = BOOKS.get(order).map_or(name, |book| book.0).into();
                    found.push(Reference { order, book, numbers, passage });
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn references_come_in_the_order_of_the_bible() {
        let mut found =
            references("1Jn 4:7, Jn 10:11, 14-15, 3:16; Phil 2; Psalm 100; Ps 23:1-3a, Gen. 1:3; II Kings 2");
        found.sort();
        let found: Vec<String> = found.iter().map(|own| format!("{} {}", own.book, own.passage)).collect();
        let expected =
            "Genesis 1:3|2 Kings 2|Psalms 23:1–3a|Psalms 100|John 3:16|John 10:11, 14–15|Philippians 2|1 John 4:7";
        assert_eq!(found.join("|"), expected);
    }
}
