//! `{image}`.

use super::Reader;
use super::syntax::Attributes;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::song::{CommentLook, Extent, Image, Item, Text};
use crate::style::{Align, Words, parse_length};

fn extent(value: &str) -> Option<Extent> {
    match value.strip_suffix('%') {
        Some(percent) => percent
            .parse::<f32>()
            .ok()
            .filter(|percent| (0.1..=1e4).contains(percent))
            .map(|percent| Extent::Share(percent / 100.0)),
        None => parse_length(value).filter(|points| (0.01..=1e4).contains(points)).map(Extent::Points),
    }
}

impl Reader<'_> {
    pub(super) fn image(&mut self, attributes: &Attributes, argument: &str) {
        // A name with spaces is often written without quotes.
        let bare =
            if attributes.has_names() || argument.contains(['"', '\'']) { attributes.get("") } else { Some(argument) };
        let source = attributes.get("src").or(bare.filter(|name| !matches!(*name, "center" | "border")));
        let name = match (source, attributes.get("id")) {
            (Some(source), Some(id)) if attributes.0.len() == 2 => {
                return drop(self.assets.insert(id.into(), source.into()));
            }
            (Some(source), _) => source.to_owned(),
            (None, id) => id.and_then(|id| self.assets.get(id)).cloned().unwrap_or_default(),
        };
        let reach = self.context.reach;
        let unusable = |reason: String| {
            Diagnostic::error(
                format!("`{}` cannot be used: {reason}", excerpt(&name)),
                "save it as a smaller PNG or JPEG",
            )
        };
        let picture = match reach.resolve(&name).and_then(|path| reach.files.picture(&path).map_err(unusable)) {
            Ok(picture) => picture,
            Err(refusal) => {
                self.warn(format!("{}; a note stands in the image's place", refusal.message), refusal.remedy);
                return self.push(Item::Comment(
                    CommentLook::Boxed,
                    Text::from(format!("Image not printed: {}", excerpt(&name))).into(),
                ));
            }
        };
        if attributes.get("anchor").is_some_and(|anchor| anchor != "float") || attributes.get("spread").is_some() {
            self.warn(
                "`anchor` and `spread` are not applied; the image stands between the lines",
                "place it with align, width and scale",
            );
        }
        let [width, height, scale] = ["width", "height", "scale"].map(|name| {
            let value = attributes.get(name)?;
            extent(value).or_else(|| {
                self.warn(format!("`{}` is no {name}; it is ignored", excerpt(value)), "give a number or a percentage");
                None
            })
        });
        let flush_left = attributes.get("center") == Some("0");
        self.push(Item::Image(Image {
            picture,
            width,
            height,
            scale: scale.map_or(1.0, |(Extent::Points(factor) | Extent::Share(factor))| factor),
            align: attributes.get("align").and_then(Align::from_word).unwrap_or(if flush_left {
                Align::Left
            } else {
                Align::Centre
            }),
            border: attributes
                .get("border")
                .and_then(parse_length)
                .unwrap_or(f32::from(attributes.has_flag("border")))
                .clamp(0.0, 20.0),
        }));
    }
}
