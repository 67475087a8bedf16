//! The host's stand-in for the firmware's board. It keeps the log and measures nothing.

use std::cell::RefCell;

use crate::site::Site;

thread_local! {
    pub static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static LINK: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// `defmt` prints the library's types as `Debug` does, so the two logs can be compared as text.
macro_rules! log {
    ($($argument:tt)*) => {{
        let line = format!($($argument)*);
        $crate::board::LOG.with_borrow_mut(|log| log.push(line))
    }};
}
pub(crate) use log;

/// Runs the application with `certificate` waiting on the link, and returns its log.
pub fn run(application: fn(&Site), site: &Site, certificate: &[u8]) -> Vec<String> {
    LINK.set(certificate.to_vec());
    application(site);
    LOG.take()
}

pub fn receive() -> impl Iterator<Item = u8> {
    LINK.take().into_iter()
}

pub fn feed_watchdog() {}

pub fn measure<T>(_name: &str, task: impl FnOnce() -> T) -> T {
    task()
}
