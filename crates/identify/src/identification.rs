//! [`Identification`]: a description that fits, and how well.

use listdec_frames::{Checksum, Marker, Randomizer};

/// A convention under which most of the words are codewords, or nearly so.
#[derive(Clone, Debug, PartialEq)]
pub struct Identification {
    pub(super) name: String,
    pub(super) interleave: usize,
    pub(super) marker: Option<Marker>,
    pub(super) randomizer: Option<Randomizer>,
    pub(super) checksum: Option<Checksum>,
    pub(super) is_inverted: bool,
    pub(super) layout: Option<String>,
    pub(super) layout_name: Option<String>,
    pub(super) parity_mask: Option<String>,
    pub(super) guesses: Vec<String>,
    pub(super) matching: usize,
    pub(super) examined: usize,
    pub(super) chance: f64,
}

impl Identification {
    pub(super) fn new(name: String, matching: usize, examined: usize, log_chance: f64) -> Self {
        let (marker, randomizer, checksum, layout, layout_name, parity_mask) = Default::default();
        let chance = log_chance.exp2();
        Self {
            name,
            interleave: 1,
            marker,
            randomizer,
            checksum,
            is_inverted: false,
            layout,
            layout_name,
            parity_mask,
            guesses: Vec::new(),
            matching,
            examined,
            chance,
        }
    }

    /// The code's name, which [`Code`](listdec_runtime::Code) parses.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The interleaving depth; 1 for words.
    pub fn interleave(&self) -> usize {
        self.interleave
    }

    /// The marker that each frame follows, if there is one.
    pub fn marker(&self) -> Option<Marker> {
        self.marker
    }

    /// What the frames are XORed with: a CCSDS randomiser, or [all ones](Self::is_inverted), or both.
    pub fn randomizer(&self) -> Option<&Randomizer> {
        self.randomizer.as_ref()
    }

    /// The CRC in which the data of a frame ends, if there is one.
    pub fn checksum(&self) -> Option<Checksum> {
        self.checksum
    }

    /// Whether the checksum holds only once every bit is inverted. The marker allows for that, or
    /// without a marker the randomiser does.
    pub fn is_inverted(&self) -> bool {
        self.is_inverted
    }

    /// The name of a [`Layout`](listdec_runtime::Layout) that stands for the code and all the rest.
    /// It does not tell the sender, as others use the same framing.
    pub fn layout_name(&self) -> Option<&str> {
        self.layout_name.as_deref()
    }

    /// The layout in JSON, unless each frame is just a block's data and then its parity.
    pub fn layout(&self) -> Option<&str> {
        self.layout.as_deref()
    }

    /// What each block's parity is XORed with, if anything: `erased`, or bytes in hex.
    pub fn parity_mask(&self) -> Option<&str> {
        self.parity_mask.as_deref()
    }

    /// What the [layout](Self::layout) assumes and the input does not show, in sentences for the
    /// user. One such guess is which of the bytes under the parity are a page's user data.
    pub fn guesses(&self) -> &[String] {
        &self.guesses
    }

    /// How many of the examined words are codewords, or were corrected to one.
    pub fn matching(&self) -> usize {
        self.matching
    }

    /// How many words were examined: up to 8 distinct ones that are not constant.
    pub fn examined(&self) -> usize {
        self.examined
    }

    /// A bound on the chance that words of no code would fit any of the conventions tried as well.
    /// It allows for symbols that are far from uniform, such as text or runs of zeros.
    ///
    /// It is about the code alone, and does not choose among identifications that fit alike. It is 1
    /// if the data would fit many codes, and that of CCSDS is named for the sake of its marker.
    pub fn chance(&self) -> f64 {
        self.chance
    }
}
