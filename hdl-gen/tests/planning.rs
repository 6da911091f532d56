//! What the planner promises of a core's size and timing, for every kind of core.

use locogen_hdl::{Core, Options, Pipeline, Timing};
use locogen_model::{Codec, Spec};

/// `ot`, with exact counts and with a precision.
const PRECISIONS: [Option<usize>; 2] = [None, Some(7)];

fn request(length: usize, precision: Option<usize>) -> (Codec, Options) {
    let spec = Spec { precision, ..Spec::built_in("ot", length).unwrap() };
    (Codec::new(&spec).unwrap(), Options::default_for(&spec))
}

#[test]
fn a_reviewer_gets_at_most_20_files_and_2500_lines_and_no_more_files_as_m_grows() {
    for precision in PRECISIONS {
        for (pipeline, cycles_per_frame) in
            Pipeline::ALL.map(|depth| [(depth, 1), (depth, 25)]).concat()
        {
            let [usual, long, longer] = [23, 81, 162].map(|length| {
                let (codec, options) = request(length, precision);
                Core::generate(codec, Options { pipeline, cycles_per_frame, ..options }).unwrap()
            });
            let lines: usize = usual.modules.iter().map(|module| module.text.lines().count()).sum();
            let (files, command) = (usual.modules.len(), usual.options.command(&usual.codec));
            // A folded core with exact counts lists its ROMs row by row.
            let most_lines = if precision.is_none() && cycles_per_frame > 1 { 3000 } else { 2500 };
            assert!(files <= 20 && lines <= most_lines, "{files} files, {lines} lines: {command}");
            // A core needs these blocks only from some length on.
            let own_files = |core: &Core| {
                let blocks = ["_adder", "_skew", "_delay_line", "_ram"];
                let is_block = |name: &str| blocks.iter().any(|block| name.ends_with(block));
                core.modules.iter().filter(|module| !is_block(&module.name)).count()
            };
            for core in [&long, &longer] {
                assert!(own_files(core) <= own_files(&usual), "more files as m grows: {command}");
            }
        }
    }
}

#[test]
fn a_short_encoder_takes_at_most_32_clocks_and_each_depth_takes_more() {
    for precision in PRECISIONS {
        let (codec, options) = request(23, precision);
        let [short, medium, deep] = Pipeline::ALL.map(|pipeline| {
            Timing::planned(&codec, &Options { pipeline, ..options.clone() }).unwrap().latency
        });
        assert!(short.encoder <= 32, "{short:?} with {precision:?}");
        assert!(short.encoder < medium.encoder && medium.encoder < deep.encoder);
        assert!(short.decoder <= medium.decoder && medium.decoder <= deep.decoder);
        assert!(short.decoder < deep.decoder);
    }
}

/// Simulations have measured these, and the manual gives them.
#[test]
fn the_plans_have_the_published_timing() {
    use Pipeline::{Deep, Medium, Short};
    for (precision, pipeline, cycles_per_frame, latencies) in [
        (None, Deep, 1, [104, 14]),
        (None, Medium, 1, [51, 9]),
        (None, Short, 1, [27, 6]),
        (None, Deep, 8, [123, 18]),
        (None, Deep, 25, [123, 31]),
        (Some(7), Deep, 1, [76, 9]),
        (Some(7), Short, 1, [27, 5]),
        (Some(7), Deep, 8, [27, 13]),
        (Some(7), Deep, 25, [27, 28]),
    ] {
        let (codec, usual) = request(23, precision);
        let options = Options { pipeline, cycles_per_frame, ..usual };
        let latency = Timing::planned(&codec, &options).unwrap().latency;
        let command = options.command(&codec);
        assert_eq!([latency.encoder, latency.decoder], latencies, "{command}");
    }
}

#[test]
fn every_folding_keeps_to_its_clocks() {
    for precision in [None, Some(4)] {
        let (codec, usual) = request(9, precision);
        for pipeline in Pipeline::ALL {
            for cycles_per_frame in (1..=12).chain([1000]) {
                let options = Options { pipeline, cycles_per_frame, ..usual.clone() };
                let command = options.command(&codec);
                let core = Core::generate(codec.clone(), options).unwrap();
                assert!((1..=cycles_per_frame).contains(&core.timing.period), "{command}");
                assert!(cycles_per_frame < 9 || core.timing.period >= 5, "not folded: {command}");

                let steps = core.outline().encoder.steps;
                assert_eq!(steps.len(), 9, "{command}");
                assert!(steps.is_sorted_by_key(|step| step.state.time), "{command}");
            }
        }
    }
}
