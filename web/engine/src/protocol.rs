//! The JSON that `src/engine/protocol.ts` describes.

use broadside::{Diagnostic, Failure, Severity};
use serde::Serialize;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Message<'a> {
    severity: String,
    leaves_song_out: bool,
    code: &'a str,
    file: Option<&'a str>,
    line: Option<u32>,
    span: Option<[u32; 2]>,
    text: &'a str,
    remedy: &'a str,
}

#[derive(Serialize)]
struct Song<'a> {
    title: &'a str,
    number: Option<&'a str>,
    key: Option<&'a str>,
    page: usize,
    file: &'a str,
    line: u32,
    entry: (usize, usize),
}

#[derive(Serialize)]
struct Book<'a> {
    pages: usize,
    songs: Vec<Song<'a>>,
}

#[derive(Serialize)]
struct Outcome<'a> {
    book: Option<Book<'a>>,
    messages: Vec<Message<'a>>,
}

fn message(found: &Diagnostic) -> Message<'_> {
    let leaves_song_out = broadside::web::leaves_song_out(found);
    Message {
        severity: if leaves_song_out { Severity::Error } else { found.severity() }.to_string(),
        leaves_song_out,
        code: found.code(),
        file: found.file(),
        line: found.line(),
        span: found.span().map(|span| [span.start, span.end]),
        text: found.message(),
        remedy: found.remedy(),
    }
}

fn song(song: &broadside::Song) -> Song<'_> {
    Song {
        title: song.title(),
        number: song.number(),
        key: song.key(),
        page: *song.pages().start(),
        file: song.file(),
        line: song.line(),
        entry: song.entry(),
    }
}

fn book(book: &broadside::Book) -> Book<'_> {
    Book { pages: book.pages(), songs: book.songs().iter().map(song).collect() }
}

pub fn outcome(result: &Result<broadside::Book, Failure>) -> Result<String, String> {
    let messages = result.as_ref().map_or_else(Failure::diagnostics, broadside::Book::diagnostics);
    let outcome = Outcome { book: result.as_ref().ok().map(book), messages: messages.iter().map(message).collect() };
    serde_json::to_string(&outcome).map_err(|error| error.to_string())
}
