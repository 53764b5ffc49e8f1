//! Links, the nested outline and page labels.

use lopdf::{Dictionary, Object, ObjectId};

use super::survey::{Sheet, Survey, Target};
use super::syntax::{Bytes, fixed};
use super::text_string;
use crate::frame::{Anchor, Bookmark, Document, PageLabel};

/// The page and height to jump to. Viewers put that at the very top of the window, so it leaves a little air.
fn destination(survey: &Survey, anchor: Anchor) -> Option<(usize, f32)> {
    survey.targets.get(&anchor).map(|&(page, top)| (page, top + 12.0))
}

/// An address in a PDF is plain ASCII.
fn escaped(address: &str) -> String {
    address
        .bytes()
        .map(|byte| if byte.is_ascii_graphic() { char::from(byte).into() } else { format!("%{byte:02X}") })
        .collect()
}

/// A page's `Annots` entry. As objects, the links of a large book would take more memory than its pages.
pub fn write_links(sheet: &Sheet, survey: &Survey, pages: &[ObjectId], bytes: &mut Bytes) {
    if sheet.links.is_empty() {
        return;
    }
    bytes.put("/Annots[");
    for (area, target) in &sheet.links {
        match target {
            Target::Address(address) => {
                bytes.put("<</A<</S/URI/URI").string(&escaped(address));
            }
            Target::Anchor(anchor) => {
                let Some((page, top)) = destination(survey, *anchor) else { continue };
                bytes
                    .put("<</A<</S/GoTo/D[")
                    .whole(pages[page].0 as i32)
                    .put(" 0 R/XYZ null ")
                    .points(fixed(top))
                    .put("null]");
            }
        }
        bytes.put(">>/Type/Annot/Subtype/Link/Border[0 0 0]/Rect[");
        let top = sheet.height - area.y;
        for edge in [area.x, top - area.height, area.x + area.width, top] {
            bytes.points(fixed(edge));
        }
        bytes.put("]>>");
    }
    bytes.put("]");
}

pub fn add(file: &mut lopdf::Document, document: &Document, survey: &Survey, pages: &[ObjectId]) -> lopdf::Result<()> {
    let mut catalog = file.catalog()?.clone();
    if !document.bookmarks.is_empty() {
        let root = file.new_object_id();
        let mut outlines = Dictionary::from_iter([("Type", "Outlines".into())]);
        add_children(file, root, &mut outlines, &document.bookmarks, survey, pages);
        file.set_object(root, outlines);
        catalog.set("Outlines", root);
        catalog.set("PageMode", if document.bookmarks.len() > 1 { "UseOutlines" } else { "UseNone" });
    }
    let labels = page_labels(&survey.sheets);
    if !labels.is_empty() {
        catalog.set("PageLabels", Dictionary::from_iter([("Nums", labels.into())]));
    }
    catalog.set("Lang", text_string(&document.language));
    catalog.set("ViewerPreferences", Dictionary::from_iter([("DisplayDocTitle", true.into())]));
    *file.catalog_mut()? = catalog;
    Ok(())
}

/// Returns how many entries show when all are open.
fn add_children(
    file: &mut lopdf::Document,
    id: ObjectId,
    parent: &mut Dictionary,
    children: &[Bookmark],
    survey: &Survey,
    pages: &[ObjectId],
) -> i64 {
    let ids: Vec<ObjectId> = children.iter().map(|_| file.new_object_id()).collect();
    let mut count = ids.len() as i64;
    for (index, child) in children.iter().enumerate() {
        let mut entry = Dictionary::from_iter([("Title", text_string(&child.title)), ("Parent", id.into())]);
        if let Some((page, top)) = destination(survey, child.target) {
            entry.set("Dest", vec![pages[page].into(), "XYZ".into(), Object::Null, top.into(), Object::Null]);
        }
        for (key, neighbour) in [("Prev", index.wrapping_sub(1)), ("Next", index + 1)] {
            if let Some(&neighbour) = ids.get(neighbour) {
                entry.set(key, neighbour);
            }
        }
        count += add_children(file, ids[index], &mut entry, &child.children, survey, pages);
        file.set_object(ids[index], entry);
    }
    if let (Some(&first), Some(&last)) = (ids.first(), ids.last()) {
        parent.set("First", first);
        parent.set("Last", last);
        parent.set("Count", count);
    }
    count
}

fn page_labels(pages: &[Sheet]) -> Vec<Object> {
    let (mut ranges, mut expected) = (Vec::new(), None);
    for (index, label) in pages.iter().enumerate().filter_map(|(index, page)| Some((index, page.label?))) {
        if expected != Some(label) {
            let style = Dictionary::from_iter([
                ("S", if label.roman { "r" } else { "D" }.into()),
                ("St", (label.number as i64).into()),
            ]);
            ranges.extend([Object::Integer(index as i64), style.into()]);
        }
        expected = Some(PageLabel { number: label.number + 1, ..label });
    }
    ranges
}
