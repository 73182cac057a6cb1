//! Times the Rust call on the clean frames on which `timing.c` times the C call.

use std::hint::black_box;
use std::time::Instant;

use listdec_runtime::{Code, Radius, Result};

const ROUNDS: usize = 200;
const CALLS: u32 = 1000;

fn main() -> Result<()> {
    for (code, depth) in [("ccsds", 4), ("dvb", 1), ("qr:26,19", 1)] {
        let (frames, mut frame) = (code.parse::<Code>()?.frames(depth)?, Vec::new());
        let data = Vec::from_iter((0..frames.data_length()).map(|at| (7 * at) as u8));
        frames.protect(&data[..], &mut frame)?;
        let (mut repairer, mut best) = (frames.repairer(Radius::Auto)?.in_place(), f64::INFINITY);
        for _ in 0..ROUNDS {
            let start = Instant::now();
            for _ in 0..CALLS {
                black_box(repairer.repair(&mut frame, &[])?);
            }
            best = best.min((start.elapsed() * 1000 / CALLS).as_secs_f64() * 1e6);
        }
        println!("clean frame in Rust, {code} at depth {depth}: {best:.0} ns");
    }
    Ok(())
}
