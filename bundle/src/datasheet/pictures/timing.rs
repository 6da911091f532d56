//! The encoder's ports from reset on, while two transfers pass through it.

use std::collections::BTreeSet;

use locogen_hdl::Hardware;

use super::canvas::{BLUE, Canvas, INK, MUTED, ORANGE, PALE_BLUE, rectangle, stroke, text};
use crate::datasheet::markdown::counted;

/// Clock 0 is the first in which `s_axis_tready` is high.
const RELEASE: i32 = -3;
const FIRST_CLOCK: i32 = RELEASE - 2;

const LEFT: i32 = 120;
const TOP: i32 = 34;
const CLOCK_WIDTH: i32 = 34;
const ROW: i32 = 30;
const SWING: i32 = 18;

/// A level for each clock shown: `0`, `1`, `x` for any value, or the letter of a transfer.
type Wave = Vec<char>;

pub(in crate::datasheet) fn timing(core: &dyn Hardware) -> String {
    let latency = core.timing().latency.encoder as i32;
    let clocks = clocks_shown(core.timing().period as i32, latency);
    let waves = waves(core, &clocks);
    let left_of = |column: usize| LEFT + CLOCK_WIDTH * column as i32;
    let bottom = TOP + ROW * (waves.len() as i32 + 1);

    let mut canvas = Canvas::default();
    let label = |row: i32, name: &str| {
        let label = text((LEFT - 10, TOP + ROW * row + SWING / 2), INK, name);
        label.set("text-anchor", "end").set("font-family", "monospace")
    };
    let mut ticks = format!("M{LEFT} {}", TOP + SWING);
    for (column, clock) in clocks.iter().enumerate() {
        let (x, half) = (left_of(column), CLOCK_WIDTH / 2);
        canvas.add(stroke(format!("M{x} {}V{bottom}", TOP - 6), "#e1e5ea", 1.0));
        canvas.add(text((x + half, TOP - 16), MUTED, clock));
        ticks += &format!("v-{SWING}h{half}v{SWING}h{half}");
    }
    canvas.add(label(0, "clk"));
    canvas.add(stroke(&ticks, INK, 1.2));
    for (row, (name, wave)) in (1..).zip(&waves) {
        canvas.add(label(row, name));
        draw_wave(&mut canvas, TOP + ROW * row, wave);
    }
    for column in (1..clocks.len()).filter(|&column| clocks[column] > clocks[column - 1] + 1) {
        let x = left_of(column);
        canvas.add(rectangle((x - 4, TOP - 6), (8, bottom - TOP + 6), "white"));
        for side in [x - 4, x + 4] {
            let edge = stroke(format!("M{side} {}V{bottom}", TOP - 6), MUTED, 1.0);
            canvas.add(edge.set("stroke-dasharray", "3 3"));
        }
    }
    let start_of = |clock| left_of(clocks.binary_search(&clock).expect("events are shown"));
    let spans = [
        (RELEASE, 0, "3 clocks".into()),
        (0, latency, format!("latency: {}", counted(latency as usize, "clock"))),
    ];
    for (from, to, caption) in spans {
        let (from, to) = (start_of(from), start_of(to));
        canvas.add(stroke(format!("M{from} {bottom}v12m0 -6H{to}m0 -6v12"), ORANGE, 1.2));
        canvas.add(text(((from + to) / 2, bottom + 20), ORANGE, caption));
    }

    let numbers: Vec<String> = clocks.iter().map(i32::to_string).collect();
    let mut description = format!("clock {}", numbers.join(" "));
    for (name, wave) in &waves {
        description += &format!("\n{name} {}", String::from_iter(wave));
    }
    canvas.finish((0, 0), (left_of(clocks.len()) + 14, bottom + 36), &description)
}

/// The clocks around each event. Longer waits between them are cut out.
fn clocks_shown(period: i32, latency: i32) -> Vec<i32> {
    let around = [0, period, latency, latency + period + 1].map(|event| event - 2..=event + 1);
    let near: BTreeSet<i32> = (FIRST_CLOCK..0).chain(around.into_iter().flatten()).collect();
    let lone_gaps = near.iter().filter(|&clock| near.contains(&(clock + 2))).map(|clock| clock + 1);
    BTreeSet::from_iter(lone_gaps.chain(near.iter().copied())).into_iter().collect()
}

fn waves(core: &dyn Hardware, clocks: &[i32]) -> Vec<(String, Wave)> {
    let reset = core.options().reset;
    let (period, latency) = (core.timing().period as i32, core.timing().latency.encoder as i32);
    // B comes out in this clock, in which the receiver stalls.
    let stall = latency + period;
    let offered = |clock: i32| match clock {
        -1 | 0 => 'A',
        _ if (1..=period).contains(&clock) => 'B',
        _ => 'x',
    };
    let sent = |clock: i32| match clock {
        _ if clock == latency => 'A',
        _ if clock == stall || clock == stall + 1 => 'B',
        _ => 'x',
    };
    let level = |is_high: bool| if is_high { '1' } else { '0' };
    let after_reset = |clock: i32, is_high: bool| {
        if clock == FIRST_CLOCK && !reset.is_asynchronous() { 'x' } else { level(is_high) }
    };
    let wave = |name: &str, at: &dyn Fn(i32) -> char| {
        (name.to_owned(), clocks.iter().map(|&clock| at(clock)).collect())
    };
    vec![
        wave(&reset.to_string(), &|clock| level((clock < RELEASE) != reset.is_active_low())),
        wave("s_axis_tvalid", &|clock| level(offered(clock) != 'x')),
        wave("s_axis_tready", &|clock| after_reset(clock, clock >= 0 && clock % period == 0)),
        wave("s_axis_tdata", &offered),
        wave("m_axis_tvalid", &|clock| after_reset(clock, sent(clock) != 'x')),
        wave("m_axis_tready", &|clock| level(clock != stall)),
        wave("m_axis_tdata", &sent),
    ]
}

fn draw_wave(canvas: &mut Canvas, top: i32, wave: &[char]) {
    let (mut x, mut line, middle) = (LEFT, String::new(), top + SWING / 2);
    for run in wave.chunk_by(|a, b| a == b) {
        let width = CLOCK_WIDTH * run.len() as i32;
        match run[0] {
            level @ ('0' | '1') => {
                let y = if level == '1' { top } else { top + SWING };
                line += &format!("{}{x} {y}h{width}", if line.is_empty() { 'M' } else { 'L' });
            }
            'x' => canvas.add(rectangle((x, top), (width, SWING), "#9aa5b1").set("opacity", 0.3)),
            letter => {
                let (flat, half) = (width - 8, SWING / 2);
                let outline = format!("M{x} {middle}l4 -{half}h{flat}l4 {half}l-4 {half}h-{flat}z");
                canvas.add(stroke(outline, BLUE, 1.2).set("fill", PALE_BLUE));
                // The last clock of a run is the one in which the transfer happens.
                let letter = text((x + width - CLOCK_WIDTH / 2, middle), INK, letter);
                canvas.add(letter.set("font-weight", "bold"));
            }
        }
        x += width;
    }
    if !line.is_empty() {
        canvas.add(stroke(&line, BLUE, 1.6));
    }
}
