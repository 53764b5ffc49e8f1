//! The small parsers: OpenSong, both kinds of SongSelect, and SongBeamer.
#![no_main]

use broadside::fuzzing::read;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read("fuzz", &[b"<song><title>a</title><lyrics>", bytes, b"</lyrics></song>"].concat());
    read("fuzz.txt", &[bytes, b"\n\nCCLI Song # 1"].concat());
    read("fuzz.usr", bytes);
    read("fuzz.sng", bytes);
});
