//! The tags that come along when a page is copied from a chord site.

use std::borrow::Cow;

/// Without `[tab]` and `[ch]`. A tagged chord among words keeps a pair of brackets; on a row it needs none.
pub fn untag(text: &str) -> Cow<'_, str> {
    if !text.contains("[/ch]") && !text.contains("[/tab]") {
        return text.into();
    }
    let untag_line = |line: &str| {
        let line = line.replace("[tab]", "").replace("[/tab]", "");
        let bare = line.replace("[ch]", "").replace("[/ch]", "");
        match crate::guess::chord_row(bare.trim_end(), crate::theory::notation::Notation::German) {
            Some(_) => bare,
            None => line.replace("[ch]", "[").replace("[/ch]", "]"),
        }
    };
    text.split_inclusive('\n').map(untag_line).collect::<String>().into()
}
