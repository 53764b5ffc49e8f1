//! Alphabetical order in the book's language.

use std::cmp::Ordering;

use icu_collator::options::{CollatorOptions, Strength};
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{Collator, CollatorBorrowed, CollatorPreferences};
use unicode_normalization::UnicodeNormalization;

use crate::style::Style;

const ARTICLES: [(&str, &str); 8] = [
    ("en", "the,a,an"),
    ("de", "der,die,das,ein,eine"),
    ("nl", "de,het,een,'t"),
    ("fr", "le,la,les,l',l’,un,une"),
    ("es", "el,la,los,las,un,una"),
    ("pt", "o,a,os,as,um,uma"),
    ("it", "il,lo,la,i,gli,le,l',l’,un,una"),
    ("hu", "a,az,egy"),
];

pub struct Alphabet {
    /// `None` only if the bundled tables were broken.
    collators: Option<[CollatorBorrowed<'static>; 2]>,
    articles: Vec<String>,
}

impl Alphabet {
    pub fn new(style: &Style) -> Alphabet {
        let locale: icu_locale_core::Locale =
            style.book.language.replace('_', "-").parse().unwrap_or(icu_locale_core::Locale::UNKNOWN);
        let collator = |strength: Strength| {
            let (mut preferences, mut options) = (CollatorPreferences::from(&locale), CollatorOptions::default());
            (preferences.numeric_ordering, options.strength) = (Some(CollationNumericOrdering::True), Some(strength));
            Collator::try_new(preferences, options).ok()
        };
        let usual = ARTICLES.iter().find(|row| row.0 == locale.id.language.as_str()).map_or("", |row| row.1);
        let articles = if &*style.book.articles == "auto" { usual } else { &style.book.articles };
        let articles = articles
            .split(',')
            .map(str::trim)
            .filter(|word| !word.is_empty())
            .map(|word| format!("{}{}", word.to_lowercase(), if word.ends_with(['\'', '’']) { "" } else { " " }));
        Alphabet {
            collators: collator(Strength::Tertiary).zip(collator(Strength::Primary)).map(Into::into),
            articles: articles.collect(),
        }
    }

    /// What a title is filed under: without a leading article or punctuation.
    pub fn filed<'t>(&self, title: &'t str) -> &'t str {
        let bare = |text: &'t str| {
            Some(text.trim_start_matches(|c: char| !c.is_alphanumeric()))
                .filter(|bare| !bare.is_empty())
                .unwrap_or(text)
        };
        let after = |article: &String| {
            title
                .split_at_checked(article.len())
                .filter(|(start, _)| start.to_lowercase() == *article)
                .map(|(_, rest)| rest)
        };
        bare(self.articles.iter().find_map(after).filter(|rest| !rest.is_empty()).unwrap_or(title))
    }

    pub fn compare(&self, a: &str, b: &str) -> Ordering {
        self.collators.as_ref().map_or_else(|| a.cmp(b), |[full, _]| full.compare(a, b))
    }

    /// The heading that a filed title stands under: `É` goes under E in French, but `Ö` has its own in Swedish.
    pub fn letter(&self, filed: &str) -> String {
        let Some(first) = filed.chars().next().filter(|c| c.is_alphabetic()) else { return "0–9".into() };
        let own: String = first.to_uppercase().take(1).collect();
        let base: String = own.nfd().take(1).collect();
        if self.collators.as_ref().is_some_and(|[_, primary]| primary.compare(&own, &base).is_eq()) {
            base
        } else {
            own
        }
    }
}
