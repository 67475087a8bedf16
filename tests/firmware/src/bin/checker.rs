//! The checker alone. Build it with `--no-default-features`.
#![no_std]
#![no_main]

use sjrp_firmware::{board, checker};

#[board::entry]
fn main() -> ! {
    board::run(checker::run)
}
