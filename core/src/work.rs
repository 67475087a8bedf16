//! Counting work and memory, so that long computations pause, resume and stop reproducibly.
//!
//! Long computations are `async` functions that await [`Meter::tick`]. The compiler turns each into a
//! resumable state machine; no executor, clock or thread is involved. [`finish`] runs one to its end.

use core::cell::Cell;
use core::fmt;
use core::future::{Future, poll_fn};
use core::pin::pin;
use core::task::{Context, Poll, Waker};

/// Counts the work done and the memory reserved by one computation.
///
/// A unit of work is about one pass of an inner loop on machine words. Counts depend on the input
/// alone, never on the platform.
#[derive(Debug)]
pub struct Meter {
    work: Cell<u64>,
    pause_at: Cell<u64>,
    halted: Cell<bool>,
    reserved: Cell<u64>,
    ceiling: u64,
}

impl Meter {
    /// A meter that never pauses and grants all memory.
    pub fn unlimited() -> Self {
        Self::with_ceiling(u64::MAX)
    }

    /// A meter that grants at most `bytes` of memory at a time.
    pub fn with_ceiling(bytes: u64) -> Self {
        Self {
            work: Cell::new(0),
            pause_at: Cell::new(u64::MAX),
            halted: Cell::new(false),
            reserved: Cell::new(0),
            ceiling: bytes,
        }
    }

    /// The work counted so far.
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    /// Makes [`tick`](Self::tick) suspend once the count reaches `work`.
    pub fn pause_at(&self, work: u64) {
        self.pause_at.set(work);
    }

    /// Makes every later [`tick`](Self::tick) suspend for good.
    #[cfg(feature = "solver")]
    pub(crate) fn halt(&self) {
        self.halted.set(true);
    }

    #[cfg(feature = "solver")]
    pub(crate) fn is_halted(&self) -> bool {
        self.halted.get()
    }

    /// Counts work without offering to pause.
    pub fn count(&self, units: usize) {
        self.work.set(self.work.get().saturating_add(units as u64).min(u64::MAX - 1));
    }

    /// Counts work, then suspends for as long as the caller's allowance is used up.
    pub fn tick(&self, units: usize) -> impl Future<Output = ()> + '_ {
        self.count(units);
        poll_fn(|_| {
            if self.work.get() < self.pause_at.get() && !self.halted.get() {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        })
    }

    /// The bytes that can still be reserved.
    pub fn available(&self) -> u64 {
        self.ceiling - self.reserved.get()
    }

    /// Reserves memory ahead of allocating it. Dropping the lease gives it back.
    pub fn reserve(&self, bytes: u64) -> Result<Lease<'_>, OutOfMemory> {
        let mut lease = Lease { meter: self, bytes: 0 };
        lease.resize(bytes)?;
        Ok(lease)
    }
}

/// Memory reserved from a [`Meter`].
#[derive(Debug)]
#[must_use = "the memory is given back when the lease is dropped"]
pub struct Lease<'m> {
    meter: &'m Meter,
    bytes: u64,
}

impl Lease<'_> {
    /// An empty lease from the same meter.
    pub(crate) fn nothing(&self) -> Self {
        Self { meter: self.meter, bytes: 0 }
    }

    /// Changes the reservation to `bytes` in all. On failure it stays as it was.
    pub fn resize(&mut self, bytes: u64) -> Result<(), OutOfMemory> {
        let needed = (self.meter.reserved.get() - self.bytes).saturating_add(bytes);
        if needed > self.meter.ceiling {
            return Err(OutOfMemory { needed, ceiling: self.meter.ceiling });
        }
        self.meter.reserved.set(needed);
        self.bytes = bytes;
        Ok(())
    }

    /// Reserves `bytes` more.
    pub fn grow(&mut self, bytes: u64) -> Result<(), OutOfMemory> {
        self.resize(self.bytes.saturating_add(bytes))
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        self.meter.reserved.set(self.meter.reserved.get() - self.bytes);
    }
}

/// The memory ceiling is too low for the next stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct OutOfMemory {
    /// Bytes that the refused request would have brought the total to.
    pub needed: u64,
    /// The ceiling in bytes.
    pub ceiling: u64,
}

impl fmt::Display for OutOfMemory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { needed, ceiling } = self;
        write!(f, "at least {needed} bytes are needed and the memory ceiling is {ceiling}; raise the ceiling")
    }
}

impl core::error::Error for OutOfMemory {}

/// Runs a computation to its end. Its [`Meter`] must not be set to pause.
pub fn finish<F: Future>(computation: F) -> F::Output {
    let mut computation = pin!(computation);
    loop {
        if let Poll::Ready(output) = computation.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}

/// Runs independent jobs, on several threads if it has them. Results never depend on how.
pub trait Workers {
    /// Calls every job exactly once, and returns when all have returned.
    fn run(&self, jobs: &mut [&mut (dyn FnMut() + Send)]);
}

/// [`Workers`] that run every job on the caller's thread.
#[derive(Clone, Copy, Debug, Default)]
pub struct Serial;

impl Workers for Serial {
    fn run(&self, jobs: &mut [&mut (dyn FnMut() + Send)]) {
        jobs.iter_mut().for_each(|job| job());
    }
}

/// Does `task` to each of `things`, as one job each.
#[cfg(feature = "solver")]
pub(crate) fn for_each<T: Send>(workers: &dyn Workers, things: &mut [T], task: &(dyn Fn(&mut T) + Sync)) {
    use alloc::vec::Vec;
    if let [only] = things {
        return task(only);
    }
    let mut jobs: Vec<_> = things.iter_mut().map(|thing| move || task(thing)).collect();
    workers.run(&mut jobs.iter_mut().map(|job| job as &mut (dyn FnMut() + Send)).collect::<Vec<_>>());
}
