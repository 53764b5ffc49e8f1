//! SongSelect's text, which is known by its last lines.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    broadside::fuzzing::read("fuzz.txt", &[bytes, b"\n\nCCLI Song # 1"].concat());
});
