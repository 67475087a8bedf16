//! Solver and checker together.
#![no_std]
#![no_main]

use sjrp_firmware::{board, planner};

#[board::entry]
fn main() -> ! {
    board::run(planner::run)
}
