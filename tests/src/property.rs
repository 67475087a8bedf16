//! Running an invariant as a seeded property test.

use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::generate::{Unstructured, bytes};

/// Holds `invariant` on `cases` inputs, the same on every run. A failure names the seed of its [`bytes`].
pub fn check(cases: u32, invariant: fn(&mut Unstructured<'_>)) {
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&any::<u64>().no_shrink(), |seed| {
        invariant(&mut Unstructured::new(&bytes(seed)));
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(_, seed)) = outcome {
        panic!("the invariant fails on seed {seed}");
    }
}
