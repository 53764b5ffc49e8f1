//! Several pages on one sheet: booklets, 2-up and 4-up.

use crate::frame::{Page, Transform};
use crate::style::Style;

/// For each side of paper, the pages on it from left to right and downwards; `None` leaves a place blank.
fn arrangement(count: usize, sheet_starts: &[usize], style: &Style) -> Vec<Vec<Option<usize>>> {
    if style.print.booklet {
        let size = if style.print.signature > 0 { style.print.signature } else { count.next_multiple_of(4) };
        let gatherings = (0..count).step_by(size).map(|first| (first, (count - first).next_multiple_of(4).min(size)));
        let sides = gatherings.flat_map(|(first, size)| {
            (0..size / 2).map(move |side| {
                if side % 2 == 0 { [size - 1 - side, side] } else { [side, size - 1 - side] }.map(|page| first + page)
            })
        });
        return sides.map(|pair| pair.map(|page| (page < count).then_some(page)).into()).collect();
    }
    let pages: Vec<usize> = (0..count).collect();
    let runs = pages.chunk_by(|_, next| sheet_starts.binary_search(next).is_err());
    runs.flat_map(|run| run.chunks(style.print.per_sheet))
        .map(|side| side.iter().copied().map(Some).collect())
        .collect()
}

/// The sheets, and for each page the sheet it is on. A booklet's pages keep their size; the others shrink to the same paper.
pub fn impose(pages: Vec<Page>, sheet_starts: &[usize], style: &Style) -> (Vec<Page>, Vec<usize>) {
    let (width, height) = style.page_size();
    let (sheet, across, down) = match (style.print.booklet, style.print.per_sheet) {
        (true, _) => (style.booklet_sheet(), 2, 1),
        (false, 2) if width <= height => ((height, width), 2, 1),
        (false, 2) => ((height, width), 1, 2),
        (false, 4) => ((width, height), 2, 2),
        _ => return (0..pages.len()).zip(pages).map(|(index, page)| (page, index)).unzip(),
    };
    let cell = (sheet.0 / across as f32, sheet.1 / down as f32);
    let (scale, mut places) = ((cell.0 / width).min(cell.1 / height).min(1.0), vec![0; pages.len()]);
    let sheets = arrangement(pages.len(), sheet_starts, style).into_iter().enumerate().map(|(index, side)| {
        let mut parts = Vec::new();
        for (place, page) in side.into_iter().enumerate().filter_map(|(place, page)| Some((place, page?))) {
            let (x, y) = (((place % across) as f32 + 0.5) * cell.0, ((place / across) as f32 + 0.5) * cell.1);
            let outer = Transform::new(scale, x - scale * width / 2.0, y - scale * height / 2.0);
            parts.extend(pages[page].parts.iter().map(|(by, frame)| (by.then(outer), frame.clone())));
            places[page] = index;
        }
        Page { width: sheet.0, height: sheet.1, parts, label: None }
    });
    (sheets.collect(), places)
}
