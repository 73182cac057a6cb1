//! What is wrong at some line and column of a text file.

/// What is wrong at some line and column of a text file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum TextFault {
    #[error("wrong length: expected {expected} symbols, found {found}")]
    Length { expected: usize, found: usize },
    #[error(
        "wrong length: expected {expected} symbols, found {found}. The field is GF({alphabet_size}), \
         whose symbols have {width} hex digit{} each{}",
        if *width == 1 { "" } else { "s" },
        if *alphabet_size > 2 && *found * *width == 2 * *expected { "; a code over bytes needs m=8" } else { "" }
    )]
    HexWidth { expected: usize, found: usize, alphabet_size: u64, width: usize },
    #[error("wrong length: {bits} packed bits take {} hex digits, found {found}", bits.div_ceil(4))]
    PackedLength { bits: usize, found: usize },
    #[error(
        "the pad bits are not zero: the {bits} bits start at the top of the first hex digit, and \
         zeros fill up the last"
    )]
    PadBits { bits: usize },
    #[error("{text:?} is not hex: packed bits are digits from 0 to f, and ? for four erased bits")]
    NotPacked { text: String },
    #[error("the bits are in groups: write a word as one run, or with a space after every bit")]
    GroupedBits,
    #[error("the symbol {text} is outside the field: symbols are from 0 to {}", alphabet_size.saturating_sub(1))]
    OutsideField { text: String, alphabet_size: u64 },
    #[error("the symbol {text} is outside the field: symbols are below {p}")]
    OutsideWideField { text: String, p: String },
    #[error("{text:?} is not a number")]
    NotANumber { text: String },
    #[error("{text} is not a whole number")]
    NotWhole { text: String },
    #[error("{text} may have been rounded: write all of its digits")]
    Rounded { text: String },
    #[error("{text} is not an offset: offsets are from 0 to 2^64 - 1")]
    NotAnOffset { text: String },
    #[error("{text:?} is not a slice of offsets: {reason}")]
    NotASlice { text: String, reason: &'static str },
    #[error("this is not a block of a ddrescue mapfile: {reason}")]
    NotAMapBlock { reason: String },
    #[error("{text:?} looks like hex: use the format hex, or write 0x before each number")]
    LooksLikeHex { text: String },
    #[error("{text:?} looks like a header row: remove the line, or start it with #")]
    LooksLikeHeader { text: String },
    #[error("{text} is a spreadsheet's error, not a number")]
    SpreadsheetError { text: String },
    #[error(
        "({text}) may be a negative number: write it with a minus sign, or without parentheses"
    )]
    MaybeNegative { text: String },
    #[error("the line has control characters: is this binary data, or coloured terminal output?")]
    LooksBinary,
    #[error("this looks like UTF-32: save the file as UTF-8")]
    Utf32,
    #[error("{text:?} may be one number with a comma in it: write it with digits and a point only")]
    CommaInNumber { text: String },
    #[error("\"...\" stands for values that were not printed: print the whole array")]
    Abbreviated,
    #[error("{text:?} is not hex with {width} digits for each symbol")]
    NotHex { text: String, width: usize },
    #[error("a value is missing: this cell is empty; in a word, an erasure is written ?")]
    EmptyCell,
    #[error("a message cannot have erasures")]
    ErasedMessage,
    #[error("this bracket closes nothing")]
    UnopenedBracket,
    #[error("this bracket is never closed")]
    UnclosedBracket,
    #[error("the line is longer than {limit} bytes, which is more than this input can need")]
    LineTooLong { limit: usize },
    #[error(
        "this line has {found} symbols and those above have {expected}: transposed, each line has \
         one for each word, or is ? alone"
    )]
    RaggedLine { expected: usize, found: usize },
    #[error(
        "the input ends after {found} of {expected} lines: transposed, it has one for each \
         position, and ? for one that is missing"
    )]
    MissingLines { expected: usize, found: usize },
    #[error("this line is one too many: transposed input has {expected}, one for each position")]
    ExtraLine { expected: usize },
    #[error(
        "the line has more than {limit} symbols, the most that can be transposed: split the input"
    )]
    TooManyColumns { limit: usize },
    #[error("soft input cannot be NaN")]
    NaN,
    #[error("the probability {text} is negative or infinite")]
    Probability { text: String },
    #[error("this row of soft input has {found} values, but must have {expected}")]
    RowLength { found: usize, expected: String },
    #[error("the soft input ends after {found} of a word's {expected} rows")]
    MissingRows { found: usize, expected: usize },
    #[error("{}", super::unshortenable(*found, *shortest, *longest))]
    ShortenedLength { found: usize, shortest: usize, longest: usize },
    #[error(
        "this row starts in another column than those above: a value is missing here or there; in \
         a word, an erasure is written ?"
    )]
    Margin,
}
