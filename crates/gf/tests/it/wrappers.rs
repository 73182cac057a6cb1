//! Fields from outside the crate: with scalar methods alone, or with a forwarded accelerator.

use listdec_gf::{Accelerator, Binary8, Field, LineSearch, Order, Prime32};
use rand::{Rng, SeedableRng};

use crate::kernels::{check_slices, rows_len};
use crate::{TestRng, sample};

#[derive(Clone, Debug)]
struct Wrapper<F> {
    inner: F,
    accelerated: bool,
}

macro_rules! forward {
    ($($name:ident($($arg:ident: $type:ty),*) -> $output:ty;)*) => {$(
        fn $name(&self, $($arg: $type),*) -> $output {
            self.inner.$name($($arg),*)
        }
    )*};
}

impl<F: Field> Field for Wrapper<F> {
    type Elem = F::Elem;

    forward! {
        characteristic() -> Order;
        degree() -> u32;
        one() -> F::Elem;
        add(a: F::Elem, b: F::Elem) -> F::Elem;
        sub(a: F::Elem, b: F::Elem) -> F::Elem;
        mul(a: F::Elem, b: F::Elem) -> F::Elem;
        inv(a: F::Elem) -> Option<F::Elem>;
        contains(a: F::Elem) -> bool;
        element(index: u64) -> Option<F::Elem>;
        index(a: F::Elem) -> Option<u64>;
    }

    fn random<R: Rng + ?Sized>(&self, rng: &mut R) -> F::Elem {
        self.inner.random(rng)
    }

    fn accelerator(&self) -> Option<Accelerator<'_, F::Elem>> {
        self.inner.accelerator().filter(|_| self.accelerated)
    }
}

fn check<F: Field>(inner: &F) {
    let rng = &mut TestRng::seed_from_u64(7);
    for (accelerated, len) in [(false, 5), (false, 300), (true, 100)] {
        let f = Wrapper { inner: inner.clone(), accelerated };
        let mut buffers = [len, len, len, rows_len(len)].map(|len| vec![f.zero(); len]);
        check_slices(&f, buffers.each_mut().map(|buffer| &mut buffer[..]), rng);
        let (a, range) = (&[&sample(&f, len, rng)[..]], 0..2 * len - 1);
        let expected = inner.convolve(a, a, (1, 1, 1), range.clone()).unwrap();
        assert_eq!(f.convolve(a, a, (1, 1, 1), range), Some(expected));
    }
}

#[test]
fn the_defaults_serve_any_field() {
    check(&Binary8::new(8).unwrap());
    check(&Prime32::new(929).unwrap());
}

/// The default labels are the slopes, and those of `Binary8` without vectors their logarithms.
#[test]
fn a_forwarded_accelerator_reaches_the_kernels() {
    let labels = |accelerated| {
        let (f, mut labels) = (Wrapper { inner: Binary8::new(8).unwrap(), accelerated }, [0; 2]);
        f.slope_labels(&mut labels, &[1, 1], &[4, 8], (0, 0));
        labels
    };
    assert_eq!((labels(false), labels(true)), ([4, 8], [2, 3]));
}
