#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| stdrex_fuzz::agreement::check_streams(data));
