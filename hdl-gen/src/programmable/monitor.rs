//! What `--monitor` adds to the reader: counts of its sectors, `irq`, and an end for a sector that
//! was cut off.

use locogen_model::programmable::{map, monitor};

use super::{Context, Request};
use crate::{
    sector::Plan,
    verilog::{Bit, Draft, decimal, field, range, widen, width_for},
};

/// A command waits this many times a sector's latency, for those that are ahead of its own.
const SECTORS_AHEAD: usize = 4;
/// More clocks than a write takes, apart from its waits for a slot and for the loader.
const CLOCKS_OF_A_WRITE: usize = 12;

impl Request {
    /// Those that each slot has in every module.
    pub fn slot_registers(&self) -> impl Iterator<Item = map::Register> {
        map::SLOT_REGISTERS.into_iter().chain(self.monitor.then_some(monitor::CHECKSUM))
    }

    /// With the monitor, the clocks for which a command waits for its slot.
    pub fn patience(&self) -> Option<usize> {
        let plan = self.sectors().filter(|_| self.monitor)?;
        let frames = self.timing().latency.encoder;
        Some(monitor::QUIET_CLOCKS + SECTORS_AHEAD * plan.longest_latency() + frames)
    }

    /// With the monitor, the most clocks from an access to its answer.
    pub fn answer_clocks(&self) -> Option<usize> {
        Some(self.patience()? + self.counting_clocks() + CLOCKS_OF_A_WRITE)
    }
}

impl Context<'_> {
    fn plan(self) -> Plan {
        self.request.sectors().expect("the monitor needs sectors")
    }

    /// The lines of the reader that join the monitor up, if it has one.
    pub(super) fn monitoring(self) -> String {
        let c = self;
        if c.request.monitor { body!("monitor/in_reader.v", c).to_string() } else { String::new() }
    }

    /// The flag and the corrections in `m_axis_tuser`.
    fn verdict(self) -> [String; 2] {
        let bits = self.plan().reader(&self.request.options).output.user - 1;
        let failed = if bits > 0 { "m_axis_tuser[0]" } else { "m_axis_tuser" };
        [failed.into(), field("m_axis_tuser", 1, bits, self.correction_bits())]
    }

    fn strength(self) -> usize {
        self.plan().sizes.strength()
    }

    /// Of a sector's corrections, which count one more than the strength if it fails.
    fn correction_bits(self) -> usize {
        width_for(self.strength() + 2)
    }

    /// Of a count of the columns in a beat.
    fn beat_bits(self) -> usize {
        width_for(self.plan().beat_columns + 1)
    }

    /// Of a mark's columns, and of those that wait to be counted.
    pub fn mark_bits(self) -> usize {
        self.plan().mark_bits()
    }

    fn monitor(self) -> String {
        let purpose = "Counts each slot's sectors and their corrections, raises irq, and has the \
            registers of both. The datasheet has the map.";
        let c = self;
        Draft::clocked(c.rtl, "monitor", purpose)
            .reset()
            .input("ends", Bit, "a sector leaves")
            .input("slot", c.slot_bits(), "")
            .input("failed", Bit, "")
            .input("corrected", c.correction_bits(), "")
            .input("strays", c.mark_bits(), "more columns that lay in no sector")
            .input("read_at", map::ADDRESS_BITS, "")
            .register("is_readable", Bit, "")
            .register("read_word", 32, "")
            .input("write_at", map::ADDRESS_BITS, "")
            .output("is_writable", Bit, "")
            .input("takes_address", Bit, "")
            .input("write", Bit, "at the address last taken")
            .input("write_word", 32, "")
            .register("irq", Bit, "")
            .body(body!("monitor/monitor.v", c))
            .finish()
    }

    fn counter(self) -> String {
        let purpose = "A sum that saturates, or the largest amount. A latch hands it over and \
            starts the next with that clock's amount, so each amount is in just one result.";
        let c = self;
        Draft::clocked(c.rtl, "counter", purpose)
            .parameter("AMOUNT_BITS", 1, "")
            .parameter("KEEPS_MOST", 0, "")
            .reset()
            .input("amount", "AMOUNT_BITS", "0 for no event")
            .input("latch", Bit, "")
            .output("result", 33, "it stands for all ones if its top bit is set")
            .body(body!("monitor/counter.v", c))
            .finish()
    }

    fn strays(self) -> String {
        let purpose = "Finds how many columns lay in no sector. A mark is known only at its end, \
            so the latest columns wait until they are too far back to be part of one.";
        let c = self;
        Draft::clocked(c.rtl, "strays", purpose)
            .reset()
            .input("passed", c.beat_bits(), "columns that were searched for a mark")
            .input("found", Bit, "one ended among them")
            .input("beyond", c.beat_bits(), "a clock later: those of them after its end")
            .input("mark", c.mark_bits(), "and its columns")
            .register("strays", c.mark_bits(), "")
            .body(body!("monitor/strays.v", c))
            .finish()
    }

    fn abort(self) -> String {
        let purpose = "Tells when to end a sector that was cut off. That waits until it is the \
            only one under way, so it is the next to leave, and gets the flag.";
        let c = self;
        Draft::clocked(c.rtl, "abort", purpose)
            .reset()
            .input("enters", Bit, "a sector starts")
            .input("leaves", Bit, "")
            .input("is_offering", Bit, "the output must not change")
            .input("is_stuck", Bit, "a sector lacks columns, and its slot is out of service")
            .output("abort", Bit, "")
            .register("is_cut", Bit, "from then until that sector has left")
            .body(body!("monitor/abort.v", c))
            .finish()
    }
}
