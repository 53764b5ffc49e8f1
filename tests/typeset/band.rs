//! The set list, details in the contents, and a PDF for each song.

use crate::service::book;
use crate::*;

const SONGS: &str = "songs = [{ file = 'lamp.cho', transpose = 2, capo = 2, note = 'Slow start' }, { file = 'oil.abc', duration = '2:30' }]";

fn without_dots(text: String) -> String {
    text.replace('.', " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_set_list_is_one_page_in_large_type_with_the_running_time() {
    let (_folder, job) = book(&format!("set_list = 'only'\n{SONGS}"));
    let printed = print(job);
    assert_eq!(
        without_dots(printed.page().text()),
        "Set List Key Capo Tempo Time Total Lamp Slow start D 2 90 3:40 3:40 Oil G 2:30 6:10"
    );
    assert!(printed.page().at("Lamp").size > 18.0);
    let many = (0..45).map(|number| format!("{{t: Song {number}}}\n[G]la\n{{ns}}\n")).collect::<String>();
    let printed = print(sheet(&many).set("book.set_list", "true"));
    assert!(printed.pages[0].has("Song 44") && printed.pages[0].has("(G)") && printed.pages.len() == 46);
}

#[test]
fn the_contents_take_the_same_columns() {
    let (_folder, job) = book(&format!("title = 'B'\ncontents_columns = ['key', 'note', 'time']\n{SONGS}"));
    assert_eq!(
        without_dots(print(job).pages[1].text()),
        "Contents Key Time 1 Lamp Slow start D 3:40 1 2 Oil G 2:30 2 B ii"
    );
}

#[test]
fn each_song_can_have_a_pdf_of_its_own() {
    let (folder, _) = book(
        "style = 'hymnal'\n[[section]]\ntitle = 'Part'\nsongs = [{ file = 'lamp.cho', title = '../Lamp: 1' }, 'oil.abc']",
    );
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_broadside"));
    assert!(command.current_dir(&folder).args(["book.toml", "-q", "--per-song", "songs"]).status().unwrap().success());
    let text = |name: &str| Printed::read(&std::fs::read(folder.path().join("songs").join(name)).unwrap()).text();
    assert!(text("01 Lamp 1.pdf").contains("Light the lamp") && !text("01 Lamp 1.pdf").contains("Oil"));
    assert!(text("02 Oil.pdf").contains("Bo Reed") && !text("02 Oil.pdf").contains("Lamp"));
}

#[test]
fn a_duration_counts_as_printed_where_there_is_a_set_list() {
    let song = job("a.cho", "{t: A}\n{duration: 2:40}\n[C]la");
    assert!(checked(song.clone())[0].contains("duration") && checked(song.set("book.set_list", "true")).is_empty());
}
