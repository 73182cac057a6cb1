//! Reading a layout's JSON.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::str::FromStr;

use listdec_base::support::{FORMAT_VERSION, excerpt, read_text, whole_number};
use listdec_frames::support::{SealText, Table};
use serde_json::value::RawValue;

use super::{Blocks, Layout, refusal};
use crate::description::json::{members, scalar};
use crate::{Code, Error, Result};

/// Room for the most blocks, on indented lines.
const MAX_BYTES: u64 = 16 << 20;

const KEYS: [&str; 13] = [
    "version",
    "description",
    "source",
    "code",
    "interleave",
    "unit",
    "frame",
    "output",
    "blocks",
    "marker",
    "randomizer",
    "parity_mask",
    "checksums",
];

impl Layout {
    /// The layout that a user's argument stands for: a name, the path of a JSON file, or that JSON
    /// itself. A name wins over a file of that name.
    ///
    /// # Errors
    /// If it is none of these, or the layout is not valid.
    pub fn open(argument: &str) -> Result<Self> {
        if argument.trim_start().starts_with('{') {
            return Self::from_json(argument);
        }
        let cannot_open = |cause| Error::Open { path: argument.into(), cause };
        argument.parse().or_else(|unknown| match File::open(argument).map(Self::read_json) {
            Ok(Err(Error::Read(cause))) => Err(cannot_open(cause)),
            Ok(layout) => layout,
            Err(cause)
                if cause.kind() == ErrorKind::NotFound && !argument.contains(['/', '\\', '.']) =>
            {
                Err(unknown)
            }
            Err(cause) => Err(cannot_open(cause)),
        })
    }

    /// The layout with this JSON.
    ///
    /// ```
    /// let json = r#"{"frame": 320, "code": "reedsolo:156,132,order=lowest-first", "blocks": [
    ///     {"data": "56::2", "parity": "8:32"}, {"data": "57::2", "parity": "32:56"}]}"#;
    /// assert_eq!(listdec_runtime::Layout::from_json(json)?.frames(None)?.data_length(), 264);
    /// # Ok::<(), listdec_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a key is unknown, repeated or missing; if the frame is above 16 MiB, or 2 MiB in bits, or has over 65,536
    /// blocks; if those overlap or leave it; or if a CRC is unknown.
    pub fn from_json(json: &str) -> Result<Self> {
        let [
            version,
            description,
            source,
            code,
            interleave,
            unit,
            frame,
            output,
            blocks,
            rest @ ..,
        ] = values(json.trim_start_matches('\u{feff}'), KEYS, "")?;
        let [marker, randomizer, parity_mask, checksums] = rest;
        if let Some(raw) = version.filter(|raw| whole_number(&scalar(raw)) != Ok(FORMAT_VERSION)) {
            return Err(wrong("version", raw, "1: is it from a later release?"));
        }
        let blocks = match (interleave, frame.or(blocks).or(output).or(unit)) {
            (None, Some(_)) => Blocks::Listed(table(unit, frame, output, blocks)?),
            (Some(_), Some(_)) => {
                let reason =
                    "has interleave, which takes the place of frame, unit, blocks and output";
                return Err(refusal(reason.into()));
            }
            (Some(raw), None) => {
                let depth = whole_number(&scalar(raw)).ok().and_then(|it| it.try_into().ok());
                Blocks::Interleaved(depth.ok_or_else(|| wrong("interleave", raw, "a depth"))?)
            }
            (None, None) if rest.iter().any(Option::is_some) => Blocks::Interleaved(1),
            (None, None) => {
                return Err(refusal(r#"lacks the key "frame", or "interleave""#.into()));
            }
        };
        let code = code.map(|raw| match raw.get().starts_with('{') {
            true => Code::from_json(raw.get()),
            false => scalar(raw).parse(),
        });
        let note = |key, raw: Value<'_>| match raw.filter(|raw| raw.get() != "null") {
            Some(raw) if !raw.get().starts_with('"') => Err(wrong(key, raw, "text")),
            raw => Ok(raw.map(|it| it.get().to_owned())),
        };
        Ok(Self {
            blocks,
            code: code.transpose()?,
            marker: parsed(marker)?,
            randomizer: parsed(randomizer)?,
            parity_mask: parsed(parity_mask)?,
            checksums: checksums.map_or(Ok(Vec::new()), |raw| each("checksums", raw, checksum))?,
            notes: [note("description", description)?, note("source", source)?],
        })
    }

    /// [`Layout::from_json`] for a file in UTF-8 or UTF-16, with or without a byte-order mark.
    ///
    /// # Errors
    /// The same; also if reading fails, or the file is longer than 16 MiB.
    pub fn read_json(mut input: impl Read) -> Result<Self> {
        let json = read_text(&mut input, MAX_BYTES)?;
        Self::from_json(&json.ok_or_else(|| refusal("is longer than 16 MiB".into()))?)
    }
}

type Value<'a> = Option<&'a RawValue>;

fn wrong(key: &str, raw: &RawValue, expected: &str) -> Error {
    refusal(format!("has {} for {key}, which must be {expected}", excerpt(raw.get())))
}

fn parsed<T: FromStr<Err = Error>>(value: Value<'_>) -> Result<Option<T>> {
    value.filter(|raw| raw.get() != "null").map(|raw| scalar(raw).parse()).transpose()
}

/// Reads the items of a list, each of which is told its number.
fn each<T>(key: &str, raw: &RawValue, read: fn(usize, &RawValue) -> Result<T>) -> Result<Vec<T>> {
    let listed: Vec<&RawValue> =
        serde_json::from_str(raw.get()).map_err(|_| wrong(key, raw, "a list"))?;
    listed.into_iter().enumerate().map(|(number, raw)| read(number, raw)).collect()
}

fn table(unit: Value<'_>, frame: Value<'_>, output: Value<'_>, blocks: Value<'_>) -> Result<Table> {
    let (frame, blocks) = (required(frame, "frame", "")?, required(blocks, "blocks", "")?);
    let is_in_bits = match unit.map(|raw| (raw, scalar(raw).to_ascii_lowercase())) {
        Some((raw, name)) if name != "bits" && name != "bytes" => {
            return Err(wrong("unit", raw, "bytes or bits"));
        }
        unit => unit.is_some_and(|(_, name)| name == "bits"),
    };
    let size = if is_in_bits { "a number of bits" } else { "a number of bytes" };
    let frame = whole_number(&scalar(frame)).map_err(|_| wrong("frame", frame, size))?;
    let output = output.map_or_else(|| "frame".into(), offsets);
    Table::new(frame, is_in_bits, &each("blocks", blocks, block)?, &output)
}

fn block(number: usize, raw: &RawValue) -> Result<[String; 2]> {
    let place = format!(" in block {number}");
    let [data, parity] = values(raw.get(), ["data", "parity"], &place)?;
    Ok([required(data, "data", &place)?, required(parity, "parity", &place)?].map(offsets))
}

fn checksum(number: usize, raw: &RawValue) -> Result<SealText> {
    let place = format!(" in checksum {number}");
    let [crc, covers, at, order] = values(raw.get(), ["crc", "covers", "at", "order"], &place)?;
    let order = order.map_or_else(String::new, |raw| format!(",order={}", scalar(raw)));
    let checksum = format!("{}{order}", scalar(required(crc, "crc", &place)?)).parse()?;
    // The offsets are kept as text, and must be fit to stand in JSON again.
    let text = |key, value: Value<'_>| match value.map(|raw| (raw, offsets(raw))) {
        Some((raw, text)) if text.contains(|it: char| it.is_control() || r#""\"#.contains(it)) => {
            Err(wrong(key, raw, "offsets"))
        }
        value => Ok(value.map(|it| it.1)),
    };
    Ok(SealText { checksum, covers: text("covers", covers)?, at: text("at", at)? })
}

/// A list of offsets and slices means what they do with commas between.
fn offsets(raw: &RawValue) -> String {
    match serde_json::from_str::<Vec<&RawValue>>(raw.get()) {
        Ok(items) => items.into_iter().map(scalar).collect::<Vec<_>>().join(","),
        Err(_) => scalar(raw).into_owned(),
    }
}

/// The value of each of `keys` in an object that has no others.
fn values<'a, const N: usize>(
    json: &'a str,
    keys: [&str; N],
    place: &str,
) -> Result<[Option<&'a RawValue>; N]> {
    let mut values = [None; N];
    for (key, raw) in
        members(json).map_err(|e| refusal(format!("is not valid JSON{place}: {e}")))?
    {
        let Some(at) = keys.iter().position(|&known| known == key) else {
            let keys = keys.join(", ");
            return Err(refusal(format!(
                "has the unknown key {key:?}{place}: the keys are {keys}"
            )));
        };
        if values[at].replace(raw).is_some() {
            return Err(refusal(format!("has the key {key:?} twice{place}")));
        }
    }
    Ok(values)
}

fn required<'a>(value: Option<&'a RawValue>, key: &str, place: &str) -> Result<&'a RawValue> {
    value.ok_or_else(|| refusal(format!("lacks the key {key:?}{place}")))
}
