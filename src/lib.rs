//! Broadside turns ChordPro, OpenLyrics and ABC files, in any mix, into a PDF songbook.
//!
//! ```
//! let pdf = broadside::Job::new()
//!     .text("row.cho", "{title: Row Your Boat}\n[C]Row, row, row your boat")
//!     .text("scale.abc", "X:1\nT:Scale\nK:D\nDEFG ABcd|]")
//!     .style("gig")
//!     .set("arrange.transpose", "2")
//!     .pdf()?;
//!
//! assert_eq!((pdf.songs(), pdf.pages()), (2, 2));
//! assert!(pdf.bytes().starts_with(b"%PDF"));
//! # Ok::<(), broadside::Failure>(())
//! ```
//!
//! An editor can hold a whole book in memory, and show single pages:
//!
//! ```
//! let files = [("book.toml", "songs = ['row.cho']"), ("row.cho", "{title: Row}\n[C]Row your boat")];
//! let book = broadside::Job::in_memory(files).file("book.toml").typeset()?;
//!
//! let song = &book.songs()[0];
//! assert_eq!((song.title(), song.pages()), ("Row", 1..=1));
//! assert!(book.svg(1)?.contains(r#"data-role="chord" data-file="row.cho" data-line="2""#));
//! # Ok::<(), broadside::Failure>(())
//! ```
//!
//! The default feature `cli` builds the `broadside` command; a library does without it.

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// A few fields and helpers serve only the command.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod arrange;
mod book;
#[cfg(feature = "cli")]
mod cli;
mod colour;
mod compact;
mod diagnostic;
mod fonts;
mod frame;
#[cfg(any(fuzzing, test))]
#[doc(hidden)]
pub mod fuzzing;
mod guess;
mod layout;
mod limits;
mod output;
mod pages;
mod parse;
mod picture;
mod song;
mod source;
mod style;
mod theory;
mod transcript;
mod units;
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod web;
mod world;

pub use api::{Book, Cache, Failure, Job, Pdf, Song};
/// The `broadside` command. It is here only for the binary to call, and is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diagnostic::{Diagnostic, Severity};
