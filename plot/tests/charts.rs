use locogen_plot::{Axis, Figure, Panel, Series};

fn draw(y: Axis, series: Series) -> String {
    Figure::new([Panel::new("title", Axis::linear("x"), y).series(series)]).to_svg()
}

fn dot_heights(svg: &str) -> Vec<i32> {
    let height = |rest: &str| rest.split('"').next().unwrap().parse().unwrap();
    svg.split(" cy=\"").skip(1).map(height).collect()
}

fn has_text(svg: &str, text: &str) -> bool {
    svg.lines().any(|line| line == text)
}

#[test]
fn a_log_axis_spaces_decades_evenly_and_a_linear_one_does_not() {
    let series = || Series::scatter("", [(0.0, 1e-6), (1.0, 1e-4), (2.0, 1e-2)]);
    let bend = |svg: &str| {
        let heights = dot_heights(svg);
        assert!(heights[0] > heights[2] + 100, "larger values lie higher");
        (heights[0] - 2 * heights[1] + heights[2]).abs()
    };
    let log = draw(Axis::log("y"), series());
    assert!(bend(&log) <= 2);
    assert!(has_text(&log, "1e-5"));
    assert!(bend(&draw(Axis::linear("y"), series())) > 100);
}

#[test]
fn ticks_are_round_numbers() {
    let svg = draw(Axis::linear("y"), Series::line("", [(-1.0, 0.1), (1.0, 0.7)]));
    for tick in ["0.3", "0.6", "0", "-0.5"] {
        assert!(has_text(&svg, tick), "{tick}");
    }
}

#[test]
fn points_that_cannot_be_shown_are_left_out() {
    let points = [(0.0, 0.0), (1.0, f64::NAN), (2.0, 1.0), (3.0, f64::INFINITY), (4.0, -1.0)];
    assert_eq!(dot_heights(&draw(Axis::log("y"), Series::line("", points))).len(), 1);
    let outside = Series::line("", [(0.0, 0.5), (1.0, 7.0)]);
    assert_eq!(dot_heights(&draw(Axis::linear("y").range(0.0, 1.0), outside)).len(), 1);
    assert!(dot_heights(&draw(Axis::log("y"), Series::line("", []))).is_empty());
    assert!(Figure::new([]).to_svg().contains("</svg>"));
}

#[test]
fn text_stays_text() {
    let svg = draw(Axis::linear("a\u{1}b"), Series::line("<script>&", [(0.0, 0.0)]));
    assert!(has_text(&svg, "&lt;script&gt;&amp;"));
    assert!(has_text(&svg, "a b"));
}
