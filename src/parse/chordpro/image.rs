//! `{image}` and `<img>`.

use std::sync::Arc;

use super::Reader;
use super::syntax::Attributes;
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::picture::Picture;
use crate::song::{CommentLook, Extent, Image, Inset, Item, Look, Prose, Text};
use crate::style::{Align, Role, Words, parse_length};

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

fn factor(scale: Option<Extent>) -> f32 {
    scale.map_or(1.0, |(Extent::Points(factor) | Extent::Share(factor))| factor)
}

fn stand_in(name: &str) -> Text {
    format!("Image not printed: {}", excerpt(name)).into()
}

impl Reader<'_> {
    fn picture(&mut self, name: &str) -> Option<Arc<Picture>> {
        let reach = self.context.reach;
        let unusable = |reason: String| {
            Diagnostic::error(
                Code::BadImage,
                format!("`{}` cannot be used: {reason}", excerpt(name)),
                "save it as a smaller PNG or JPEG",
            )
        };
        let picture = reach.resolve(name).and_then(|path| reach.files.picture(&path).map_err(unusable));
        picture
            .map_err(|refusal| {
                self.warn(
                    refusal.code,
                    format!("{}; a note stands in the image's place", refusal.message),
                    refusal.remedy,
                )
            })
            .ok()
    }

    /// Width, height and scale.
    fn extents(&mut self, attributes: &Attributes) -> [Option<Extent>; 3] {
        [("width", "w"), ("height", "h"), ("scale", "scale")].map(|(name, short)| {
            let value = attributes.get(name).or(attributes.get(short))?;
            extent(value).or_else(|| {
                self.warn(
                    Code::BadDirective,
                    format!("`{}` is no {name}; it is ignored", excerpt(value)),
                    "give a number or a percentage",
                );
                None
            })
        })
    }

    /// `<img>`. A percentage is of the image's own size.
    pub(super) fn inset(&mut self, attributes: &Attributes, look: Look) -> Text {
        const APPLIED: [&str; 8] = ["", "src", "id", "width", "w", "height", "h", "scale"];
        for (name, _) in attributes.0.iter().filter(|(name, _)| !APPLIED.contains(&name.as_str())) {
            self.warn(
                Code::NotDrawn,
                format!("`{}` in <img> is not applied", excerpt(name)),
                "it takes src, id, width, height and scale",
            );
        }
        let asset = || self.assets.get(attributes.get("id")?).cloned();
        let Some(name) = attributes.get("src").map(String::from).or_else(asset) else {
            self.warn(
                Code::BadMarkup,
                "this <img> names no image",
                "give src=\"FILE\"; {chord} on a line of its own shows a diagram",
            );
            return Text::default();
        };
        let Some(picture) = self.picture(&name) else { return stand_in(&name) };
        let [width, height, scale] = self.extents(attributes);
        let natural = picture.width as f32;
        let as_width = |extent: Option<Extent>, per_width: f32| match extent? {
            Extent::Points(points) => Some(points / per_width),
            Extent::Share(share) => Some(share * natural),
        };
        let wishes = [as_width(width, 1.0), as_width(height, picture.aspect())];
        let width = wishes.into_iter().flatten().reduce(f32::min).unwrap_or(natural) * factor(scale);
        Text::styled(Inset::SIGN, Look { inset: Some(Inset { picture, width }), ..look })
    }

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
        let Some(picture) = self.picture(&name) else {
            return self.push(Item::Comment(CommentLook::Boxed, stand_in(&name).into()));
        };
        if attributes.get("anchor").is_some_and(|anchor| anchor != "float") || attributes.get("spread").is_some() {
            self.warn(
                Code::NotDrawn,
                "`anchor` and `spread` are not applied; the image stands between the lines",
                "place it with align, width and scale",
            );
        }
        let [width, height, scale] = self.extents(attributes);
        if let Some(address) = attributes.get("href") {
            self.warn(
                Code::NotDrawn,
                format!("the image is no link to `{}`", excerpt(address)),
                "put <img> inside <span href=…>",
            );
        }
        let usual = if attributes.get("center") == Some("0") { Align::Left } else { Align::Centre };
        let align = attributes.get("align").and_then(Align::from_word).unwrap_or(usual);
        self.push(Item::Image(Image {
            place: self.place(),
            picture,
            width,
            height,
            scale: factor(scale),
            align,
            border: attributes
                .get("border")
                .and_then(parse_length)
                .unwrap_or(f32::from(attributes.has_flag("border")))
                .clamp(0.0, 20.0),
        }));
        if let Some(caption) = attributes.get("title").or(attributes.get("label")) {
            let caption = self.text(caption);
            self.push(Item::Prose(Prose::new(vec![caption], Role::CommentItalic, align)));
        }
    }
}
