//! The pool that runs the solver's jobs.

use std::sync::Barrier;

use sjrp::Threads;
use sjrp_core::work::Workers;

#[test]
fn every_job_runs_once_and_jobs_run_side_by_side() {
    let (threads, meeting) = (Threads::new(2.try_into().unwrap()), Barrier::new(2));
    let mut calls = [0; 6];
    for _ in 0..3 {
        let mut jobs = calls.each_mut().map(|count| {
            let meeting = &meeting;
            move || {
                // On one thread nobody would come to the meeting.
                meeting.wait();
                *count += 1;
            }
        });
        threads.run(&mut jobs.each_mut().map(|job| job as &mut (dyn FnMut() + Send)));
    }
    assert_eq!(calls, [3; 6]);
}
