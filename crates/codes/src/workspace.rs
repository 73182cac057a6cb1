//! [`Workspace`]: memory that is kept from one word to the next.

use std::any::Any;
use std::fmt;

/// Memory that [`Decoder::correct_with`](crate::Decoder::correct_with) reuses between words.
///
/// Keep one for each thread. It suits any decoder, and has no effect on any answer.
#[derive(Default)]
pub struct Workspace(Option<Box<dyn Any + Send + Sync>>);

impl Workspace {
    /// An empty workspace. It grows on first use.
    pub fn new() -> Self {
        Self::default()
    }

    /// The buffers of type `T` from the last call, or new ones if that call wanted another type.
    pub(crate) fn buffers<T: Default + Send + Sync + 'static>(&mut self) -> &mut T {
        if !self.0.as_ref().is_some_and(|kept| kept.is::<T>()) {
            self.0 = Some(Box::<T>::default());
        }
        self.0.as_mut().and_then(|kept| kept.downcast_mut()).expect("a T has just been stored")
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").finish_non_exhaustive()
    }
}
