//! What a caller of libfec names a codec by: a handle, or for CCSDS just the pad.

use std::ffi::{c_int, c_uint};
use std::sync::atomic::{AtomicI32, Ordering};

use once_cell::race::OnceBox;

use super::codec::{Codec, within};
use crate::error::{Error, Result, count};

/// The radius that the caller has set. It is negative for the default.
pub(super) struct Setting(AtomicI32);

impl Setting {
    pub(super) const fn new() -> Self {
        Self(AtomicI32::new(-1))
    }

    pub(super) fn get(&self) -> Option<usize> {
        self.0.load(Ordering::Relaxed).try_into().ok()
    }

    /// Returns the radius that `codec` has from now on.
    pub(super) fn set<S: listdec_runtime::Symbol>(
        &self,
        codec: &Codec<S>,
        radius: c_int,
    ) -> Result<c_int> {
        let chosen = codec.check_radius(radius)?;
        self.0.store(radius, Ordering::Relaxed);
        Ok(count(codec.radius(chosen)))
    }
}

/// Both families of libfec hand out a `void *`, so a handle knows which one it is from.
pub(super) enum Family {
    Char(Codec<u8>),
    Int(Codec<c_uint>),
}

pub(super) struct Handle {
    family: Family,
    pub(super) radius: Setting,
}

impl Handle {
    pub(super) fn new(family: Family) -> Self {
        Self { family, radius: Setting::new() }
    }

    pub(super) fn of_char(&self) -> Result<&Codec<u8>> {
        match &self.family {
            Family::Char(codec) => Ok(codec),
            Family::Int(_) => Err(Error::invalid("`rs` is from init_rs_int, not init_rs_char")),
        }
    }

    pub(super) fn of_int(&self) -> Result<&Codec<c_uint>> {
        match &self.family {
            Family::Int(codec) => Ok(codec),
            Family::Char(_) => Err(Error::invalid("`rs` is from init_rs_char, not init_rs_int")),
        }
    }

    pub(super) fn set_radius(&self, radius: c_int) -> Result<c_int> {
        match &self.family {
            Family::Char(codec) => self.radius.set(codec, radius),
            Family::Int(codec) => self.radius.set(codec, radius),
        }
    }
}

/// The code of CCSDS in one basis, for every pad.
pub(super) struct Ccsds {
    preset: &'static str,
    by_pad: [OnceBox<Codec<u8>>; 223],
}

pub(super) static CONVENTIONAL: Ccsds = Ccsds::new("ccsds-conventional");
pub(super) static DUAL: Ccsds = Ccsds::new("ccsds");

/// It holds for both bases.
pub(super) static CCSDS_RADIUS: Setting = Setting::new();

impl Ccsds {
    const ROOT_STEP: u64 = 11;

    const fn new(preset: &'static str) -> Self {
        Self { preset, by_pad: [const { OnceBox::new() }; _] }
    }

    pub(super) fn codec(&self, pad: c_int) -> Result<&Codec<u8>> {
        let pad = within("pad", pad, 0, self.by_pad.len() as u64 - 1)? as usize;
        self.by_pad[pad].get_or_try_init(|| {
            let code = format!("{}:{},{}", self.preset, 255 - pad, 223 - pad).parse()?;
            Codec::new(code, Self::ROOT_STEP).map(Box::new)
        })
    }
}
