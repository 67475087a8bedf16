//! Water-filling and selection.
#![no_main]

use sjrp_tests::generate::Unstructured;
use sjrp_tests::invariants::layers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    layers::arbitrary_blocks(&mut Unstructured::new(bytes));
});
