//! Received words whose complete lists were worked out without this project's decoders.
//!
//! A line of a file has a code, some cases, and under `truth` how their lists are known.

use listdec::text::{Format, WordReader};
use listdec::{Code, Word};
use serde_json::Value;

use crate::common::{code, fixture};

fn word(code: &Code, text: &Value) -> Word {
    let text = text.as_str().unwrap().as_bytes();
    WordReader::words(text, code, Format::Text).unwrap().next().unwrap().unwrap()
}

/// Compares each list of a file with the decoder's, and returns how many there were.
fn check(name: &str) -> usize {
    let (file, mut count) =
        (std::fs::read_to_string(fixture(&format!("lists/{name}.jsonl"))).unwrap(), 0);
    for (number, line) in file.lines().enumerate() {
        let line: Value = serde_json::from_str(line).unwrap();
        let code = code(line["code"].as_str().unwrap_or(&line["code"].to_string()));
        for case in line["cases"].as_array().unwrap() {
            let (received, radius) =
                (word(&code, &case["received"]), case["radius"].as_u64().unwrap());
            let with_errors = |codeword: Word| {
                let is_error = |at: &usize| {
                    received.symbols()[*at] != codeword.symbols()[*at]
                        && !received.erasures().contains(at)
                };
                let positions: Vec<_> = (0..code.length()).filter(is_error).collect();
                (positions.len(), codeword.symbols().to_vec(), positions)
            };
            let expected = case["expected"].as_array().unwrap().iter();
            let mut expected: Vec<_> =
                expected.map(|text| with_errors(word(&code, text))).collect();
            expected.sort();
            let decoder = code.decoder(radius as usize).unwrap();
            let list =
                decoder.decode_with_erasures(received.symbols(), received.erasures()).unwrap();
            let found = list.candidates().iter();
            let found =
                found.map(|c| (c.distance(), c.codeword().to_vec(), c.positions().to_vec()));
            assert_eq!(Vec::from_iter(found), expected, "{name}, line {}", number + 1);
            count += 1;
        }
    }
    count
}

#[test]
fn lists_up_to_the_johnson_radius_are_as_known() {
    assert!(check("johnson") > 100);
}

#[test]
fn lists_past_the_johnson_radius_are_as_known() {
    assert!(check("beyond") > 30);
}

#[test]
fn lists_of_bch_codes_are_as_known() {
    assert!(check("bch") > 30);
}
