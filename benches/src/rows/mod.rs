//! The rows of the benchmark: what is timed, and against what.

mod binary;
mod blocks;
mod convolutional;
mod decoders;
mod degenerate;
mod guided;
mod link;
mod many;
mod peers;
mod runtime;
mod shares;

use anyhow::Result;
use listdec_codes::Plan;

pub use self::blocks::growth_word;
pub use self::peers::unit;
pub use self::shares::bad_columns;

/// Something to time, whose answers have been checked.
pub struct Work {
    /// Does it once.
    pub run: Box<dyn FnMut() + Send>,
    /// The decoder's plan, if it is a decoder.
    pub plan: Option<Plan>,
    /// How many words one call decodes. The row's time is that for one of them.
    pub words: usize,
}

impl Work {
    pub(crate) fn new(run: impl FnMut() + Send + 'static) -> Self {
        Self { run: Box::new(run), plan: None, words: 1 }
    }

    pub(crate) fn per(self, words: usize) -> Self {
        Self { words, ..self }
    }
}

/// The most time that a row should take.
#[derive(Clone, Debug)]
pub enum Target {
    /// A peer or a reference for other rows.
    None,
    /// This many times libfec's time for RS(255,223) with 16 errors.
    L(f64),
    /// This many times the time of an earlier row, named.
    Times(f64, String),
    /// This many seconds.
    Seconds(f64),
}

/// One line of a table.
pub struct Row {
    /// The table's heading.
    pub table: &'static str,
    /// What is timed. No two rows share a name.
    pub name: String,
    /// The most time that it should take.
    pub target: Target,
    /// A peer that is not run here, with its time in L on another machine.
    pub separate_peer: Option<(&'static str, f64)>,
    /// The size of the pool that it runs in.
    pub threads: usize,
    /// Whether one call takes around a second or more.
    pub is_slow: bool,
    /// Sets it up and checks its answers.
    pub build: Box<dyn Fn() -> Result<Work> + Send + Sync>,
}

impl Row {
    fn new(
        table: &'static str,
        name: impl Into<String>,
        target: Target,
        build: impl Fn() -> Result<Work> + Send + Sync + 'static,
    ) -> Self {
        Self {
            table,
            name: name.into(),
            target,
            separate_peer: None,
            threads: 1,
            is_slow: false,
            build: Box::new(build),
        }
    }

    fn beside(self, peer: &'static str, time: f64) -> Self {
        Self { separate_peer: Some((peer, time)), ..self }
    }

    fn slow_if(self, is_slow: bool) -> Self {
        Self { is_slow, ..self }
    }
}

impl std::fmt::Debug for Row {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

impl std::fmt::Debug for Work {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.plan.fmt(f)
    }
}

/// Every row, in the order of the tables.
pub fn rows() -> Vec<Row> {
    let tables = [
        decoders::johnson(),
        decoders::classical(),
        many::rows(),
        binary::rows(),
        decoders::search(),
        decoders::past_johnson(),
        degenerate::rows(),
        guided::rows(),
        link::rows(),
        convolutional::rows(),
        blocks::rows(),
        runtime::rows(),
        runtime::front_page_rows(),
        shares::rows(),
    ];
    tables.into_iter().flatten().collect()
}
