//! Times, sizes and chances, rounded for people.

fn in_units(value: f64, units: &[(f64, &str)]) -> String {
    let (size, unit) = units.iter().rfind(|(size, _)| value >= *size).unwrap_or(&units[0]);
    match value / size {
        count if count < 9.95 => format!("{count:.1} {unit}"),
        count if count < 1e4 => format!("{count:.0} {unit}"),
        count if count.is_finite() => format!("{count:.0e} {unit}"),
        _ => "no end".into(),
    }
}

pub(crate) fn time(seconds: f64) -> String {
    let units = [
        (1e-6, "us"),
        (1e-3, "ms"),
        (1.0, "s"),
        (60.0, "min"),
        (3600.0, "h"),
        (86_400.0, "days"),
        (31_557_600.0, "years"),
    ];
    in_units(seconds, &units)
}

pub(crate) fn memory(bytes: f64) -> String {
    let kib = 1024.0_f64;
    in_units(
        bytes,
        &[(kib, "KiB"), (kib.powi(2), "MiB"), (kib.powi(3), "GiB"), (kib.powi(4), "TiB")],
    )
}

pub(crate) fn chance(value: f64) -> String {
    match value {
        _ if value < 1e-300 => "<1e-300".into(),
        _ if (0.095..9.95).contains(&value) => format!("{value:.1}"),
        _ => format!("{value:.0e}"),
    }
}
