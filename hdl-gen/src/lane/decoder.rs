//! One lane of the decoder: the datapath's index, any bridge's label, any uncoded track, and flags.

use std::ops::Range;

use locogen_model::Code;

use super::{Opened, label};
use crate::{
    datapath::{Datapath, Decoded},
    machine::Modes,
    outline::{DecoderOutline, names},
    shell::Lane,
    verilog::{Rtl, Signal, logic},
};

pub(crate) fn write(rtl: &Rtl, modes: &Modes, path: &dyn Datapath) -> (Lane, DecoderOutline) {
    let mut lane = Opened::open(rtl, modes, "dec_lane", (names::FRAME, modes.codec.frame_bits()));
    let (frame, mode_in, en) = (lane.input.clone(), lane.mode_in.clone(), lane.en);
    let field =
        |cut: fn(&Code, &Signal) -> Signal| modes.by_mode(&mode_in, |_, code| cut(code, &frame));
    let pattern = lane.module.net.capture("pattern", &field(pattern));
    let lower = lane.module.net.capture("lower", &field(lower));
    let entry = lane.entry("codeword_in", &field(codeword));

    let net = &mut lane.module.net;
    let Decoded { index, forbidden, sums, states } = path.decode(net, &entry);
    let depth = index.time;
    let spare = depth - pattern.time;
    let label = label::place(net, modes, path.pipeline(), [&entry.mode, &pattern], spare, en);
    let label = net.carry("label_late", &label, depth, en);
    let lower = net.carry("lower_late", &lower, depth, en);
    let mode = net.carry("mode_late", &entry.mode, depth, en);

    net.line("");
    let excess = modes
        .by_mode(&mode, |_, code| index.slice(code.index_bits(), index.width - code.index_bits()));
    let excess = net.wire("excess", &excess);
    let out_of_range = logic!(1, "|{} && !{}", excess, forbidden);
    let out_of_range = net.wire("out_of_range", &out_of_range);
    let flags = Signal::join([forbidden, out_of_range, label.slice(label.width - 1, 1)]);
    let message = modes.by_mode(&mode, |_, code| {
        let layout = code.layout();
        let mut fields = [(layout.index, &index), (layout.label, &label), (layout.uncoded, &lower)];
        fields.sort_by_key(|(bits, _)| bits.start);
        Signal::join(fields.map(|(bits, signal)| signal.slice(0, bits.len())))
    });
    let meaning = "{unknown bridge, index out of range, forbidden pattern}";
    lane.module.drive(names::FLAGS, &flags.at(depth), meaning);
    (
        lane.close(names::MESSAGE, &message.at(depth), &mode, None),
        DecoderOutline { sums, states, depth },
    )
}

fn columns(code: &Code, frame: &Signal, columns: Range<usize>) -> Signal {
    frame.slice(columns.start * code.column_bits(), columns.len() * code.column_bits())
}

fn codeword(code: &Code, frame: &Signal) -> Signal {
    columns(code, frame, code.layout().codeword)
}

/// The bridge's symbols, without any uncoded track.
fn pattern(code: &Code, frame: &Signal) -> Signal {
    let (joint, bits) = (code.layout().joint, code.column_bits());
    match code.uncoded_tracks() {
        0 => columns(code, frame, joint),
        tracks => Signal::join(joint.map(|k| frame.slice(k * bits + tracks, bits - tracks))),
    }
}

fn lower(code: &Code, frame: &Signal) -> Signal {
    let column = |number| frame.slice(number * code.column_bits(), code.uncoded_tracks());
    Signal::join((0..code.frame_symbols()).map(column))
}
