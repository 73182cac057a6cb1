#![doc = include_str!("../README.md")]

mod behind;
mod blocks;
mod joint;
mod listing;
mod progress;
mod queue;
mod words;

#[doc(hidden)]
pub use {
    behind::write_behind,
    blocks::{Repair, repair},
    listing::Style,
    progress::Progress,
    queue::{Pipeline, Tally},
};
