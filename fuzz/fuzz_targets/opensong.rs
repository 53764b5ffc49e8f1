#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    broadside_fuzz::typeset("fuzz", &[b"<song><title>a</title><lyrics>", bytes, b"</lyrics></song>"].concat())
});
