#![no_main]

libfuzzer_sys::fuzz_target!(|data| stdrex_fuzz::sets::check(data));
