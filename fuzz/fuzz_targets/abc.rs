//! One parser, and the arranging of what it gives.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    broadside::fuzzing::read("fuzz.abc", bytes);
});
