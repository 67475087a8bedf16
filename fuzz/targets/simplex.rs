//! The simplex against duality.
#![no_main]

use sjrp_tests::generate::Unstructured;
use sjrp_tests::invariants::simplex;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    simplex::any_program(&mut Unstructured::new(bytes));
});
