//! The worked frame as it lies on the disk, between the ends of its neighbours.

use locogen_model::Code;

use super::canvas::{BLUE, Canvas, INK, MUTED, ORANGE, PALE_BLUE, rectangle, stroke, text};
use crate::datasheet::{
    example::Example,
    markdown::{GAP, counted},
    title::title,
};

const NEIGHBOUR_COLUMNS: usize = 3;
/// A longer bridge or codeword loses its middle.
const MAX_BRIDGE_COLUMNS: usize = 8;
const MAX_CODEWORD_COLUMNS: usize = 28;

const LEFT: i32 = 70;
const TOP: i32 = 82;
const CELL: i32 = 26;
const MIN_WIDTH: i32 = 520;

/// A stretch of columns, in which `None` stands for those left out.
struct Stretch {
    columns: Vec<Option<u8>>,
    caption: String,
    /// The colours of a 0 and of a 1.
    colours: [&'static str; 2],
}

impl Stretch {
    fn new(columns: &[u8], limit: usize, caption: String, colours: [&'static str; 2]) -> Self {
        let mut columns: Vec<Option<u8>> = columns.iter().copied().map(Some).collect();
        if columns.len() > limit {
            columns.splice(limit - limit / 4 - 1..columns.len() - limit / 4, [None]);
        }
        Self { columns, caption, colours }
    }
}

fn stretches(code: &Code, example: &Example) -> Vec<Stretch> {
    let (bridge, codeword) = example.worked.columns.split_at(code.joint().symbols());
    let beside = NEIGHBOUR_COLUMNS.min(code.frame_symbols());
    let neighbour = |columns, caption: &str| {
        Stretch::new(columns, beside, caption.into(), ["#eef0f3", "#8793a0"])
    };
    let caption = match code.length() {
        ..6 => "codeword".into(),
        length => format!("codeword: {length} columns"),
    };
    let mut stretches = vec![
        neighbour(&example.before.columns[code.frame_symbols() - beside..], "before"),
        Stretch::new(bridge, MAX_BRIDGE_COLUMNS, "bridge".into(), ["#fde8d4", ORANGE]),
        Stretch::new(codeword, MAX_CODEWORD_COLUMNS, caption, [PALE_BLUE, BLUE]),
        neighbour(&example.after.columns[..beside], "after"),
    ];
    stretches.retain(|stretch| !stretch.columns.is_empty());
    stretches
}

pub(in crate::datasheet) fn tracks(code: &Code, example: &Example) -> String {
    let rows: Vec<String> = match code.kind() {
        Some(_) => ["upper", "middle", "lower"].map(String::from).into(),
        None => (0..code.column_bits()).rev().map(|bit| format!("bit {bit}")).collect(),
    };
    let symbol_row = TOP + CELL * rows.len() as i32 + 12;
    let mut canvas = Canvas::default();
    let heading = format!(
        "{}, m = {}: {} in a frame of {}",
        title(code),
        code.length(),
        counted(code.message_bits(), "message bit"),
        counted(code.frame_symbols(), "column"),
    );
    let large = text((16, 24), INK, &heading).set("font-size", 15).set("font-weight", "bold");
    canvas.add(large.set("text-anchor", "start"));
    let label = |y: i32, name: &str| text((LEFT - 8, y), MUTED, name).set("text-anchor", "end");
    for (row, name) in (0..).zip(&rows) {
        canvas.add(label(TOP + CELL * row + CELL / 2 - 1, name));
    }
    canvas.add(label(symbol_row, "symbol"));

    let mut x = LEFT;
    for Stretch { columns, caption, colours } in stretches(code, example) {
        let width = CELL * columns.len() as i32 - 2;
        canvas.add(stroke(format!("M{x} {}v-6h{width}v6", TOP - 6), colours[1], 1.4));
        canvas.add(text((x + width / 2, TOP - 25), colours[1], caption));
        for column in columns {
            let centre = x + CELL / 2 - 1;
            for (row, place) in (0..).zip((0..rows.len()).rev()) {
                let y = TOP + CELL * row;
                let Some(bit) = column.map(|column| usize::from(column >> place & 1)) else {
                    canvas.add(text((centre, y + CELL / 2 - 3), MUTED, GAP));
                    continue;
                };
                canvas.add(rectangle((x, y), (CELL - 2, CELL - 2), colours[bit]).set("rx", 3));
                canvas.add(text((centre, y + CELL / 2 - 1), [colours[1], "white"][bit], bit));
            }
            if let Some(column) = column {
                let name = code.constraint().spell(&code.symbols_of(&[column]));
                canvas.add(text((centre, symbol_row), colours[1], name));
            }
            x += CELL;
        }
    }
    canvas.finish((0, 0), (MIN_WIDTH.max(x + 16), symbol_row + 22), &heading)
}
