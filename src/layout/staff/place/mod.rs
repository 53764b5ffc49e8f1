//! The passes that decide how high things stand, one system at a time.

mod annotations;
mod arching;
mod articulations;
mod beams;
mod chords;
mod crossing;
mod dynamics;
mod endings;
mod graces;
mod headings;
mod ink;
mod joints;
mod lines;
mod lyrics;
mod marked;
mod notes;
mod ornaments;
mod rests;
mod slurs;
mod spans;
mod staff;
mod stems;
mod system;
mod ties;
mod tuplets;

pub use system::Placer;
