//! Counting instructions. Under QEMU's `-icount` the machine's clocks advance with them alone.

pub use chip::{instructions, start};

#[cfg(target_arch = "riscv32")]
mod chip {
    pub fn start() {}

    pub fn instructions() -> u64 {
        riscv::register::minstret::read64()
    }
}

#[cfg(target_arch = "arm")]
mod chip {
    use core::sync::atomic::{AtomicU32, Ordering::SeqCst};

    use cortex_m::peripheral::SYST;
    use cortex_m::peripheral::syst::SystClkSource;

    /// SysTick counts down through this many values.
    const PERIOD: u32 = 1 << 24;
    /// The instructions of the loop against which the ticks are calibrated.
    const YARDSTICK: u32 = 2_000_000;

    static WRAPS: AtomicU32 = AtomicU32::new(0);
    static TICKS_PER_YARDSTICK: AtomicU32 = AtomicU32::new(0);

    #[cortex_m_rt::exception]
    fn SysTick() {
        WRAPS.store(WRAPS.load(SeqCst) + 1, SeqCst);
    }

    pub fn start() {
        let mut timer = cortex_m::Peripherals::take().expect("the counter is started once").SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(PERIOD - 1);
        timer.clear_current();
        timer.enable_interrupt();
        timer.enable_counter();
        let before = ticks();
        // SAFETY: the loop only counts a register down.
        unsafe { core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) YARDSTICK / 2 => _) }
        TICKS_PER_YARDSTICK.store((ticks() - before) as u32, SeqCst);
    }

    fn ticks() -> u64 {
        loop {
            // The interrupt comes as the count reaches 0, so 0 is the first value of a period.
            let (wraps, within) = (WRAPS.load(SeqCst), (PERIOD - SYST::get_current()) % PERIOD);
            if wraps == WRAPS.load(SeqCst) {
                return u64::from(wraps) * u64::from(PERIOD) + u64::from(within);
            }
        }
    }

    pub fn instructions() -> u64 {
        ticks() * u64::from(YARDSTICK) / u64::from(TICKS_PER_YARDSTICK.load(SeqCst))
    }
}
