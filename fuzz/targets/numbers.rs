//! Exact numbers against `BigRational`.
#![no_main]

use sjrp_tests::generate::Unstructured;
use sjrp_tests::invariants::numbers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    numbers::arithmetic(&mut Unstructured::new(bytes));
    numbers::decimals(&mut Unstructured::new(bytes));
});
