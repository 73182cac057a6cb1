//! Times, sizes and chances, rounded for people.

pub(crate) use listdec::ratinterp::support::{memory, time};

pub(crate) fn chance(value: f64) -> String {
    match value {
        _ if value < 1e-300 => "<1e-300".into(),
        _ if (0.095..9.95).contains(&value) => format!("{value:.1}"),
        _ => format!("{value:.0e}"),
    }
}
