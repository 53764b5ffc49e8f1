//! Music theory: pitches, keys, exact durations, chord names, instruments and their fingerings.

pub mod chord;
pub mod definition;
pub mod duration;
mod fingering;
pub mod instrument;
pub mod key;
pub mod notation;
pub mod pitch;
pub mod quality;
mod search;
mod shapes;
pub mod tab;
pub mod voicing;
