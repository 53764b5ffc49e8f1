//! Where each song is in the PDF, as CSV for tablet readers.

use super::listing::Placement;
use crate::theory::chord::typed_signs;

/// A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text.
fn as_text(cell: &str) -> String {
    format!("{}{cell}", if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" })
}

pub fn to_csv(rows: &[Placement]) -> csv::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    writer.write_record(["title", "first_page", "last_page", "number", "key"])?;
    for row in rows {
        let key = typed_signs(row.key.as_deref().unwrap_or_default());
        writer.write_record([
            as_text(&row.title),
            row.first_page.to_string(),
            row.last_page.to_string(),
            as_text(row.number.as_deref().unwrap_or_default()),
            as_text(&key),
        ])?;
    }
    writer.flush()?;
    drop(writer);
    Ok(bytes)
}
