//! [`Layout`]: where a device keeps the blocks of a frame.

#[cfg(feature = "serde")]
mod json;
mod names;
mod qr;

use std::fmt;

use listdec_base::support::FORMAT_VERSION;
use listdec_frames::support::{Arrangement, SealText, Table};
use listdec_frames::{Frames, Marker, ParityMask, Randomizer};

use crate::{Code, Error, Result};

/// Where the blocks of a frame lie, and perhaps their code, marker, randomiser, mask and checksums.
///
/// Parse one from a [name](Layout::catalogue), such as `"goes-hrit"` or `"qr:5-Q"`, or read it from
/// JSON. It displays as JSON with a key on each line, for editing.
///
/// ```
/// let frames = "qr:5-Q".parse::<listdec_runtime::Layout>()?.frames(None)?;
/// assert_eq!((frames.frame_length(), frames.data_length()), (134, 62));
/// # Ok::<(), listdec_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layout {
    blocks: Blocks,
    code: Option<Code>,
    marker: Option<Marker>,
    randomizer: Option<Randomizer>,
    parity_mask: Option<ParityMask>,
    checksums: Vec<SealText>,
    /// The values of the keys `description` and `source`, in JSON. They are for the reader alone.
    notes: [Option<String>; 2],
}

#[derive(Clone, Debug)]
enum Blocks {
    #[cfg_attr(not(feature = "serde"), expect(dead_code, reason = "only JSON can say so"))]
    Interleaved(usize),
    Listed(Table),
}

fn refusal(reason: String) -> Error {
    Error::Framing { what: "layout", reason }
}

impl Layout {
    fn new(blocks: Blocks, code: Option<Code>) -> Self {
        let (marker, randomizer, parity_mask, checksums, notes) = Default::default();
        Self { blocks, code, marker, randomizer, parity_mask, checksums, notes }
    }

    /// The code that it carries, if any.
    pub fn code(&self) -> Option<&Code> {
        self.code.as_ref()
    }

    /// Frames in this layout, of `code` or else of the layout's own.
    ///
    /// # Errors
    /// If there is no code, or two different ones; if the code is of no use for bytes, as for
    /// [`Code::frames`]; if a block's data or parity does not fit it; or if a checksum lies outside
    /// the data.
    pub fn frames(&self, code: Option<&Code>) -> Result<Frames> {
        let code = match (code, self.code()) {
            (Some(given), Some(own)) if given != own => {
                let own = own.to_json();
                let reason = format!("carries the code {own}, and another was given: {given}");
                return Err(refusal(reason));
            }
            (Some(code), _) | (_, Some(code)) => code,
            (None, None) => return Err(refusal("carries no code, and none was given".into())),
        };
        let frames = code.arranged(match &self.blocks {
            &Blocks::Interleaved(depth) => Arrangement::Interleaved(depth),
            Blocks::Listed(table) => Arrangement::Listed(table),
        })?;
        let frames = frames.marker(self.marker).randomizer(self.randomizer.clone());
        frames.parity_mask(self.parity_mask.clone())?.sealed(&self.checksums)
    }

    /// Its JSON on one line, with the format's version.
    pub fn to_json(&self) -> String {
        let member = |(key, value)| format!(r#""{key}":{value}"#);
        format!("{{{}}}", Vec::from_iter(self.members().map(member)).join(","))
    }

    /// Its keys, and their values in JSON.
    fn members(&self) -> impl Iterator<Item = (&'static str, String)> {
        let block =
            |[data, parity]: [String; 2]| format!(r#"{{"data":"{data}","parity":"{parity}"}}"#);
        let checksum = |seal: &SealText| {
            let members = seal.members().map(|(key, value)| format!(r#""{key}":"{value}""#));
            format!("{{{}}}", Vec::from_iter(members).join(","))
        };
        let list =
            |items: Vec<String>| (!items.is_empty()).then(|| format!("[{}]", items.join(",")));
        let (depth, table) = match &self.blocks {
            Blocks::Interleaved(depth) => (Some(depth), None),
            Blocks::Listed(table) => (None, Some(table)),
        };
        let [description, source] = self.notes.clone();
        [
            ("version", Some(FORMAT_VERSION.to_string())),
            ("description", description),
            ("source", source),
            ("code", self.code().map(Code::to_json)),
            ("interleave", depth.map(ToString::to_string)),
            ("unit", table.filter(|it| it.is_in_bits).map(|_| r#""bits""#.into())),
            ("frame", table.map(|it| it.frame.to_string())),
            ("output", table.map(|it| format!(r#""{}""#, it.output()))),
            ("blocks", table.and_then(|it| list(it.blocks().map(block).collect()))),
            ("marker", self.marker.map(|it| format!(r#""{it}""#))),
            ("randomizer", self.randomizer.as_ref().map(|it| format!(r#""{it}""#))),
            ("parity_mask", self.parity_mask.as_ref().map(|it| format!(r#""{it}""#))),
            ("checksums", list(self.checksums.iter().map(checksum).collect())),
        ]
        .into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let member = |(key, value)| format!(r#"  "{key}": {value}"#);
        write!(f, "{{\n{}\n}}", Vec::from_iter(self.members().map(member)).join(",\n"))
    }
}
