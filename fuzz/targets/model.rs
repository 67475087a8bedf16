//! Ordering costs, the pricing oracle and netting against their definitions.
#![no_main]

use sjrp_tests::generate::Unstructured;
use sjrp_tests::invariants::{costs, plans};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    costs::forms(&mut Unstructured::new(bytes));
    costs::oracle(&mut Unstructured::new(bytes));
    plans::netting(&mut Unstructured::new(bytes));
});
