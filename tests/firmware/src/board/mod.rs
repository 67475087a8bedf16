//! The emulated board: start-up, log, a link to the host, and a watchdog that takes measurements.
//!
//! This is the module to replace on real hardware.

mod counter;
mod memory;

use core::cell::Cell;
use core::iter;

#[cfg(target_arch = "arm")]
pub use cortex_m_rt::entry;
use critical_section::Mutex;
pub use defmt::println as log;
use defmt_semihosting as _;
#[cfg(target_arch = "riscv32")]
pub use riscv_rt::entry;
use semihosting::io::Read;
use semihosting::process::exit;

use crate::site::Site;

/// The instruction count at the last feed, and the longest stretch without one.
static WATCHDOG: Mutex<Cell<(u64, u64)>> = Mutex::new(Cell::new((0, 0)));

/// Runs the application on the site that the emulator's command line describes, then ends the emulator.
pub fn run(application: fn(&Site)) -> ! {
    let Some(site) = site() else {
        log!("expected the semihosting arguments ITEMS PERIODS SEED HEAP_BYTES");
        exit(2)
    };
    memory::start(site.heap);
    counter::start();
    application(&site);
    exit(0)
}

#[inline(never)]
fn site() -> Option<Site> {
    let arguments = semihosting::experimental::env::args::<64>().ok()?;
    let next = || (&arguments).next()?.ok()?.parse().ok();
    Some(Site { items: next()?, periods: next()?, seed: next()?, heap: next()? })
}

/// The bytes of the host's `certificate.bin`, as they would come from a serial port.
pub fn receive() -> impl Iterator<Item = u8> {
    let mut file = semihosting::fs::File::open(c"certificate.bin").ok();
    iter::from_fn(move || {
        let mut byte = [0];
        matches!(file.as_mut()?.read(&mut byte), Ok(1)).then_some(byte[0])
    })
}

/// Records the time since the last call, where a real board would reload its watchdog.
pub fn feed_watchdog() {
    let now = counter::instructions();
    critical_section::with(|section| {
        let (fed, longest) = WATCHDOG.borrow(section).get();
        WATCHDOG.borrow(section).set((now, longest.max(now - fed)));
    });
}

/// Runs a task, and logs the memory and instructions that it took.
pub fn measure<T>(name: &str, task: impl FnOnce() -> T) -> T {
    let start = start_measuring();
    let result = task();
    report(name, start);
    result
}

fn start_measuring() -> u64 {
    memory::clear_marks();
    let start = counter::instructions();
    critical_section::with(|section| WATCHDOG.borrow(section).set((start, 0)));
    start
}

fn report(name: &str, start: u64) {
    feed_watchdog();
    let (end, longest) = critical_section::with(|section| WATCHDOG.borrow(section).get());
    let (heap, stack) = (memory::heap_mark(), memory::stack_mark());
    log!(
        "measured {=str}: heap {} stack {} instructions {} step {}",
        name,
        heap,
        stack,
        end - start,
        longest
    );
}

/// A failed allocation ends here too. While `info` goes unused, the linker drops every panic's text.
#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    if cfg!(feature = "panic-messages") {
        log!("{}", defmt::Display2Format(info));
    } else {
        log!("panicked; the feature `panic-messages` says where");
    }
    exit(1)
}

#[cfg(target_arch = "arm")]
#[cortex_m_rt::exception]
unsafe fn HardFault(_: &cortex_m_rt::ExceptionFrame) -> ! {
    exit(3)
}
