//! OpenSong's lyrics, within the XML that `openlyrics` covers.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    broadside::fuzzing::read("fuzz", &[b"<song><title>a</title><lyrics>", bytes, b"</lyrics></song>"].concat());
});
