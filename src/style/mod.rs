//! The typed stylesheet and its cascade.

mod booklet;
mod cascade;
pub mod directives;
mod font_names;
mod kinds;
mod lookup;
#[cfg(test)]
mod reference;
mod roles;
mod setting;
mod settings;
mod shapes;
pub mod sheet;
pub mod template;
mod values;

pub use cascade::{Cascade, Change, Edit};
pub use font_names::{font_file, font_list};
pub use kinds::{parse_length, parse_switch};
pub use roles::Role;
pub use setting::{Setting, TextSetting};
pub use settings::Style;
pub use values::*;
