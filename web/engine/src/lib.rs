//! The library, as the page's worker calls it. Results are the JSON that `src/engine/protocol.ts` describes.

use std::collections::BTreeMap;

use broadside::{Book, Cache, Diagnostic, Failure, Job, Severity, Song};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

/// Setting a book again is mostly small allocations, at which the standard allocator is slow.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

#[wasm_bindgen(raw_module = "../src/engine/host.ts")]
extern "C" {
    fn progress(done: usize, total: usize);
    fn font(name: &str) -> Vec<u8>;
}

fn message(found: &Diagnostic) -> Value {
    let leaves_song_out = broadside::web::leaves_song_out(found);
    json!({
        "severity": if leaves_song_out { Severity::Error } else { found.severity() }.to_string(),
        "leavesSongOut": leaves_song_out,
        "code": found.code(),
        "file": found.file(),
        "line": found.line(),
        "span": found.span().map(|span| [span.start, span.end]),
        "text": found.message(),
        "remedy": found.remedy(),
    })
}

fn song(song: &Song) -> Value {
    json!({
        "title": song.title(),
        "number": song.number(),
        "key": song.key(),
        "page": song.pages().start(),
        "file": song.file(),
        "line": song.line(),
        "entry": song.entry(),
    })
}

fn outcome(result: &Result<Book, Failure>) -> String {
    let messages = result.as_ref().map_or_else(Failure::diagnostics, Book::diagnostics);
    let book = result
        .as_ref()
        .ok()
        .map(|book| json!({ "pages": book.pages(), "songs": book.songs().iter().map(song).collect::<Value>() }));
    json!({ "book": book, "messages": messages.iter().map(message).collect::<Value>() }).to_string()
}

#[wasm_bindgen]
pub fn decode(bytes: &[u8], encoding: &str, language: &str) -> String {
    broadside::web::text_of(bytes, encoding, language)
}

/// Files, and the last book that could be made of them.
#[wasm_bindgen]
#[derive(Default)]
pub struct Engine {
    files: BTreeMap<String, Vec<u8>>,
    cache: Cache,
    book: Option<Book>,
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Engine {
        broadside::web::supply_fonts(font);
        Engine::default()
    }

    /// Without content, the file is removed.
    pub fn put(&mut self, name: String, content: Option<Vec<u8>>) {
        match content {
            Some(content) => self.files.insert(name, content),
            None => self.files.remove(&name),
        };
    }

    /// `input` is a `book.toml` or a folder.
    pub fn typeset(&mut self, input: &str, edition: Option<String>) -> String {
        let job = Job::in_memory(self.files.clone()).file(input).keep_going(true);
        let result = edition.into_iter().fold(job, Job::edition).typeset_again(&mut self.cache, progress);
        let outcome = outcome(&result);
        self.book = result.ok().or(self.book.take());
        outcome
    }

    pub fn svg(&self, page: usize) -> Option<String> {
        broadside::web::for_screen(self.book.as_ref()?, page)
    }

    pub fn pdf(&self) -> Result<Vec<u8>, String> {
        let pdf = self.book.as_ref().ok_or("there is no book")?.pdf();
        pdf.map(|pdf| pdf.bytes().to_vec()).map_err(|failure| failure.to_string())
    }
}
