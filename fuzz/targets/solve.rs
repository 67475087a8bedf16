//! The front door, end to end.
#![no_main]

use sjrp_tests::generate::{Dice, Unstructured};
use sjrp_tests::invariants::solving::{default_method, interrupted, long_search, theorem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut u = Unstructured::new(bytes);
    u.pick(&[default_method, interrupted, theorem, default_method, interrupted, theorem, long_search])(
        &mut u,
    );
});
