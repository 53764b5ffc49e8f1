//! A page as a PNG picture.

use image::ImageEncoder;
use rustc_hash::FxHashMap;
use tiny_skia::{FillRule, LineCap, LineJoin, PathBuilder, Pixmap, Stroke, StrokeDash};

use crate::colour::Colour;
use crate::diagnostic::{Code, Diagnostic};
use crate::fonts::Fonts;
use crate::frame::{Item, Page, Paint, Point, Rect, Segment, Transform, point};
use crate::limits;
use crate::picture::Picture;

pub fn render(page: &Page, fonts: &Fonts, resolution: f32) -> Result<Vec<u8>, Diagnostic> {
    let failure = |cause: &str| {
        Diagnostic::error(
            Code::CannotWrite,
            format!("the picture could not be made: {cause}"),
            "lower print.resolution, or write a PDF",
        )
    };
    let zoom = Transform::new(resolution / 72.0, 0.0, 0.0);
    let (width, height) = ((page.width * zoom.scale).ceil() as u32, (page.height * zoom.scale).ceil() as u32);
    let canvas =
        (u64::from(width) * u64::from(height) <= limits::IMAGE_PIXELS).then(|| Pixmap::new(width, height)).flatten();
    let mut canvas = canvas.ok_or_else(|| failure("it would have too many pixels"))?;
    canvas.fill(tiny_skia::Color::WHITE);
    let page = page.unpacked();
    for (by, item) in page.items() {
        draw_graphic(&mut canvas, item, by.then(zoom));
    }
    let mut outlines = FxHashMap::default();
    for (by, item) in page.items() {
        if let Item::Glyph { at, size, face, id, colour, .. } = item
            && let Some(outline) = outlines.entry((*face, *id)).or_insert_with(|| fonts.face(*face).outline(*id))
        {
            let placed = matrix(Transform { scale: *size, shift: *at }.then(by).then(zoom));
            canvas.fill_path(outline, &ink(*colour), FillRule::Winding, placed, None);
        }
    }
    let pixels: Vec<u8> = canvas.data().chunks_exact(4).flat_map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
    let mut bytes = Vec::new();
    let encoder = image::codecs::png::PngEncoder::new(&mut bytes);
    encoder
        .write_image(&pixels, width, height, image::ExtendedColorType::Rgb8)
        .map_err(|error| failure(&error.to_string()))?;
    Ok(bytes)
}

fn matrix(by: Transform) -> tiny_skia::Transform {
    tiny_skia::Transform::from_row(by.scale, 0.0, 0.0, by.scale, by.shift.x, by.shift.y)
}

fn ink(Colour([red, green, blue]): Colour) -> tiny_skia::Paint<'static> {
    let mut paint = tiny_skia::Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

fn draw_graphic(canvas: &mut Pixmap, item: &Item, by: Transform) {
    let mut draw = |segments: &[Segment], colour: Colour, stroke: Option<Stroke>| {
        let mut builder = PathBuilder::new();
        for segment in segments {
            match *segment {
                Segment::Move(p) => builder.move_to(p.x, p.y),
                Segment::Line(p) => builder.line_to(p.x, p.y),
                Segment::Curve(a, b, c) => builder.cubic_to(a.x, a.y, b.x, b.y, c.x, c.y),
                Segment::Close => builder.close(),
            }
        }
        match (builder.finish(), stroke) {
            (Some(path), Some(stroke)) if stroke.width > 0.0 => {
                canvas.stroke_path(&path, &ink(colour), &stroke, matrix(by), None)
            }
            (Some(path), None) => canvas.fill_path(&path, &ink(colour), FillRule::Winding, matrix(by), None),
            _ => {}
        }
    };
    match item {
        Item::Line { from, to, width, colour } | Item::Pill { from, to, width, colour } => {
            let line_cap = if matches!(item, Item::Pill { .. }) { LineCap::Round } else { LineCap::Butt };
            draw(
                &[Segment::Move(*from), Segment::Line(*to)],
                *colour,
                Some(Stroke { width: *width, line_cap, ..Stroke::default() }),
            );
        }
        Item::Band { from, to, thickness, colour } => {
            let below = |p: &Point| Segment::Line(point(p.x, p.y + thickness));
            draw(&[Segment::Move(*from), Segment::Line(*to), below(to), below(from)], *colour, None);
        }
        Item::Path(path) => {
            let stroke = match path.paint {
                Paint::Fill => None,
                Paint::Stroke { width, dash } => {
                    let dash = StrokeDash::new(vec![dash, dash], 0.0);
                    Some(Stroke {
                        width,
                        dash,
                        line_cap: LineCap::Round,
                        line_join: LineJoin::Round,
                        ..Stroke::default()
                    })
                }
            };
            draw(&path.segments, path.colour, stroke);
        }
        Item::Image(image) => {
            draw_picture(canvas, &image.1, by.rect(image.0));
        }
        Item::Glyph { .. }
        | Item::Cluster { .. }
        | Item::Link(..)
        | Item::WebLink(_)
        | Item::Anchor(..)
        | Item::Open(_)
        | Item::Close
        | Item::Packed(_) => {}
    }
}

fn draw_picture(canvas: &mut Pixmap, picture: &Picture, area: Rect) -> Option<()> {
    let (width, height) = ((area.width.round() as u32).max(1), (area.height.round() as u32).max(1));
    let pixels = picture.decode().ok()?.resize_exact(width, height, image::imageops::FilterType::Triangle).into_rgba8();
    let mut source = Pixmap::new(width, height)?;
    for (target, pixel) in source.pixels_mut().iter_mut().zip(pixels.pixels()) {
        *target = tiny_skia::ColorU8::from_rgba(pixel[0], pixel[1], pixel[2], pixel[3]).premultiply();
    }
    let (x, y) = (area.x.round() as i32, area.y.round() as i32);
    canvas.draw_pixmap(
        x,
        y,
        source.as_ref(),
        &tiny_skia::PixmapPaint::default(),
        tiny_skia::Transform::identity(),
        None,
    );
    Some(())
}
