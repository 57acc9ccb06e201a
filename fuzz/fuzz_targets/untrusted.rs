#![no_main]

#[global_allocator]
static ALLOCATOR: stdrex_fuzz::untrusted::Counting = stdrex_fuzz::untrusted::Counting;

libfuzzer_sys::fuzz_target!(|data: &[u8]| stdrex_fuzz::untrusted::check(data));
