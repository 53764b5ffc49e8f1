//! A SongBeamer file.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    broadside::fuzzing::read("fuzz.sng", bytes);
});
