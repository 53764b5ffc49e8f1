//! Links, the nested outline and page labels.

use lopdf::{Dictionary, Object, ObjectId};
use printpdf::{Actions, BorderArray, Destination, LinkAnnotation, Op, Pt};
use rustc_hash::FxHashMap;

use super::text_string;
use crate::frame::{Anchor, Bookmark, Document, Item, Page, PageLabel};

/// For each anchor its page's index and its height above the page's foot.
pub type Targets = FxHashMap<Anchor, (usize, f32)>;

/// Viewers put a target at the very top of the window; this leaves a little air.
const HEADROOM: f32 = 12.0;

pub fn targets(pages: &[Page]) -> Targets {
    let mut targets = Targets::default();
    for (index, page) in pages.iter().enumerate() {
        for (by, item) in page.items() {
            if let Item::Anchor(at, anchor) = item {
                targets.entry(*anchor).or_insert((index, page.height - by.point(*at).y + HEADROOM));
            }
        }
    }
    targets
}

pub fn links(page: &Page, targets: &Targets) -> Vec<Op> {
    let links = page.items().filter_map(|(by, item)| {
        let Item::Link(area, anchor) = item else { return None };
        let (&(index, top), area) = (targets.get(anchor)?, by.rect(*area));
        let size = printpdf::Rect::from_wh(Pt(area.width), Pt(area.height));
        let rect = printpdf::Rect { x: Pt(area.x), y: Pt(page.height - area.y - area.height), ..size };
        let action = Actions::Goto(Destination::Xyz { page: index + 1, left: None, top: Some(top), zoom: None });
        Some(Op::LinkAnnotation {
            link: LinkAnnotation::new(rect, action, Some(BorderArray::Solid([0.0; 3])), None, None),
        })
    });
    links.collect()
}

pub fn add(
    file: &mut lopdf::Document,
    document: &Document,
    targets: &Targets,
    pages: &[ObjectId],
) -> lopdf::Result<()> {
    let mut catalog = file.catalog()?.clone();
    if !document.bookmarks.is_empty() {
        let root = file.new_object_id();
        let mut outlines = Dictionary::from_iter([("Type", "Outlines".into())]);
        add_children(file, root, &mut outlines, &document.bookmarks, targets, pages);
        file.set_object(root, outlines);
        catalog.set("Outlines", root);
        catalog.set("PageMode", if document.bookmarks.len() > 1 { "UseOutlines" } else { "UseNone" });
    }
    let labels = page_labels(&document.pages);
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
    targets: &Targets,
    pages: &[ObjectId],
) -> i64 {
    let ids: Vec<ObjectId> = children.iter().map(|_| file.new_object_id()).collect();
    let mut count = ids.len() as i64;
    for (index, child) in children.iter().enumerate() {
        let mut entry = Dictionary::from_iter([("Title", text_string(&child.title)), ("Parent", id.into())]);
        if let Some(&(page, top)) = targets.get(&child.target) {
            entry.set("Dest", vec![pages[page].into(), "XYZ".into(), Object::Null, top.into(), Object::Null]);
        }
        for (key, neighbour) in [("Prev", index.wrapping_sub(1)), ("Next", index + 1)] {
            if let Some(&neighbour) = ids.get(neighbour) {
                entry.set(key, neighbour);
            }
        }
        count += add_children(file, ids[index], &mut entry, &child.children, targets, pages);
        file.set_object(ids[index], entry);
    }
    if let (Some(&first), Some(&last)) = (ids.first(), ids.last()) {
        parent.set("First", first);
        parent.set("Last", last);
        parent.set("Count", count);
    }
    count
}

fn page_labels(pages: &[Page]) -> Vec<Object> {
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
