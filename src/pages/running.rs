//! Running heads and feet, and the margins of left and right pages.

use super::matter::Setter;
use super::{Caption, UNPRINTABLE};
use crate::diagnostic::Place;
use crate::frame::{Content, Frame, Page, PageLabel, Pt, Transform};
use crate::layout::Flow;
use crate::layout::text::CAP_HEIGHT;
use crate::style::template::fill;
use crate::style::{Cascade, Role, Style};

/// What a running head can name beside a song's metadata.
pub const RUNNING_NAMES: [&str; 8] = ["page", "even", "odd", "title", "number", "section", "book", "file"];

fn is_left_hand(style: &Style, page: usize) -> bool {
    style.two_sided() && page % 2 == 1
}

pub fn left_edge(style: &Style, page: usize) -> Pt {
    match (style.two_sided(), is_left_hand(style, page)) {
        (_, true) => style.page.margin_right,
        (true, false) => style.page.margin_left + style.page.gutter,
        (false, false) => style.page.margin_left,
    }
}

fn printed(label: PageLabel) -> String {
    const NUMERALS: [(usize, &str); 13] = [
        (1000, "m"),
        (900, "cm"),
        (500, "d"),
        (400, "cd"),
        (100, "c"),
        (90, "xc"),
        (50, "l"),
        (40, "xl"),
        (10, "x"),
        (9, "ix"),
        (5, "v"),
        (4, "iv"),
        (1, "i"),
    ];
    if !label.roman {
        return label.number.to_string();
    }
    let (mut rest, mut roman) = (label.number, String::new());
    for (value, numeral) in NUMERALS {
        roman += &numeral.repeat(rest / value);
        rest %= value;
    }
    roman
}

/// `label` is `None` for a single sheet, which needs no number.
pub fn add(page: &mut Page, label: Option<PageLabel>, caption: &Caption, setter: &mut Setter) {
    let Setter { setup, geometry, style: ref book, .. } = *setter;
    let style = &caption.style;
    let index = label.map_or(0, |label| label.number - 1);
    let number = label.map(printed).unwrap_or_default();
    let on_side = |even: bool| if (index % 2 == 1) == even { number.as_str() } else { "" };
    let value = |name: &str| match name {
        "page" => Some(number.as_str()),
        "even" => Some(on_side(true)),
        "odd" => Some(on_side(false)),
        "title" => Some(&*caption.title),
        "number" => Some(&*caption.number),
        "section" => Some(&*caption.section),
        "book" => Some(&*book.book.title),
        "file" => Some(&*caption.file),
        _ if caption.song.is_none() => Some(""),
        _ => caption.fields.iter().find(|field| field.0 == name).map(|field| field.1.as_str()),
    };
    let head = (geometry.top - style.header.gap).max(UNPRINTABLE + CAP_HEIGHT * style.size(Role::Header));
    let foot = (geometry.top + geometry.height + style.footer.gap + CAP_HEIGHT * style.size(Role::Footer))
        .min(page.height - UNPRINTABLE);
    let rows = [
        ([&style.header.left, &style.header.centre, &style.header.right], Role::Header, head),
        ([&style.footer.left, &style.footer.centre, &style.footer.right], Role::Footer, foot),
    ];

    let flow = Flow::new(setup, Cascade::new(style.clone()), geometry.width, geometry.height, 1.0, setter.report);
    let mut frame = Frame::default();
    for (mut templates, role, baseline) in rows {
        if is_left_hand(book, index) {
            templates.reverse();
        }
        let texts = templates.map(|template| flow.pen().plain(&fill(template, value), role));
        let [left, centre, right] = [0, 1, 2].map(|side| texts[side].width());
        let needed = if centre > 0.0 { centre + 2.0 * left.max(right) } else { left + right } + 2.0 * style.size(role);
        for (side, text) in texts.into_iter().enumerate() {
            let most = text.width() * (geometry.width / needed).min(1.0);
            let first = frame.items.len();
            text.within(most).draw(&mut frame, (geometry.width - most) * side as f32 / 2.0, baseline);
            frame.enclose(first, flow.pen().group(Content::Text(role), Place::default()));
        }
    }
    flow.finish();
    page.parts.push((Transform::shift(left_edge(book, index), 0.0), frame.into()));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn front_pages_have_roman_numbers() {
        let roman = |number| printed(PageLabel { roman: true, number });
        assert_eq!([roman(4), roman(9), roman(14), roman(48)], ["iv", "ix", "xiv", "xlviii"]);
    }
}
