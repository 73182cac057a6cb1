//! Joint decoding of words that are wrong in the same positions: of an *interleaved* code.
//!
//! I words give I key equations for one locator. If their errors are independent, the shortest
//! common solution is that locator with high probability up to I·(d − 1)/(I + 1) positions
//! (Bleichenbacher, Kiayias and Yung 2003; Schmidt, Sidorenko and Bossert 2009). The positions are
//! then erasures. A word costs about (d − 1)² operations besides a classical decoding or two.

mod answer;
mod group;
mod locator;
mod options;
mod trust;

use std::fmt;
use std::sync::Arc;

use listdec_gf::Element;
use listdec_ratinterp::support::sort_positions;

pub use self::answer::{JointAnswer, JointDecoding};
use self::group::Group;
use self::locator::{Locate, Located, Locator};
pub use self::options::JointOptions;
use self::trust::Witness;
use crate::error::Result;
use crate::planning::shape::Shape;
use crate::planning::strays::stray_chance;
use crate::{Code, CodeError, Decoder, DecoderOptions, Monitor, Radius, Unmonitored};

type Answers<S> = Vec<Option<JointAnswer<S>>>;

/// Joint answers, and the symbols that each word has to spare.
type Filled<S> = (Answers<S>, Vec<usize>);

/// Decodes words that are wrong in the same positions, such as secret shares, far past the Johnson
/// radius. Made by [`Code::joint_decoder`]. It is not constant-time.
///
/// Each word gets one verified codeword or none, which is **no complete list**. Where the words
/// have no common bad positions that can be trusted, each is decoded alone to its nearest codeword.
///
/// ```
/// use listdec_codes::gf::Prime32;
/// use listdec_codes::{Code, GrsCode, JointOptions};
///
/// let code = GrsCode::new(Prime32::new(65537)?, 3, (1..=7).collect())?;
/// let mut words = [[7, 1, 2], [8, 3, 4], [9, 5, 6]].map(|message| code.encode(&message).unwrap());
/// for (word, lies) in words.iter_mut().zip([[11, 50, 2], [3, 99, 80], [64, 1, 27]]) {
///     [word[0], word[2], word[5]] = lies;
/// }
/// let decoding = code.joint_decoder(JointOptions::new())?.decode(&words)?;
/// assert_eq!((code.johnson_radius(), decoding.bad_positions()), (3, &[0, 2, 5][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct JointDecoder<S> {
    locator: Arc<dyn Locate<S>>,
    /// For erasures alone, for half the distance, and for as far as one word goes.
    filler: Decoder<S>,
    classical: Decoder<S>,
    alone: Decoder<S>,
    /// The most bad positions, unless only the stray chance limits them.
    limit: Option<usize>,
    max_stray: f64,
}

impl<S: Element> JointDecoder<S> {
    pub(crate) fn of<C: Code<Symbol = S>>(code: &C, options: JointOptions) -> Result<Self> {
        let filler = code.decoder(DecoderOptions::new().radius(0).max_work(options.max_work))?;
        Self::new(Arc::new(Locator::new(code.supercode())), filler, options)
    }

    fn new(locator: Arc<dyn Locate<S>>, filler: Decoder<S>, options: JointOptions) -> Result<Self> {
        let (max_stray, code) = (options.stray_limit(), filler.family());
        if max_stray.is_nan() || max_stray < 0.0 {
            return Err(CodeError::InvalidMaxStray { max_stray });
        }
        let limit = match options.radius {
            Radius::Auto => None,
            Radius::Errors(radius) => Some(radius),
            Radius::Unique => Some((code.shape().d - 1) / 2),
            Radius::Johnson => code.shape().johnson_radius(0),
        };
        // Elimination and the recurrence each take about checks² operations for a word.
        let checks = locator.checks();
        let cost = code.prices().product(checks, 32).times(checks as f64 / 16.0);
        if cost.seconds() > options.max_work.as_secs_f64() {
            let radius = limit.unwrap_or(checks.saturating_sub(1));
            return Err(CodeError::TooMuchWork { radius, erasures: 0, cost, largest: None });
        }
        let nearest = |radius: Radius| {
            let base = DecoderOptions::new().nearest(true).max_work(options.max_work);
            filler.with_options(base.radius(radius))
        };
        // A radius that is too far for one word leaves it what is cheap.
        let alone = nearest(options.radius).or_else(|_| nearest(Radius::Auto))?;
        let classical = nearest(Radius::Unique)?;
        let decoder = Self { locator, filler, classical, alone, limit, max_stray };
        decoder.check_limit(None).map(|()| decoder)
    }

    /// The most bad positions that it accepts in so many words with independent errors and no
    /// erasures.
    pub fn radius(&self, words: usize) -> usize {
        self.radius_beside(words, 0)
    }

    /// Refuses a radius that was asked for and that so many words cannot reach. Decoding does not,
    /// so that a last, smaller group goes as far as it can.
    ///
    /// # Errors
    /// [`CodeError::JointRadiusOutOfReach`].
    pub fn check_reach(&self, words: usize) -> Result<()> {
        self.check_limit(Some(words))
    }

    /// The answers for words that are wrong in the same positions.
    ///
    /// # Errors
    /// If a word has the wrong length or a symbol outside the alphabet.
    pub fn decode(&self, words: &[impl AsRef<[S]>]) -> Result<JointDecoding<S>> {
        self.decode_with(&Vec::from_iter(words.iter().map(AsRef::as_ref)), &[], &Unmonitored)
    }

    /// The same with erasures, while a monitor hears of the progress and may cancel.
    ///
    /// `erasures` is empty, or has each word's positions, in any order and with repeats allowed. A
    /// word with too many gets no answer.
    ///
    /// # Errors
    /// As for [`JointDecoder::decode`]; if the lists of erasures are not one for each word, or an
    /// erasure is past the end; or if the monitor cancels.
    pub fn decode_with(
        &self,
        words: &[&[S]],
        erasures: &[&[usize]],
        monitor: &dyn Monitor,
    ) -> Result<JointDecoding<S>> {
        let group = Group::new(self.filler.family(), words, erasures)?;
        let (answers, _) = self.together(&group, monitor)?;
        self.complete(&group, answers, &self.alone, monitor)
    }

    /// The same for words that have failed alone, so that only a classical decoder tries again. Any
    /// of them may be noise, and a joint answer's stray chance includes that of its own checks. It
    /// is no part of the promised interface.
    #[doc(hidden)]
    pub fn decode_suspects(
        &self,
        words: &[&[S]],
        erasures: &[&[usize]],
        monitor: &dyn Monitor,
    ) -> Result<JointDecoding<S>> {
        let group = Group::new(self.filler.family(), words, erasures)?;
        let (mut answers, spares) = self.together(&group, monitor)?;
        for (answer, spare) in answers.iter_mut().zip(spares) {
            let own = self.shape().alphabet.to_f64().powf(-(spare as f64));
            answer.iter_mut().for_each(|it| it.stray_chance += own);
        }
        self.complete(&group, answers, &self.classical, monitor)
    }

    /// Gives each word that has no joint answer to `decoder`.
    fn complete(
        &self,
        group: &Group<'_, S>,
        mut answers: Answers<S>,
        decoder: &Decoder<S>,
        monitor: &dyn Monitor,
    ) -> Result<JointDecoding<S>> {
        let (count, mut is_bad) = (answers.len(), vec![false; self.shape().n]);
        for (index, answer) in answers.iter_mut().enumerate() {
            if answer.is_none() {
                let progress =
                    |own| monitor.report(0.8 + 0.2 * (index as f64 + own) / count as f64);
                *answer = self.alone(group, index, decoder, &progress)?;
            }
            answer.iter().flat_map(|it| &it.positions).for_each(|&at| is_bad[at] = true);
        }
        let bad_positions = (0..is_bad.len()).filter(|&at| is_bad[at]).collect();
        let fewest = group.erasures.iter().map(Vec::len).min().unwrap_or(0);
        let furthest = answers.iter().flatten().map(JointAnswer::distance).max().unwrap_or(0);
        let radius = self.radius_beside(count, fewest).max(furthest);
        Ok(JointDecoding { radius, bad_positions, answers })
    }

    fn shape(&self) -> &Shape {
        self.filler.family().shape()
    }

    /// The most positions for which the words give as many equations as there are unknowns.
    fn reach(&self, words: usize, erasures: usize) -> usize {
        let checks = self.locator.checks().saturating_sub(erasures);
        checks - checks.div_ceil(words.saturating_add(1))
    }

    fn check_limit(&self, words: Option<usize>) -> Result<()> {
        let largest = self.reach(words.unwrap_or(usize::MAX), 0).max(self.alone.radius());
        match self.limit {
            Some(radius) if radius > largest => {
                Err(CodeError::JointRadiusOutOfReach { radius, words, largest })
            }
            _ => Ok(()),
        }
    }

    fn radius_beside(&self, words: usize, erasures: usize) -> usize {
        let (code, reach) = (self.shape(), self.reach(words, erasures));
        let joint = trust::largest_safe(code, (words, erasures), reach, self.max_stray);
        let listed = self.alone.radius();
        let is_listed = erasures == 0 && stray_chance(code, listed, 0) <= self.max_stray;
        let alone = if is_listed { listed } else { (code.d - 1).saturating_sub(erasures) / 2 };
        joint.max(alone).min(self.limit.unwrap_or(usize::MAX))
    }

    /// Locates the bad positions, fills them in, and keeps the answers only if they can be trusted.
    fn together(&self, group: &Group<'_, S>, monitor: &dyn Monitor) -> Result<Filled<S>> {
        let none = || (vec![None; group.words.len()], Vec::new());
        let most = self.reach(group.words.len(), 0).min(self.limit.unwrap_or(usize::MAX));
        let Some(Located { positions: bad, rank, fingerprints }) =
            self.locator.locate(group, most, monitor)?
        else {
            return Ok(none());
        };
        let (mut answers, spares) = self.fill(group, &bad, monitor)?;

        let (mut witnesses, mut contradictions) = (Vec::new(), Vec::new());
        for index in trust::distinct(&fingerprints) {
            let Some(answer) = &answers[index] else { continue };
            report(monitor, 0.7 + 0.1 * index as f64 / answers.len() as f64)?;
            let error = |&at: &usize| {
                (at, self.locator.error(&group.words[index][at], &answer.codeword[at]))
            };
            witnesses.push(Witness {
                errors: answer.positions.iter().map(error).collect(),
                spare: spares[index],
            });
            contradictions.extend(self.contradiction(group, index, answer));
        }
        let chance = trust::stray_chance(self.shape(), &bad, rank, &witnesses);
        let is_refuted = trust::is_refuted(contradictions, witnesses.len());
        if witnesses.is_empty() || chance > self.max_stray || is_refuted {
            return Ok(none());
        }
        answers.iter_mut().flatten().for_each(|answer| answer.stray_chance = chance);
        Ok((answers, spares))
    }

    /// For each word, the codeword that agrees with it outside `bad`.
    fn fill(
        &self,
        group: &Group<'_, S>,
        bad: &[usize],
        monitor: &dyn Monitor,
    ) -> Result<Filled<S>> {
        let (code, unchecked) = (self.shape(), self.locator.unchecked());
        let (mut answers, mut spares) = (Vec::new(), Vec::new());
        for (index, word) in group.words.iter().enumerate() {
            report(monitor, 0.6 + 0.1 * index as f64 / group.words.len() as f64)?;
            let mut erased = [bad, &unchecked, &group.erasures[index]].concat();
            sort_positions(&mut erased);
            let spare = (code.n - code.k).saturating_sub(erased.len());
            // With nothing to spare, any word would pass. The decoder verifies what it returns.
            let filled = (spare > 0).then(|| sole_codeword(&self.filler, word, &erased)).flatten();
            answers.push(filled.map(|codeword| {
                let positions = group.errors(index, &codeword);
                JointAnswer {
                    codeword,
                    positions,
                    stray_chance: f64::NAN,
                    is_joint: true,
                    is_checked: true,
                }
            }));
            spares.push(spare);
        }
        Ok((answers, spares))
    }

    /// The stray chance of another codeword within half the distance of the word, if there is one.
    fn contradiction(
        &self,
        group: &Group<'_, S>,
        index: usize,
        answer: &JointAnswer<S>,
    ) -> Option<f64> {
        let erasures = &group.erasures[index];
        if self.is_within_half(answer.distance(), erasures.len()) {
            return None;
        }
        let other = sole_codeword(&self.classical, group.words[index], erasures)?;
        Some(stray_chance(self.shape(), group.errors(index, &other).len(), erasures.len()))
    }

    fn is_within_half(&self, distance: usize, erasures: usize) -> bool {
        2 * distance + erasures < self.shape().d
    }

    /// The one nearest codeword of a word, without the help of the others.
    fn alone(
        &self,
        group: &Group<'_, S>,
        index: usize,
        decoder: &Decoder<S>,
        monitor: &dyn Monitor,
    ) -> Result<Option<JointAnswer<S>>> {
        let (word, erasures) = (group.words[index], &group.erasures[index]);
        report(monitor, 0.0)?;
        let codeword = match decoder.decode_with(word, erasures, monitor) {
            Ok(decoding) => sole(decoding),
            Err(CodeError::Cancelled) => return Err(CodeError::Cancelled),
            // Its erasures put the radius out of reach.
            Err(_) => sole_codeword(&self.classical, word, erasures),
        };
        let Some(codeword) = codeword else { return Ok(None) };
        let positions = group.errors(index, &codeword);
        let stray_chance = stray_chance(self.shape(), positions.len(), erasures.len());
        let is_trusted = positions.len() <= self.limit.unwrap_or(usize::MAX)
            && (self.is_within_half(positions.len(), erasures.len())
                || stray_chance <= self.max_stray);
        let is_checked = erasures.len() < self.shape().n - self.shape().k;
        let answer = JointAnswer { codeword, positions, stray_chance, is_joint: false, is_checked };
        Ok(is_trusted.then_some(answer))
    }
}

/// The codeword of a list of one. A word that has been checked is refused only for its erasures.
fn sole_codeword<S: Element>(
    decoder: &Decoder<S>,
    word: &[S],
    erasures: &[usize],
) -> Option<Vec<S>> {
    sole(decoder.decode_with_erasures(word, erasures).ok()?)
}

fn sole<S>(decoding: crate::Decoding<S>) -> Option<Vec<S>> {
    let mut candidates = decoding.into_candidates();
    candidates.pop().filter(|_| candidates.is_empty()).map(crate::Candidate::into_codeword)
}

fn report(monitor: &dyn Monitor, done: f64) -> Result<()> {
    monitor.report(done).continue_value().ok_or(CodeError::Cancelled)
}

impl<S> fmt::Debug for JointDecoder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("JointDecoder")
            .field("radius", &self.limit)
            .field("max_stray", &self.max_stray)
            .finish_non_exhaustive()
    }
}
