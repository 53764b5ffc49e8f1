//! The paper that a booklet is folded from.

use super::settings::Style;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::units::Pt;

const MM: Pt = 72.0 / 25.4;
/// Sheets by name, long side first. The first two are what an office printer takes.
const SHEETS: [(&str, Pt, Pt); 5] = [
    ("A4", 297.0 * MM, 210.0 * MM),
    ("letter", 792.0, 612.0),
    ("legal", 1008.0, 612.0),
    ("A3", 420.0 * MM, 297.0 * MM),
    ("tabloid", 1224.0, 792.0),
];
const OFFICE_SHEETS: usize = 2;
/// Two pages of A5 are a millimetre less than A4.
const NEAR: Pt = 2.0 * MM;
/// The regions of a language code that use letter paper.
const LETTER_REGIONS: [&str; 7] = ["us", "ca", "mx", "ph", "cl", "co", "ve"];

impl Style {
    /// Unless a paper was chosen, a booklet's pages are half of an office printer's sheet.
    pub fn choose_booklet_paper(&mut self) -> Result<(), Diagnostic> {
        if !self.print.booklet || self.has_chosen_paper {
            return Ok(());
        }
        let language = self.book.language.to_lowercase();
        let uses_letter = language.split(['-', '_']).skip(1).any(|region| LETTER_REGIONS.contains(&region));
        self.pin("page.paper", if uses_letter { "half-letter" } else { "a5" })
    }

    fn named_sheet(&self) -> Option<usize> {
        let (width, height) = self.page_size();
        SHEETS.iter().position(|sheet| (sheet.1 - 2.0 * width).abs() < NEAR && (sheet.2 - height).abs() < NEAR)
    }

    /// Width and height of a sheet with two pages side by side.
    pub fn booklet_sheet(&self) -> (Pt, Pt) {
        let (width, height) = self.page_size();
        self.named_sheet().map_or((2.0 * width, height), |index| (SHEETS[index].1, SHEETS[index].2))
    }

    pub fn booklet_note(&self) -> Diagnostic {
        let (width, height) = self.booklet_sheet();
        let name = self
            .named_sheet()
            .map_or(format!("{:.0} by {:.0} mm", width / MM, height / MM), |index| SHEETS[index].0.into());
        let remedy = match self.named_sheet() {
            Some(0) => "print on both sides, turning on the short edge; --paper half-letter gives letter sheets",
            Some(index) if index < OFFICE_SHEETS => "print on both sides, turning on the short edge",
            _ => "the paper is the size of one page: --paper a5 gives A4 sheets, and --paper half-letter gives letter",
        };
        Diagnostic::new(Severity::Note, Code::BookletPaper, format!("the booklet is on {name} sheets"), remedy)
    }
}
