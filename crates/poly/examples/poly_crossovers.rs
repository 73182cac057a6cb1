//! Measures the cut-offs, and times each way to evaluate beside the cost model's estimate.
//!
//! ```text
//! cargo run --release -p listdec-poly --features tuning --example poly_crossovers [FIELD...]
//! ```
//!
//! A field is `2^m` or a prime.

use std::error::Error;

use listdec_gf::{Binary8, Binary16, Binary32, Field, Prime32, Prime64, primitive_element};
use listdec_poly::crossovers;

const SURVEY: [&str; 5] = ["2^8", "2^16", "2^32", "2013265921", "18446744069414584321"];

fn main() -> Result<(), Box<dyn Error>> {
    let mut names: Vec<_> = std::env::args().skip(1).collect();
    if names.is_empty() {
        names.extend(SURVEY.map(String::from));
    }
    names.iter().try_for_each(|name| match name.strip_prefix("2^").map(str::parse).transpose()? {
        Some(m @ ..=8) => survey(&Binary8::new(m)?),
        Some(m @ ..=16) => survey(&Binary16::new(m)?),
        Some(m) => survey(&Binary32::new(m)?),
        None if let Ok(p) = name.parse() => survey(&Prime32::new(p)?),
        None => survey(&Prime64::new(name.parse()?)?),
    })
}

fn survey<F: Field>(field: &F) -> Result<(), Box<dyn Error>> {
    println!("GF({}), {}", field.order(), field.backend());
    for cutoff in crossovers::cutoffs(field) {
        let measured = cutoff.measured.map_or("out of range".into(), |size| size.to_string());
        println!("  {:16} set to {:5}, measured {measured}", cutoff.name, cutoff.current);
    }

    println!("  microseconds: model, evaluation, power sums; * marks the choice");
    let generator = primitive_element(field).ok_or("the field has no known generator")?;
    let group = field.order().to_u64().map_or(0, |order| order - 1);
    for n in [255, 1024, 4096, 32768].into_iter().filter(|&n| n <= group) {
        let ratio =
            if group.is_multiple_of(n) { field.pow(generator, group / n) } else { generator };
        let points: Vec<_> = (0..n).map(|i| field.pow(ratio, i)).collect();
        for len in [8, 64, 512].into_iter().filter(|&len| len < n).chain([n]) {
            print!("  n {n:5} len {len:5}");
            for algorithm in crossovers::algorithms(field, points.clone(), len as usize)? {
                let [model, evaluate, sums] =
                    [algorithm.estimated, algorithm.evaluate, algorithm.power_sums]
                        .map(|ns| ns / 1e3);
                let mark = if algorithm.chosen { "*" } else { "" };
                print!(" | {mark}{} {model:.1} {evaluate:.1} {sums:.1}", algorithm.name);
            }
            println!();
        }
    }
    Ok(())
}
