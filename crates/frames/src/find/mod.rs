//! Stage 5, finding frames: which *readings* of the input, each a bit offset and a polarity, are the
//! frames that were sent.
//!
//! That a frame decodes does not show where it starts. Under a cyclic code, a frame that is read a
//! few bytes off is a rotated codeword with errors at one end, and an inverted one is often a
//! codeword too. So readings compete, in one currency: bits of evidence.
//!
//! ```text
//! next = the reading at the input's start
//! while there is input:
//!     if nothing speaks against the frame at `next`:                         (finder)
//!         place it, and let `next` be one stride later
//!     else:
//!         tracks = `next`, what a hunt finds, and the best readings near them (survey)
//!         weigh each frame of each track, in a window on both sides of `next`
//!         route = the heaviest path, where a change of track has a price      (path)
//!         doubt a frame if the best path through a rival is nearly as heavy
//!         place the route's next frames, and fail those that it tears        (placing)
//!     release the frames that no window can reach any more
//! ```
//!
//! A *track* is a reading and all those a whole number of strides from it. A frame's weight is what
//! its marker matches, plus the parity that its errors leave unspent and the bits of a checksum that
//! holds, less any parity that repeats that of the frame before.
//! A step between two frames gains if they start alike.
//!
//! All of this sees frames only through a [`source::Source`]. [`Bits`] is the one for a row of bits.
//! All evidence on a frame is in its [`source::Sight`].

mod ahead;
mod bits;
mod evidence;
mod finder;
mod hunt;
mod journal;
mod path;
mod placing;
mod reader;
mod shelf;
mod source;
mod survey;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use bits::Bits;
pub(crate) use finder::Finder;
pub(crate) use journal::Journal;
pub(crate) use placing::Standing;
pub(crate) use source::Head;
