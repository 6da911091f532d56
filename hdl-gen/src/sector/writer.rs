//! The writer: bytes are cut into sectors, become messages, pass the encoder, and leave as columns.

use askama::Template;
use locogen_model::bits_for;
use locogen_sector::Scrambler;
use num_integer::gcd;

use super::{
    Context, Inside,
    fields::{Field, Length},
    key,
    pace::Pace,
    stream::{Resize, Stream, Top, stage},
};
use crate::{
    Unit,
    packet::Compaction,
    verilog::{Bit, Draft, decimal, range, shifted_down, slice, widen, width_for},
};

#[derive(Template)]
#[template(path = "sector/cutter.v", escape = "none")]
struct Cutter<'a> {
    c: Context<'a>,
    compaction: Compaction<'a>,
}

#[derive(Template)]
#[template(path = "sector/composer.v", escape = "none")]
struct Composer<'a> {
    c: Context<'a>,
    piece_bits: usize,
    /// The CRC goes in pieces of this size.
    crc_bits: usize,
    grain: usize,
    count_bits: usize,
}

#[derive(Template)]
#[template(path = "sector/writer_parts.v", escape = "none")]
struct Parts<'a> {
    c: Context<'a>,
    parts: usize,
}

pub(super) fn write(c: Context, unit: &Unit, inside: &dyn Inside) {
    let (plan, sizes) = (c.plan, c.plan.sizes);
    let mut purpose = format!(
        "Sector writer: packets of bytes in, columns out, on AXI4-Stream. A sector has {} bytes and \
         {} parity symbols, and zeros fill a packet's last one. m_axis_tlast marks its last column.",
        sizes.bytes, sizes.parity
    );
    let has_mask = plan.has_mask();
    if has_mask {
        purpose +=
            "\nm_axis_tuser has a 1 for each column in use: all, except in a sector's last beat.";
    }
    if plan.is_programmable() {
        purpose +=
            "\nThe top bit of m_axis_tuser is high for a sector whose slot is not in service.";
    }
    let mut top = Top { c, module: Draft::top(c.rtl, "writer", purpose, &unit.ports()) };
    top.line(inside.surroundings(unit.role));
    let mode = [("mode", c.mode_bits)];

    let words = cut(&mut top, unit);
    let parity =
        plan.circuit.as_ref().map(|it| top.declare(Stream::new("parity", it.word_bits(), &[])));
    let messages = compose(&mut top, &words, parity.as_ref());

    top.comment("Scramble each part from its own key, and encode it.");
    let last = format!("{} && {}", messages.wire("last"), messages.wire("ends_part"));
    let plain = Stream::new("plain", messages.bits, &mode);
    let plain = top.derive(&messages, plain, [messages.wire("data"), last, messages.wire("valid")]);
    top.statement("assign messages_ready = plain_ready;");
    let keys = format!(
        "messages_is_mark ? {} : messages_is_data ? {} : {}",
        c.value(Field::Key, "messages_mode"),
        key(Scrambler::DATA),
        key(Scrambler::PARITY)
    );
    let scrambled = top.scramble(&plain, "scrambled", keys);
    let coded = top.declare(Stream::new("coded", plan.frame_bits(), &mode));
    top.line(inside.core(unit.role, &scrambled, &coded));

    let outgoing = top.declare(coded.renamed("outgoing"));
    let protected = parity.is_some().then(|| top.declare(coded.renamed("protected")));
    top.line(Parts { c, parts: 2 + usize::from(parity.is_some()) });
    if let Some((protected, parity)) = protected.zip(parity) {
        let symbols = super::symbols(&mut top, &protected);
        top.statement("wire unused_symbols_mode = &symbols_mode;");
        let encoder = top.instance(c.rtl.name_of("rs_encoder"), "rs_encoder");
        top.line(parity.link(Stream { tags: Vec::new(), ..symbols }.link(encoder, "s"), "m"));
    }

    top.comment(
        "The encoder runs ahead of the columns, which go on while it waits for the parity.",
    );
    let queued = top.queue(&outgoing, "queued", plan.queue_bits(Pace::writer_wait));
    let beat_bits = plan.beat_columns * plan.column_bits;
    let frame = Length::Of(Field::FrameColumns, queued.wire("mode"), plan.column_bits);
    let resize = Resize::new(frame, Length::Bits(beat_bits), beat_bits);
    let (beats, grain) = top.resize(&queued, "beats", Resize { is_never_short: true, ..resize });
    let count_bits = width_for((queued.bits + beat_bits) / grain + 1);
    let in_use = |column: usize| {
        format!("beats_count > {}", decimal(count_bits, column * plan.column_bits / grain))
    };
    let mask = (0..plan.beat_columns).filter(|_| has_mask).map(in_use);
    let unserved = plan.is_programmable().then(|| slice("beats_mode", c.mode_bits - 1, 1));
    super::finish(top, unit, &beats, None, mask.chain(unserved).collect(), inside);
}

/// From the ports to the words of each sector's bytes.
fn cut(top: &mut Top, unit: &Unit) -> Stream {
    let (c, plan) = (top.c, top.c.plan);
    let (compaction, id_bits) =
        (Compaction { rtl: c.rtl, bytes: plan.bus_bytes }, width_for(plan.modes));
    let (bus_bits, count_bits) = (8 * plan.bus_bytes, compaction.count_bits());
    let purpose = "Cuts packets into sectors, and fills the last of each with zeros. m_last ends a \
        sector, and its tag is that of its packet's first beat.";
    let cutter = stage(c, "cutter", purpose, [&bus_bits, &bus_bits])
        .input("s_keep", plan.bus_bytes, "")
        .register("m_count", count_bits, "the bytes in use, from the lowest")
        .output("packet_enters", Bit, "with s_tag")
        .output("packet_leaves", Bit, "with tag")
        .output("sector_enters", Bit, "with tag")
        .register("tag", "TAG_BITS", "")
        .body(Cutter { c, compaction })
        .finish();

    top.comment("Cut the packets into sectors.");
    let zero = decimal(id_bits, 0);
    let mode = match unit.input.id {
        0 => zero,
        _ if plan.is_programmable() => "{!serving[s_axis_tid], s_axis_tid}".into(),
        _ if plan.modes.is_power_of_two() => "s_axis_tid".into(),
        _ => format!("s_axis_tid < {} ? s_axis_tid : {zero}", decimal(id_bits, plan.modes)),
    };
    top.statement(format!("wire {} entering_mode = {mode};", range(c.mode_bits)));
    top.statement(format!("wire {} cut_mode;", range(c.mode_bits)));
    top.statement("wire packet_enters, packet_leaves, sector_enters;");
    top.statement("wire unused_events = &{cut_mode, packet_enters, packet_leaves, sector_enters};");
    let bytes = top.declare(Stream::new("bytes", bus_bits, &[("mode", c.mode_bits)]));
    top.statement(format!("wire {} bytes_count;", range(count_bits)));
    let cutter = top.instance(cutter, "cutter").parameter("TAG_BITS", c.mode_bits);
    let events = ["packet_enters", "packet_leaves", "sector_enters"].into_iter();
    let cutter = events.fold(cutter, |cutter, it| cutter.port(it, it));
    let cutter = cutter.port("s_tag", "entering_mode").port("tag", "cut_mode");
    let ports = ["data", "keep", "last", "valid", "ready"].into_iter();
    let cutter =
        ports.fold(cutter, |cutter, it| cutter.port(format!("s_{it}"), format!("s_axis_t{it}")));
    top.line(bytes.link(cutter.port("m_count", "bytes_count"), "m"));
    if plan.bus_bytes == 1 {
        top.statement("wire unused_bytes_count = &bytes_count;");
        return bytes;
    }
    let (count, word_bits) =
        (Length::Counted("bytes_count".into(), count_bits, 8), 8 * plan.word_bytes);
    top.resize(&bytes, "words", Resize::new(count, Length::Bits(word_bits), word_bits)).0
}

/// From those words and the parity's to messages.
fn compose(top: &mut Top, words: &Stream, parity: Option<&Stream>) -> Stream {
    let (c, plan) = (top.c, top.c.plan);
    let size = Length::Of(Field::MessageBits, "pieces_mode".into(), 1);
    let (parity_bits, crc_bits) =
        (parity.map_or(0, |it| it.bits), 8 << plan.word_bytes.ilog2().min(2));
    let lengths = [
        8 * plan.last_word_bytes(0),
        words.bits,
        crc_bits,
        parity_bits,
        plan.last_parity_word_bits(),
    ];
    let (piece_bits, grain) =
        (words.bits.max(parity_bits), lengths.into_iter().fold(c.grain(&size), gcd));
    let count_bits = bits_for(piece_bits / grain + 1);
    let purpose = "Puts a sector's parts in order: zeros for the mark, the bytes and their CRC, and any \
        parity. m_last ends a message early.";
    let mut module = Draft::clocked(c.rtl, "composer", purpose);
    module.parameter("TAG_BITS", 1, "the mode's bits").reset();
    module.input("s_data", words.bits, "").input("s_last", Bit, "").input("s_tag", "TAG_BITS", "");
    module.input("s_valid", Bit, "").output("s_ready", Bit, "");
    if parity.is_some() {
        module.input("parity_data", parity_bits, "").input("parity_last", Bit, "");
        module.input("parity_valid", Bit, "").output("parity_ready", Bit, "");
    }
    module.register("mode", "TAG_BITS", "of the sector under way");
    module.input("mark_frames", c.field_bits(Field::MarkFrames), "of that mode");
    module.register("m_data", piece_bits, "").register(
        "m_count",
        count_bits,
        &format!("its bits in use, over {grain}"),
    );
    module.register("m_last", Bit, "").register(
        "m_tag",
        "(TAG_BITS+3)",
        "{ends part, is data, is mark, mode}",
    );
    module.register("m_valid", Bit, "").input("m_ready", Bit, "");
    let module = module.body(Composer { c, piece_bits, crc_bits, grain, count_bits }).finish();

    top.comment("Put the mark before the bytes, and the CRC and any parity after them.");
    top.statement(format!("wire {} composed_mode;", range(c.mode_bits)));
    top.statement(format!("wire {} pieces_count;", range(count_bits)));
    top.statement("wire unused_composed = &composed_mode;");
    let tags = [("mode", c.mode_bits), ("is_mark", 1), ("is_data", 1), ("ends_part", 1)];
    let pieces = top.declare(Stream::new("pieces", piece_bits, &tags));
    let composer = (top.instance(module, "composer").parameter("TAG_BITS", c.mode_bits))
        .port("mode", "composed_mode")
        .port("mark_frames", c.value(Field::MarkFrames, "composed_mode"))
        .port("m_count", "pieces_count");
    let composer = words.link(composer, "s");
    top.line(
        pieces.link(parity.into_iter().fold(composer, |it, parity| parity.link(it, "parity")), "m"),
    );
    let count = Length::Counted("pieces_count".into(), count_bits, grain);
    top.resize(&pieces, "messages", Resize::new(count, size, plan.message_bits)).0
}

impl Composer<'_> {
    fn count(&self, bits: impl crate::verilog::Number) -> String {
        decimal(self.count_bits, bits.get() / self.grain)
    }
}
