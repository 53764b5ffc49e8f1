//! The texts of running heads and feet: `{page}`, `{artist}` or `{capo|Capo {}}`.

use super::settings::Style;
use crate::diagnostic::excerpt;

/// No running head has room for more.
const MOST_NAMES: usize = 50;

/// What stands in the first pair of braces, with the text before and after it.
fn next_braces(text: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = text.split_once('{')?;
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth < 0
    };
    let (inside, after) = rest.split_once(closes)?;
    Some((before, inside, after))
}

/// `value` gives `None` for a name that means nothing, which is then printed as it stands.
pub fn fill<'a>(mut template: &str, value: impl Fn(&str) -> Option<&'a str>) -> String {
    let mut filled = String::new();
    for _ in 0..MOST_NAMES {
        let Some((before, inside, after)) = next_braces(template) else { break };
        let (name, wording) = inside.split_once('|').unwrap_or((inside, "{}"));
        filled += before;
        match value(name) {
            Some("") => {}
            Some(value) => filled += &wording.replace("{}", &excerpt(value)),
            None => filled.extend(["{", inside, "}"]),
        }
        template = after;
    }
    filled + template
}

impl Style {
    /// The names that the running head and foot ask for.
    pub fn running_names(&self) -> impl Iterator<Item = &str> {
        let Style { header, footer, .. } = self;
        let templates = [&header.left, &header.centre, &header.right, &footer.left, &footer.centre, &footer.right];
        templates.into_iter().flat_map(|template| {
            let braces = std::iter::successors(next_braces(template), |(.., after)| next_braces(after));
            braces.take(MOST_NAMES).map(|(_, inside, _)| inside.split('|').next().unwrap_or_default())
        })
    }
}
