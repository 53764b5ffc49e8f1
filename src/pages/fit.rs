//! Lays a song out, trying other sizes, columns and places for its diagrams where that is asked for.

use std::sync::Arc;

use super::paginate::{Paginated, paginate};
use super::{Caption, Geometry, Piece};
use crate::diagnostic::{Report, Severity};
use crate::layout::{Billing, Join, Room, Sheet, lay_out};
use crate::song::{Break, Song};
use crate::style::{Cascade, DiagramPlace, Role, Sharing};

struct Attempt {
    sheet: Sheet,
    pages: Paginated,
    report: Report,
    room: Room,
}

impl Attempt {
    fn fits(&self) -> bool {
        self.pages.chunks.len() == 1
    }

    /// Larger type is better, but not at the price of many wrapped lines, more columns or divided verses.
    fn merit(&self) -> f32 {
        let wrapped = self.sheet.wrapped as f32 / self.sheet.line_widths.len().max(1) as f32;
        self.room.zoom
            * (1.0 - 0.45 * wrapped)
            * (1.0 - 0.05 * (self.room.columns - 1) as f32)
            * if self.pages.harm > 0.0 { 0.85 } else { 1.0 }
    }
}

struct Trial<'a> {
    song: &'a Song,
    billing: &'a Billing,
    cascade: &'a Cascade,
}

impl Trial<'_> {
    /// `on_one_page` overrules the song's page breaks.
    fn attempt(&self, room: Room, on_one_page: bool) -> Attempt {
        let (mut report, style) = (Report::new(&self.song.file), &self.cascade.style);
        let mut sheet = lay_out(self.song, self.billing, self.cascade, room, &mut report);
        let keeps = |kind: Break| {
            !on_one_page || kind == Break::Column && room.columns > 1 && room.columns == style.page.columns
        };
        sheet
            .body
            .iter_mut()
            .filter(|block| matches!(block.join, Join::Forced(kind) if !keeps(kind)))
            .for_each(|block| block.join = Join::Free);
        Attempt { pages: paginate(&sheet, true, room.height, false), sheet, report, room }
    }

    fn places(&self) -> Vec<DiagramPlace> {
        match self.cascade.style.diagrams.position {
            DiagramPlace::Auto if self.song.diagrams.is_empty() => vec![DiagramPlace::Bottom],
            DiagramPlace::Auto => vec![DiagramPlace::Bottom, DiagramPlace::Side],
            place => vec![place],
        }
    }

    /// Whether neither the song nor the user has said how many columns there are.
    fn may_add_columns(&self, room: Room) -> bool {
        let is_said = self.cascade.style.is_pinned("page.columns")
            || self.song.settings.iter().any(|change| change.key == "page.columns");
        room.columns == 1 && !is_said && !self.song.is_tune
    }

    /// At the stylesheet's size; with the diagrams moved, or in two columns, where that saves a page.
    fn as_it_comes(&self, room: Room) -> Attempt {
        let places = self.places();
        let first = self.attempt(Room { diagrams: places[0], ..room }, false);
        let [.., _, last] = &first.pages.chunks[..] else { return first };
        let is_sparse =
            last.blocks.iter().filter(|block| !block.sinks).map(|block| block.height).sum::<f32>() < 0.06 * room.height;
        let aside = places.get(1).filter(|_| is_sparse).map(|&diagrams| Room { diagrams, ..room });
        // Lines that would have to wrap, and breaks that the author placed, speak against columns.
        let half = self.cascade.style.column_width(room.width, 2);
        let wide = first.sheet.line_widths.iter().filter(|&&width| width > half).count();
        let is_narrow = wide * 12 <= first.sheet.line_widths.len()
            && first.pages.chunks.iter().skip(1).all(|chunk| chunk.starts.is_none());
        let spills = self.cascade.style.song.spill_to_columns && self.may_add_columns(room) && is_narrow;
        let in_columns = spills.then_some(Room { columns: 2, ..first.room });
        let mut others = aside.into_iter().chain(in_columns).map(|room| self.attempt(room, false));
        others
            .find(|other| other.pages.chunks.len() < first.pages.chunks.len() && other.pages.harm <= first.pages.harm)
            .unwrap_or(first)
    }

    fn on_one_page(&self, room: Room) -> Option<Attempt> {
        let style = &self.cascade.style;
        let size = style.size(Role::Lyrics) * style.song.scale;
        let (least, most) = (style.song.fit_least / size, style.song.fit_most.max(style.song.fit_least) / size);
        let is_free = self.may_add_columns(room);
        let mut best: Option<Attempt> = None;
        for (columns, diagrams) in (room.columns..=if is_free { style.song.fit_columns } else { room.columns })
            .flat_map(|columns| self.places().into_iter().map(move |place| (columns, place)))
        {
            // No size below the best merit so far can beat it.
            let (mut low, mut high) = (best.as_ref().map_or(least, |best| best.merit().max(least)), most);
            for round in 0..8 {
                let zoom = [low, high].get(round).copied().unwrap_or((low + high) / 2.0);
                let attempt = self.attempt(Room { columns, diagrams, zoom, ..room }, true);
                if attempt.fits() {
                    low = zoom
                } else {
                    high = zoom
                }
                if attempt.fits() && best.as_ref().is_none_or(|best| attempt.merit() > best.merit() * 1.002) {
                    best = Some(attempt);
                }
                if high - low < 0.012 * high {
                    break;
                }
            }
        }
        best
    }
}

/// Usually one piece; more where a preface needs a page of its own, or a tune may run over.
pub fn set_song(
    song: &Song,
    billing: &Billing,
    cascade: &Cascade,
    geometry: Geometry,
    caption: Caption,
    report: &mut Report,
) -> Vec<Piece> {
    let (style, trial) = (&cascade.style, Trial { song, billing, cascade });
    let columns = if geometry.columns > 1 { 1 } else { style.page.columns };
    let room = Room {
        width: geometry.column_width,
        height: geometry.height,
        columns,
        zoom: 1.0,
        diagrams: DiagramPlace::Bottom,
    };
    let natural = || trial.as_it_comes(room);
    let attempt = match style.song.fit {
        false => natural(),
        // A song of more than a few thousand lines fits no page at any size.
        true => (crate::song::weight(&song.items) < 200_000).then(|| trial.on_one_page(room)).flatten().unwrap_or_else(
            || {
                let message =
                    format!("the song does not fit one page even at {}pt, so it runs over", style.song.fit_least);
                report.add(Severity::Note, song.place, message, "lower song.fit_least, or use larger paper");
                natural()
            },
        ),
    };
    let Attempt { mut sheet, pages: Paginated { mut chunks, .. }, report: own, .. } = attempt;
    report.found.extend(own.found);

    let gap = if song.is_tune { style.tune.top_gap * style.song.scale } else { style.page.song_gap };
    let shares = style.page.share == Sharing::Always || style.page.share == Sharing::Tunes && song.is_tune;
    let piece = Piece {
        chunks: Vec::new(),
        shares: shares && !style.song.fit,
        fixed: !sheet.preface.is_empty(),
        closes_page: false,
        gap,
        flex: gap * style.page.flex,
        caption: Arc::new(caption),
    };
    let (mut pieces, mut with_preface) = (Vec::new(), true);
    if chunks.len() > 1 && !sheet.preface.is_empty() {
        let alone = paginate(&sheet, false, room.height, false).chunks;
        if alone.len() < chunks.len() {
            let preface = Sheet { heading: std::mem::take(&mut sheet.preface), columns: 1, ..Sheet::default() };
            let caption = Caption::of_matter(style, &piece.caption.section);
            pieces.push(Piece {
                chunks: paginate(&preface, false, room.height, false).chunks,
                caption,
                ..piece.clone()
            });
            (chunks, with_preface) = (alone, false);
        }
    }
    if style.page.repeat_chorus && chunks.len() > geometry.columns * (1 + usize::from(geometry.two_sided)) {
        chunks = paginate(&sheet, with_preface, room.height, true).chunks;
    }
    if song.is_tune && style.tune.split && piece.shares && columns == 1 {
        let blocks: Vec<_> =
            sheet.preface.into_iter().chain(sheet.heading).chain(sheet.body).chain(sheet.foot).collect();
        for (index, run) in blocks.chunk_by(|_, next| matches!(next.join, Join::Never | Join::Avoid)).enumerate() {
            let part = Sheet { heading: run.to_vec(), columns: 1, ..Sheet::default() };
            let (gap, flex) = if index == 0 { (piece.gap, piece.flex) } else { (run[0].gap, run[0].flex) };
            pieces.push(Piece {
                chunks: paginate(&part, false, room.height, false).chunks,
                gap,
                flex,
                fixed: true,
                ..piece.clone()
            });
        }
    } else {
        pieces.push(Piece { chunks, ..piece });
    }
    pieces.last_mut().into_iter().for_each(|last| last.closes_page = sheet.closes_page);
    pieces
}
