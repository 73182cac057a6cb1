//! [`Simulation`]: a code, a channel with its levels, and the decoders to compare, all checked.

use super::channel::Source;
use super::contender::Decoders;
use super::curves::{Subject, fingerprint};
use super::{Channel, Contender, Counts, Curves, Point, SimulationError, Trial};
use crate::{Code, DecoderOptions, Error, GuidedOptions, Radius, Result};

const MAX_LEVELS: usize = 1024;
const MAX_CONTENDERS: usize = 64;

/// An experiment that is ready to run any range of trials.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub(super) source: Source,
    fingerprint: String,
    pub(super) levels: Vec<f64>,
    pub(super) contenders: Vec<Contender>,
    pub(super) decoders: Decoders,
    pub(super) failures: Option<u64>,
}

/// The settings of a [`Simulation`]. Made by [`Simulation::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SimulationBuilder {
    source: Source,
    levels: Vec<f64>,
    contenders: Vec<Contender>,
    options: DecoderOptions,
    failures: Option<u64>,
}

impl Simulation {
    /// Starts on the settings. At least one level is needed. If no decoder is named, the radii
    /// [`Radius::Unique`] and [`Radius::Auto`] are compared.
    pub fn builder(code: &Code, channel: Channel) -> SimulationBuilder {
        SimulationBuilder {
            source: Source { code: code.clone(), channel, erasures: 0, interleave: 1, seed: 0 },
            levels: Vec::new(),
            contenders: Vec::new(),
            options: DecoderOptions::new(),
            failures: None,
        }
    }

    /// The words of trial `index` at any level: the same on every machine and in every release.
    ///
    /// # Errors
    /// If the level does not suit the channel, or that is [`Channel::Link`].
    pub fn trial(&self, level: f64, index: u64) -> Result<Trial> {
        self.source.check(level)?;
        self.source.trial(level, index, true)
    }

    /// How many trials are decoded together. On [`Channel::Link`] they are the frames of one stream.
    /// A range of trials wastes no work if both its ends are multiples of this.
    pub fn group_size(&self) -> u64 {
        self.decoders.group_size()
    }

    /// Curves without trials, which [`Simulation::resume`] continues from `first_trial`.
    pub fn start(&self, first_trial: u64) -> Curves {
        let Source { ref code, channel, erasures, interleave, seed } = self.source;
        let (span, counts) = (first_trial..first_trial, Counts::default());
        let mut points = Vec::new();
        for &level in &self.levels {
            let point = |&contender| Point { level, contender, span: span.clone(), counts };
            points.extend(self.contenders.iter().map(point));
        }
        let fingerprint = Some(self.fingerprint.clone());
        let code = code.to_string();
        Curves {
            subject: Subject { code, fingerprint, channel, erasures, interleave, seed },
            points,
        }
    }
}

impl SimulationBuilder {
    /// Adds levels of the channel. Repeats count once.
    pub fn levels(mut self, levels: impl IntoIterator<Item = f64>) -> Self {
        // Adding zero turns −0 into 0. One level past the limit is enough to refuse them.
        self.levels.extend(levels.into_iter().take(MAX_LEVELS + 1).map(|level| level + 0.0));
        self
    }

    /// Adds the decoder that takes the nearest codeword within `radius`.
    ///
    /// On [`Channel::Link`] the radius follows one Viterbi decoding, so [`Radius::Unique`] is the
    /// standard decoder. Only [`Radius::Auto`] decodes the two codes together.
    pub fn radius(mut self, radius: impl Into<Radius>) -> Self {
        self.contenders.push(Contender::Hard(radius.into()));
        self
    }

    /// Adds the [guided soft decoder](Code::guided_soft_decoder) with these options.
    pub fn guided(mut self, options: GuidedOptions) -> Self {
        self.contenders.push(Contender::Guided(options));
        self
    }

    /// Adds [Koetter-Vardy's decoder](Code::soft_decoder) with this budget.
    pub fn soft(mut self, budget: usize) -> Self {
        self.contenders.push(Contender::Soft(budget));
        self
    }

    /// The method and the limit on work for every radius.
    pub fn options(self, options: DecoderOptions) -> Self {
        Self { options, ..self }
    }

    /// Erases so many symbols of every word, and leaves the others to the channel.
    pub fn erasures(mut self, erasures: usize) -> Self {
        self.source.erasures = erasures;
        self
    }

    /// The codewords in a frame of [`Channel::Link`], in place of 1.
    pub fn interleave(mut self, depth: usize) -> Self {
        self.source.interleave = depth;
        self
    }

    /// The seed, in place of 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.source.seed = seed;
        self
    }

    /// Ends a level with the first trial after which every decoder has so many frame errors.
    pub fn failures(self, failures: u64) -> Self {
        Self { failures: Some(failures), ..self }
    }

    /// Checks the settings and builds the decoders.
    ///
    /// # Errors
    /// If there is no level, or more than 1024 levels or 64 decoders; if a level, the code, soft
    /// decoding, erasures or interleaving do not suit the channel; if the erasures do not fit in a
    /// word; if it is to stop at 0 failures; or if a decoder is refused.
    pub fn build(self) -> Result<Simulation> {
        let Self { source, levels, mut contenders, options, failures } = self;
        let Source { ref code, channel, erasures, interleave, .. } = source;
        code.check_narrow("a simulation")?;
        let refuse = |what, reason| Err(SimulationError::Unsuited { what, channel, reason }.into());
        if channel == Channel::Link && erasures > 0 {
            return refuse("erasures", "it sends the symbols of the convolutional code, not words");
        }
        if channel != Channel::Link && interleave != 1 {
            return refuse("interleaving", "only the channel link sends frames of several words");
        }
        if erasures > code.length() {
            return Err(Error::TooMuchDamage { errors: 0, erasures, available: code.length() });
        }
        let sends_bits = code.alphabet_size().is_power_of_two() && code.dimension() > 0;
        if channel == Channel::Bpsk && !sends_bits {
            return Err(code.unsupported("the channel bpsk", "messages that are made of bits"));
        }
        if failures == Some(0) {
            return Err(SimulationError::ZeroFailures.into());
        }
        if contenders.is_empty() {
            contenders = [Radius::Unique, Radius::Auto].map(Contender::Hard).to_vec();
        }
        let levels = distinct("levels", &levels, MAX_LEVELS)?;
        levels.iter().try_for_each(|&level| source.check(level))?;
        let contenders = distinct("decoders", &contenders, MAX_CONTENDERS)?;
        let decoders = Decoders::new(&source, &contenders, options)?;
        Ok(Simulation {
            fingerprint: fingerprint(code),
            source,
            levels,
            contenders,
            decoders,
            failures,
        })
    }
}

fn distinct<T: Copy + PartialEq>(what: &'static str, items: &[T], limit: usize) -> Result<Vec<T>> {
    if !(1..=limit).contains(&items.len()) {
        return Err(SimulationError::Size { what, found: items.len(), limit }.into());
    }
    let is_first = |&at: &usize| !items[..at].contains(&items[at]);
    Ok((0..items.len()).filter(is_first).map(|at| items[at]).collect())
}
