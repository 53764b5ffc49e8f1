//! Each input in `tests/pictures` looks like the PNG beside it: its real PDF, rendered and cropped to the ink.
//!
//! `UPDATE_PICTURES=1 cargo test pictures` writes the PNGs anew. A comment such as `% set staff.size=20pt` in an input
//! gives it a setting, and `% expect CODE` allows it a warning.

use std::path::{Path, PathBuf};

use broadside::Job;
use hayro::hayro_syntax::Pdf;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use image::{Rgb, RgbImage, imageops};
use rayon::prelude::*;

const PAPER: Rgb<u8> = Rgb([255; 3]);
const MARGIN: u32 = 4;
/// Processors round the edges of shapes a little differently; a shift of a tenth of a point shows through this.
const TOLERANCE: u8 = 24;

fn job_for(input: &Path) -> Job {
    let text = std::fs::read_to_string(input).unwrap();
    let mut job = Job::new().file(input).strict(!text.contains("% expect "));
    if input.extension().unwrap() != "toml" {
        job = job.set("page.paper", "120x90").set("page.margin", "5mm").set("footer.right", "");
    }
    for line in text.lines() {
        if let ["%" | "#" | "<!--", "set", setting, ..] = line.split(' ').collect::<Vec<_>>()[..] {
            let (key, value) = setting.split_once('=').unwrap();
            job = job.set(key, value);
        }
    }
    job
}

/// The pages side by side, at `scale` pixels to the point.
pub fn render(pdf: &[u8], scale: f32) -> RgbImage {
    let pdf = Pdf::new(pdf.to_vec()).unwrap();
    let settings = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
    // Cached glyphs snap to fractions of a pixel, and so jump at the least change.
    let exact = RenderSettings { glyph_caching: false, ..RenderSettings::default() };
    let cache = RenderCache::new();
    let mut pages = Vec::new();
    for page in pdf.pages().iter() {
        let pixmap = hayro::render(page, &cache, &Default::default(), &exact, &settings);
        let pixels = pixmap.data().iter().flat_map(|pixel| [pixel.r, pixel.g, pixel.b]).collect();
        pages.push(RgbImage::from_raw(pixmap.width().into(), pixmap.height().into(), pixels).unwrap());
    }
    if pages.len() == 1 {
        return pages.remove(0);
    }
    let step = pages[0].width() + 1;
    let mut row = RgbImage::from_pixel(step * pages.len() as u32 - 1, pages[0].height(), Rgb([160; 3]));
    for (index, page) in pages.iter().enumerate() {
        imageops::replace(&mut row, page, index as i64 * i64::from(step), 0);
    }
    row
}

fn crop_to_ink(picture: &RgbImage) -> RgbImage {
    let (mut left, mut top, mut right, mut bottom) = (u32::MAX, u32::MAX, 0, 0);
    for (y, row) in picture.chunks(3 * picture.width() as usize).enumerate() {
        if let Some(first) = row.iter().position(|&value| value < 255) {
            left = left.min(first as u32 / 3);
            right = right.max(row.iter().rposition(|&value| value < 255).unwrap() as u32 / 3);
            top = top.min(y as u32);
            bottom = y as u32;
        }
    }
    let (left, top) = (left.saturating_sub(MARGIN), top.saturating_sub(MARGIN));
    imageops::crop_imm(picture, left, top, right + MARGIN - left, bottom + MARGIN - top).to_image()
}

fn is_alike(expected: &RgbImage, found: &RgbImage) -> bool {
    expected.dimensions() == found.dimensions()
        && expected.iter().zip(found.iter()).all(|(a, b)| a.abs_diff(*b) <= TOLERANCE)
}

/// Ink that went is red, and ink that came is blue.
fn difference(expected: &RgbImage, found: &RgbImage) -> RgbImage {
    RgbImage::from_fn(expected.width().max(found.width()), expected.height().max(found.height()), |x, y| {
        let [before, after] = [expected, found].map(|picture| picture.get_pixel_checked(x, y).unwrap_or(&PAPER)[1]);
        Rgb([after, before.min(after), before])
    })
}

/// What is wrong with an input's picture, if anything.
fn compare(input: &Path) -> Option<String> {
    let pdf = match job_for(input).pdf() {
        Ok(pdf) => pdf,
        Err(failure) => return Some(failure.to_string()),
    };
    let scale = if input.extension().unwrap() == "toml" { 1.0 } else { 2.5 };
    let found = crop_to_ink(&render(pdf.bytes(), scale));
    let reference = input.with_extension("png");
    let expected = image::open(&reference).map_or(RgbImage::new(0, 0), |picture| picture.into_rgb8());
    if is_alike(&expected, &found) {
        return None;
    }
    if std::env::var_os("UPDATE_PICTURES").is_some() {
        save_small(&found, &reference);
        return None;
    }
    let shown = Path::new(env!("CARGO_TARGET_TMPDIR")).join(reference.file_name().unwrap());
    difference(&expected, &found).save(&shown).unwrap();
    Some(format!("{} looks different: see {}", input.display(), shown.display()))
}

fn save_small(picture: &RgbImage, path: &Path) {
    use image::codecs::png::{CompressionType, FilterType, PngEncoder};
    let file = std::fs::File::create(path).unwrap();
    let encoder = PngEncoder::new_with_quality(file, CompressionType::Best, FilterType::Adaptive);
    match picture.pixels().all(|Rgb([red, green, blue])| red == green && green == blue) {
        true => imageops::grayscale(picture).write_with_encoder(encoder).unwrap(),
        false => picture.write_with_encoder(encoder).unwrap(),
    }
}

#[test]
fn pages_look_like_their_pictures() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/pictures")).unwrap();
    let is_input = |path: &PathBuf| path.extension().is_some_and(|extension| extension != "png");
    let inputs: Vec<PathBuf> = folder.map(|entry| entry.unwrap().path()).filter(is_input).collect();
    let faults: Vec<String> = inputs.par_iter().filter_map(|input| compare(input)).collect();
    assert!(!inputs.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_staff_one_percent_larger_does_not_pass() {
    let picture = |size: &str| {
        let tune = crate::job("a.abc", "X:1\nK:C\n(GA) B-B|").set("page.paper", "80x60").set("staff.size", size);
        render(tune.pdf().unwrap().bytes(), 2.5)
    };
    assert!(!is_alike(&picture("18pt"), &picture("18.18pt")));
}
