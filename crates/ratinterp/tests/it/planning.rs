use listdec_gf::Binary8;
use listdec_ratinterp::{Bounds, Cost, Engine, Solver};

fn parameters(points: usize, bounds: Bounds) -> Option<(usize, usize)> {
    Solver::new(&Binary8::new(8).unwrap(), points, bounds, Engine::Interpolation).ok()?.parameters()
}

#[test]
fn parameters_are_the_least_with_enough_coefficients() {
    for (n, tau, w1, w2) in (4..40)
        .step_by(5)
        .flat_map(|n| (1..=n).flat_map(move |tau| (0..20).map(move |w| (n, tau, w / 5, w % 5 * 2))))
    {
        let enough = |&(s, l): &(i64, i64)| {
            (0..=l).map(|j| (s * tau - j * w1 - (l - j) * w2).max(0)).sum::<i64>()
                > n * s * (s + 1) / 2
        };
        let least = (1..=4).flat_map(|s| (s..=150).map(move |l| (s, l))).find(enough);
        let chosen = parameters(n as usize, Bounds::new(tau as usize, w1, w2))
            .map(|(s, l)| (s as i64, l as i64));
        assert_eq!(chosen.is_some(), tau * tau > n * (w1 + w2), "{n} {tau} {w1} {w2}");
        assert_eq!(chosen.filter(|&(s, _)| s <= 4), least, "{n} {tau} {w1} {w2}");
    }
}

#[test]
fn counting_only_existing_coefficients_beats_the_plain_inequality() {
    let (n, tau, w1, w2) = (9, 7, 0, 4);
    let plain =
        |&(s, l): &(i64, i64)| n * s * (s + 1) < 2 * s * tau * (l + 1) - l * (l + 1) * (w1 + w2);
    assert_eq!((1..9).flat_map(|s| (2 * s..50).map(move |l| (s, l))).find(plain), Some((2, 4)));
    assert_eq!(parameters(9, Bounds::new(7, 0, 4).with_points_per_degree(2)), Some((1, 2)));
}

#[test]
fn the_bound_itself_is_out_of_reach_when_it_is_whole() {
    // 60² = 225·16.
    assert!(!Bounds::new(60, 8, 8).is_within_reach(225));
    assert!(Bounds::new(60, 8, 8).is_within_reach(224));
    assert!(parameters(224, Bounds::new(60, 8, 8)).is_some());
}

#[test]
fn one_histogram_is_cheap_however_many_points_must_agree() {
    let field = listdec_gf::Binary16::new(16).unwrap();
    let solver = Solver::new(&field, 65_000, Bounds::new(300, 0, 0), Engine::Search).unwrap();
    assert!(solver.cost().seconds() < 1e-3, "{}", solver.cost());
}

#[test]
fn costs_read_in_natural_units() {
    assert_eq!(Cost::new(0.0025, 3e6).to_string(), "2.5 ms and 2.9 MiB");
    assert_eq!(Cost::new(7200.0, 512.0).to_string(), "2.0 hours and 0.5 KiB");
    assert_eq!(Cost::new(1.0, 5.0) + Cost::new(2.0, 3.0), Cost::new(3.0, 5.0));
}
