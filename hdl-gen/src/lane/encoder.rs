//! One lane of the encoder: the datapath's codeword, any bridge before it, and any uncoded track.

use std::ops::Range;

use locogen_model::{Code, Layout};

use super::{Opened, bridge, codeword::Codeword};
use crate::{
    datapath::{Datapath, Encoded},
    machine::Modes,
    outline::{EncoderOutline, names},
    shell::{Lane, Tail},
    verilog::{Rtl, Signal, hex, logic},
};

pub(crate) fn write(rtl: &Rtl, modes: &Modes, path: &dyn Datapath) -> (Lane, EncoderOutline) {
    let codec = modes.codec;
    let mut lane = Opened::open(rtl, modes, "enc_lane", (names::MESSAGE, codec.message_bits()));
    let (message, mode_in, en) = (lane.input.clone(), lane.mode_in.clone(), lane.en);
    let field = |bits: fn(Layout) -> Range<usize>| {
        modes.by_mode(&mode_in, |_, code| message.part(bits(code.layout())))
    };
    let label = lane.module.net.capture("label", &field(|layout| layout.label));
    let lower = lane.module.net.capture("lower", &field(|layout| layout.uncoded));
    let entry = lane.entry("index_in", &field(|layout| layout.index));

    let net = &mut lane.module.net;
    let Encoded { symbols, steps } = path.encode(net, &entry);
    let time = symbols.iter().map(|(symbol, _)| symbol.time).max().expect("m is at least 1");
    let has_bridge = bridge::pattern_bits(modes) > 0;
    let (done, bits) = match has_bridge {
        true => (
            time + bridge::write(rtl, modes, path.pipeline()),
            codec.tail_columns() * modes.column_bits(),
        ),
        false => (time, 0),
    };

    let codeword = Codeword::gather(net, &symbols, bits, [time, done]);
    let mode = net.carry("mode_late", &entry.mode, time, en);
    let lower = net.carry("lower_late", &lower, time, en);

    let (pattern, tail) = if has_bridge {
        let tail = modes.by_mode(&mode, |_, code| with_track(code, &codeword.tail(), &lower));
        let before = format!("at clock {time}: the last columns of the frame before");
        let before = lane.module.receive(names::TAIL_BEFORE, bits, time, &before);
        lane.module.drive(names::TAIL, &tail, &format!("at clock {time}: those of this frame"));

        let net = &mut lane.module.net;
        let (label, near) = (net.carry("label_late", &label, time, en), net.new_enable("bridge"));
        let (pattern, enable) =
            (net.declare("pattern", bridge::pattern_bits(modes), done), net.enable(near));
        let unit = (net.instance("bridge", "bridge", enable))
            .port_if(mode.width > 0, "mode", &mode)
            .port_if(label.width > 0, "label", &label)
            .port("tail", before)
            .port("head", codeword.head())
            .port("pattern", &pattern);
        net.place(unit);
        let after_reset = hex(bits, &codec.modes()[0].pack(&codec.reset_tail()));
        (Some(pattern), Some(Tail { signal: tail.at(time), after_reset }))
    } else {
        (None, None)
    };

    let net = &mut lane.module.net;
    net.comment("The body is the frame without the symbols of any bridge.");
    let [late, mode, lower] = [("ends", &codeword.ends), ("mode", &mode), ("lower", &lower)]
        .map(|(name, signal)| net.carry(&format!("{name}_bridged"), signal, done, en));
    let whole = net.wire("codeword", &Signal::join(codeword.parts(&late)));
    let body = modes.by_mode(&mode, |_, code| {
        let bridge = Signal::constant(code.layout().codeword.start * code.column_bits(), 0);
        with_track(code, &Signal::join([bridge, whole.clone()]), &lower)
    });
    let body = net.wire("body", &body).at(done);
    let frame = pattern.map_or(body.clone(), |pattern| {
        logic!(body.width, "{} | {}", body, pattern.widened(body.width))
    });

    let bridged = has_bridge.then_some(time);
    let outline = EncoderOutline { steps, codeword: codeword.pieces(), bridged, depth: done };
    (lane.close(names::FRAME, &frame, &mode, tail), outline)
}

/// The last columns of a frame, with their bits of any uncoded track.
fn with_track(code: &Code, columns: &Signal, lower: &Signal) -> Signal {
    let (bits, tracks, end) = (code.column_bits(), code.uncoded_tracks(), code.frame_symbols());
    if tracks == 0 {
        return columns.clone();
    }
    let column = |number| lower.slice(number * tracks, tracks).widened(bits);
    let track = Signal::join((end - columns.width / bits..end).map(column));
    logic!(columns.width, "({} | {})", columns, track)
}
