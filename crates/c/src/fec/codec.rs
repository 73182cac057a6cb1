//! [`Codec`]: one of libfec's codes, with its conventions for arguments and results.

use std::cell::Cell;
use std::ffi::c_int;

use listdec_runtime::{Code, Symbol, Workspace};

use super::reach::Reach;
use crate::error::{Error, Result, count, leave_message};
use crate::pointers::{Output, in_place, input};

thread_local! {
    /// Threads may share a codec of libfec, so the memory for decoding belongs to the thread.
    static WORKSPACE: Cell<Workspace> = Cell::default();
}

pub(super) struct Codec<S> {
    reach: Reach<S>,
    /// The length before shortening, and the exponent between two roots.
    full_length: u64,
    root_step: u64,
}

/// An argument that must be from `least` to `most`.
pub(super) fn within(name: &str, value: c_int, least: u64, most: u64) -> Result<u64> {
    let checked = u64::try_from(value).ok().filter(|value| (least..=most).contains(value));
    checked.ok_or_else(|| {
        Error::invalid(format_args!("`{name}` is {value}, and must be from {least} to {most}"))
    })
}

impl<S: Symbol> Codec<S> {
    pub(super) fn new(code: Code, root_step: u64) -> Result<Self> {
        Ok(Self { full_length: code.alphabet_size() - 1, root_step, reach: Reach::new(code)? })
    }

    /// The codec for the arguments of `init_rs_char` or `init_rs_int`.
    pub(super) fn of_arguments(
        [symsize, gfpoly, fcr, prim, nroots, pad]: [c_int; 6],
    ) -> Result<Self> {
        let m = within("symsize", symsize, 2, (8 * size_of::<S>() as u64).min(31))?;
        let full = (1 << m) - 1;
        let first_root = within("fcr", fcr, 0, full)? % full;
        let root_step = within("prim", prim, 1, full - 1)?;
        let roots = within("nroots", nroots, 1, full - 1)?;
        let n = full - within("pad", pad, 0, full - roots - 1)?;
        // libfec looks only at the coefficients below the leading one.
        let modulus = u64::from(gfpoly.cast_unsigned()) & full | 1 << m;
        let name = format!(
            "rs:{n},{},m={m},modulus={modulus:#x},generator=2,first_root={first_root},root_step={root_step}",
            n - roots
        );
        let code = name.parse().map_err(|error| Error::invalid(format_args!("{name}: {error}")))?;
        Self::new(code, root_step)
    }

    /// The radius that a caller asks for, or `None` for the default. Its decoder is built now, so
    /// that a radius that cannot be reached is refused here and not with each word.
    pub(super) fn check_radius(&self, radius: c_int) -> Result<Option<usize>> {
        if radius < 0 {
            return Ok(None);
        }
        let radius = within("radius", radius, 0, self.reach.roots() as u64)? as usize;
        self.reach.decoder(radius).map(|_| Some(radius))
    }

    pub(super) fn radius(&self, chosen: Option<usize>) -> usize {
        chosen.unwrap_or(self.reach.default)
    }

    /// # Safety
    /// The pointers are null, or point to k symbols and to room for n − k.
    pub(super) unsafe fn encode(&self, data: *const S, parity: *mut S) -> Result<c_int> {
        let (code, k) = (&self.reach.code, self.reach.code.dimension());
        // SAFETY: The caller promises these arrays. The data is read before the write.
        let (data, mut parity) = unsafe {
            (input("data", data, k)?, Output::new("parity", parity, self.reach.roots())?)
        };
        let codeword = code.encode(&Vec::from_iter(data.iter().map(|&symbol| symbol.into())))?;
        parity.append(&Vec::from_iter(codeword[k..].iter().map(|&symbol| S::narrow(symbol))));
        Ok(0)
    }

    /// The number of symbols that it changed, or −1 for a word that it left alone.
    ///
    /// # Safety
    /// `data` is null or points to n symbols. `eras_pos` is null, or points to room for n − k
    /// positions of which the first `no_eras` are set.
    pub(super) unsafe fn decode(
        &self,
        radius: Option<usize>,
        data: *mut S,
        eras_pos: *mut c_int,
        no_eras: c_int,
    ) -> Result<c_int> {
        let (n, roots) = (self.reach.code.length(), self.reach.roots());
        let given = within("no_eras", no_eras, 0, roots as u64)? as usize;
        // SAFETY: The caller promises these arrays.
        let (word, given) =
            unsafe { (in_place("data", data, n)?, input("eras_pos", eras_pos, given)?) };
        let position = |&at| within("eras_pos", at, 0, n as u64 - 1).map(|at| at as usize);
        let mut erasures = given.iter().map(position).collect::<Result<Vec<_>>>()?;
        erasures.sort_unstable();
        erasures.dedup();

        let Some(mut changed) = self.correct(self.radius(radius), word, &erasures)? else {
            leave_message("no single codeword is nearest within the radius");
            return Ok(-1);
        };
        if !eras_pos.is_null() {
            // libfec lists them in the order in which its search for roots meets them.
            let (full, pad) = (self.full_length, self.full_length - n as u64);
            changed.sort_unstable_by_key(|&at| ((at as u64 + pad + 1) * self.root_step - 1) % full);
            // SAFETY: The caller promises this room, and `given` is not used again.
            let mut output = unsafe { Output::new("eras_pos", eras_pos, roots) }?;
            changed.iter().for_each(|&at| output.append(&[count(at)]));
        }
        Ok(count(changed.len()))
    }

    /// The positions that changed. There are at most n − k, since any k symbols fit some codeword
    /// and this one is the nearest.
    fn correct(
        &self,
        radius: usize,
        word: &mut [S],
        erasures: &[usize],
    ) -> Result<Option<Vec<usize>>> {
        let decoder = self.reach.decoder_with(radius, erasures.len())?;
        // A thread that is ending may have dropped its workspace already.
        let mut workspace = WORKSPACE.try_with(Cell::take).unwrap_or_default();
        let correction = decoder.correct_with(word, erasures, &mut workspace);
        let _ = WORKSPACE.try_with(|kept| kept.set(workspace));
        Ok(correction?.changed().map(<[usize]>::to_vec))
    }
}
