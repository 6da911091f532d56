//! The parity that a sector needs, against cases whose answers are known another way.

use locogen_channel::{
    DENSITY_SWEEP_HEAD, Effort, PAPER_OUTER_MARGIN, Placement, Point, Protection, Scheme, Sector,
    Sweep, Swept,
};

fn sweep(code: &str, length: usize, density: f64, frames: u64) -> Sweep {
    let schemes = Scheme::list([code], length).unwrap();
    Sweep {
        outer_margin: PAPER_OUTER_MARGIN,
        equal_energy: false,
        sector: Some(Sector::of(4096)),
        effort: Effort { frames: Some(frames), ..Effort::default() },
        ..Sweep::new(Swept::Density { head: DENSITY_SWEEP_HEAD }, &[density], schemes)
    }
}

fn point(sweep: &Sweep) -> Point {
    sweep.run().unwrap().remove(0)
}

fn outside(sweep: &Sweep) -> Protection {
    point(sweep).ecc.outside.unwrap()
}

/// The most failures in so many independent trials that 1e-9 of all sectors exceed.
fn binomial_limit(trials: usize, chance: f64) -> usize {
    let mut terms = vec![(1.0 - chance).powi(trials as i32)];
    for k in 0..trials {
        terms.push(terms[k] * (trials - k) as f64 / (k + 1) as f64 * chance / (1.0 - chance));
    }
    (0..trials).find(|&limit| terms[limit + 1..].iter().sum::<f64>() <= 1e-9).unwrap()
}

#[test]
fn uncoded_data_needs_what_independent_bits_would_at_any_frame_length() {
    for length in [1, 5, 23, 200] {
        let mut sweep = sweep("none", length, 1.0, 400_000 / length as u64);
        sweep.effort.errors = u64::MAX;
        let point = point(&sweep);
        let ecc = point.ecc;
        let parity = ecc.outside.as_ref().unwrap().parity_symbols.unwrap();
        let expected = 2 * binomial_limit(2731 + parity, 1.0 - (1.0 - point.ber.value).powi(12));
        assert!(parity.abs_diff(expected) < expected / 20, "m = {length}: {parity}, {expected}");
        assert_eq!(ecc.inside, ecc.outside);
    }
}

#[test]
fn without_errors_the_bound_lets_every_bad_frame_spoil_all_its_symbols() {
    let found = outside(&sweep("ot", 23, 0.5, 2000));
    assert!(found.bound && found.wrong_symbols == [2000]);
    // Wilson's bound for none in n is 3.84 / (n + 3.84), and 62 bits can touch 7 symbols.
    let parity = found.parity_symbols.unwrap();
    let frames = ((2731 + parity) * 12).div_ceil(62);
    assert_eq!(parity, 2 * 7 * binomial_limit(frames, 3.8415 / 2003.8415));
    assert_eq!((found.parity_symbols_low, found.parity_symbols_high), (Some(0), Some(parity)));
}

#[test]
fn a_short_run_gives_an_interval_or_a_bound_that_holds_the_result_of_a_long_one() {
    const RUNS: u64 = 40;
    let run = |frames, seed| {
        let mut sweep = sweep("ot", 23, 1.25, frames);
        sweep.effort.seed = seed;
        point(&sweep).ecc
    };
    let truth = run(60_000, 0);
    for (frames, bound) in [(400, true), (2000, false)] {
        let runs: Vec<_> = (1..=RUNS).map(|seed| run(frames, seed)).collect();
        for placement in Placement::REED_SOLOMON {
            let truth = truth.protection(placement).unwrap().user_density.unwrap();
            let holds = |found: &&Protection| {
                let low = found.user_density_low.unwrap_or(0.0);
                found.bound == bound && (low..=found.user_density_high.unwrap()).contains(&truth)
            };
            let held =
                runs.iter().filter_map(|ecc| ecc.protection(placement)).filter(holds).count();
            assert!(held >= 37, "{placement:?}, {frames} frames: {held} of {RUNS}");
        }
    }
}

#[test]
fn inside_the_coded_columns_must_fit_the_codeword_too() {
    // 586 frames of 81 bits are 3956 symbols, which leave 139 for parity.
    let with = |symbol_bits| {
        let sector = Some(Sector { symbol_bits, ..Sector::of(4096) });
        point(&Sweep { sector, ..sweep("ot-all", 23, 1.55, 4000) }).ecc.inside.unwrap()
    };
    let (narrow, wide) = (with(Some(12)), with(Some(13)));
    assert_eq!((narrow.parity_symbols, narrow.user_density), (None, None));
    assert!(wide.parity_symbols.unwrap() > 139);
    assert_eq!(with(None), wide, "auto takes the narrowest that is enough");
}

#[test]
fn the_papers_margin_gives_the_gain_that_it_was_fitted_to() {
    let ber = |code, frames| {
        let sweep = Sweep { equal_energy: true, sector: None, ..sweep(code, 23, 0.8, frames) };
        point(&sweep).ber.value
    };
    let orders = (ber("none", 30_000) / ber("ot", 100_000)).log10();
    assert!((orders - 1.23).abs() < 0.1, "{orders}");
}
