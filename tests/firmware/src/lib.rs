//! A planning controller for a small warehouse.
//!
//! [`site`], [`planner`] and [`checker`] are the application. They reach the hardware only through
//! [`board`], so the host runs the same three files and expects the same log.
#![no_std]

extern crate alloc;

pub mod board;
pub mod checker;
#[cfg(feature = "solver")]
pub mod planner;
pub mod site;
