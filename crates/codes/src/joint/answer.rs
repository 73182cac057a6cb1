//! What joint decoding returns.

/// One word's codeword. It is verified, but unlike a [`Candidate`](crate::Candidate) it comes with
/// no promise that there is no other as near.
#[derive(Clone, Debug, PartialEq)]
pub struct JointAnswer<S> {
    pub(super) codeword: Vec<S>,
    pub(super) positions: Vec<usize>,
    pub(super) stray_chance: f64,
    pub(super) is_joint: bool,
    pub(super) is_checked: bool,
}

impl<S> JointAnswer<S> {
    /// The codeword.
    pub fn codeword(&self) -> &[S] {
        &self.codeword
    }

    /// The codeword, without a copy.
    pub fn into_codeword(self) -> Vec<S> {
        self.codeword
    }

    /// Where this word was wrong, ascending. Erasures are not among them.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// The number of those positions.
    pub fn distance(&self) -> usize {
        self.positions.len()
    }

    /// The chance that noise would have had so good an answer: for a joint one, that the bad
    /// positions, or some of them, fit by accident.
    pub fn stray_chance(&self) -> f64 {
        self.stray_chance
    }

    /// Whether it rests on positions that were located jointly. If not, the word was decoded alone.
    pub fn is_joint(&self) -> bool {
        self.is_joint
    }

    /// Whether the word had a symbol to spare. With only k symbols left it fits a codeword whatever
    /// they are, so the answer says nothing of errors.
    pub fn is_checked(&self) -> bool {
        self.is_checked
    }
}

/// The answers for a group of words: one or none for each. This is no complete list.
#[derive(Clone, Debug, PartialEq)]
pub struct JointDecoding<S> {
    pub(super) radius: usize,
    pub(super) bad_positions: Vec<usize>,
    pub(super) answers: Vec<Option<JointAnswer<S>>>,
}

impl<S> JointDecoding<S> {
    /// The most bad positions that would have been accepted, had the errors been independent.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The positions at which any word that has an answer was wrong, ascending.
    ///
    /// They say nothing of a word that has no answer or [was not checked](JointAnswer::is_checked),
    /// so an empty list does not show that the words are right.
    pub fn bad_positions(&self) -> &[usize] {
        &self.bad_positions
    }

    /// The answer for each word, in their order.
    pub fn answers(&self) -> &[Option<JointAnswer<S>>] {
        &self.answers
    }

    /// The answers, without a copy.
    pub fn into_answers(self) -> Vec<Option<JointAnswer<S>>> {
        self.answers
    }

    /// For `listdec-runtime`, which converts symbols and positions. It is no part of the promised
    /// interface.
    #[doc(hidden)]
    pub fn convert<T>(
        self,
        codeword: &dyn Fn(&[S]) -> Vec<T>,
        positions: &dyn Fn(&[usize]) -> Vec<usize>,
    ) -> JointDecoding<T> {
        let mut answers = Vec::with_capacity(self.answers.len());
        for answer in self.answers {
            answers.push(answer.map(|it| JointAnswer {
                codeword: codeword(&it.codeword),
                positions: positions(&it.positions),
                stray_chance: it.stray_chance,
                is_joint: it.is_joint,
                is_checked: it.is_checked,
            }));
        }
        JointDecoding {
            radius: self.radius,
            bad_positions: positions(&self.bad_positions),
            answers,
        }
    }
}
