//! Encoding one block in its frame.

use listdec_codes::CodeError;

use super::{Frames, Packing, Span};

impl Frames {
    /// Overwrites the parity of a block with that of its data. The rest is scratch space.
    pub(crate) fn add_parity(
        &self,
        frame: &mut [u8],
        span: &Span,
        [block, message]: [&mut Vec<u8>; 2],
    ) -> Result<(), CodeError> {
        self.block(span, frame, message).clone_into(block);
        let (data, parity) = match self.size.parity_first {
            true => {
                let (parity, data) = block.split_at_mut(self.size.parity);
                (data, parity)
            }
            false => block.split_at_mut(span.data.size()),
        };
        match &self.packing {
            Packing::Bits(packed) => packed.write_parity(data, parity),
            Packing::Bytes(wire) => {
                wire.bytes_in(data, message);
                let codeword = self.code.encode_shortened(message)?;
                for (at, &byte) in codeword[codeword.len() - parity.len()..].iter().enumerate() {
                    parity[wire.position(at, self.size.parity)] = wire.byte_out(byte);
                }
            }
        }
        self.mask.iter().for_each(|mask| mask.toggle(block, span.parity_range.clone()));
        span.parity.scatter(&block[span.parity_range.clone()], frame);
        Ok(())
    }
}
