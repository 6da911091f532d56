//! About how many LUTs an encoder and a decoder take together, with their handshakes.
//!
//! The factors are fitted to Yosys on an ECP5. docs/tables.md says how near they come.

use locogen_hdl::table_rows;
use locogen_model::{AnyCode, Code, Codec, table::TableCode};

const HANDSHAKE: usize = 60;

/// A code with a precision has adders for each bit of each position, and tables of weights.
pub fn of_loco(codec: &Codec, cycles_per_frame: usize) -> usize {
    let (length, precision) = (codec.spec().length, codec.spec().precision.unwrap_or(1));
    let (weights, rows) = ((length * precision) as f64, table_rows(codec) as f64);
    let adders = weights * codec.widest(Code::symbol_bits) as f64;
    let unfolded = 4.8 * adders + 1.15 * rows;
    let folded = match codec.spec().has_bridge() {
        // Its positions share one table.
        true => 2.5 * weights + 13.5 * rows / length as f64,
        false => 1.9 * adders + 1.5 * rows,
    };
    let stages = length.div_ceil(cycles_per_frame.max(1));
    let unfolding = (stages - 1) as f64 / (length - 1).max(1) as f64;
    let floor = if cycles_per_frame > 1 { HANDSHAKE } else { handshake(codec) };
    floor.max((folded + (unfolded - folded) * unfolding).round() as usize)
}

pub fn of_table(table: &TableCode) -> usize {
    table.weights().iter().sum::<usize>() + handshake(table)
}

/// With a queue for each side.
fn handshake(code: &dyn AnyCode) -> usize {
    HANDSHAKE + 4 * (code.message_bits() + code.frame_bits())
}
