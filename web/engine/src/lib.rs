//! The library, as the page's worker calls it.

mod protocol;

use std::collections::BTreeMap;

use broadside::{Book, Cache, Job};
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
    pub fn typeset(&mut self, input: &str, edition: Option<String>) -> Result<String, String> {
        let job = Job::in_memory(self.files.clone()).file(input).keep_going(true);
        let result = edition.into_iter().fold(job, Job::edition).typeset_again(&mut self.cache, progress);
        let outcome = protocol::outcome(&result);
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
