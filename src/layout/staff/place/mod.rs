//! The passes that decide how high things stand, one system at a time.

mod annotations;
mod arching;
mod articulations;
mod beams;
mod chords;
mod crossing;
mod dynamics;
mod endings;
mod fingerings;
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
mod struck;
mod system;
mod tablature;
mod ties;
mod tuplets;

pub use system::Placer;
