//! The host's side of the firmware test: `sjrp-firmware-host CHIP QEMU FOLDER_OF_IMAGES`.

extern crate alloc;

mod board;
#[path = "../../src/checker.rs"]
mod checker;
mod emulator;
#[path = "../../src/planner.rs"]
mod planner;
#[path = "../../src/site.rs"]
mod site;
mod trials;

use std::path::Path;

use anyhow::{Result, bail};

use emulator::Image;
use trials::Trials;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [chip, qemu, folder] = &arguments[..] else {
        bail!("expected CHIP QEMU FOLDER; use tests/firmware/run")
    };
    let (planner, checker) = (Path::new(folder).join("planner"), Path::new(folder).join("checker"));
    match chip.as_str() {
        "m4" => {
            let image = Image::open(&planner, &[qemu, "-machine", "mps2-an386"], planner::run)?;
            Trials::new("Cortex-M4", image).planner(Some(&trials::CORTEX_M4))
        }
        "m0" => {
            let image = Image::open(&checker, &[qemu, "-machine", "microbit"], checker::run)?;
            Trials::new("Cortex-M0", image).checker()
        }
        "riscv" => {
            let image = Image::open(&planner, &[qemu, "-machine", "virt", "-bios", "none"], planner::run)?;
            Trials::new("RISC-V", image).planner(None)
        }
        _ => bail!("unknown chip '{chip}'; choose from m4, m0 and riscv"),
    }
}
