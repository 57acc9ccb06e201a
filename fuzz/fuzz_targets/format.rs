#![no_main]

libfuzzer_sys::fuzz_target!(|data| stdrex_fuzz::format::check(data));
