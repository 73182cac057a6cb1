//! The decoders that a simulation compares, and how each one's answer is judged.

use super::channel::Source;
use super::counts::Verdict;
use super::link::{self, Link};
use super::{Channel, Contender, SimulationError, Trial};
use crate::{Code, CodeError, Decoder, DecoderOptions, Error, Monitor, Result};
use crate::{GuidedOptions, SoftDecoder, SoftWord};

/// The contender that prints as `text`.
pub(super) fn parse(text: &str) -> Option<Contender> {
    match text.split_once(' ')? {
        ("radius", radius) => radius.parse().ok().map(Contender::Hard),
        ("soft", rest) => match rest.split(' ').collect::<Vec<_>>()[..] {
            ["effort", effort, "max-stray", max_stray] => {
                let number = |text: &str| text.parse().ok().filter(|&it: &f64| it >= 0.0);
                Some(Contender::Guided(
                    GuidedOptions::new().effort(number(effort)?).max_stray(number(max_stray)?),
                ))
            }
            _ => rest.parse().ok().map(Contender::Soft),
        },
        _ => None,
    }
}

/// All the contenders of a simulation, with their decoders built.
#[derive(Clone, Debug)]
pub(super) enum Decoders {
    Words(Vec<Ready>),
    Link(Box<Link>),
}

impl Decoders {
    pub(super) fn new(
        source: &Source,
        contenders: &[Contender],
        options: DecoderOptions,
    ) -> Result<Self> {
        if source.channel == Channel::Link {
            return Ok(Self::Link(Box::new(Link::new(source, contenders, options)?)));
        }
        let ready = |&contender| Ready::new(contender, &source.code, source.channel, options);
        contenders.iter().map(ready).collect::<Result<_>>().map(Self::Words)
    }

    /// How many trials are sent and decoded together.
    pub(super) fn group_size(&self) -> u64 {
        match self {
            Self::Words(decoders) => decoders.iter().map(Ready::abreast).min().unwrap_or(1) as u64,
            Self::Link(_) => link::TRIALS as u64,
        }
    }

    /// The verdicts on a group: for each of its trials in turn, that of each contender.
    pub(super) fn judge(
        &self,
        source: &Source,
        level: f64,
        group: u64,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Verdict>> {
        if monitor.report(0.0).is_break() {
            return Err(CodeError::Cancelled.into());
        }
        match self {
            Self::Words(decoders) => {
                let soft = decoders.iter().any(|decoder| matches!(decoder, Ready::Soft(_)));
                let size = self.group_size();
                let trial = |at| source.trial(level, group * size + at, soft);
                let trials = (0..size).map(trial).collect::<Result<Vec<_>>>()?;
                let settled = Vec::from_iter(decoders.iter().map(|it| it.settle(&trials)));
                let verdicts = trials.iter().enumerate().flat_map(|(at, trial)| {
                    let judge = move |(decoder, settled): (&Ready, &Vec<Option<Verdict>>)| {
                        settled[at].map_or_else(|| decoder.judge(trial, monitor), Ok)
                    };
                    decoders.iter().zip(&settled).map(judge)
                });
                verdicts.collect()
            }
            Self::Link(link) => link.judge(source, level, group, monitor),
        }
    }
}

/// A decoder of single words.
#[derive(Clone, Debug)]
pub(super) enum Ready {
    Hard(Decoder),
    Soft(SoftDecoder),
}

impl Ready {
    fn new(
        contender: Contender,
        code: &Code,
        channel: Channel,
        options: DecoderOptions,
    ) -> Result<Self> {
        match (contender, channel) {
            (Contender::Hard(radius), _) => {
                code.decoder(options.radius(radius).nearest(true)).map(Self::Hard)
            }
            (Contender::Soft(budget), Channel::Bpsk) => code.soft_decoder(budget).map(Self::Soft),
            (Contender::Guided(guidance), Channel::Bpsk) => {
                code.guided_soft_decoder(guidance, None).map(Self::Soft)
            }
            (Contender::Soft(_) | Contender::Guided(_), _) => {
                Err(SimulationError::NoSoftValues { channel }.into())
            }
            (other, _) => unreachable!("{other} came with a listdec-base of another release"),
        }
    }

    fn abreast(&self) -> usize {
        if let Self::Hard(decoder) = self { decoder.words_abreast() } else { 1 }
    }

    /// The verdicts on those trials that can be decoded together.
    fn settle(&self, trials: &[Trial]) -> Vec<Option<Verdict>> {
        let mut verdicts = vec![None; trials.len()];
        if let Self::Hard(decoder) = self {
            // An empty word is not decoded.
            let words = trials.iter().map(Trial::received);
            let words = words.map(|it| if it.erasures().is_empty() { it.symbols() } else { &[] });
            decoder.settle(&Vec::from_iter(words), &mut |at, found| {
                let is_right = found.codeword() == trials[at].codeword();
                verdicts[at] = Some(if is_right { Verdict::Correct } else { Verdict::Wrong });
            });
        }
        verdicts
    }

    fn judge(&self, trial: &Trial, monitor: &dyn Monitor) -> Result<Verdict> {
        let verdict = |best: Option<&[u64]>, tied: bool| match best {
            None => Verdict::Failed,
            Some(_) if tied => Verdict::Tied,
            Some(codeword) if codeword == trial.codeword() => Verdict::Correct,
            Some(_) => Verdict::Wrong,
        };
        match self {
            Self::Hard(decoder) => {
                let word = trial.received();
                let decoding = match decoder.decode_with(word.symbols(), word.erasures(), monitor) {
                    Err(Error::Code(
                        CodeError::TooManyErasures { .. }
                        | CodeError::RadiusOutOfReach { .. }
                        | CodeError::TooMuchWork { .. }
                        | CodeError::ListTooLong { .. },
                    )) => return Ok(Verdict::Untried),
                    decoding => decoding?,
                };
                let nearest = decoding.candidates();
                Ok(verdict(nearest.first().map(|best| best.codeword()), nearest.len() > 1))
            }
            Self::Soft(decoder) => {
                let word = SoftWord::from_bit_llrs(
                    trial.bit_llrs().expect("a soft decoder is only run on bpsk").to_vec(),
                );
                let list = decoder.decode_with(&word, monitor)?;
                let tied =
                    matches!(&list[..], [a, b, ..] if a.log_likelihood() == b.log_likelihood());
                Ok(verdict(list.first().map(|best| best.codeword()), tied))
            }
        }
    }
}
