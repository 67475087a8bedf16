//! The solver's jobs on several threads.

use std::num::NonZeroUsize;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rayon_core::{ThreadPool, ThreadPoolBuilder};
use sjrp_core::work::{Serial, Workers};

/// On a busy or virtual machine, waking a thread and waiting for it can take most of a millisecond.
const WORTH_SHARING: Duration = Duration::from_millis(2);

/// [`Workers`] on a pool of threads. None is started until there is work worth sharing.
#[derive(Debug, Default)]
pub struct Threads {
    count: Option<NonZeroUsize>,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Threads {
    /// More threads than this only get in each other's way.
    const MOST: usize = 64;

    /// At most `count` threads, the caller's included. `Threads::default()` has one for each core.
    pub fn new(count: NonZeroUsize) -> Self {
        Self { count: Some(count), pool: OnceLock::new() }
    }

    /// The threads besides the caller's. Where none can be started the caller does all the work.
    fn helpers(&self) -> Option<&ThreadPool> {
        let start = || {
            let count = self.count.or_else(|| std::thread::available_parallelism().ok())?;
            let helpers = NonZeroUsize::new(count.get().min(Self::MOST) - 1)?;
            ThreadPoolBuilder::new().num_threads(helpers.get()).build().ok()
        };
        self.pool.get_or_init(start).as_ref()
    }
}

impl Workers for Threads {
    fn run(&self, jobs: &mut [&mut (dyn FnMut() + Send)]) {
        // The jobs of one call are alike, so the first shows whether the rest are worth sharing.
        let Some((first, jobs)) = jobs.split_first_mut() else { return };
        let start = Instant::now();
        first();
        let long = jobs.len() > 1
            && start.elapsed().as_secs_f64() * jobs.len() as f64 >= WORTH_SHARING.as_secs_f64();
        let Some(pool) = long.then(|| self.helpers()).flatten() else { return Serial.run(jobs) };
        let helpers = pool.current_num_threads().min(jobs.len() - 1);
        let queue = Mutex::new(jobs.iter_mut());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = || std::iter::from_fn(next).for_each(|job| job());
        pool.in_place_scope(|scope| {
            (0..helpers).for_each(|_| scope.spawn(|_| drain()));
            drain();
        });
    }
}
