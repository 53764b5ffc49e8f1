//! Where something stands in its source.

/// A line and column, both counted from 1 and 0 where unknown. Columns count characters.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub line: u32,
    pub column: u32,
    /// In characters; 0 for the rest of the line.
    pub length: u32,
}

impl Place {
    pub fn line(line: u32) -> Place {
        Place { line, column: 1, length: 0 }
    }

    pub fn of_offset(text: &str, offset: usize) -> Place {
        let before = &text[..text.floor_char_boundary(offset)];
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        let line = before.matches('\n').count() as u32 + 1;
        Place { line, column: last_line.chars().count() as u32 + 1, length: 0 }
    }

    /// The same start, reaching over `text`.
    pub fn spanning(self, text: &str) -> Place {
        Place { length: text.chars().count() as u32, ..self }
    }
}
