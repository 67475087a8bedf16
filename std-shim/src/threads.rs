//! The solver's jobs on several threads.

use std::num::NonZeroUsize;
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon_core::{ThreadPool, ThreadPoolBuilder};
use sjrp_core::work::{Serial, Workers};

/// [`Workers`] on a pool of threads. None is started until there are two jobs to share.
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
        let Some(pool) = (jobs.len() > 1).then(|| self.helpers()).flatten() else { return Serial.run(jobs) };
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
