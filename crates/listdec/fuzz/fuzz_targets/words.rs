//! The readers of words, erasure offsets and soft input.
//!
//! The first byte picks the code, the second the reader, and the rest is the file. What is read
//! must suit the code, survive being written, and not depend on how the file arrives.
#![no_main]

use std::fmt::Debug;
use std::io::{self, Read};
use std::sync::LazyLock;

use listdec::text::{Format, SoftReader, WordReader, read_erasures, read_offsets};
use listdec::{Code, Result, Word};

static CODES: LazyLock<[Code; 10]> = LazyLock::new(|| {
    [
        "rs:7,3",
        "qr:6,2",
        "bch:15,5",
        "rs:4,2,p=5",
        "rs:3,1,m=32",
        "rs:3,1,p=18446744069414584321",
        "pdf417:5,3",
        r#"{"type":"goppa","field":{"p":2,"m":3},"polynomial":[1,1,1],"support":[0,1,2,3,4,5,6,7]}"#,
        r#"{"type":"grs","field":{"p":"2^127-1"},"k":1,"points":[1,2,3]}"#,
        "bch:30,20",
    ]
    .map(|code| Code::open(code).unwrap().in_limbs())
});

/// Gives at most so many bytes at a time, as a pipe may.
struct Pipe<'a>(&'a [u8], usize);

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

/// What `read` makes of the file, which must be the same whole and in pieces.
fn read_twice<T: Debug>(file: &[u8], read: impl Fn(Pipe<'_>) -> Result<T>) -> Option<T> {
    let [whole, pieces] = [usize::MAX, 1 + file.len() % 3]
        .map(|size| read(Pipe(file, size)).map_err(|error| error.to_string()));
    assert_eq!(format!("{:?}", whole.as_ref().ok()), format!("{:?}", pieces.as_ref().ok()));
    whole.ok()
}

fn check_word(code: &Code, word: Word) {
    assert_eq!(word.symbols().len(), code.length() * code.limbs());
    assert!(code.is_codeword(word.symbols()).is_ok(), "a symbol is outside the alphabet");
    for format in [Format::Text, Format::Hex] {
        let mut line = Vec::new();
        format.write(code, word.symbols(), word.erasures(), &mut line);
        let again = WordReader::words(&line[..], code, format).unwrap().next();
        assert_eq!(again.unwrap().unwrap(), word);
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [code, reader, file @ ..] = input else { return };
    let code = &CODES[usize::from(code % 10)];
    let format =
        [Format::Text, Format::Hex, Format::McEliece, Format::Packed][usize::from(reader % 4)];
    let all = |words: Result<WordReader<Pipe<'_>>>| words?.collect::<Result<Vec<_>>>();
    match reader / 4 % 8 {
        kind @ (0 | 3) => {
            let words = read_twice(file, |file| match kind {
                0 => all(WordReader::words(file, code, format)),
                _ => all(WordReader::transposed(file, code, format)),
            });
            words.into_iter().flatten().for_each(|word| check_word(code, word));
        }
        1 => {
            let messages = read_twice(file, |file| all(WordReader::messages(file, code, format)));
            for message in messages.into_iter().flatten() {
                assert!(message.erasures().is_empty());
                code.encode(message.symbols()).unwrap();
            }
        }
        2 => {
            let read = |file: Pipe<'_>| all(WordReader::of_unknown_code(file, 9, 256, format));
            for word in read_twice(file, read).into_iter().flatten() {
                assert!(word.symbols().len() <= 9 && word.symbols().iter().all(|&s| s < 256));
            }
        }
        6 => {
            let words = read_twice(file, |file| all(WordReader::shortened(file, code, format)));
            for word in words.into_iter().flatten() {
                check_word(&code.shortened_to(word.symbols().len()).unwrap(), word);
            }
        }
        4 => {
            drop(read_twice(file, |file| read_offsets(file)));
            drop(read_twice(file, |file| read_erasures(file)));
        }
        kind => {
            let read = |file: Pipe<'_>| {
                let open = if kind == 7 { SoftReader::shortened } else { SoftReader::new };
                open(file, code)?.collect::<Result<Vec<_>>>()
            };
            let Some(word) = read_twice(file, read).and_then(|mut words| words.pop()) else {
                return;
            };
            let code = code.shortened_to(word.length(code).unwrap()).unwrap();
            let list = code.soft_decoder(2 * code.length()).and_then(|soft| soft.decode(&word));
            for candidate in list.into_iter().flatten() {
                assert!(code.is_codeword(candidate.codeword()).unwrap());
                assert!(!candidate.log_likelihood().is_nan());
            }
        }
    }
});
