//! The streams inside a writer and a reader, and the stages that serve both.

use super::{Context, fields::Length};
use crate::verilog::{Bit, Block, Draft, Instance, join, range, width_for, wrapped};
use num_integer::gcd;

/// The wires `NAME_data`, `NAME_last`, `NAME_valid` and `NAME_ready`, and one for each tag.
#[derive(Clone)]
pub(crate) struct Stream {
    pub name: &'static str,
    pub bits: usize,
    /// What travels with each word, from the lowest bits up.
    pub tags: Vec<(&'static str, usize)>,
}

/// What a gearbox makes of a stream.
pub(super) struct Resize {
    /// The bits in use of each piece that comes.
    pub count: Length,
    /// The bits of each word that goes, and the most of them.
    pub size: Length,
    pub bits: usize,
    /// The zeros before the first piece.
    pub lead: Length,
    /// Whether every piece but the last fills a word.
    pub is_never_short: bool,
}

/// A top-level module, while its stages are joined up.
pub(super) struct Top<'a> {
    pub c: Context<'a>,
    pub module: Draft<'a>,
}

impl Stream {
    pub fn new(name: &'static str, bits: usize, tags: &[(&'static str, usize)]) -> Self {
        Self { name, bits, tags: tags.to_vec() }
    }

    pub fn renamed(&self, name: &'static str) -> Self {
        Self { name, ..self.clone() }
    }

    pub fn with_bits(self, bits: usize) -> Self {
        Self { bits, ..self }
    }

    pub fn wire(&self, signal: &str) -> String {
        format!("{}_{signal}", self.name)
    }

    pub fn tag_bits(&self) -> usize {
        self.tags.iter().map(|(_, bits)| bits).sum()
    }

    pub fn tag(&self) -> String {
        join(self.tags.iter().map(|(tag, _)| self.wire(tag)))
    }

    /// Connects it to the ports that start with `side`.
    pub fn link(&self, instance: Instance, side: &str) -> Instance {
        let instance = instance.port_if(!self.tags.is_empty(), format!("{side}_tag"), self.tag());
        let port = |instance: Instance, signal| {
            instance.port(format!("{side}_{signal}"), self.wire(signal))
        };
        ["data", "last", "valid", "ready"].into_iter().fold(instance, port)
    }
}

impl Resize {
    pub fn new(count: Length, size: Length, bits: usize) -> Self {
        Self { count, size, bits, lead: Length::Bits(0), is_never_short: false }
    }
}

impl<'a> Top<'a> {
    pub fn line(&mut self, text: impl std::fmt::Display) {
        self.module.body(text);
    }

    pub fn statement(&mut self, text: impl AsRef<str>) {
        self.line(wrapped(text));
    }

    pub fn comment(&mut self, text: &str) {
        self.module.net.comment(text);
    }

    pub fn declare(&mut self, stream: Stream) -> Stream {
        for &(signal, bits) in [("data", stream.bits)].iter().chain(&stream.tags) {
            self.statement(format!("wire {} {};", range(bits), stream.wire(signal)));
        }
        self.statement(format!(
            "wire {};",
            ["last", "valid", "ready"].map(|it| stream.wire(it)).join(", ")
        ));
        stream
    }

    /// An instance with the clock and the reset.
    pub fn instance(&self, module: String, name: &str) -> Instance {
        let reset = self.c.rtl.reset;
        Instance::new(module, name).port("clk", "clk").port(reset, reset)
    }

    /// Declares `to`, and puts the instance between the streams.
    pub fn join(&mut self, instance: Instance, from: &Stream, to: Stream) -> Stream {
        let to = self.declare(to);
        let instance = instance.parameter("TAG_BITS", from.tag_bits());
        self.line(to.link(from.link(instance, "s"), "m"));
        to
    }

    /// Returns the new stream, and the bits of the grains that its wire `NAME_count` counts.
    pub fn resize(&mut self, from: &Stream, name: &'static str, resize: Resize) -> (Stream, usize) {
        let to = self.declare(from.renamed(name).with_bits(resize.bits));
        let grain = self.resize_into(from, &to, resize);
        (to, grain)
    }

    /// The same for a stream that is declared already.
    pub fn resize_into(&mut self, from: &Stream, to: &Stream, resize: Resize) -> usize {
        let (c, Resize { count, size, bits, lead, is_never_short }) = (self.c, resize);
        let grains = [&count, &size, &lead].map(|length| c.grain(length));
        let grain = grains.into_iter().fold(gcd(from.bits, bits), gcd);
        let width = width_for((from.bits + bits) / grain + 1);
        let offset = format!("unused_{}", to.wire("offset"));
        self.statement(format!("wire {} {}, {offset};", range(width), to.wire("count")));
        self.statement(format!("wire unused_{0} = &{0};", to.wire("count")));
        let instance = (self.instance(c.rtl.block(Block::Gearbox), &format!("to_{}", to.name)))
            .parameter("GRAIN", grain)
            .parameter("IN", from.bits / grain)
            .parameter("OUT", bits / grain)
            .parameter("COUNT_BITS", width)
            .parameter("TAG_BITS", from.tag_bits())
            .parameter_if(is_never_short, "NEVER_SHORT", 1)
            .port("s_count", c.grains(&count, grain, width))
            .port("s_size", c.grains(&size, grain, width))
            .port("s_lead", c.grains(&lead, grain, width))
            .port("s_offset", offset)
            .port("m_count", to.wire("count"));
        self.line(to.link(from.link(instance, "s"), "m"));
        grain
    }

    pub fn queue(&mut self, from: &Stream, name: &'static str, address_bits: usize) -> Stream {
        let to = self.declare(from.renamed(name));
        let word = |stream: &Stream| join([stream.wire("data"), stream.wire("last"), stream.tag()]);
        let push = format!("{} && {}", from.wire("valid"), from.wire("ready"));
        let instance = (self.instance(self.c.rtl.block(Block::RamQueue), &format!("to_{name}")))
            .parameter("WIDTH", from.bits + 1 + from.tag_bits())
            .parameter("ADDRESS_BITS", address_bits)
            .parameter("ON_THEIR_WAY", 1)
            .port("push", &push)
            .port("write", &push)
            .port("word", word(from))
            .port("room", from.wire("ready"))
            .port("m_word", word(&to))
            .port("m_valid", to.wire("valid"))
            .port("m_ready", to.wire("ready"));
        self.line(instance);
        to
    }

    pub fn scramble(&mut self, from: &Stream, name: &'static str, key: String) -> Stream {
        let instance = self.instance(scrambler(self.c), &format!("to_{name}"));
        self.join(
            instance.parameter("WIDTH", from.bits).port("s_key", key),
            from,
            from.renamed(name),
        )
    }

    /// Declares `to` as `from` with these for its data, last and valid, and leaves its ready open.
    pub fn derive(
        &mut self,
        from: &Stream,
        to: Stream,
        [data, last, valid]: [String; 3],
    ) -> Stream {
        let to = self.declare(to);
        let tags = to.tags.iter().map(|&(tag, _)| (tag, from.wire(tag)));
        for (signal, value) in
            [("data", data), ("last", last), ("valid", valid)].into_iter().chain(tags)
        {
            self.statement(format!("assign {} = {value};", to.wire(signal)));
        }
        to
    }
}

/// A module with a stream in, and one out whose signals are registers.
pub(super) fn stage<'a>(
    c: Context<'a>,
    suffix: &'a str,
    purpose: &str,
    [input, output]: [&dyn crate::verilog::Width; 2],
) -> Draft<'a> {
    let mut module = Draft::clocked(c.rtl, suffix, purpose);
    module.parameter("TAG_BITS", 1, "what travels with each word").reset();
    module.input("s_data", input, "").input("s_last", Bit, "").input("s_tag", "TAG_BITS", "");
    module.input("s_valid", Bit, "").output("s_ready", Bit, "");
    module
        .register("m_data", output, "")
        .register("m_last", Bit, "")
        .register("m_tag", "TAG_BITS", "");
    module.register("m_valid", Bit, "").input("m_ready", Bit, "");
    module
}

fn scrambler(c: Context) -> String {
    let purpose = "Adds the sequence s(n + 31) = s(n + 3) + s(n) to messages, which scrambles them or \
        undoes that. The message after a last one starts at s(0), and each other 4096 bits further on.";
    stage(c, "scrambler", purpose, [&"WIDTH", &"WIDTH"])
        .parameter("WIDTH", 1, "bits in a message")
        .input("s_key", locogen_sector::Scrambler::BITS, "s(0) to s(30), with a first message")
        .body(body!("sector/scrambler.v", c))
        .finish()
}
