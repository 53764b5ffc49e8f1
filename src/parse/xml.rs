//! What the XML formats share: reading a document within limits, and places in it.

use roxmltree::{Document, Node};

use crate::diagnostic::{Code, Place, Report};
use crate::limits;

/// `None` after an error, which is reported.
pub fn read<T>(
    text: &str,
    report: &mut Report,
    read_root: impl FnOnce(Node, Places, &mut Report) -> Option<T>,
) -> Option<T> {
    let text = without_prologue(text);
    let options =
        roxmltree::ParsingOptions { allow_dtd: false, nodes_limit: limits::TUNE_EVENTS as u32, ..Default::default() };
    let document = match Document::parse_with_options(&text, options) {
        Ok(document) => document,
        Err(error) => {
            let at_end = matches!(error, roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode);
            let place = if at_end {
                Place::of_offset(&text, text.trim_end().len())
            } else {
                Place { line: error.pos().row, column: error.pos().col, length: 1 }
            };
            let remedy = match error {
                roxmltree::Error::DtdDetected | roxmltree::Error::UnknownEntityReference(..) => {
                    "entities and DTDs are never read; write the characters themselves"
                }
                roxmltree::Error::MalformedEntityReference(_) => "in this kind of file, write & as &amp;",
                roxmltree::Error::NodesLimitReached => "divide the song",
                _ => "mend the XML here, or export the song again",
            };
            report.error(Code::BadXml, place, format!("the XML cannot be read: {error}"), remedy);
            return None;
        }
    };
    let places = Places {
        line_starts: [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect(),
        continuations: (0..text.len()).filter(|&at| !text.is_char_boundary(at)).collect(),
    };
    let root = document.root_element();
    if let Some(node) = root.descendants().find(|node| node.ancestors().nth(limits::NESTING).is_some()) {
        let message = format!("elements are nested deeper than the limit of {}", limits::NESTING);
        report.error(Code::OverLimit, places.of(node), message, "remove the needless ones");
        return None;
    }
    read_root(root, places, report)
}

/// Blanks what roxmltree refuses though it does no harm: a declaration that is not first, and a plain `<!DOCTYPE>`.
fn without_prologue(text: &str) -> String {
    let mut text = text.to_owned();
    for opening in ["<?xml ", "<!DOCTYPE"] {
        let span = text.find(opening).and_then(|start| Some(start..start + text[start..].find('>')? + 1));
        if let Some(span) =
            span.filter(|span| !text[span.clone()].contains('[') && !text[..span.start].contains("<song"))
        {
            let blank: String = text[span.clone()].chars().map(|c| if c == '\n' { c } else { ' ' }).collect();
            text.replace_range(span, &blank);
        }
    }
    text
}

pub struct Places {
    line_starts: Vec<usize>,
    /// The bytes that go on with a character, and so take no column.
    continuations: Vec<usize>,
}

impl Places {
    pub fn of(&self, node: Node) -> Place {
        self.of_bytes(node.range())
    }

    /// From a node's first visible character to the end of that line.
    pub fn of_words(&self, node: Node) -> Place {
        let source = &node.document().input_text()[node.range()];
        let start = node.range().end - source.trim_start().len();
        self.of_bytes(start..start)
    }

    fn of_bytes(&self, bytes: std::ops::Range<usize>) -> Place {
        let line = self.line_starts.partition_point(|&start| start <= bytes.start);
        let characters = |offset: usize| (offset - self.continuations.partition_point(|&at| at < offset)) as u32;
        let start = characters(bytes.start);
        let column = start - characters(self.line_starts[line - 1]) + 1;
        Place { line: line as u32, column, length: characters(bytes.end) - start }
    }
}

pub fn children<'a, 'i>(node: Node<'a, 'i>, name: &'a str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.tag_name().name().eq_ignore_ascii_case(name))
}

/// By local name, so that `xml:lang` is `lang` too.
pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.name() == name)
        .map(|attribute| attribute.value().trim())
        .filter(|value| !value.is_empty())
}

pub fn all_text(node: Node) -> String {
    let text: String = node.descendants().filter(Node::is_text).filter_map(|text| text.text()).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
