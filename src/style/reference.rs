//! Makes the tables of `docs/stylesheets.md` from the settings table, and checks that the page is up to date.

use std::fmt::Write;

use super::directives::{ABC, CHORDPRO, CHORDPRO_TEXTS};
use super::sheet::{BUILT_IN, apply, assignments, default_style};
use super::{Role, Style};

const MARKER: &str = "<!-- Made from the settings table: UPDATE_DOCS=1 cargo test reference_page -->\n";

fn directives(key: &str) -> String {
    let chordpro = CHORDPRO.iter().filter(|row| row.1 == key).map(|row| format!("`{{{}}}`", row.0));
    let fonts = CHORDPRO_TEXTS.iter().filter(|row| row.1.name() == key).map(|row| format!("`{{{}font}}`", row.0));
    let sides = |target: &str| key == "page.paper" && matches!(target, "page.width" | "page.height");
    let abc = ABC.iter().filter(|row| row.1 == key || sides(row.1)).map(|row| format!("`%%{}`", row.0));
    chordpro.chain(fonts).chain(abc).collect::<Vec<_>>().join(" ")
}

fn tables() -> String {
    let defaults = assignments(BUILT_IN[0].1).unwrap();
    let default = |key: &str| defaults.iter().find(|setting| setting.key == key).map(|setting| setting.value.as_str());
    let code = |value: Option<&str>| {
        value.filter(|value| !value.is_empty()).map_or(String::new(), |value| format!("`{value}`"))
    };
    let mut page = String::from(
        "\n## Kinds of text\n\nEach has the keys `font`, `size` and `colour`. An empty cell follows the parent.\n\n",
    );
    page += "| table | for | parent | font | size | colour | directives |\n|---|---|---|---|---|---|---|\n";
    for &(role, name, parent, doc) in Role::ALL {
        let [font, size, colour] = ["font", "size", "colour"].map(|key| code(default(&format!("{name}.{key}"))));
        let parent = if parent == role { "" } else { parent.name() };
        writeln!(page, "| `{name}` | {doc} | {parent} | {font} | {size} | {colour} | {} |", directives(name)).unwrap();
    }
    let mut current = "";
    for (key, expected, doc) in Style::table() {
        let (section, name) = key.split_once('.').unwrap();
        if section != std::mem::replace(&mut current, section) {
            writeln!(
                page,
                "\n## [{section}]\n\n| key | default | takes | meaning | directives |\n|---|---|---|---|---|"
            )
            .unwrap();
        }
        assert!(default(key).is_some(), "styles/default.toml does not set {key}");
        writeln!(page, "| `{name}` | {} | {expected} | {doc} | {} |", code(default(key)), directives(key)).unwrap();
    }
    page
}

#[test]
fn the_reference_page_matches_the_settings_table() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/stylesheets.md");
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let (introduction, written) = page.split_once(MARKER).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, format!("{introduction}{MARKER}{}", tables())).unwrap();
    }
    assert!(written == tables(), "docs/stylesheets.md is out of date: run UPDATE_DOCS=1 cargo test reference_page");
}

#[test]
fn every_built_in_sheet_loads_and_leaves_room() {
    for (name, _) in BUILT_IN {
        let mut style = default_style();
        apply(&mut style, name, std::path::Path::new(""), &|_| unreachable!()).unwrap();
        style.check_room().unwrap();
        assert_eq!(style == default_style(), name == "default", "{name}");
    }
}
