//! Stage 4, the whole link: a demodulator's symbols become frames, through the CCSDS convolutional
//! code and the code of the blocks together.
//!
//! A [`Reading`](crate::input::Reading) says how the symbols pair up. This stage weighs the marker
//! before a reading, looks for markers, and decodes a frame. `find` chooses among the readings as it
//! does for bits.

mod correlate;
mod evidence;
mod iterate;
mod rescue;
mod transmit;
mod window;

use listdec_base::Result;

use crate::input::{Cut, Erasures, SymbolFormat, symbols};
use crate::layout::{Frames, Marker};
pub(crate) use correlate::WHOLE_MARKER;
pub(crate) use window::Window;

/// A shorter marker fixes too few symbols to be told from data.
const MIN_MARKER: usize = 3;

/// The most bytes in a frame. Its posteriors take some hundreds of times as much memory.
const MAX_FRAME: usize = 1 << 16;

/// What is known of a link before its symbols are read.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) format: SymbolFormat,
    marker: Marker,
    templates: correlate::Templates,
    /// The numbers of the symbols that are known to be lost.
    pub(crate) erasures: Erasures,
}

impl Link {
    pub(crate) fn new(frames: &Frames, format: SymbolFormat) -> Result<Self> {
        let Some(marker) = frames.marker.filter(|it| it.as_bytes().len() >= MIN_MARKER) else {
            let reason =
                format!("needs a marker of at least {MIN_MARKER} bytes, which shows how they lie");
            return Err(symbols::refusal(reason));
        };
        if frames.map.spans.iter().any(|span| span.word.is_woven()) {
            let reason = "needs a layout on whole bytes, all of which are sent";
            return Err(symbols::refusal(reason.into()));
        } else if frames.frame_length() > MAX_FRAME {
            let length = frames.frame_length();
            return Err(symbols::refusal(format!(
                "takes frames of up to {MAX_FRAME} bytes, not {length}"
            )));
        }
        Ok(Self {
            format,
            marker,
            templates: correlate::templates(marker),
            erasures: Erasures::default(),
        })
    }

    /// Fills `values` with the symbols from number `first` on. Those that are lost are zero.
    fn read(&self, input: Cut<'_>, first: i64, values: &mut [i8]) {
        input.symbols(self.format, first, values);
        self.erasures.within(first, values.len()).for_each(|lost| values[lost].fill(0));
    }
}
