//! Soft input: its readers, and its way through the dual basis.

use listdec::text::SoftReader;
use listdec::{Result, SoftWord};

use crate::common::{assert_says, code, codeword};

const LLRS: [f64; 6] = [1.0, -2.0, 3.0, 4.0, -5.0, 6.0];

fn read(file: &[u8]) -> Result<Vec<SoftWord>> {
    SoftReader::new(file, &code("rs:3,1"))?.collect()
}

fn npy(descr: &str, fortran: bool, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header =
        format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': ({shape}), }}  \n");
    let start = [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes()];
    start.concat().into_iter().chain(data).collect()
}

fn doubles(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

#[test]
fn every_layout_gives_the_same_word() {
    for file in [
        b"1 -2\n3 4\n-5 6".to_vec(),
        b"1.0,-2e0,+3,4,-5,6".to_vec(),
        "[[ 1. \u{2212}2.]\r\n [ 3.  4.]\r\n [-5.  6.]]".into(),
        npy("<f8", false, "3, 2", doubles(&LLRS)),
        npy("<f8", false, "6,", doubles(&LLRS)),
        npy("<f8", true, "3, 2", doubles(&[1.0, 3.0, -5.0, -2.0, 4.0, 6.0])),
        npy(">f4", false, "1, 3, 2", LLRS.iter().flat_map(|&v| (v as f32).to_be_bytes())),
        npy("|i1", false, "1, 6", LLRS.map(|v| v as i8 as u8)),
    ] {
        assert_eq!(read(&file).unwrap(), [SoftWord::from_bit_llrs(LLRS.into())]);
    }
    let two = read("0 0.5 0.5 0\n".repeat(6).as_bytes()).unwrap();
    assert_eq!(two, vec![SoftWord::from_probabilities([0.0, 0.5, 0.5, 0.0].repeat(3)); 2]);
}

#[test]
fn bad_input_is_refused_by_name() {
    for (file, cause) in [
        (b"1 2\n3 nan".to_vec(), "line 2, column 3: soft input cannot be NaN"),
        (b"1 0 0 0\n1 -0.5 0 0".to_vec(), "line 2, column 3: the probability -0.5 is negative"),
        (b"1,(2)\n3,4\n(5),6".to_vec(), "(2) may be a negative number"),
        (b"1 2 3".to_vec(), "has 3 values"),
        (b"1 2\n1 2 3".to_vec(), "must have 2"),
        (b"1 2\n3 4".to_vec(), "after 2 of a word's 3 rows"),
        (b"0,5;1,5\n0,5;1,5\n0,5;1,5".to_vec(), "comma"),
        (npy("<f8", false, "2, 3", doubles(&LLRS)), "shape [2, 3]"),
        (npy("<c16", false, "3, 2", []), "<c16"),
        (npy("<f8", false, "99999999999999, 3, 2", doubles(&LLRS)), "cut short"),
        (npy("<f8", true, "99999999999999, 3, 2", []), "Fortran"),
        (npy("<f8", false, "3, 2", doubles(&[0.0; 7])), "goes on"),
    ] {
        assert_says(read(&file).unwrap_err(), cause);
    }
    let decoder = code("rs:3,1").soft_decoder(20).unwrap();
    assert_says(decoder.decode(&SoftWord::from_bit_llrs(vec![0.0; 5])).unwrap_err(), "3 rows of 2");
    assert_says(decoder.decode(&SoftWord::from_bit_llrs(vec![f64::NAN; 6])).unwrap_err(), "NaN");
    assert_says(code("bch:15,7").soft_decoder(20).unwrap_err(), "needs a Reed-Solomon code");
}

#[test]
fn soft_input_is_in_the_basis_and_order_of_the_word() {
    for name in ["ccsds-conventional:30,14", "ccsds:30,14", "ccsds:30,14,order=lowest-first"] {
        let code = code(name);
        let sent = codeword(&code, 1);
        // Ten symbols, two more than half the distance, lean slightly to a wrong first bit.
        let llr = |at: usize, bit: u32| {
            let sign = if sent[at] >> bit & 1 == 0 { 1.0 } else { -1.0 };
            sign * if at < 10 && bit == 7 { -0.1 } else { 9.0 }
        };
        let llrs = (0..30).flat_map(|at| (0..8).rev().map(move |bit| llr(at, bit))).collect();
        let chance = |at: usize, value: u64| match (at < 10, value ^ sent[at]) {
            (true, 0) => 0.48,
            (true, 0x80) => 0.52,
            (_, difference) => f64::from(difference == 0),
        };
        let chances = (0..30).flat_map(|at| (0..256).map(move |v| chance(at, v))).collect();
        for word in [SoftWord::from_bit_llrs(llrs), SoftWord::from_probabilities(chances)] {
            let found = code.soft_decoder(300).unwrap().decode(&word).unwrap();
            assert_eq!(found[0].codeword(), sent, "{name}");
            assert_eq!(found[0].positions(), Vec::from_iter(0..10), "{name}");
        }
    }
}

#[test]
fn list_recovery_finds_both_of_two_mixed_codewords() {
    let code = code("ccsds:20,4,order=lowest-first");
    let mut both = [codeword(&code, 1), codeword(&code, 2)];
    both.sort();
    let choices: Vec<_> = both[0].iter().zip(&both[1]).map(|(&a, &b)| vec![a, b]).collect();
    assert_eq!(code.recover(&choices, 18).unwrap(), both);
}

#[test]
fn titles_above_a_matrix_are_skipped_but_slips_and_empty_cells_are_not() {
    let file = b"sep=;\nScan of 3 March\nbit 1;bit 0\n1;-2\n3;4\n-5;6\n";
    let mut reader = SoftReader::new(&file[..], &code("rs:3,1")).unwrap();
    assert_eq!(reader.next().unwrap().unwrap(), SoftWord::from_bit_llrs(LLRS.to_vec()));
    assert_eq!(reader.skipped_lines().len(), 3);
    assert_says(read(b"1.o -2\n3 4\n-5 6").unwrap_err(), "line 1, column 1");
    assert_says(read(b";-2\n3;4\n-5;6").unwrap_err(), "line 1, column 1: a value is missing");
    assert_says(read(b"1;-2\n3;\n-5;6").unwrap_err(), "line 2, column 3: a value is missing");
}
