//! Words of narrow integers, and correction in place: the same answers as for words of `u64`.

use listdec::{Code, Correction, DecoderOptions, Error, Symbol, Word, Workspace};
use proptest::prelude::*;

use crate::common::{assert_says, cases, code, codeword, rng};

fn same_as_wide<S: Symbol + TryFrom<u64>>(code: &Code, word: &Word, radius: usize) {
    let narrow =
        |word: &[u64]| Vec::from_iter(word.iter().map(|&it| S::try_from(it).ok().unwrap()));
    let (mut symbols, erasures) = (narrow(word.symbols()), word.erasures());
    let wide = |options| {
        code.decoder(options).unwrap().decode_with_erasures(word.symbols(), erasures).unwrap()
    };
    let decoder = code.decoder_for::<S>(radius).unwrap();
    let (list, expected) =
        (decoder.decode_with_erasures(&symbols, erasures).unwrap(), wide(radius.into()));
    assert_eq!(list.candidates().len(), expected.candidates().len());
    for (found, wide) in list.candidates().iter().zip(expected.candidates()) {
        assert_eq!(
            (found.codeword(), found.positions()),
            (&narrow(wide.codeword())[..], wide.positions())
        );
        assert_eq!(found.error_values(), narrow(wide.error_values()));
    }

    let before = symbols.clone();
    let correction = decoder.correct_with(&mut symbols, erasures, &mut Workspace::new()).unwrap();
    let changed: Vec<_> = (0..before.len()).filter(|&at| before[at] != symbols[at]).collect();
    match wide(DecoderOptions::from(radius).nearest(true)).candidates() {
        [] => assert!(correction == Correction::Uncorrectable && changed.is_empty()),
        [only] => assert_eq!(
            (symbols, correction.changed()),
            (narrow(only.codeword()), Some(&changed[..]))
        ),
        _ => assert!(matches!(correction, Correction::Ambiguous { .. }) && changed.is_empty()),
    }
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn every_width_gives_the_same_answers(
        name in prop::sample::select(vec![
            "rs:12,6", "rs:12,6,p=13", "bch:15,5", "rs:12,6,modulus=0x187,basis=dual,order=lowest-first",
        ]),
        errors in 0..5usize,
        erasures in 0..2usize,
        seed: u64,
    ) {
        let code = code(name);
        let word = code.corrupt(&codeword(&code, seed).into(), errors, erasures, &mut rng(seed)).unwrap();
        same_as_wide::<u8>(&code, &word, 4 - erasures);
        same_as_wide::<u32>(&code, &word, 4 - erasures);
    }
}

#[test]
fn symbols_must_fit_the_type_and_the_field() {
    assert_says(code("kp4").decoder_for::<u8>(1).unwrap_err(), "so narrow a type");
    for name in ["rs:7,3", "rs:7,3,order=lowest-first"] {
        let (decoder, mut word) = (code(name).decoder_for::<u8>(1).unwrap(), [0, 0, 8, 0, 0, 0, 0]);
        let error = decoder.correct(&mut word).unwrap_err();
        assert!(
            matches!(error, Error::SymbolOutsideField { position: 2, value: 8, .. }),
            "{error}"
        );
        let correction = decoder.correct_with(&mut word, &[2, 2], &mut Workspace::new()).unwrap();
        assert_eq!((correction.changed(), word), (Some(&[2][..]), [0; 7]));
    }
}

#[test]
fn syndromes_are_the_word_at_the_roots() {
    // The word x at 2, 4, 3 and 6, which are the first powers of x modulo x^3 + x + 1.
    assert_eq!(code("rs:7,3").syndromes(&[0u8, 0, 0, 0, 0, 1, 0]).unwrap(), [2, 4, 3, 6]);
    assert_eq!(code("ccsds").syndromes(&codeword(&code("ccsds"), 1)).unwrap(), [0; 32]);
}
