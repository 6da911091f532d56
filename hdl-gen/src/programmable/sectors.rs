//! Sectors around a programmable core's paths. The stages are those of a fixed core.

use super::{Context, Request};
use crate::{
    Options, Role, Unit,
    sector::{self, Extremes, Inside, Plan, Stream},
    verilog::{Bit, Draft, range, slice, width_for},
};

/// More sectors than the stages and their queues can hold, beside those in the path.
const SECTORS_IN_STAGES: usize = 256;

struct Loaded<'a> {
    c: Context<'a>,
    plan: &'a Plan,
}

impl Request {
    pub(super) fn extremes(&self) -> Option<Extremes> {
        Extremes::new(self.limits, self.options.sector?).ok()
    }

    /// The writer and the reader, if they move sectors.
    pub fn sectors(&self) -> Option<Plan> {
        let mut plan = self.extremes()?.plan(self.slots, &self.options, self.timing()).ok()?;
        plan.has_monitor = self.monitor;
        Some(plan)
    }

    /// What the stages are built for, which with sectors may be less than was asked.
    pub(super) fn cycles_per_frame(&self) -> usize {
        let Some(Extremes(modes)) = self.extremes() else { return self.options.cycles_per_frame };
        let timing_of = |options: &Options| {
            Self { options: Options { sector: None, ..options.clone() }, ..*self }.timing()
        };
        sector::core_options(&modes, &self.options, timing_of).cycles_per_frame
    }

    pub(super) fn sector_units(&self, plan: &Plan) -> [Unit; 2] {
        [plan.writer(&self.options), plan.reader(&self.options)].map(Unit::with_registers)
    }
}

impl Context<'_> {
    pub(super) fn sector_writer_and_reader(self, plan: &Plan) {
        sector::write_around(
            self.rtl,
            plan,
            self.request.sector_units(plan),
            &Loaded { c: self, plan },
        );
    }

    /// The module that works out a sector's counts, and the extra words that it checks.
    pub fn counts(self) -> Option<(String, Vec<(usize, &'static str)>)> {
        let plan = self.request.sectors()?;
        Some((plan.counts(self.rtl, self.size_bits(), self.length_bits()), plan.checked_words()))
    }

    /// The bits that count the sectors under way.
    pub(super) fn under_way_bits(self) -> usize {
        width_for(SECTORS_IN_STAGES + 2 * self.pace(&Role::Encoder).clocks)
    }

    fn holds(self) -> String {
        let purpose =
            "Counts the sectors or packets of each slot on their way, and holds it meanwhile.";
        let c = self;
        Draft::clocked(c.rtl, "holds", purpose)
            .parameter("SLOT_BITS", c.slot_bits(), "")
            .parameter("COUNT_BITS", c.under_way_bits(), "")
            .reset()
            .input("enters", Bit, "")
            .input("entering_slot", "SLOT_BITS", "")
            .input("leaves", Bit, "")
            .input("leaving_slot", "SLOT_BITS", "")
            .output("held", "(1<<SLOT_BITS)", "from a clock after enters")
            .body(body!("programmable/holds.v", c))
            .finish()
    }
}

impl Inside for Loaded<'_> {
    fn surroundings(&self, role: Role) -> String {
        let c = self.c;
        let registers = body!("programmable/with_registers.v", c, role: Role);
        let wires = self.plan.slot_wires(c.size_bits(), c.length_bits());
        format!("{registers}\n    wire unused_serving = &serving;\n\n{wires}")
    }

    fn core(&self, role: Role, from: &Stream, to: &Stream) -> String {
        let (c, from, to) = (self.c, from.name, to.name);
        body!("programmable/sector_path.v", c, role: Role, from: &'a str, to: &'a str).to_string()
    }

    fn ending(&self, role: Role, beats: &Stream) -> String {
        let (c, reset, bits) = (self.c, self.c.rtl.reset, self.c.slot_bits());
        let holds = |name: &str, enters: [&str; 2], leaves: [&str; 2]| {
            let [[enters, entering], [leaves, leaving]] = [enters, leaves].map(|[event, mode]| {
                let served = if role == Role::Writer {
                    format!(" && !{mode}[{bits}]")
                } else {
                    String::new()
                };
                [format!("{event}{served}"), slice(mode, 0, bits)]
            });
            format!(
                "    wire {} held_by_{name};\n    {} {name} (\n        \
                 .clk(clk), .{reset}({reset}), .held(held_by_{name}),\n        \
                 .enters({enters}), .entering_slot({entering}),\n        \
                 .leaves({leaves}), .leaving_slot({leaving})\n    );\n",
                range(c.slot_numbers()),
                c.holds()
            )
        };
        let leaves = ["m_axis_tlast && m_axis_tready", &beats.wire("mode")];
        let text = match role {
            Role::Writer => {
                holds("packets", ["packet_enters", "entering_mode"], ["packet_leaves", "cut_mode"])
                    + &holds("sectors", ["sector_enters", "cut_mode"], leaves)
                    + "    assign held = held_by_packets | held_by_sectors;"
            }
            _ => {
                holds("sectors", ["enters", "entering_mode"], leaves)
                    + "    assign held = held_by_sectors;"
                    + &c.monitoring()
            }
        };
        format!("\n    // A slot stays as it is until its last sector has left.\n{text}")
    }
}
