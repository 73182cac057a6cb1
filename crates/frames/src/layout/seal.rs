//! [`Seal`]: a checksum, the bytes that it covers, and the place where it is stored.

use listdec_base::Result;
use listdec_base::support::excerpt;

use super::checksum::{Checksum, refusal};
use super::map::Map;
use super::offsets::{Offsets, Slice};
use super::table::{self, MAX_FRAME};
use super::weave::Unit;

/// The most checksums in a frame, and the most bytes that they cover together.
const MAX_SEALS: usize = 4096;
const MAX_COVERED: usize = 2 * MAX_FRAME as usize;

/// A checksum as a layout gives it, with offsets into a frame's data. They stay text, since those
/// that count from the end move in a short frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SealText {
    /// The CRC, and the order of its bytes.
    pub checksum: Checksum,
    /// By default, all the data but the checksum.
    pub covers: Option<String>,
    /// By default, the last bytes. A single offset is that of the first.
    pub at: Option<String>,
}

impl SealText {
    /// Its keys and values in a layout.
    pub fn members(&self) -> impl Iterator<Item = (&'static str, String)> {
        let (crc, order) = self.checksum.parts();
        let values = [Some(crc), self.covers.clone(), self.at.clone(), order.map(String::from)];
        let members = ["crc", "covers", "at", "order"].into_iter().zip(values);
        members.filter_map(|(key, value)| Some((key, value?)))
    }

    fn fault(&self, key: &str, item: &str, fault: &str) -> listdec_base::Error {
        refusal(format!("{} is misplaced: its {key} {:?} {fault}", self.checksum, excerpt(item)))
    }

    /// The indices that `text` gives among `length` bytes of data. Each is claimed for this seal.
    fn indices(&self, key: &str, text: &str, claims: &mut Claims) -> Result<Vec<usize>> {
        let (mut indices, length) = (Vec::new(), claims.last_seal.len());
        for item in text.split(',').map(str::trim) {
            let blame = |fault: String| self.fault(key, item, &fault);
            let slice = table::parse(item, length as i128, ["data", "bytes"]).map_err(blame)?;
            for index in (0..slice.count).map(|index| slice.get(index)) {
                if !claims.claim(index) {
                    return Err(blame(format!("overlaps the rest of it at offset {index}")));
                }
                indices.push(index);
            }
        }
        Ok(indices)
    }

    /// Its place in a frame whose data is at the offsets `data`, which count in `unit`.
    fn place(&self, (data, unit): (&[u32], Unit), claims: &mut Claims) -> Result<Seal> {
        let per_byte = 8 / unit.bits;
        let (checksum, bytes, length) =
            (self.checksum, self.checksum.bytes(), data.len() / per_byte);
        let at = match &self.at {
            Some(text) => match table::parse(text.trim(), length as i128, ["data", "bytes"]) {
                Ok(Slice { start, .. }) if !text.contains(':') => {
                    format!("{start}:{}", start + bytes)
                }
                _ => text.clone(),
            },
            None if length > bytes => format!("-{bytes}:"),
            None => {
                return Err(refusal(format!(
                    "{checksum} needs more than its own {bytes} bytes of data, and a frame has {length}"
                )));
            }
        };
        let stored = self.indices("at", &at, claims)?;
        if stored.len() != bytes {
            let fault = format!("must have {bytes} offsets, not {}", stored.len());
            return Err(self.fault("at", &at, &fault));
        }
        let covered = match &self.covers {
            Some(text) => self.indices("covers", text, claims)?,
            None => (0..length).filter(|&index| claims.claim(index)).collect(),
        };
        if covered.is_empty() {
            return Err(self.fault("at", &at, "leaves no data to cover"));
        }
        let [covers, at] = [covered, stored].map(|indices| {
            let mut offsets = Offsets::default();
            let units = indices.into_iter().flat_map(|index| &data[index * per_byte..][..per_byte]);
            units.for_each(|&at| offsets.push(Slice::single(at as usize)));
            if per_byte == 1 { offsets } else { Offsets::of(&offsets.stretches(), unit) }
        });
        Ok(Seal { checksum, covers, at })
    }
}

#[doc(hidden)]
impl From<Checksum> for SealText {
    fn from(checksum: Checksum) -> Self {
        Self { checksum, covers: None, at: None }
    }
}

/// Which bytes of the data the seal that is being placed has taken.
struct Claims {
    seal: usize,
    last_seal: Vec<u16>,
}

impl Claims {
    fn claim(&mut self, index: usize) -> bool {
        std::mem::replace(&mut self.last_seal[index], self.seal as u16) != self.seal as u16
    }
}

/// A checksum with offsets into the frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Seal {
    pub(crate) checksum: Checksum,
    covers: Offsets,
    at: Offsets,
}

impl Seal {
    /// The seals of the frames of `map`.
    pub(crate) fn place(texts: &[SealText], map: &Map) -> Result<Vec<Self>> {
        if texts.is_empty() {
            return Ok(Vec::new());
        }
        let (data, unit) = map.data.units();
        let mut claims = Claims { seal: 0, last_seal: vec![0; map.data.size()] };
        let (mut seals, mut covered) = (Vec::new(), 0);
        for text in texts {
            claims.seal += 1;
            let seal = seals.push_mut(text.place((&data, unit), &mut claims)?);
            covered += seal.covers.size();
            if seal.offsets().all(|at| map.owner(at).is_none()) {
                return Err(refusal(format!("{} covers no byte of any block", text.checksum)));
            } else if seals.len() > MAX_SEALS || covered > MAX_COVERED {
                return Err(refusal(format!(
                    "{} is one too many: a frame has up to {MAX_SEALS}, over {} MiB in all",
                    text.checksum,
                    MAX_COVERED >> 20
                )));
            }
        }
        Ok(seals)
    }

    /// The bytes on which it depends.
    pub(crate) fn offsets(&self) -> impl Iterator<Item = usize> {
        self.covers.iter().chain(self.at.iter())
    }

    /// The CRC of what it covers plus the one that is stored, which is zero if it holds. Changes to
    /// the frame add up in it, as a CRC is affine.
    pub(crate) fn syndrome(&self, frame: &[u8], buffer: &mut Vec<u8>) -> u128 {
        let computed = self.checksum.of(self.covers.view(frame, buffer));
        computed ^ self.checksum.read(self.at.view(frame, buffer))
    }

    /// Whether its bytes are all alike. Many CRCs hold for such fill.
    pub(crate) fn is_constant(&self, frame: &[u8]) -> bool {
        let first = self.covers.byte(frame, 0);
        self.at.bytes(frame).all(|it| it == first) && self.covers.bytes(frame).all(|it| it == first)
    }

    pub(crate) fn has_zero_at_an_end(&self, frame: &[u8]) -> bool {
        self.covers.byte(frame, 0) == 0 || self.at.byte(frame, self.at.size() - 1) == 0
    }

    /// Stores each CRC whose place zeros keep. It returns a seal that still does not hold, if any.
    pub(crate) fn fill<'a>(
        seals: &'a [Self],
        frame: &mut [u8],
        buffer: &mut Vec<u8>,
    ) -> Option<&'a Self> {
        /// A checksum may cover one that comes later, and each such step takes a further pass.
        const PASSES: usize = 8;
        let blank =
            Vec::from_iter(seals.iter().filter(|it| it.at.bytes(frame).all(|byte| byte == 0)));
        let mut broken = None;
        for _ in 0..PASSES.min(seals.len()) {
            for Self { checksum, covers, at } in &blank {
                let stored = checksum.stored(checksum.of(covers.view(frame, buffer)));
                at.scatter(&stored, frame);
            }
            broken = Some(seals.iter().find(|it| it.syndrome(frame, buffer) != 0)?);
        }
        broken
    }
}
