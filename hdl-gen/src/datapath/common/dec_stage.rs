//! The stages of an unfolded decoder, one for each position.

use super::{
    finder::Finder,
    look_up::{Chunks, LookUp},
};
use crate::{
    Pipeline,
    datapath::Entry,
    verilog::{Bit, Draft, Enable, Net, Rtl, Signal},
};

#[derive(Clone, Copy)]
pub(crate) struct DecoderStages<'a> {
    pub finder: Finder<'a>,
}

/// What a stage gives.
pub(crate) struct Stage {
    /// A term of the sum that is the index.
    pub threshold: Signal,
    pub broken: Signal,
    pub en: Enable,
}

impl DecoderStages<'_> {
    /// Clocks from a key to its number.
    fn looking_up(self) -> usize {
        self.finder.pipeline.register_from(Pipeline::Medium)
    }

    /// Clocks from a stage's columns to its threshold.
    fn latency(self) -> usize {
        self.finder.keyed() + self.looking_up()
    }

    /// Places a stage for each position. `width` gives the bits of its threshold.
    pub fn place(self, net: &mut Net, entry: &Entry, width: impl Fn(usize) -> usize) -> Vec<Stage> {
        let (codeword, length) =
            (net.capture("codeword", &entry.data), self.finder.machine.length());
        let time = codeword.time + self.latency();
        net.comment(format!("The terms of the index, at clock {time}: each symbol's threshold."));
        let broken = net.declare("broken", length, codeword.time + self.finder.keyed());
        let place = |position: usize| {
            let name = format!("stage_{position}");
            let threshold = net.declare(format!("term_{position}"), width(position), time);
            let (en, broken) = (net.new_enable(&name), broken.slice(position, 1));
            let enable = net.enable(en);
            let stage = (net.instance("dec_stage", name, enable))
                .parameter("POSITION", position)
                .parameter("BITS", threshold.width)
                .port_if(entry.mode.width > 0, "mode", &entry.mode)
                .port("columns", self.finder.columns(&codeword, &(position..position + 1)))
                .port("threshold", &threshold)
                .port("broken", &broken);
            net.place(stage);
            Stage { threshold, broken, en }
        };
        (0..length).map(place).collect()
    }

    /// The stage's module as far as its `state` and its `symbol`.
    fn draft(self, rtl: &Rtl) -> Draft<'_> {
        let (finder, machine) = (self.finder, self.finder.machine);
        let purpose = "A decoder stage: the threshold of the symbol at one position, which is what \
            it adds to the index. The state comes from the columns just before it, so no stage \
            waits for another.";
        let columns = (machine.memory() + 1) * machine.column_bits();
        let mut module = Draft::pipelined(rtl, "dec_stage", purpose);
        module
            .parameter("POSITION", 0, "0 is the codeword's first symbol")
            .parameter("BITS", 1, "bits in the threshold")
            .input("mode", machine.mode_bits(), "at clock 0")
            .input("columns", columns, "at clock 0: the symbol, above those before it")
            .output("threshold", "BITS", &format!("at clock {}", self.latency()))
            .output(
                "broken",
                Bit,
                &format!("at clock {}: the state forbids the symbol", finder.keyed()),
            )
            .body(finder.sizes())
            .body(include_str!("../../../templates/common/dec_stage.v"))
            .body(finder.find(rtl, "columns") + "\n");
        module
    }

    /// Adds the module of a stage that looks its threshold up, which has at most `widest` bits.
    pub fn write_by_key(self, rtl: &Rtl, key_bits: usize, widest: usize, chunks: Chunks) {
        let look_up = LookUp {
            value: "threshold",
            bits: "BITS",
            widest,
            key: "key_read",
            key_bits,
            is_negated: false,
            cycles: (self.looking_up() > 0).then(|| self.looking_up().to_string()),
            chunks,
        };
        (self.draft(rtl).body(self.finder.read(rtl, key_bits)))
            .body("    assign broken = forbidden;\n")
            .body(look_up.text(rtl))
            .finish();
    }
}
