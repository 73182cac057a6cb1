//! Whole lists for words with exactly τ random errors.

use listdec_codes::{DEFAULT_MAX_WORK, DecoderOptions, Method, ReedSolomon};
use listdec_gf::{Binary8, Binary16, Prime32};

use super::blocks::FFT_PRIME;
use super::{Row, Target, peers};
use crate::words::{ccsds, goppa_word, random_errors, reed_solomon};

fn binary(table: &'static str, m: u32, (n, k): (usize, usize), errors: usize, target: f64) -> Row {
    Row::new(
        table,
        format!("RS({n},{k}) over 2^{m}, {errors} errors"),
        Target::L(target),
        move || match m {
            ..=8 => reed_solomon(Binary8::new(m)?, (n, k), errors),
            _ => reed_solomon(Binary16::new(m)?, (n, k), errors),
        },
    )
}

fn goppa(table: &'static str, m: u32, (n, t): (usize, usize), errors: usize, target: f64) -> Row {
    let name = format!("Goppa n = {n}, t = {t}, {errors} errors");
    Row::new(table, name, Target::L(target), move || {
        goppa_word(m, (n, t), errors, DecoderOptions::new())
    })
}

pub(super) fn ccsds_name(errors: usize) -> String {
    format!("RS(255,223), {errors} errors")
}

fn ccsds_row(table: &'static str, errors: usize, target: f64) -> Row {
    Row::new(table, ccsds_name(errors), Target::L(target), move || {
        random_errors(&ccsds()?, errors, errors.max(16).into())
    })
}

pub(super) fn johnson() -> Vec<Row> {
    const TABLE: &str = "Up to the Johnson radius";
    let with_peer = [
        (8, (26, 9), 11, 0.7, 32.0),
        (8, (255, 191), 34, 7.0, 2560.0),
        (8, (255, 127), 70, 1.3, 96.0),
        (8, (255, 127), 72, 12.0, 420.0),
        (8, (255, 127), 74, 100.0, 9500.0),
        (8, (255, 63), 120, 5.5, 68.0),
        (10, (1023, 511), 280, 110.0, 2240.0),
        (16, (4096, 1024), 1800, 400.0, 7200.0),
    ];
    let rows = with_peer.map(|(m, size, errors, target, peer)| {
        binary(TABLE, m, size, errors, target).beside("gs-engine", peer)
    });
    let name = format!("RS(4096,1024) over {FFT_PRIME}, 1800 errors");
    let prime = Row::new(TABLE, name, Target::L(450.0), || {
        reed_solomon(Prime32::new(FFT_PRIME)?, (4096, 1024), 1800)
    });
    let by_wu =
        Row::new(TABLE, "RS(26,9) over 2^8, 11 errors, by interpolation", Target::L(3.0), || {
            let options = DecoderOptions::from(11).method(Method::Wu);
            random_errors(&ReedSolomon::new(Binary8::new(8)?, 26, 9)?, 11, options)
        });
    let others =
        [prime, goppa(TABLE, 11, (2048, 120), 124, 170.0), by_wu.beside("gs-engine", 32.0)];
    rows.into_iter().chain(others).collect()
}

pub(super) fn classical() -> Vec<Row> {
    const TABLE: &str = "Classical decoding";
    let mut rows = Vec::new();
    for (errors, target) in [(0, 0.012), (16, 0.06)] {
        rows.push(ccsds_row(TABLE, errors, target));
        rows.extend(peers::classical(TABLE, errors));
    }
    rows
}

pub(super) fn search() -> Vec<Row> {
    const TABLE: &str = "By direct search";
    vec![
        ccsds_row(TABLE, 17, 0.4),
        Row::new(TABLE, "libfec on erasure pairs, 17 errors", Target::None, peers::erasure_pairs),
        ccsds_row(TABLE, 18, 40.0),
        ccsds_row(TABLE, 19, 25_000.0).slow_if(true),
        binary(TABLE, 8, (204, 188), 9, 0.45),
        binary(TABLE, 10, (544, 514), 16, 2.4),
        goppa(TABLE, 12, (3488, 64), 65, 8.0),
        goppa(TABLE, 12, (3488, 64), 66, 24.0),
        goppa(TABLE, 12, (3488, 64), 67, 1000.0),
    ]
}

pub(super) fn past_johnson() -> Vec<Row> {
    const TABLE: &str = "By guessing, past the Johnson radius";
    let within_limit = Target::Seconds(DEFAULT_MAX_WORK.as_secs_f64());
    vec![
        binary(TABLE, 6, (63, 12), 37, 5000.0),
        binary(TABLE, 6, (63, 12), 38, 40_000.0).slow_if(true),
        binary(TABLE, 8, (64, 16), 33, 6000.0),
        Row { target: within_limit, ..binary(TABLE, 8, (255, 15), 196, 0.0).slow_if(true) },
    ]
}
