//! Whole sweeps: the paper's geometry and profile, the counting, and the intervals.

use locogen_channel::{DENSITY_SWEEP_HEAD, Effort, Point, Rate, Scheme, Sweep, Swept};

fn sweep(codes: &str, densities: &[f64], frames: u64) -> Sweep {
    let schemes = Scheme::list(codes.split(','), 23).unwrap();
    Sweep {
        effort: Effort { frames: Some(frames), ..Effort::default() },
        ..Sweep::new(Swept::Density { head: DENSITY_SWEEP_HEAD }, densities, schemes)
    }
}

fn cell(point: &Point) -> String {
    format!("{:.2} {:.2}", point.geometry.cell.cross, point.geometry.cell.down)
}

#[test]
fn cells_are_the_papers() {
    let points = sweep("none", &[0.8, 1.6], 1).run().unwrap();
    assert_eq!([cell(&points[0]), cell(&points[1])], ["22.36 15.65", "15.81 11.07"]);

    let swept = Swept::Energy { density: 1.0, pw50_down: 7.0 };
    let points = Sweep { swept, ..sweep("none", &[78.0, 3000.0], 1) }.run().unwrap();
    assert_eq!([cell(&points[0]), cell(&points[1])], ["11.14 7.00", "428.57 7.00"]);
    assert_eq!(points[1].geometry.head, points[1].geometry.cell);
}

#[test]
fn a_message_bit_takes_the_same_area_unless_that_is_turned_off() {
    let point = &sweep("ot", &[1.0], 1).run().unwrap()[0];
    assert!((point.geometry.cell.area() * 75.0 / 62.0 - 280.0).abs() < 1e-9);
    assert_eq!(point.geometry.head, DENSITY_SWEEP_HEAD);
    let point = &Sweep { equal_energy: false, ..sweep("ot", &[1.0], 1) }.run().unwrap()[0];
    assert_eq!(cell(point), "20.00 14.00");
}

#[test]
fn the_uncoded_profile_is_within_ten_points_of_the_papers() {
    let points = sweep("none", &[0.8, 1.1, 1.6], 20_000).run().unwrap();
    for (point, paper) in points.iter().zip([0.951, 0.785, 0.472]) {
        assert!((point.pis_share - paper).abs() < 0.1, "{point:?}");
        assert!(point.middle_ber.value > point.ber.value, "the outer tracks are protected");
        assert!(point.middle_fer.value < point.fer.value);
        assert_eq!(point.message_ber, point.ber);
    }
}

#[test]
fn no_error_falls_on_a_pattern_that_the_code_forbids() {
    let points = sweep("op,ot,st,ot-all", &[1.6], 1000).run().unwrap();
    assert!(points[0].pis_share == 0.0 && points[0].ipis_share > 0.8);
    for point in &points[1..] {
        assert_eq!(point.other_share, 1.0, "{}", point.code);
    }
    assert!(points[1].message_ber.value > 3.0 * points[1].ber.value, "decoding spreads errors");
}

#[test]
fn every_code_gets_its_messages_back_from_a_good_disk_at_any_length() {
    for length in [4, 23, 200] {
        let schemes =
            Scheme::list(["none", "os", "op", "ot", "st", "ot-all", "checker"], length).unwrap();
        for point in (Sweep { schemes, grain: 3.0, ..sweep("none", &[0.4], 20) }).run().unwrap() {
            assert_eq!((point.fer.errors, point.message_ber.errors), (0, 0), "{point:?}");
            assert!((point.fer.high - 0.1611).abs() < 1e-4, "Wilson's bound for 0 in 20");
            assert_eq!(point.message_ber.high, point.fer.high);
        }
    }
}

#[test]
fn an_outer_margin_protects_the_outer_tracks_alone() {
    let with = |outer_margin| Sweep { outer_margin, ..sweep("none", &[1.6], 500) }.run().unwrap();
    let (plain, safe) = (&with(0.0)[0], &with(1.0)[0]);
    assert_eq!(plain.middle_ber, safe.middle_ber);
    assert!(plain.ber.errors > plain.middle_ber.errors);
    assert_eq!(safe.ber.errors, safe.middle_ber.errors);
}

#[test]
fn a_point_ends_at_its_error_count_or_its_frame_limit() {
    let mut sweep = sweep("none", &[0.6, 1.6], 1001);
    sweep.effort.errors = 100;
    let points = sweep.run().unwrap();
    assert_eq!(points[0].frames, 1001);
    assert!((100..140).contains(&points[1].middle_fer.errors), "{:?}", points[1]);
}

#[test]
fn the_intervals_hold_the_true_rate_about_95_times_in_100() {
    const RUNS: u64 = 300;
    let run = |seed| {
        let mut sweep = sweep("op", &[1.2], 120);
        sweep.effort.seed = seed;
        let point = &sweep.run().unwrap()[0];
        [point.fer, point.ber, point.middle_fer, point.middle_ber, point.message_ber]
    };
    let runs: Vec<[Rate; 5]> = (0..RUNS).map(run).collect();
    for kind in 0..5 {
        let truth = runs.iter().map(|rates| rates[kind].value).sum::<f64>() / RUNS as f64;
        let holds = |rates: &&[Rate; 5]| (rates[kind].low..=rates[kind].high).contains(&truth);
        let held = runs.iter().filter(holds).count();
        assert!((272..=296).contains(&held), "rate {kind} was held {held} times in {RUNS}");
    }
}
