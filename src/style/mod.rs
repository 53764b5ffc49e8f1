//! The typed stylesheet and its cascade.

mod cascade;
pub mod directives;
mod kinds;
#[cfg(test)]
mod reference;
mod roles;
mod settings;
mod shapes;
pub mod sheet;
pub mod template;
mod values;

pub use cascade::{Cascade, Change};
pub use kinds::parse_length;
pub use roles::Role;
pub use settings::Style;
pub use values::*;
