//! The readers of words and offsets.

use listdec::text::{Format, WordReader, read_offsets, read_titled_offsets};
use listdec::{Result, Word};
use proptest::prelude::*;

use crate::common::{Trickle, assert_says, cases, code, codeword, rng};

fn read(name: &str, format: Format, file: impl std::io::Read) -> Result<Vec<Word>> {
    WordReader::words(file, &code(name), format)?.collect()
}

fn two_words() -> Vec<Word> {
    vec![vec![17, 0, 255].into(), Word::new(vec![4, 0, 6], vec![1])]
}

#[test]
fn every_spelling_gives_the_same_words() {
    for file in [
        "17 0 255\n4 ? 6",
        "\u{feff}17\t0\t255\r\n\r\n4\t?\t6\r\n",
        "17,0,255,\r,,,\r4,?,6,\r\u{1a}",
        "# title\n\"17\";\"0\";\"255\" # first\n;;\n'4'; '?'; '6';\n",
        "0x11 0X0 0xFF\n+4 ? 006",
        "17.0 -0.0 2.55e+02\n4. ? 600E-2",
        "1.700000000000000000e+01 0.000000000000000000e+00 2.550000000000000000e+02\n4 ? 6",
        "(17, 0, 255)\n{4, ?, 6};",
        "[ 17   0\n\n 255] # wrapped\n[\n4,\n?,\n6\n]",
        "[[ 17   0\n  255]\n [  4   ?   6]]",
        "array([[17, 0, 255],\n       [4, ?, 6]], dtype=uint8)",
        "GF([17, 0, 255], order=2^8)\n[np.int64(4), ?,\n np.int64(6)]",
        "17\u{a0}0\u{a0}255\n\u{201c}4\u{201d} ? 6",
    ] {
        assert_eq!(
            read("qr:3,1", Format::Text, Trickle(file.as_bytes())).unwrap(),
            two_words(),
            "{file}"
        );
    }
}

#[test]
fn every_encoding_gives_the_same_words() {
    let text = "\u{feff}17 0 255 # \u{1f680}\r\n4 ? 6\r\n";
    let little: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for file in [&little, &big, &little[2..], &big[2..], b"17 0 255 # caf\xe9\n4 ? 6"] {
        assert_eq!(read("qr:3,1", Format::Text, Trickle(file)).unwrap(), two_words());
    }
}

#[test]
fn malformed_utf16_is_refused_outside_a_comment() {
    let file = |tail: &[u8]| [b"1\0 \x002\0 \x003\0 \0", tail].concat();
    // An odd byte, and each half of a surrogate pair alone.
    for tail in [&b"4"[..], b"\x3d\xd8", b"\x3d\xd8\n\0", b"\x80\xde\n\0"] {
        let refusal = read("qr:3,1", Format::Text, Trickle(&file(tail))).unwrap_err();
        assert_says(refusal, "line 1, column 7");
        let commented = file(&[b"#\0", tail].concat());
        assert_eq!(read("qr:3,1", Format::Text, &commented[..]).unwrap()[0].symbols(), [1, 2, 3]);
    }
}

#[test]
fn hex_has_a_fixed_width() {
    for file in ["1100ff\n04??06", "11 00 FF\n0x04 ? 06", "1100 fF\n04 ?? 06"] {
        assert_eq!(read("qr:3,1", Format::Hex, file.as_bytes()).unwrap(), two_words());
    }
    let wide = read("rs:3,1,m=10", Format::Hex, &b"3ff001 010"[..]).unwrap();
    assert_eq!(wide[0].symbols(), [1023, 1, 16]);
    assert_says(
        read("qr:3,1", Format::Hex, &b"11 0 ff"[..]).unwrap_err(),
        "column 4: \"0\" is not hex",
    );
    assert_says(read("qr:3,1", Format::Hex, &b"11 0? ff"[..]).unwrap_err(), "not hex");
    assert_says(
        read("rs:3,1,m=10", Format::Hex, &b"400000000"[..]).unwrap_err(),
        "0x400 is outside",
    );
}

#[test]
fn a_binary_word_may_be_one_run() {
    let words = read("bch:7,4", Format::Text, &b"010?110\n0 1 0 ? 1 1 0\n['010?110']"[..]).unwrap();
    assert_eq!(words, vec![Word::new(vec![0, 1, 0, 0, 1, 1, 0], vec![3]); 3]);
}

#[test]
fn refusals_name_the_line_the_column_and_the_cause() {
    for (file, cause) in [
        ("1 2 3\r\n\r\n 1 2", "line 3, column 2: wrong length: expected 3 symbols, found 2"),
        ("1 2 3 4", "found 4"),
        ("1 2\n3", "found 2"),
        ("1 256 3", "line 1, column 3: the symbol 256 is outside the field"),
        ("1 -1 3", "outside the field"),
        ("1 99999999999999999999999 3", "outside the field"),
        ("1 2.5 3", "not a whole number"),
        ("1 1e-400 3", "not a whole number"),
        ("11 0a ff", "column 4: \"0a\" looks like hex"),
        ("110099", "looks like hex"),
        ("first word: 1 2 3", "is not a number"),
        ("1 2 3\n\u{a0}\u{a0}x 2 3", "line 2, column 3: \"x\" is not a number"),
        ("1,,3", "a value is missing"),
        ("#DIV/0!,2,3\n1,2,3", "spreadsheet's error"),
        ("n/a,2,3", "\"n/a\" is not a number"),
        ("[1 ... 3]", "not printed"),
        ("1 2 3\n [1 2\n3", "line 2, column 2: this bracket is never closed"),
        ("1 2 3]", "closes nothing"),
        ("\u{1}\u{2}\u{3}", "binary data"),
    ] {
        assert_says(read("qr:3,1", Format::Text, file.as_bytes()).unwrap_err(), cause);
    }
    let mut messages = WordReader::messages(&b"?"[..], &code("qr:3,1"), Format::Text).unwrap();
    assert_says(messages.next().unwrap().unwrap_err(), "cannot have erasures");
}

#[test]
fn large_symbols_are_exact_or_refused() {
    let read = |file: &str| read("rs:2,1,p=18446744069414584321", Format::Text, file.as_bytes());
    let exact = read("18446744069414584319.0 1.234567e6").unwrap();
    assert_eq!(exact[0].symbols(), [18446744069414584319, 1234567]);
    assert_says(read("1.844674406941458432e+19 0").unwrap_err(), "rounded");
    assert_says(read("1.23457E+11 0").unwrap_err(), "rounded");
}

#[test]
fn an_endless_line_is_refused() {
    assert_says(read("qr:3,1", Format::Text, std::io::repeat(b'1')).unwrap_err(), "longer than");
}

#[test]
fn words_before_an_error_are_kept_and_none_follow() {
    let reader = WordReader::words(&b"1 2 3\n1 2\n1 2 3\n"[..], &code("qr:3,1"), Format::Text);
    assert_eq!(reader.unwrap().map(|word| word.is_ok()).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn what_is_written_is_read_back() {
    for name in ["rs:15,9", "qr:26,9", "kr4", "bch:31,11", "rs:9,3,p=18446744069414584321"] {
        let code = code(name);
        let word = code.corrupt(&codeword(&code, 1).into(), 0, 3, &mut rng(1)).unwrap();
        for format in [Format::Text, Format::Hex] {
            let mut line = Vec::new();
            format.write(&code, word.symbols(), word.erasures(), &mut line);
            assert_eq!(read(name, format, &line[..]).unwrap(), std::slice::from_ref(&word));
        }
    }
}

#[test]
fn offsets_are_laid_out_in_any_way() {
    let file = "\u{feff}# lost\r\n7\r\n[0x10, 3.0,\r\n 7]\r\n100,200,\r\n";
    assert_eq!(read_offsets(file.as_bytes()).unwrap(), [7, 16, 3, 7, 100, 200]);
    for (file, cause) in [
        ("lost at offsets 1 2", "header row"),
        ("1\n-2", "line 2, column 1: -2 is not an offset"),
        ("\"1,234\"", "one number"),
        ("17,0;18,0", "one number"),
        ("10-20", "not a number"),
    ] {
        assert_says(read_offsets(file.as_bytes()).unwrap_err(), cause);
    }
}

const TITLES: [&str; 14] = [
    "sep=;",
    "\"sep=,\"",
    "Scan of 3 March",
    "3 March 2024",
    "Table 1 (draft",
    "Messung \u{fc}ber Nacht;;;;;;;",
    "2024-03-03",
    "==========",
    "byte 0;byte 1;byte 2;byte 3;byte 4;byte 5;byte 6;byte 7",
    "s0,s1,s2,s3,s4,s5,s6,s7",
    "d0,d1,d2,d3,p0,p1,p2,p3",
    "A\tB\tC\tD\tE\tF\tG\tH",
    "symbol_0 symbol_1",
    "Data",
];

#[test]
fn titles_are_skipped_above_the_first_word_only() {
    for (format, word) in [(Format::Text, "1 2 3 4 5 6 7 8"), (Format::Hex, "0102030405060708")] {
        for title in TITLES {
            let file = format!("\n{title}\n# note\n{title}\n{word}\n{title}\n");
            let mut reader = WordReader::words(file.as_bytes(), &code("qr:8,4"), format).unwrap();
            let first = reader.next().unwrap().unwrap_or_else(|error| panic!("{title}: {error}"));
            assert_eq!(first.symbols(), [1, 2, 3, 4, 5, 6, 7, 8]);
            let skipped: Vec<_> = reader.skipped_lines().iter().map(|line| line.number()).collect();
            assert_eq!(skipped, [2, 4], "{title}");
            assert_says(reader.next().unwrap().unwrap_err(), "line 6");
        }
    }
    let (offsets, skipped) =
        read_titled_offsets(&b"sep=,\nScan of 3 March\noffset\n7\n"[..]).unwrap();
    assert_eq!((offsets, skipped.len()), (vec![7], 3));
}

#[test]
fn a_first_line_with_any_one_slip_is_never_skipped() {
    let slips = |line: &str| -> Vec<String> {
        let edits = (0..line.len()).flat_map(|at| [(at, at), (at, at + 1)]);
        let keys = |(from, to)| "xOlqe-=/|:.* ".chars().map(move |key| (from, key, to));
        edits
            .flat_map(keys)
            .map(|(from, key, to)| format!("{}{key}{}", &line[..from], &line[to..]))
            .collect()
    };
    for (name, format, word) in [
        ("qr:8,4", Format::Text, "1;20;3;4;255;?;7;8"),
        ("qr:2,1", Format::Text, "1 2"),
        ("qr:8,4", Format::Hex, "abcdefabcdefabcd"),
        ("qr:3,1", Format::Hex, "ab cd ef"),
        ("qr:3,1", Format::Hex, "a0 a1 a2"),
        ("qr:3,1", Format::Text, "ab cd ef"),
        ("bch:7,4", Format::Text, "010?110"),
    ] {
        let code = code(name);
        for line in slips(word) {
            let mut reader = WordReader::words(line.as_bytes(), &code, format).unwrap();
            assert!(reader.next().is_some() && reader.skipped_lines().is_empty(), "{line}");
        }
    }
    for line in ["7", "120", "0xab", "3, 4"].into_iter().flat_map(slips) {
        let read = read_titled_offsets(line.as_bytes());
        assert!(!read.is_ok_and(|(_, skipped)| !skipped.is_empty()), "{line}");
    }
}

#[test]
fn data_in_a_foreign_form_is_no_title() {
    for line in [
        "word 1: 1 2 3 4 5 6 7 8",
        "1|2|3|4|5|6|7|8",
        "received word=0102030405060708",
        "the first word: 01020304 05060708",
        "1 x 3 y 5 z 7 8",
        "None None None None None 6 7 8",
    ] {
        let file = format!("{line}\n1 2 3 4 5 6 7 8");
        assert_says(read("qr:8,4", Format::Text, file.as_bytes()).unwrap_err(), "line 1");
    }
    let prose = "Some prose\n".repeat(1000);
    assert_says(read("qr:8,4", Format::Text, prose.as_bytes()).unwrap_err(), "line 101");
    let mut unknown =
        WordReader::of_unknown_code(&b"Some prose"[..], 255, 256, Format::Text).unwrap();
    assert_says(unknown.next().unwrap().unwrap_err(), "header row");
}

#[test]
fn an_empty_cell_is_named_wherever_it_is() {
    for (file, column) in [(",2,3", 1), ("1;2;", 5), ("1,2,,", 5), ("1\t\t3", 3), ("\"\",2,3", 1)] {
        let error = read("qr:3,1", Format::Text, file.as_bytes()).unwrap_err();
        assert_says(error, &format!("column {column}: a value is missing"));
    }
    assert_eq!(read("qr:3,1", Format::Text, &b",17,0,255\n\t4\t\t?\t6"[..]).unwrap(), two_words());
    assert_says(read("qr:8,4", Format::Text, &b"1,2,"[..]).unwrap_err(), "found 2");
}

#[test]
fn hex_of_another_width_names_the_field() {
    let error = read("rs:15,13", Format::Hex, "1f ".repeat(15).as_bytes()).unwrap_err();
    assert_says(&error, "found 30. The field is GF(16)");
    assert_says(&error, "m=8");
}

#[test]
fn bits_in_groups_are_called_so() {
    for file in ["0101 1010 0101 101", "0001 0000 0001 000", "01?1 1010 0101 101"] {
        assert_says(
            read("bch:15,7", Format::Text, file.as_bytes()).unwrap_err(),
            "bits are in groups",
        );
    }
    assert_says(read("bch:7,4", Format::Text, &b"0 1 10 0 1 1 0"[..]).unwrap_err(), "outside");
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn any_text_gives_valid_words_or_an_error(file in "[-0-3?xe.,; \\[\\]\"#\n\r\u{e9}]{0,24}", hex: bool) {
        let format = if hex { Format::Hex } else { Format::Text };
        for word in read("rs:3,1", format, file.as_bytes()).unwrap_or_default() {
            prop_assert!(word.symbols().len() == 3 && word.symbols().iter().all(|&s| s < 4));
        }
    }
}

/// A first row is read by the full rules, and later ones by a shorter way if they are plain.
#[test]
fn a_row_means_the_same_wherever_it_stands() {
    for row in [
        "1 22 0 100",
        "1,22,0,100",
        "001 2,3 4",
        "1 2 3",
        "1 2 3 4 5",
        "1 2 3 101",
        "1,,2 3 4",
        " 1 2 3 4",
        "1 2 3 4,",
        "1 2 3 18446744073709551617",
        "1 2 3 4!",
        "1 2 ? 4",
        "1 2 3 4 # five",
        "7",
    ] {
        let words = |text: String| {
            let read =
                WordReader::words(text.as_bytes(), &code("rs:4,2,p=101"), Format::Text).unwrap();
            read.map(|word| word.map_err(|error| error.to_string())).last()
        };
        assert_eq!(words(format!("0 0 0 0\n{row}")), words(format!("\n{row}")), "{row}");
    }
}
