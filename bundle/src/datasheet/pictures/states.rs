//! The automaton, with its states on a ring.

use std::{collections::BTreeMap, f64::consts::TAU};

use locogen_model::{Code, State, Symbol};
use svg::node::element::Circle;

use super::canvas::{Canvas, rectangle, shape, stroke, text};

/// A diagram with more states or arrows than this cannot be read, so only a part is drawn.
const MAX_STATES: usize = 12;
const MAX_ARROWS: usize = 32;
const STATES_IN_A_PART: usize = 8;

const NODE_RADIUS: f64 = 19.0;
const LOOP_REACH: f64 = 78.0;
/// The points that stand for an arrow while labels are placed.
const SAMPLES: usize = 40;
const COLOURS: [&str; 6] = ["#1d4e89", "#c2570c", "#18794e", "#a3226b", "#5b45b0", "#7a6200"];

type Point = [f64; 2];

pub(in crate::datasheet) struct StateDiagram<'a> {
    code: &'a Code,
    states: Vec<State>,
    /// Whether it has every state that a symbol leads to.
    pub is_whole: bool,
}

struct Arrow {
    /// The control points of a cubic Bézier curve.
    curve: [Point; 4],
    label: String,
    colour: &'static str,
    is_loop: bool,
}

impl<'a> StateDiagram<'a> {
    /// Of a large automaton, it takes the first states of `path`.
    pub fn new(code: &'a Code, path: &[State]) -> Self {
        let automaton = code.automaton();
        let entered = automaton.successors(&(0..automaton.states()).collect());
        let whole = Self { code, states: entered.into_iter().collect(), is_whole: true };
        if whole.states.len() <= MAX_STATES && whole.transitions().len() <= MAX_ARROWS {
            return whole;
        }
        let mut part = Self { code, states: Vec::new(), is_whole: false };
        for &state in path {
            if !part.states.contains(&state) && part.states.len() < STATES_IN_A_PART {
                part.states.push(state);
            }
        }
        while part.transitions().len() > MAX_ARROWS {
            part.states.pop();
        }
        part
    }

    pub fn shows_start(&self) -> bool {
        self.states.contains(&self.code.automaton().start())
    }

    /// The symbols that lead from one place on the ring to another.
    fn transitions(&self) -> BTreeMap<(usize, usize), Vec<Symbol>> {
        let mut transitions = BTreeMap::<_, Vec<Symbol>>::new();
        for (from, &state) in self.states.iter().enumerate() {
            for (symbol, next) in self.code.automaton().choices(state) {
                if let Some(to) = self.states.iter().position(|&shown| shown == next) {
                    transitions.entry((from, to)).or_default().push(symbol);
                }
            }
        }
        transitions
    }

    fn centres(&self) -> Vec<Point> {
        let count = self.states.len() as f64;
        let radius = (36.0 * count).min(290.0) + 20.0;
        // Rounded, because the last bit of a sine differs between machines.
        let centre = |place| {
            let (sine, cosine) = (TAU * place as f64 / count).sin_cos();
            [(-radius * cosine).round(), (-radius * sine).round()]
        };
        (0..self.states.len()).map(centre).collect()
    }

    pub fn draw(&self) -> String {
        let centres = self.centres();
        let mut description = Vec::new();
        let mut arrows = Vec::new();
        for ((from, to), symbols) in self.transitions() {
            let names = symbols.iter().map(|&symbol| self.code.constraint().spell(&[symbol]));
            let label = names.collect::<Vec<_>>().join(",");
            description.push(format!("{} to {} on {label}", self.states[from], self.states[to]));
            let (curve, colour) =
                (curve(centres[from], centres[to]), COLOURS[from % COLOURS.len()]);
            arrows.push(Arrow { curve, label, colour, is_loop: from == to });
        }

        let mut canvas = Canvas::default();
        arrows.iter().for_each(|arrow| arrow.draw(&mut canvas));
        for (place, (&centre, state)) in centres.iter().zip(&self.states).enumerate() {
            let ((x, y), colour) = (pixel(centre), COLOURS[place % COLOURS.len()]);
            let circle = Circle::new().set("cx", x).set("cy", y).set("r", NODE_RADIUS);
            canvas.add(circle.set("fill", colour));
            let name = text((x, y + 1), "white", state);
            canvas.add(name.set("font-size", 14).set("font-weight", "bold"));
        }
        let mut extent: Vec<Point> =
            arrows.iter().flat_map(Arrow::samples).chain(centres).collect();
        for (arrow, place) in arrows.iter().zip(place_labels(&arrows)) {
            let ((x, y), half) = (pixel(place), arrow.half_label());
            let plate = rectangle((x - half as i32, y - 8), (2 * half as i32, 16), "white");
            canvas.add(plate.set("rx", 8).set("stroke", arrow.colour));
            canvas.add(text((x, y), arrow.colour, &arrow.label));
            extent.extend([-half, half].map(|side| [place[0] + side, place[1]]));
        }

        let corner = |pick: fn(f64, f64) -> f64, margin: f64| {
            pixel([0, 1].map(|k| extent.iter().map(|p| p[k]).reduce(pick).unwrap_or(0.0) + margin))
        };
        let (low, high) = (corner(f64::min, -30.0), corner(f64::max, 30.0));
        canvas.finish(low, (high.0 - low.0, high.1 - low.1), &description.join("\n"))
    }
}

/// It bends to its left, so that the arrow back is apart from it. A loop points out of the ring.
fn curve(from: Point, to: Point) -> [Point; 4] {
    let [first, second] = if from == to {
        let outwards = towards([0.0; 2], from, LOOP_REACH);
        [0.55, -0.55].map(|spread| beside(from, outwards, 1.0, spread))
    } else {
        [0.3, 0.7].map(|along| beside(from, [to[0] - from[0], to[1] - from[1]], along, 0.09))
    };
    [towards(from, first, NODE_RADIUS), first, second, towards(to, second, NODE_RADIUS + 1.0)]
}

/// Puts each label where it is farthest from other arrows and from the labels placed before it.
fn place_labels(arrows: &[Arrow]) -> Vec<Point> {
    let samples: Vec<Vec<Point>> = arrows.iter().map(Arrow::samples).collect();
    let mut placed: Vec<Point> = Vec::new();
    for (number, arrow) in arrows.iter().enumerate() {
        let gap = |at: Point, other: Point, other_size: Point| {
            let across = (at[0] - other[0]).abs() - arrow.half_label() - other_size[0];
            across.max((at[1] - other[1]).abs() - 8.0 - other_size[1])
        };
        let merit = |&sample: &usize| {
            let at = samples[number][sample];
            let others = samples.iter().enumerate().filter(|&(other, _)| other != number);
            let to_arrows = others.flat_map(|(_, points)| points).map(|&p| gap(at, p, [0.0; 2]));
            let to_labels =
                placed.iter().zip(arrows).map(|(&p, a)| gap(at, p, [a.half_label(), 8.0]));
            // A label may lie on another arrow, but should never lie on another label.
            let room = to_arrows.fold(8.0, f64::min) + 10.0 * to_labels.fold(3.0, f64::min);
            (100.0 * room) as i64 - 10 * sample.abs_diff(SAMPLES * 2 / 5) as i64
        };
        let best = (SAMPLES / 6..SAMPLES * 3 / 4).max_by_key(merit).expect("there are samples");
        placed.push(match arrow.is_loop {
            true => samples[number][SAMPLES / 2],
            false => samples[number][best],
        });
    }
    placed
}

impl Arrow {
    fn half_label(&self) -> f64 {
        (2.7 * self.label.len() as f64 + 6.0).ceil()
    }

    fn samples(&self) -> Vec<Point> {
        let at = |sample: usize| {
            let t = sample as f64 / SAMPLES as f64;
            let u = 1.0 - t;
            let weights = [u * u * u, 3.0 * u * u * t, 3.0 * u * t * t, t * t * t];
            [0, 1].map(|k| self.curve.iter().zip(weights).map(|(p, weight)| p[k] * weight).sum())
        };
        (0..=SAMPLES).map(at).collect()
    }

    fn draw(&self, canvas: &mut Canvas) {
        let spell = |point: Point| format!("{:.1} {:.1}", point[0], point[1]);
        let [from, first, second, tip] = self.curve.map(spell);
        canvas.add(stroke(format!("M{from}C{first} {second} {tip}"), self.colour, 1.3));
        let [.., second, end] = self.curve;
        let back = towards([0.0; 2], [second[0] - end[0], second[1] - end[1]], 11.0);
        let [left, right] = [0.36, -0.36].map(|spread| spell(beside(end, back, 1.0, spread)));
        canvas.add(shape(format!("M{tip}L{left}L{right}z"), self.colour));
    }
}

/// `along` times `step` from `origin`, and `aside` times its length to the left.
fn beside(origin: Point, step: Point, along: f64, aside: f64) -> Point {
    [origin[0] + along * step[0] + aside * step[1], origin[1] + along * step[1] - aside * step[0]]
}

fn towards(from: Point, to: Point, distance: f64) -> Point {
    let step = [to[0] - from[0], to[1] - from[1]];
    beside(from, step, distance / (step[0] * step[0] + step[1] * step[1]).sqrt(), 0.0)
}

fn pixel(point: Point) -> (i32, i32) {
    (point[0].round() as i32, point[1].round() as i32)
}
