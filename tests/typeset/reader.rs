//! Reads a PDF back: its glyphs, lines, curves, images, links and bookmarks. `y` grows downwards.

use std::collections::HashMap;

use lopdf::{Dictionary, Document, Object, ObjectId};

#[derive(Debug, Clone)]
pub struct Glyph {
    pub code: char,
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub size: f32,
    pub font: String,
    pub colour: [u8; 3],
}

/// The box around a path.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
    pub curved: bool,
    pub filled: bool,
}

#[derive(Debug, Default)]
pub struct Page {
    pub width: f32,
    pub height: f32,
    pub glyphs: Vec<Glyph>,
    pub shapes: Vec<Shape>,
    /// Width and height.
    pub images: Vec<(f32, f32)>,
    /// Top, bottom and left of each link, and the index of the page it leads to.
    pub links: Vec<(f32, f32, f32, usize)>,
    /// Left and right of each link to the web, and its address.
    pub addresses: Vec<(f32, f32, String)>,
}

pub struct Printed {
    pub file: Document,
    pub pages: Vec<Page>,
    /// Depth, title and page index.
    pub bookmarks: Vec<(usize, String, usize)>,
}

type Font = (String, HashMap<u16, (char, f32)>);

fn number(object: &Object) -> f32 {
    object.as_float().unwrap()
}

fn font(file: &Document, font: &Dictionary) -> Font {
    let cmap = file
        .get_object(font.get(b"ToUnicode").unwrap().as_reference().unwrap())
        .unwrap()
        .as_stream()
        .unwrap()
        .decompressed_content()
        .unwrap();
    let widths = font.get(b"DescendantFonts").unwrap().as_array().unwrap()[0]
        .as_dict()
        .unwrap()
        .get(b"W")
        .unwrap()
        .as_array()
        .unwrap();
    let (first, widths, mut glyphs) = (number(&widths[0]) as u16, widths[1].as_array().unwrap(), HashMap::new());
    for line in String::from_utf8(cmap)
        .unwrap()
        .split("beginbfchar")
        .skip(1)
        .flat_map(|block| block.lines().filter(|line| line.starts_with('<')))
    {
        let hex: Vec<&str> = line.split(['<', '>']).collect();
        let units = (0..hex[3].len()).step_by(4).map(|at| u16::from_str_radix(&hex[3][at..at + 4], 16).unwrap());
        let id = u16::from_str_radix(hex[1], 16).unwrap();
        glyphs
            .insert(id, (char::decode_utf16(units).next().unwrap().unwrap(), number(&widths[usize::from(id - first)])));
    }
    (String::from_utf8_lossy(font.get(b"BaseFont").unwrap().as_name().unwrap()).into(), glyphs)
}

impl Printed {
    pub fn read(bytes: &[u8]) -> Printed {
        let file = Document::load_mem(bytes).unwrap();
        let ids: Vec<ObjectId> = file.page_iter().collect();
        let fonts = file
            .get_page_fonts(ids[0])
            .unwrap()
            .into_iter()
            .map(|(name, dictionary)| (name, font(&file, dictionary)))
            .collect();
        let pages = ids.iter().map(|&id| Page::read(&file, id, &fonts, &ids)).collect();
        let mut bookmarks = Vec::new();
        let mut open: Vec<_> = file
            .catalog()
            .unwrap()
            .get_deref(b"Outlines", &file)
            .and_then(|root| root.as_dict()?.get(b"First"))
            .map(|first| (0, first))
            .into_iter()
            .collect();
        while let Some((depth, entry)) = open.pop() {
            let entry = file.get_dictionary(entry.as_reference().unwrap()).unwrap();
            bookmarks.push((
                depth,
                lopdf::decode_text_string(entry.get(b"Title").unwrap()).unwrap(),
                target(entry.get(b"Dest").unwrap(), &ids),
            ));
            open.extend(entry.get(b"Next").map(|next| (depth, next)));
            open.extend(entry.get(b"First").map(|first| (depth + 1, first)));
        }
        Printed { file, pages, bookmarks }
    }

    pub fn page(&self) -> &Page {
        assert_eq!(self.pages.len(), 1);
        &self.pages[0]
    }

    pub fn text(&self) -> String {
        self.pages.iter().map(Page::text).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    pub fn page_of(&self, text: &str) -> usize {
        self.pages.iter().position(|page| page.has(text)).unwrap_or_else(|| panic!("`{text}` is not printed"))
    }
}

fn target(destination: &Object, pages: &[ObjectId]) -> usize {
    pages.iter().position(|&id| id == destination.as_array().unwrap()[0].as_reference().unwrap()).unwrap()
}

impl Page {
    fn read(file: &Document, id: ObjectId, fonts: &HashMap<Vec<u8>, Font>, ids: &[ObjectId]) -> Page {
        let dictionary = file.get_dictionary(id).unwrap();
        let area = dictionary.get(b"MediaBox").unwrap().as_array().unwrap();
        let mut page = Page { width: number(&area[2]), height: number(&area[3]), ..Page::default() };
        for link in dictionary
            .get(b"Annots")
            .and_then(Object::as_array)
            .into_iter()
            .flatten()
            .map(|link| link.as_dict().unwrap())
        {
            let (area, action) =
                (link.get(b"Rect").unwrap().as_array().unwrap(), link.get(b"A").unwrap().as_dict().unwrap());
            if let Ok(address) = action.get(b"URI") {
                page.addresses.push((number(&area[0]), number(&area[2]), lopdf::decode_text_string(address).unwrap()));
                continue;
            }
            page.links.push((
                page.height - number(&area[3]),
                page.height - number(&area[1]),
                number(&area[0]),
                target(action.get(b"D").unwrap(), ids),
            ));
        }
        let (mut line, mut font, mut size, mut colour, mut paths) =
            ((0.0, 0.0), None, 0.0, [0; 3], Vec::<Shape>::new());
        // The scale of the page's graphics state, and of each one saved within it.
        let mut scales = vec![1.0];
        for operation in file.get_and_decode_page_content(id).unwrap().operations {
            let scale = if operation.operator == "rg" { 1.0 } else { *scales.last().unwrap() };
            let values: Vec<f32> =
                operation.operands.iter().filter_map(|operand| Some(scale * operand.as_float().ok()?)).collect();
            match &*operation.operator {
                "m" | "re" => {
                    let (x, y, width, height) = (
                        values[0],
                        page.height - values[1],
                        values.get(2).unwrap_or(&0.0),
                        values.get(3).unwrap_or(&0.0),
                    );
                    paths.push(Shape {
                        left: x,
                        top: y - height,
                        right: x + width,
                        bottom: y,
                        curved: false,
                        filled: false,
                    });
                }
                "l" | "c" => values.chunks(2).for_each(|point| {
                    let (path, x, y) = (paths.last_mut().unwrap(), point[0], page.height - point[1]);
                    *path = Shape {
                        left: path.left.min(x),
                        top: path.top.min(y),
                        right: path.right.max(x),
                        bottom: path.bottom.max(y),
                        curved: path.curved || values.len() > 2,
                        filled: false,
                    };
                }),
                "f" | "S" => {
                    page.shapes.extend(paths.drain(..).map(|path| Shape { filled: operation.operator == "f", ..path }))
                }
                "q" => scales.push(scale),
                "Q" => _ = scales.pop(),
                "cm" if scales.len() == 2 => scales[1] = values[0],
                "cm" => page.images.push((values[0], values[3])),
                "BT" => colour = [0; 3],
                "rg" => colour = [0, 1, 2].map(|part| (values[part] * 255.0).round() as u8),
                "Tf" => (font, size) = (fonts.get(operation.operands[0].as_name().unwrap()), values[0]),
                "Td" => line = (line.0 + values[0], line.1 + values[1]),
                "TJ" => {
                    let (mut x, (name, glyphs)) = (line.0, font.unwrap());
                    for part in operation.operands[0].as_array().unwrap() {
                        x -= part.as_float().unwrap_or(0.0) * size / 1000.0;
                        for (code, width) in part
                            .as_str()
                            .unwrap_or_default()
                            .chunks(2)
                            .map(|id| glyphs[&u16::from_be_bytes([id[0], id[1]])])
                        {
                            page.glyphs.push(Glyph {
                                code,
                                x,
                                y: page.height - line.1,
                                width: width * size / 1000.0,
                                size,
                                font: name.clone(),
                                colour,
                            });
                            x += width * size / 1000.0;
                        }
                    }
                }
                _ => {}
            }
        }
        page
    }

    /// In the order drawn, with a space at each gap and a new line at each new baseline.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (index, glyph) in self.glyphs.iter().enumerate() {
            match index.checked_sub(1).map(|before| &self.glyphs[before]) {
                Some(before) if (glyph.y - before.y).abs() > 0.5 * glyph.size => text.push('\n'),
                Some(before) if glyph.x - before.x - before.width > 0.2 * glyph.size && before.code != ' ' => {
                    text.push(' ')
                }
                _ => {}
            }
            text.push(glyph.code);
        }
        text
    }

    pub fn has(&self, text: &str) -> bool {
        self.text().contains(text)
    }

    /// The glyphs of the first place where `text` is drawn.
    #[track_caller]
    pub fn find(&self, text: &str) -> &[Glyph] {
        let found = self
            .glyphs
            .windows(text.chars().count())
            .find(|glyphs| glyphs.iter().map(|glyph| glyph.code).eq(text.chars()));
        found.unwrap_or_else(|| panic!("`{text}` is not in:\n{}", self.text()))
    }

    #[track_caller]
    pub fn at(&self, text: &str) -> &Glyph {
        &self.find(text)[0]
    }

    #[track_caller]
    pub fn end_of(&self, text: &str) -> f32 {
        self.find(text).last().map(|last| last.x + last.width).unwrap()
    }

    pub fn symbols(&self, code: char) -> Vec<&Glyph> {
        self.glyphs.iter().filter(|glyph| glyph.code == code).collect()
    }

    pub fn staff_lines(&self) -> Vec<&Shape> {
        self.shapes
            .iter()
            .filter(|shape| shape.top == shape.bottom && shape.right - shape.left > 40.0 && !shape.filled)
            .collect()
    }

    /// The top and bottom line of each staff.
    pub fn staves(&self) -> Vec<(f32, f32)> {
        self.staff_lines().chunks_exact(5).map(|lines| (lines[4].top, lines[0].top)).collect()
    }

    /// Full-sized noteheads in reading order: each with its staff, and its half spaces above the bottom line.
    pub fn heads(&self) -> Vec<(usize, i32, &Glyph)> {
        let (staves, mut heads) = (self.staves(), Vec::new());
        for glyph in self.glyphs.iter().filter(|glyph| ('\u{e0a0}'..='\u{e0a4}').contains(&glyph.code)) {
            let (staff, (top, bottom)) = staves
                .iter()
                .enumerate()
                .min_by_key(|(_, staff)| (staff.0 + staff.1 - 2.0 * glyph.y).abs() as i32)
                .unwrap();
            heads.extend(
                (glyph.size > 0.9 * (bottom - top))
                    .then(|| (staff, ((bottom - glyph.y) / (bottom - top) * 8.0).round() as i32, glyph)),
            );
        }
        heads.sort_by(|a, b| (a.0, a.2.x, a.1).partial_cmp(&(b.0, b.2.x, b.1)).unwrap());
        heads
    }

    /// Ties and slurs.
    pub fn curves(&self) -> Vec<&Shape> {
        self.shapes.iter().filter(|shape| shape.curved && shape.filled).collect()
    }

    pub fn uprights(&self) -> Vec<&Shape> {
        self.shapes.iter().filter(|shape| shape.left == shape.right).collect()
    }
}
