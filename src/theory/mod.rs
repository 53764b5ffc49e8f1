//! Music theory: pitches, keys, exact durations, chord names, instruments and their fingerings.

pub mod chord;
pub mod duration;
pub mod instrument;
pub mod key;
pub mod notation;
pub mod pitch;
pub mod quality;
mod shapes;
pub mod voicing;
