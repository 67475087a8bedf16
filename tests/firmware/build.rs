//! Gives the linker the memory map of the target's machine, and the runtime's and defmt's scripts.

use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (target, out) = (env::var("TARGET")?, PathBuf::from(env::var("OUT_DIR")?));
    let machine = match target.as_str() {
        "thumbv7em-none-eabihf" => "mps2-an386",
        "thumbv6m-none-eabi" => "microbit",
        "riscv32imac-unknown-none-elf" => "virt",
        _ => return Err(format!("there is no memory map for {target}; build with ./run").into()),
    };
    fs::copy(format!("memory/{machine}.x"), out.join("memory.x"))?;
    println!("cargo::rerun-if-changed=memory");
    println!("cargo::rustc-link-search={}", out.display());
    // cortex-m-rt's script includes the map, and riscv-rt's expects it to come first.
    if machine == "virt" {
        println!("cargo::rustc-link-arg=-Tmemory.x");
    }
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rustc-link-arg=-Tdefmt.x");
    // Folds functions whose code is identical.
    println!("cargo::rustc-link-arg=--icf=all");
    Ok(())
}
