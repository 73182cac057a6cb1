//! Tests of the facade through its public interface.

mod alignment;
mod checksums;
mod codes;
mod common;
mod cyclic;
mod descriptions;
mod fixtures;
mod flash;
mod frames;
mod guided;
mod identify;
mod joint;
mod known_lists;
mod layouts;
mod link;
mod markers;
mod mceliece;
mod named_layouts;
mod narrow;
mod peers;
mod pitfalls;
#[cfg(feature = "plot")]
mod plot;
mod shortened;
#[cfg(feature = "simulate")]
mod simulate;
#[cfg(feature = "simulate")]
mod simulate_link;
mod soft;
mod text;
mod trust;
#[cfg(feature = "prime256")]
mod wide;
