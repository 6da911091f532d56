//! Modules that are the same for every code.

use std::collections::BTreeSet;

use locogen_model::bits_for;

use super::{Bit, Block, Draft, Module, Rtl, part};
use crate::outline::RAM_WORDS;

/// From this period up, the pipeline can be stopped before a second transfer arrives.
const MIN_PERIOD_FOR_ONE_REGISTER: usize = 4;
const QUEUE_RAM_WORDS: usize = 8;
/// The words that can still come once a queue is too full: one while `room` falls, and one for each
/// of the enable's two registers.
const WORDS_ON_THEIR_WAY: usize = 3;

/// The macros that put shift registers in the place of a delay's small memories, and of all of them.
pub const NO_LUT_RAM: &str = "LOCOGEN_NO_LUT_RAM";
pub const NO_DELAY_RAM: &str = "LOCOGEN_NO_DELAY_RAM";

/// The words in the memory of an output queue, which is zero if one register is enough.
pub(crate) fn queue_ram_words(period: usize) -> usize {
    if period >= MIN_PERIOD_FOR_ONE_REGISTER { 0 } else { QUEUE_RAM_WORDS }
}

/// The most transfers that the queue holds, with the one on the ports.
pub(crate) fn queue_words(period: usize) -> usize {
    queue_ram_words(period) + 1
}

impl Rtl {
    /// All modules, with the blocks that they ask for, and those that the blocks ask for.
    pub fn into_modules(self) -> Vec<Module> {
        let mut written = BTreeSet::new();
        while let Some(&block) = self.blocks().difference(&written).next() {
            block.write(&self);
            written.insert(block);
        }
        self.into_finished()
    }
}

impl Block {
    fn write(self, rtl: &Rtl) -> String {
        let write = match self {
            Self::Adder => adder,
            Self::Delay => delay,
            Self::DelayLine => delay_line,
            Self::Enable => enable,
            Self::Gearbox => gearbox,
            Self::Lookup => lookup,
            Self::Queue if queue_ram_words(rtl.period) == 0 => queue_register,
            Self::Queue | Self::RamQueue => queue,
            Self::Ram => ram,
            Self::Skew => skew,
        };
        write(rtl, self.suffix(rtl.period))
    }
}

fn adder(rtl: &Rtl, suffix: &str) -> String {
    let purpose = "A registered adder whose carry chain is cut into chunks. Chunk k of a, b and sum \
        is k clocks later than chunk 0, which gives each carry a clock to get there. The highest \
        carry is dropped.";
    Draft::pipelined(rtl, suffix, purpose)
        .parameter("WIDTH", 1, "bits in each number")
        .parameter("CHUNK", "WIDTH", "bits in each carry chain")
        .input("a", "WIDTH", "")
        .input("b", "WIDTH", "")
        .output("sum", "WIDTH", "")
        .body(include_str!("../../templates/blocks/adder.v"))
        .finish()
}

fn delay(rtl: &Rtl, suffix: &str) -> String {
    Draft::pipelined(rtl, suffix, "A delay in registers.")
        .parameter("WIDTH", 1, "bits in a word")
        .parameter("CYCLES", 1, "enabled clocks from d to q")
        .input("d", "WIDTH", "")
        .output("q", "WIDTH", "")
        .body(include_str!("../../templates/blocks/delay.v"))
        .finish()
}

fn delay_line(rtl: &Rtl, suffix: &str) -> String {
    let mut purpose = format!(
        "A delay of SEGMENTS * DEPTH enabled clocks in memories. Up to {RAM_WORDS} words fit an \
         FPGA's fast distributed RAM. The reset sets only their addresses."
    );
    if rtl.target.is_none() {
        purpose += &format!(
            "\n\nTwo macros put shift registers in their place, with the same behaviour. Define \
             {NO_LUT_RAM} for an FPGA that has only block RAM, and {NO_DELAY_RAM} for a cell \
             library. A core that is generated with --target needs neither."
        );
    }
    Draft::pipelined(rtl, suffix, purpose)
        .parameter("WIDTH", 1, "bits in a word")
        .parameter("SEGMENTS", 1, "memories, one after another")
        .parameter("DEPTH", RAM_WORDS, "the clocks that each of them gives, at least 3")
        .reset()
        .input("d", "WIDTH", "")
        .output("q", "WIDTH", "")
        .body(part!("blocks/delay_line.v", rtl: Rtl))
        .finish()
}

fn enable(rtl: &Rtl, suffix: &str) -> String {
    let purpose = "Copies of the pipeline's enable, which is room two clocks later. Those clocks let \
        it fan out through a tree. Each copy drives only the registers near it, so synthesis must \
        not merge them.";
    Draft::clocked(rtl, suffix, purpose)
        .parameter("COPIES", 1, "bits in en, which are all the same")
        .reset()
        .input("room", Bit, "the output queue can take what is on its way")
        .output("en", "COPIES", "low in reset")
        .body(part!("blocks/enable.v", rtl: Rtl))
        .finish()
}

fn gearbox(rtl: &Rtl, suffix: &str) -> String {
    let purpose = "Joins pieces end to end, lowest bits first, and cuts them into words. The last \
        piece ends a word, which zeros fill. It takes a piece or gives a word in every clock. Lengths \
        count grains. Bits of m_data above s_size may be anything.";
    Draft::clocked(rtl, suffix, purpose)
        .parameter("GRAIN", 1, "bits that divide every length")
        .parameter("IN", 1, "the longest piece")
        .parameter("OUT", 1, "the longest word")
        .parameter("SLACK", 0, "grains that must follow a word, or else it is the last")
        .parameter("COUNT_BITS", 2, "enough for IN + OUT + SLACK")
        .parameter("TAG_BITS", 1, "what travels with each word")
        .parameter("DROPS_REST", 0, "1 if the first word after the last piece is the last")
        .parameter("NEVER_SHORT", 0, "1 if every piece but the last fills a word")
        .parameter("IS_PADDED", 0, "1 if s_data is zero above s_count")
        .reset()
        .input("s_data", "IN*GRAIN", "")
        .input("s_count", "COUNT_BITS", "the piece's length")
        .input("s_size", "COUNT_BITS", "the words' length, which holds up to the last piece")
        .input("s_lead", "COUNT_BITS", "zeros before the first piece, fewer than a word")
        .input("s_last", Bit, "")
        .input("s_tag", "TAG_BITS", "")
        .input("s_valid", Bit, "")
        .output("s_ready", Bit, "")
        .output("s_offset", "COUNT_BITS", "grains that are in no word yet")
        .register("m_data", "OUT*GRAIN", "")
        .register("m_count", "COUNT_BITS", "the word's length unfilled, and in the last any slack")
        .register("m_last", Bit, "")
        .register("m_tag", "TAG_BITS", "")
        .register("m_valid", Bit, "")
        .input("m_ready", Bit, "")
        .body(part!("blocks/gearbox.v", rtl: Rtl))
        .finish()
}

fn lookup(rtl: &Rtl, suffix: &str) -> String {
    let purpose = "Selects one row of a table. With constant rows, each bit of the value is a small \
        function of select. The value is a number, or some of its bits. Chunk k of that number is k \
        clocks late, as an adder with a cut carry chain needs it.";
    Draft::pipelined(rtl, suffix, purpose)
        .parameter("WIDTH", 1, "bits in a row")
        .parameter("SELECT_BITS", 1, "")
        .parameter("CYCLES", 1, "enabled clocks from select to the lowest chunk")
        .parameter("FIRST", 0, "the number's bit at which the value starts")
        .parameter("CHUNK", "FIRST + WIDTH", "bits in a chunk")
        .input("rows", "(WIDTH << SELECT_BITS)", "row 0 lowest")
        .input("select", "SELECT_BITS", "")
        .output("value", "WIDTH", "")
        .body(part!("blocks/lookup.v", rtl: Rtl))
        .finish()
}

/// The parameters' defaults are those of a lane.
fn queue(rtl: &Rtl, suffix: &str) -> String {
    let purpose = "A queue in a memory. A word takes two clocks. No path leads from m_ready to an \
        output without passing a register.";
    let mut module = Draft::clocked(rtl, suffix, purpose);
    queue_input(&mut module, "falls a clock after it is crowded")
        .parameter("ADDRESS_BITS", bits_for(QUEUE_RAM_WORDS), "")
        .parameter("ON_THEIR_WAY", WORDS_ON_THEIR_WAY, "words that can come once it is crowded")
        .parameter("SLICE", "WIDTH", "bits in each memory; narrow ones stay out of block RAM")
        .input("write", Bit, "with each push, and whenever else there is room for the word")
        .output("m_word", "WIDTH", "")
        .register("m_valid", Bit, "")
        .input("m_ready", Bit, "")
        .body(part!("blocks/queue.v", rtl: Rtl))
        .finish()
}

fn queue_register(rtl: &Rtl, suffix: &str) -> String {
    let purpose = "The output side of a lane whose words come so seldom that one register can be its \
        queue. No path leads from m_ready to an output without passing a register.";
    let mut module = Draft::clocked(rtl, suffix, purpose);
    queue_input(&mut module, "the pipeline may move two clocks from now")
        .register("m_word", "WIDTH", "")
        .register("m_valid", Bit, "")
        .input("m_ready", Bit, "")
        .body(part!("blocks/queue_register.v", rtl: Rtl))
        .finish()
}

fn queue_input<'m, 'a>(module: &'m mut Draft<'a>, room: &str) -> &'m mut Draft<'a> {
    module.parameter("WIDTH", 1, "bits in a word").reset();
    module.input("push", Bit, "takes the word").input("word", "WIDTH", "");
    module.register("room", Bit, room)
}

fn ram(rtl: &Rtl, suffix: &str) -> String {
    let purpose = "The core's only writable memory. To use a register file or a macro, replace this \
        module.\n\nIt has one port for writing and one for reading, and needs no reset and no initial \
        contents. q shows the word a clock after read, and holds while read is low. What a read gives \
        when the same address is written in that clock is never used.";
    Draft::clocked(rtl, suffix, purpose)
        .parameter("WIDTH", 1, "bits in a word")
        .parameter("ADDRESS_BITS", 1, "")
        .input("write", Bit, "")
        .input("write_at", "ADDRESS_BITS", "")
        .input("d", "WIDTH", "")
        .input("read", Bit, "")
        .input("read_at", "ADDRESS_BITS", "")
        .register("q", "WIDTH", "")
        .body(format!("    {}", super::attribute::NO_CLASH))
        .body(include_str!("../../templates/blocks/ram.v"))
        .finish()
}

fn skew(rtl: &Rtl, suffix: &str) -> String {
    let purpose = "Delays each chunk of a number by its own count of clocks: into the skew that an \
        adder with a cut carry chain needs, or out of it.";
    Draft::pipelined(rtl, suffix, purpose)
        .parameter("WIDTH", 1, "bits in the number")
        .parameter("CHUNK", 1, "bits in a chunk")
        .parameter("CYCLES", 0, "enabled clocks for the lowest chunk")
        .parameter("SLOPE", 1, "clocks more for each higher chunk: 1 or -1")
        .input("d", "WIDTH", "")
        .output("q", "WIDTH", "")
        .body(part!("blocks/skew.v", rtl: Rtl))
        .finish()
}
