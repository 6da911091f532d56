//! The reader: columns are searched for a mark, become frames, are corrected, pass the decoder, and
//! leave as bytes once their CRC is checked.

use askama::Template;
use locogen_reed_solomon::verilog::Circuit;
use locogen_sector::Scrambler;

use super::{
    Context, Inside,
    fields::{Field, Length},
    key,
    pace::Pace,
    stream::{Resize, Stream, Top, stage},
};
use crate::{
    Unit,
    verilog::{Bit, Draft, decimal, join, range, slice, widen, width_for},
};

#[derive(Template)]
#[template(path = "sector/finder.v", escape = "none")]
struct Finder<'a> {
    c: Context<'a>,
    correlator: String,
}

#[derive(Template)]
#[template(path = "sector/reader_turns.v", escape = "none")]
struct Turns<'a> {
    c: Context<'a>,
    circuit: &'a Circuit,
}

#[derive(Template)]
#[template(path = "sector/checker.v", escape = "none")]
struct Checker<'a> {
    c: Context<'a>,
}

#[derive(Template)]
#[template(path = "sector/reader_parts.v", escape = "none")]
struct Parts<'a> {
    c: Context<'a>,
}

#[derive(Template)]
#[template(path = "sector/reader_decoding.v", escape = "none")]
struct Decoding<'a> {
    c: Context<'a>,
}

pub(super) fn write(c: Context, unit: &Unit, inside: &dyn Inside) {
    let (plan, sizes) = (c.plan, c.plan.sizes);
    let purpose = format!(
        "Sector reader: columns in at any offset, and each sector out as a packet of {} bytes, on \
         AXI4-Stream. It corrects {} wrong symbols.\nBeside m_axis_tlast, bit 0 of m_axis_tuser is \
         high if the sector is not to be trusted, and any bits above it count the corrected symbols.",
        sizes.bytes,
        sizes.strength()
    );
    let mut top = Top { c, module: Draft::top(c.rtl, "reader", purpose, &unit.ports()) };
    top.line(inside.surroundings(unit.role));
    let frames = find(&mut top, unit);
    let queue_bits = plan.queue_bits(Pace::reader_wait);
    let (chosen, parity_symbols) = match &plan.circuit {
        Some(circuit) => {
            let (chosen, symbols) = mend(&mut top, &frames, circuit, queue_bits);
            (chosen, Some(symbols))
        }
        None => {
            let waiting = top.queue(&frames, "waiting", queue_bits);
            let chosen =
                Stream::new("chosen", frames.bits, &[("failed", 1), ("mode", c.mode_bits)]);
            top.statement("wire waiting_failed = 1'b0;");
            let chosen =
                top.derive(&waiting, chosen, ["data", "last", "valid"].map(|it| waiting.wire(it)));
            top.statement("assign waiting_ready = chosen_ready;");
            (chosen, None)
        }
    };

    // The notes have no data of their own, so their last tag stands in for it.
    let mut tags = chosen.tags.clone();
    let (top_tag, bits) = tags.pop().expect("a frame has tags");
    let noting = top.declare(Stream::new("noting", bits, &tags));
    top.statement(format!(
        "assign {{noting_data, noting_last, {}}} = {{chosen_{top_tag}, chosen_last, {}}};",
        noting.tag(),
        Stream { tags, ..chosen.clone() }.tag()
    ));
    top.line(Decoding { c });
    let in_decoder = |pace: Pace| pace.timing.latency.decoder as f64 + 2.0 * pace.frame();
    let notes = top.queue(&noting, "notes", plan.queue_bits(in_decoder));
    top.statement(format!("wire {} notes_{top_tag} = notes_data;", range(bits)));
    let offered = Stream::new("offered", frames.bits, &[("mode", c.mode_bits)]);
    let decoded = top.declare(Stream::new("decoded", plan.message_bits, &offered.tags));
    top.line(inside.core(unit.role, &offered, &decoded));
    top.statement("wire unused_decoded = &{decoded_mode, decoded_last};");

    top.comment("Each message goes where its note says, and is descrambled.");
    let branch = |top: &mut Top, stream: Stream, condition: &str| {
        let valid = format!("decoded_valid && notes_valid{condition}");
        top.derive(&notes, stream, ["decoded_data".into(), "notes_last".into(), valid])
    };
    let mut data = Stream { bits: plan.message_bits, ..chosen.renamed("data") };
    data.tags.retain(|&(tag, _)| tag != "is_parity");
    let data =
        branch(&mut top, data, if parity_symbols.is_some() { " && !notes_is_parity" } else { "" });
    let in_use = |stream: &Stream, last: Field| {
        let of = |field| Length::Of(field, stream.wire("mode"), 1);
        Length::either(stream.wire("last"), of(last), of(Field::MessageBits))
    };
    let mut ready = String::from("data_ready");
    if let Some(symbols) = parity_symbols {
        let parity = branch(
            &mut top,
            offered.renamed("parity").with_bits(plan.message_bits),
            " && notes_is_parity",
        );
        let plain = top.scramble(&parity, "plain_parity", key(Scrambler::PARITY));
        let resize = Resize::new(
            in_use(&plain, Field::LastParityBits),
            Length::Bits(symbols.bits),
            symbols.bits,
        );
        let resize = Resize { is_never_short: plan.messages_fill(symbols.bits), ..resize };
        let words = top.resize(&plain, "parity_words", resize).0;
        let signals = |stream: &Stream| join(["data", "last", "valid"].map(|it| stream.wire(it)));
        top.statement(format!("assign {} = {};", signals(&symbols), signals(&words)));
        top.statement("assign parity_words_ready = parity_symbols_ready;");
        top.statement("wire unused_parity_mode = &parity_words_mode;");
        ready = "(notes_is_parity ? parity_ready : data_ready)".into();
    }
    top.statement(format!("assign decoded_ready = notes_valid && {ready};"));
    top.statement(format!("assign notes_ready = decoded_valid && {ready};"));
    let plain = top.scramble(&data, "plain", key(Scrambler::DATA));
    let word_bits = 8 * plan.word_bytes;
    let resize =
        Resize::new(in_use(&plain, Field::LastDataBits), Length::Bits(word_bits), word_bits);
    let resize = Resize { is_never_short: plan.messages_fill(word_bits), ..resize };
    let words = top.resize(&plain, "words", resize).0;
    let beats = check(&mut top, &words);

    let last_bytes = (sizes.bytes - 1) % plan.bus_bytes + 1;
    let keep = (0..plan.bus_bytes).map(|byte| {
        if byte < last_bytes { "1'b1".into() } else { format!("!{}", beats.wire("last")) }
    });
    let failed = beats.wire("failed");
    let failed = if plan.has_monitor { format!("({failed} || is_cut)") } else { failed };
    let verdict = [failed, beats.wire("corrected")].into_iter().take(unit.output.user);
    let user =
        format!("{} ? {} : {}", beats.wire("last"), join(verdict), decimal(unit.output.user, 0));
    if sizes.parity == 1 {
        top.statement(format!("wire unused_corrected = &{};", beats.wire("corrected")));
    }
    super::finish(top, unit, &beats, Some(join(keep)), vec![format!("({user})")], inside);
}

/// From the ports to the frames that follow each mark.
fn find(top: &mut Top, unit: &Unit) -> Stream {
    let (c, plan) = (top.c, top.c.plan);
    let (beat_bits, count_bits) =
        (plan.beat_columns * plan.column_bits, width_for(plan.beat_columns + 1));
    let tolerance_bits = c.field_bits(Field::Tolerance);
    let purpose = format!(
        "Whether few enough bits are wrong, {} enabled clocks later.",
        c.correlator_levels() + 2
    );
    let correlator = Draft::pipelined(c.rtl, "correlator", purpose)
        .parameter("BITS", plan.pattern_bits(), "that are compared")
        .input("wrong", "BITS", "")
        .input("tolerance", tolerance_bits, "the most that may be wrong")
        .register("is_near", Bit, "")
        .body(body!("sector/correlator.v", c))
        .finish();
    let purpose = "Looks for a mark at every column outside a sector, and passes on the columns that \
        follow it. m_last ends a sector. Each table has an entry for each mode, the first lowest.";
    let mut module = Draft::clocked(c.rtl, "finder", purpose);
    module.parameter("TAG_BITS", c.mode_bits, "the mode's bits").reset();
    module.input("serving", plan.modes, "the modes to look for");
    module.input(
        "patterns",
        plan.modes * plan.pattern_bits(),
        "the end of each mark, its last column highest",
    );
    module.input(
        "masks",
        plan.modes * plan.pattern_bits(),
        "the bits of each pattern that are in use",
    );
    module.input("tolerances", plan.modes * tolerance_bits, "");
    module.output("found", Bit, "a sector starts").register("found_mode", "TAG_BITS", "");
    module.input("body_columns", c.field_bits(Field::BodyColumns), "what follows that mode's mark");
    module.input("s_data", beat_bits, "").input("s_valid", Bit, "").output("s_ready", Bit, "");
    module.register("m_data", beat_bits, "").register("m_count", count_bits, "the columns in use");
    module.register("m_last", Bit, "").register("m_tag", "TAG_BITS", "");
    module.register("m_valid", Bit, "").input("m_ready", Bit, "");
    if plan.has_monitor {
        module.output("passed", count_bits, "the columns that are searched in this clock");
        module.output("starves", Bit, "a sector lacks columns, and none are on their way");
        module.input("abort", Bit, "while it starves: zeros are to complete it");
    }
    let module = module.body(Finder { c, correlator }).finish();

    top.comment("Find each mark, and gather the frames that follow it.");
    if unit.input.data > beat_bits {
        top.statement("wire unused_padding = &s_axis_tdata;");
    }
    top.statement(format!("wire {} entering_mode;", range(c.mode_bits)));
    top.statement(format!("wire {} columns_count;", range(count_bits)));
    top.statement("wire enters;");
    top.statement("wire unused_entry = &{enters, entering_mode};");
    if plan.has_monitor {
        top.statement(format!("wire {} passed;", range(count_bits)));
        top.statement("wire starves;");
    }
    let columns = top.declare(Stream::new("columns", beat_bits, &[("mode", c.mode_bits)]));
    let [patterns, masks] = c.patterns_and_masks();
    let serving = match plan.is_programmable() {
        true => slice("serving", 0, plan.modes),
        false => decimal(plan.modes, (1 << plan.modes) - 1),
    };
    let finder = (top.instance(module, "finder").port("serving", serving))
        .port("patterns", patterns)
        .port("masks", masks)
        .port("tolerances", join((0..plan.modes).map(|mode| c.value_at(Field::Tolerance, mode))))
        .port("found", "enters")
        .port("found_mode", "entering_mode")
        .port("body_columns", c.value(Field::BodyColumns, "entering_mode"))
        .port("s_data", slice("s_axis_tdata", 0, beat_bits))
        .port("s_valid", "s_axis_tvalid")
        .port("s_ready", "s_axis_tready")
        .port("m_count", "columns_count");
    let watched = ["passed", "starves", "abort"].into_iter().filter(|_| plan.has_monitor);
    let finder = watched.fold(finder, |finder, signal| finder.port(signal, signal));
    top.line(columns.link(finder, "m"));
    let count = Length::Counted("columns_count".into(), count_bits, plan.column_bits);
    let size = Length::Of(Field::FrameColumns, columns.wire("mode"), plan.column_bits);
    top.resize(&columns, "frames", Resize::new(count, size, plan.frame_bits())).0
}

/// From those frames to the ones for the decoder. Also returns where the parity's symbols must go.
fn mend(top: &mut Top, frames: &Stream, circuit: &Circuit, queue_bits: usize) -> (Stream, Stream) {
    let (c, plan, word_bits) = (top.c, top.c.plan, circuit.word_bits());
    let (mode, is_parity) = (("mode", c.mode_bits), ("is_parity", 1));
    let counted = top.declare(Stream::new("counted", frames.bits, &[mode, is_parity]));
    top.line(Parts { c });
    top.comment("The next sector's frames wait while the parity is in the decoder.");
    top.queue(&counted, "waiting", queue_bits);

    top.comment("The data's frames become symbols, and frames again once they are corrected.");
    let protected = top.declare(frames.renamed("protected"));
    super::symbols(top, &protected);
    let parity_symbols = top.declare(Stream::new("parity_symbols", word_bits, &[]));
    let tags = [("failed", 1), ("corrected", circuit.count_bits()), mode];
    top.statement(format!("wire {} corrected_word;", range(word_bits)));
    let corrected = top.declare(Stream::new("corrected", word_bits, &tags));
    let mended = top.declare(corrected.renamed("mended").with_bits(frames.bits));
    let chosen =
        top.declare(Stream::new("chosen", frames.bits, &[&tags[..], &[is_parity]].concat()));
    top.line(Turns { c, circuit });

    let of = |field, unit| Length::Of(field, corrected.wire("mode"), unit);
    let mut count = Length::Bits(word_bits).less("corrected_last", of(Field::Fill, 1));
    if circuit.lanes > 1 {
        count = count.less("is_first_word", of(Field::Lead, plan.sizes.symbol_bits));
    }
    top.resize_into(
        &corrected,
        &mended,
        Resize::new(count, of(Field::FrameColumns, plan.column_bits), frames.bits),
    );
    (chosen, parity_symbols)
}

/// From the words of bytes and CRC to beats of bytes.
fn check(top: &mut Top, words: &Stream) -> Stream {
    let (c, plan) = (top.c, top.c.plan);
    let purpose = "Takes a sector's bytes and their CRC, and gives the bytes. Beside m_last, bit 0 of \
        the tag is also set if the CRC is wrong.";
    let checker =
        stage(c, "checker", purpose, [&words.bits, &words.bits]).body(Checker { c }).finish();
    top.comment("Check the CRC.");
    let checked = top.join(top.instance(checker, "crc_check"), words, words.renamed("checked"));
    if plan.word_bytes == plan.bus_bytes {
        return checked;
    }
    let last = Length::Bits(8 * plan.last_word_bytes(0));
    let count = Length::either("checked_last", last, Length::Bits(words.bits));
    top.resize(
        &checked,
        "beats",
        Resize::new(count, Length::Bits(8 * plan.bus_bytes), 8 * plan.bus_bytes),
    )
    .0
}
