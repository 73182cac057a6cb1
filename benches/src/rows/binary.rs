//! Classical decoding of binary codes, beside Linux's BCH library and Classic McEliece.

use anyhow::{Result, ensure};
use listdec_runtime::{Code, DecoderOptions, Radius};
use rand::RngExt;

use super::{Row, Target, Work};
use crate::native::{Decapsulation, LinuxBch};
use crate::words::{goppa_word, in_turn, seeded};

const TABLE: &str = "Binary codes";
const SECTORS: usize = 4096;

/// The bytes of a sector, and m and t of its code.
type Sector = (usize, usize, usize);

fn code((bytes, m, t): Sector) -> Result<Code> {
    Ok(format!("bch:{},{},m={m}", 8 * bytes + m * t, 8 * bytes).parse()?)
}

/// Some data, and its sectors with so many wrong bits each.
fn dump(sector: Sector, errors: usize) -> Result<(Vec<u8>, Vec<u8>)> {
    let (frames, mut rng, mut dump) = (code(sector)?.frames(1)?, seeded(), Vec::new());
    let data = Vec::from_iter((0..SECTORS * sector.0).map(|_| rng.random::<u8>()));
    frames.protect(&data[..], &mut dump)?;
    for block in dump.chunks_mut(frames.frame_length()) {
        let mut wrong = std::collections::BTreeSet::new();
        while wrong.len() < errors {
            wrong.insert(rng.random_range(0..8 * block.len()));
        }
        wrong.iter().for_each(|bit| block[bit / 8] ^= 1 << (bit % 8));
    }
    Ok((data, dump))
}

/// Times `repair` from the dump to its data, after checking what it gives.
fn checked(
    (data, dump): (Vec<u8>, Vec<u8>),
    mut repair: impl FnMut(&[u8], &mut Vec<u8>) -> Result<()> + Send + 'static,
) -> Result<Work> {
    let mut output = Vec::new();
    repair(&dump, &mut output)?;
    ensure!(output == data, "the data did not come back");
    let work = in_turn(vec![dump], move |dump| {
        output.clear();
        repair(dump, &mut output)
    });
    Ok(work.per(SECTORS))
}

fn ours(sector: Sector, errors: usize) -> Result<Work> {
    let repairer = code(sector)?.frames(1)?.repairer(Radius::Unique)?;
    checked(dump(sector, errors)?, move |dump, output| {
        Ok(repairer.repair(dump, output).map(drop)?)
    })
}

fn linux(sector @ (bytes, m, t): Sector, errors: usize) -> Result<Work> {
    let mut bch = LinuxBch::load(m, t, code(sector)?.field().modulus().expect("it is binary"))?;
    checked(dump(sector, errors)?, move |dump, output| {
        for block in dump.chunks(bytes + m * t / 8) {
            let start = output.len();
            output.extend_from_slice(&block[..bytes]);
            bch.correct(&mut output[start..], &block[bytes..])?;
        }
        Ok(())
    })
}

pub(super) fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for sector @ (bytes, _, t) in [(512, 13, 8), (1024, 14, 40)] {
        for errors in [0, 2, t] {
            let name = format!("BCH on {bytes} bytes, t = {t}, {errors} errors");
            let peer = format!("{name}, Linux");
            if LinuxBch::is_built() {
                rows.push(Row::new(TABLE, &peer, Target::None, move || linux(sector, errors)));
            }
            let share = if errors == 0 || (t, errors) == (40, 2) { 0.5 } else { 1.0 / 3.0 };
            rows.push(Row::new(TABLE, name, Target::Times(share, peer), move || {
                ours(sector, errors)
            }));
        }
    }
    let peer = "a decapsulation of mceliece348864";
    if Decapsulation::is_built() {
        rows.push(Row::new(TABLE, peer, Target::None, || {
            let decapsulation = Decapsulation::load()?;
            ensure!(decapsulation.run(), "the shared secret did not come back");
            Ok(in_turn(vec![decapsulation], Decapsulation::run))
        }));
    }
    let name = "Goppa n = 3488, t = 64, 64 errors";
    rows.push(Row::new(TABLE, name, Target::L(0.7), || {
        goppa_word(12, (3488, 64), 64, DecoderOptions::new())
    }));
    rows
}
