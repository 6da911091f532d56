//! Between plain symbols and those that are relative to their sign.

use locogen_model::table::{Graph, Polarity};

use crate::verilog::{Bit, Draft, Instance, Net, Signal, part};

const RELATIVE: &str = "In a relative symbol, the bit in the sign's place says whether the next \
    symbol's sign differs, and each other bit whether it differs from the sign.";

/// The plain form of a word that starts with `sign`, and the sign after it.
pub(super) fn plain(
    net: &mut Net,
    graph: &Graph,
    tag: &str,
    [word, sign]: [&Signal; 2],
) -> [Signal; 2] {
    let Some(Polarity { bit }) = graph.polarity else { return [word.clone(), sign.clone()] };
    let bits = graph.symbol_bits;
    let module = Draft::new(
        net.rtl,
        "plain",
        format!("Turns relative symbols into plain ones.\n{RELATIVE}"),
    )
    .parameter("SYMBOLS", 1, "")
    .input("relative", &format!("{bits}*SYMBOLS")[..], "")
    .input("sign", Bit, "of the first symbol")
    .register("plain", &format!("{bits}*SYMBOLS")[..], "")
    .register("next_sign", Bit, "of the symbol after the last")
    .body(part!("table/plain.v", bits: usize, bit: usize))
    .finish();
    let time = sign.at(word.time).time;
    let outputs = [("plain", word.width), ("next_sign", 1)]
        .map(|(name, width)| net.declare(format!("{name}_{tag}"), width, time));
    let instance =
        Instance::new(module, format!("find_plain_{tag}")).parameter("SYMBOLS", word.width / bits);
    net.place(
        instance
            .port("relative", word)
            .port("sign", sign)
            .port("plain", &outputs[0])
            .port("next_sign", &outputs[1]),
    );
    outputs
}

/// The reverse for a run of symbols. The last one keeps its own sign, since the next has yet to come.
pub(super) fn relative(net: &mut Net, graph: &Graph, plain: &Signal) -> Signal {
    let Some(Polarity { bit }) = graph.polarity else { return plain.clone() };
    let (bits, width) = (graph.symbol_bits, plain.width);
    let purpose = format!(
        "Turns plain symbols into relative ones, as if the sign after the last were 0.\n{RELATIVE}"
    );
    let module = Draft::new(net.rtl, "relative", purpose)
        .input("plain", width, "")
        .output("relative", width, "")
        .body(part!("table/relative.v", bits: usize, bit: usize, width: usize))
        .finish();
    let relative = net.declare("relative", width, plain.time);
    net.place(
        Instance::new(module, "find_relative").port("plain", plain).port("relative", &relative),
    );
    relative
}
