//! Works out in hardware the counts that follow from an image's sizes, so that a loader can refuse
//! any others. A reader whose counts disagree would wait for frames that never come.

use askama::Template;
use locogen_sector::Geometry;

use super::{
    Plan,
    fields::{Field, times},
    loaded::{MOST_LANES, WORDS, most},
};
use crate::verilog::{Bit, Draft, Rtl, decimal, range, slice, widen, width_for};

/// One instance of the divider.
struct Division {
    name: &'static str,
    purpose: &'static str,
    start: &'static str,
    total: String,
    bits: usize,
    size: String,
    size_bits: usize,
}

#[derive(Template)]
#[template(path = "sector/counts.v", escape = "none")]
struct Counts<'a> {
    rtl: &'a Rtl,
    plan: &'a Plan,
    divider: String,
    divisions: Vec<Division>,
    length_bits: usize,
}

#[derive(Template)]
#[template(path = "sector/divider.v", escape = "none")]
struct Divider<'a> {
    rtl: &'a Rtl,
}

impl Plan {
    /// The number and the name of each extra word that the loader checks.
    pub(crate) fn checked_words(&self) -> Vec<(usize, &'static str)> {
        let is_checked = |field| match field {
            Field::Key | Field::Tolerance => false,
            Field::Lead | Field::Fill | Field::LastParityBits => self.sizes.parity > 0,
            _ => true,
        };
        let words = WORDS.into_iter().enumerate().filter(|(_, (field, _))| is_checked(*field));
        words.map(|(number, (_, name))| (number, name)).collect()
    }

    /// The most clocks for which the counts hold up the write after an image's sizes.
    pub(crate) fn counting_clocks(&self) -> usize {
        let longest = self.divisions(1).iter().map(|it| it.bits).max().unwrap_or(0);
        2 * (longest + 2)
    }

    /// The name of the module, which takes the sizes in these many bits.
    pub(crate) fn counts(&self, rtl: &Rtl, size_bits: usize, length_bits: usize) -> String {
        let purpose = "Works out a sector's counts from a code's sizes, and tells which of them a \
            word is. An image with other counts could stop the reader.";
        let mut module = Draft::clocked(rtl, "counts", purpose);
        module.reset().input("start", Bit, "").output("is_busy", Bit, "from a clock after start");
        module.input("message_bits", size_bits, "both hold from start until is_busy falls");
        module.input("length", length_bits, "").input("word", 32, "");
        for (_, name) in self.checked_words() {
            module.output(format!("is_{name}"), Bit, "");
        }
        if self.has_monitor {
            module.output("mark_length", self.mark_bits(), "in columns");
        }
        let (divider, divisions) = (divider(rtl), self.divisions(size_bits));
        module.body(Counts { rtl, plan: self, divider, divisions, length_bits }).finish()
    }

    fn divisions(&self, size_bits: usize) -> Vec<Division> {
        let (sizes, slowest) = (self.sizes, self.paces[1].geometry);
        let frames = |name, purpose, total: usize| {
            let bits = width_for(total + 1);
            let (total, size) = (decimal(bits, total), "message_bits".into());
            Division { name, purpose, start: "start", total, bits, size, size_bits }
        };
        let mark_bits = Geometry::of_frames(1, 1, 1, sizes).mark_frames;
        let mut divisions = vec![
            frames("mark", "The frames of the mark.", mark_bits),
            frames("data", "The frames of the bytes and their CRC.", sizes.data_bits()),
        ];
        if sizes.parity > 0 {
            let [bits, column_bits, size_bits] =
                [slowest.coded_bits(), slowest.data_columns(), sizes.symbol_bits]
                    .map(|most| width_for(most + 1));
            let columns = slice("data_columns", 0, column_bits);
            divisions.push(frames("parity", "The frames of the parity.", sizes.parity_bits()));
            divisions.push(Division {
                name: "symbols",
                purpose: "The Reed-Solomon symbols of the data's frames, if the core has room for them.",
                start: "data_is_done",
                total: times(&columns, column_bits, self.column_bits, bits),
                bits,
                size: decimal(size_bits, sizes.symbol_bits),
                size_bits,
            });
        }
        divisions
    }
}

impl Counts<'_> {
    fn has_parity(&self) -> bool {
        self.plan.sizes.parity > 0
    }

    /// A result of a division, as a word.
    fn wide(&self, name: &str, result: &str) -> String {
        let division = self.divisions.iter().find(|it| it.name == name).expect("it is made");
        let bits = match result {
            "pieces" => division.bits,
            "last" => division.size_bits,
            _ => division.bits + self.length_bits,
        };
        widen(format!("{name}_{result}"), bits, 32)
    }
}

fn divider(rtl: &Rtl) -> String {
    let purpose = "Cuts a total into pieces of a size, in a clock for each of its bits. Neither may \
        be 0. The results hold from is_done until the next start.";
    Draft::clocked(rtl, "divider", purpose)
        .parameter("BITS", 2, "of the total")
        .parameter("SIZE_BITS", 1, "")
        .parameter("WEIGHT_BITS", 1, "")
        .reset()
        .input("start", Bit, "")
        .output("is_busy", Bit, "from a clock after start")
        .register("is_done", Bit, "in the last clock of is_busy")
        .input("total", "BITS", "with start")
        .input("size", "SIZE_BITS", "both hold while is_busy")
        .input("weight", "WEIGHT_BITS", "")
        .register("pieces", "BITS", "the last of which may be short")
        .register("last", "SIZE_BITS", "its size")
        .register("weighed", "(BITS+WEIGHT_BITS)", "pieces times weight")
        .body(Divider { rtl })
        .finish()
}
