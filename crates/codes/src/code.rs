//! [`Code`], the public face of every code, and [`Family`], what each one has to supply for it.

use std::fmt::Debug;

use listdec_gf::{Element, Order};
use listdec_ratinterp::Monitor;

use crate::error::{Result, check_count, outside};
use crate::route::Route;
use crate::{Candidate, CodeError, Decoder, DecoderOptions, Method, Plan};

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// A linear block code that can be list-decoded. Clones are cheap and share their tables.
///
/// The trait is sealed: only this crate's codes implement it.
pub trait Code: sealed::Sealed + Clone + Debug + Send + Sync + 'static {
    /// One position of a word.
    type Symbol: Element;

    /// An element of the field in which the parity checks are written.
    type Syndrome: Element;

    /// n, the number of symbols in a word.
    fn length(&self) -> usize;

    /// k, the number of symbols in a message.
    fn dimension(&self) -> usize;

    /// d, a lower bound on the minimum distance. It is exact for Reed–Solomon codes.
    fn designed_distance(&self) -> usize;

    /// The number of values that a symbol can take.
    fn alphabet_size(&self) -> Order;

    /// The largest radius within which a list has at most one codeword: ⌊(d − 1)/2⌋.
    fn unique_radius(&self) -> usize {
        (self.designed_distance() - 1) / 2
    }

    /// The largest radius that interpolation reaches, at whatever cost.
    fn johnson_radius(&self) -> usize;

    /// The codeword of a message.
    ///
    /// # Errors
    /// If the message has the wrong length or a symbol outside the alphabet.
    fn encode(&self, message: &[Self::Symbol])
    -> std::result::Result<Vec<Self::Symbol>, CodeError>;

    /// The message of a codeword.
    ///
    /// # Errors
    /// If the word is not a codeword.
    fn message(
        &self,
        codeword: &[Self::Symbol],
    ) -> std::result::Result<Vec<Self::Symbol>, CodeError>;

    /// Whether a word is a codeword.
    ///
    /// # Errors
    /// If the word has the wrong length or a symbol outside the alphabet.
    fn is_codeword(&self, word: &[Self::Symbol]) -> std::result::Result<bool, CodeError>;

    /// The values of the parity checks, which are all zero exactly for a codeword.
    ///
    /// | code | syndrome j, from 0 | how many |
    /// |---|---|---|
    /// | Reed–Solomon, BCH | the word, as a polynomial, at root j | d − 1 |
    /// | GRS, alternant | Σ r_i·α_i^j / (v_i·Π(α_i − α_h)), for points α and multipliers v | d − 1 |
    /// | Goppa | Σ r_i·α_i^j / g(α_i), for the support α | deg g |
    ///
    /// # Errors
    /// If the word has the wrong length or a symbol outside the alphabet.
    fn syndromes(
        &self,
        word: &[Self::Symbol],
    ) -> std::result::Result<Vec<Self::Syndrome>, CodeError>;

    /// The expected number of codewords within `radius` of a random word with this many erasures.
    /// While it is small, it is the chance that a list holds a codeword that was never sent.
    fn stray_chance(&self, radius: usize, erasures: usize) -> f64;

    /// How a word without erasures would be decoded, and at what cost. This ignores the limits.
    ///
    /// # Errors
    /// If the method cannot reach the radius.
    fn plan(&self, radius: usize, method: Method) -> std::result::Result<Plan, CodeError>;

    /// A decoder, for a number of errors, a [`Radius`](crate::Radius) or full [`DecoderOptions`].
    ///
    /// # Errors
    /// If the method cannot reach the radius, or the work is past the limit.
    fn decoder(
        &self,
        options: impl Into<DecoderOptions>,
    ) -> std::result::Result<Decoder<Self::Symbol>, CodeError>;
}

/// What planning needs to know of a code.
pub(crate) trait Shape: Debug + Send + Sync + 'static {
    fn length(&self) -> usize;
    fn dimension(&self) -> usize;
    fn designed_distance(&self) -> usize;
    fn alphabet_size(&self) -> Order;

    /// The largest radius of any method, or `None` for too many erasures.
    fn max_radius(&self, erasures: usize) -> Option<usize>;
    fn johnson_radius(&self, erasures: usize) -> Option<usize>;

    /// The way to decode at a radius of at most `max_radius`, unless the method cannot reach it.
    fn route(&self, radius: usize, erasures: usize, options: &DecoderOptions) -> Option<Route>;

    fn unique_radius(&self, erasures: usize) -> Option<usize> {
        Some((self.designed_distance() - 1).checked_sub(erasures)? / 2)
    }
}

/// A code's own arithmetic. Lengths and symbols have been checked before any of it is called.
pub(crate) trait Family: Shape {
    type Symbol: Element;

    fn first_outside(&self, symbols: &[Self::Symbol]) -> Option<usize>;
    fn encode(&self, message: &[Self::Symbol]) -> Vec<Self::Symbol>;
    fn is_codeword(&self, word: &[Self::Symbol]) -> bool;
    fn message(&self, codeword: &[Self::Symbol]) -> Result<Vec<Self::Symbol>>;

    /// Every codeword within the route's radius, in any order, perhaps more than once. The
    /// erasures are sorted and distinct, and the word is zero there.
    fn decode(
        &self,
        word: &[Self::Symbol],
        erasures: &[usize],
        route: &Route,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Candidate<Self::Symbol>>>;

    fn check(&self, what: &'static str, expected: usize, symbols: &[Self::Symbol]) -> Result<()> {
        check_count(what, expected, symbols.len())?;
        self.first_outside(symbols)
            .map_or(Ok(()), |at| Err(outside(what, &symbols[at], at, self.alphabet_size())))
    }
}

/// Implements [`Code`] for a type whose field `family` is an `Arc` of a [`Family`].
macro_rules! impl_code {
    ($name:ident, $symbol:ty) => {
        const _: () = {
            use listdec_gf::{Field, Order};
            use $crate::code::{Code, Family, Shape, sealed::Sealed};
            use $crate::error::Result;
            use $crate::{CodeError, Decoder, DecoderOptions, Method, Plan, decoder};

            impl<F: Field> Sealed for $name<F> {}

            impl<F: Field> std::fmt::Debug for $name<F> {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    let (n, k) = (self.length(), self.dimension());
                    write!(f, "{}({n}, {k}) over {:?}", stringify!($name), self.field())
                }
            }

            impl<F: Field> Code for $name<F> {
                type Symbol = $symbol;
                type Syndrome = F::Elem;

                fn length(&self) -> usize {
                    self.family.length()
                }

                fn dimension(&self) -> usize {
                    self.family.dimension()
                }

                fn designed_distance(&self) -> usize {
                    self.family.designed_distance()
                }

                fn alphabet_size(&self) -> Order {
                    self.family.alphabet_size()
                }

                fn johnson_radius(&self) -> usize {
                    self.family.johnson_radius(0).unwrap_or(0)
                }

                fn encode(&self, message: &[$symbol]) -> Result<Vec<$symbol>> {
                    self.family.check("message", self.dimension(), message)?;
                    Ok(self.family.encode(message))
                }

                fn message(&self, codeword: &[$symbol]) -> Result<Vec<$symbol>> {
                    if self.is_codeword(codeword)? {
                        self.family.message(codeword)
                    } else {
                        Err(CodeError::NotACodeword)
                    }
                }

                fn is_codeword(&self, word: &[$symbol]) -> Result<bool> {
                    self.family.check("word", self.length(), word)?;
                    Ok(self.family.is_codeword(word))
                }

                fn syndromes(&self, word: &[$symbol]) -> Result<Vec<F::Elem>> {
                    self.family.check("word", self.length(), word)?;
                    Ok(self.family.syndromes(word))
                }

                fn stray_chance(&self, radius: usize, erasures: usize) -> f64 {
                    decoder::stray_chance(&*self.family, radius, erasures)
                }

                fn plan(&self, radius: usize, method: Method) -> Result<Plan> {
                    decoder::Planner::new(&*self.family, 0, DecoderOptions::new().method(method))
                        .plan(radius)
                }

                fn decoder(&self, options: impl Into<DecoderOptions>) -> Result<Decoder<$symbol>> {
                    Decoder::new(self.family.clone(), options.into())
                }
            }
        };
    };
}
pub(crate) use impl_code;

/// The largest number in `low..=high` that passes, if those that pass come first.
pub(crate) fn last_passing(
    low: usize,
    high: usize,
    passes: impl Fn(usize) -> bool,
) -> Option<usize> {
    if low > high || !passes(low) {
        return None;
    }
    // Galloping keeps the trials near `low`, where they are cheap.
    let (mut good, mut bad, mut stride) = (low, high + 1, 1);
    while good + 1 < bad {
        let trial = (good + stride).min(good.midpoint(bad));
        (good, bad, stride) =
            if passes(trial) { (trial, bad, 2 * stride) } else { (good, trial, stride) };
    }
    Some(good)
}
