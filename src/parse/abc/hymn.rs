//! What hymns in ABC say in `C:` lines and comments, for want of fields of their own.

use crate::guess;
use crate::song::Meta;

/// The Open Hymnal Project's comments, and the metadata that they hold.
const COMMENTS: [(&str, &str); 3] = [("%OHSCRIP", "scripture"), ("%OHMETRICAL", "metre"), ("%OHTOPICS", "theme")];

pub fn comment(line: &str) -> Option<(&'static str, &str)> {
    COMMENTS.iter().find_map(|(start, name)| Some((*name, line.strip_prefix(start)?.trim())))
}

/// A list of topics is written `{Joy [2]}, {God, Care of}`, with the verses that they are in.
pub fn values(text: &str) -> Vec<String> {
    if !text.starts_with('{') {
        return vec![text.into()];
    }
    let topics = text.split('{').filter_map(|topic| topic.split(['[', '}']).next());
    topics.map(|topic| topic.trim().replace(", ", ": ")).collect()
}

/// Takes a notice of copyright out of the `C:` lines, with the lines that go on with it.
pub fn part_copyright(meta: &mut Meta) {
    let has_roles = meta.all("composer").any(guess::names_role);
    let mut notice: Option<usize> = None;
    for index in 0..meta.fields.len() {
        let (name, value) = &meta.fields[index];
        if name != "composer" {
            continue;
        }
        if let Some(words) = guess::copyright(&value.plain) {
            meta.fields[index] = ("copyright".into(), words.into());
            notice = Some(index);
        } else if let Some(first) = notice.filter(|_| has_roles && !guess::names_role(&value.plain)) {
            let more = std::mem::take(&mut meta.fields[index].1);
            meta.fields[first].1.push_plain(" ");
            meta.fields[first].1.append(&more);
        } else {
            notice = None;
        }
    }
    meta.fields.retain(|(_, value)| !value.is_blank());
}
