//! The default method against brute force, and under every kind of limit.

use sjrp_core::{Outcome, Settings, SolveError, Stop, proof, solve};
use sjrp_tests::brute;
use sjrp_tests::generate::{Scope, seeded};

fn certified() -> Settings {
    let mut settings = Settings::default();
    settings.certificate = true;
    settings
}

fn assert_certified(instance: &sjrp_core::model::Instance, outcome: &Outcome, seed: u64) {
    let bytes = outcome.certificate.as_ref().unwrap().as_bytes().iter().copied();
    let verified =
        proof::verify(instance, bytes, u64::MAX).unwrap_or_else(|why| panic!("seed {seed}: {why}"));
    assert_eq!((verified.cost, verified.lower_bound), (outcome.plan.cost(), outcome.lower_bound.clone()));
}

#[test]
fn proves_the_optimum_that_brute_force_finds() {
    for seed in 0..400 {
        let case = seeded(seed, Scope::Any);
        let instance = case.instance();
        match (solve(&instance, &certified()), brute::optimum(&case)) {
            (Ok(outcome), Some(optimum)) => {
                assert_eq!(
                    (outcome.plan.cost(), &outcome.lower_bound),
                    (optimum.clone(), &optimum),
                    "seed {seed}"
                );
                assert_eq!(outcome.stop, Stop::Finished);
                assert_certified(&instance, &outcome, seed);
            }
            (Err(SolveError::Infeasible(_)), None) => {}
            (got, wanted) => panic!("seed {seed}: {got:?} where brute force has {wanted:?}"),
        }
    }
}
