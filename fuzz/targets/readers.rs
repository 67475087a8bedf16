//! Every reader of files.
#![no_main]

use sjrp_tests::invariants::readers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    readers::any_bytes(bytes);
});
