//! What it costs to choose the code at run time, as the facade and Python do.

use anyhow::{Result, ensure};
use listdec_runtime::Code;
use rand::RngExt;

use super::blocks::FFT_PRIME;
use super::{Row, Target, Work};
use crate::words::{in_turn, seeded};

const TABLE: &str = "Codes chosen at run time";

/// `code.decoder(errors)?.decode(&word)`, on words of `u64`, as on the front page.
fn front_page(code: &Code, errors: usize) -> Result<Work> {
    let (decoder, rng) = (code.decoder(errors)?, &mut seeded());
    let count = (0.05 / decoder.plan().cost().seconds()).clamp(1.0, 256.0) as usize;
    let mut words = Vec::new();
    for _ in 0..count {
        let message = (0..code.dimension()).map(|_| rng.random_range(0..code.alphabet_size()));
        let sent = code.encode(&Vec::from_iter(message))?;
        let word = code.corrupt(&sent.clone().into(), errors, 0, rng)?;
        let list = decoder.decode(word.symbols())?;
        ensure!(
            list.iter().any(|it| it.codeword() == sent),
            "the codeword sent is not in the list"
        );
        words.push(word);
    }
    let plan = Some(decoder.plan().clone());
    Ok(Work { plan, ..in_turn(words, move |word| decoder.decode(word.symbols())) })
}

pub(super) fn front_page_rows() -> Vec<Row> {
    const TABLE: &str = "The front page's, through the facade on u64";
    let long = format!("rs:1048576,524288,p={FFT_PRIME}");
    let named = [
        ("ccsds", 16),
        ("ccsds", 17),
        ("ccsds", 18),
        ("rs:255,127", 72),
        ("jt65", 37),
        (&long, 281_018),
    ];
    let mut rows = Vec::from_iter(named.map(|(name, errors)| {
        let (title, name) = (format!("{name} at {errors}"), name.to_owned());
        Row::new(TABLE, title, Target::None, move || front_page(&name.parse()?, errors))
            .slow_if(errors > 1000)
    }));
    rows.extend([64, 66].map(|errors| {
        Row::new(TABLE, format!("Goppa n = 3488 at {errors}"), Target::None, move || {
            front_page(&Code::random_goppa(12, 3488, 64, &mut seeded())?, errors)
        })
    }));
    rows
}

pub(super) fn rows() -> Vec<Row> {
    let typed = format!("RS(4096,1024) over {FFT_PRIME}, 1800 errors");
    // The three fields of 32 bits share one copy of the decoders, and choose at each call.
    vec![Row::new(TABLE, format!("{typed}, facade"), Target::Times(1.2, typed), || {
        front_page(&format!("rs:4096,1024,p={FFT_PRIME}").parse()?, 1800)
    })]
}
