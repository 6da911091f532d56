//! Decides the encoder's widths and timing, and how positions share stages.

use std::ops::Range;

use locogen_model::{BigUint, Code};

use crate::{Pipeline, datapath::common::spans, machine::Machine, verilog};

/// The longest carry chain that keeps up with the rest of a deep stage.
const LONGEST_CHUNK: usize = 36;
/// Other stages have more logic in each clock, and a folded core's ROMs limit its clock anyway.
const LONGEST_SLOW_CHUNK: usize = 64;
const LONGEST_CHUNK_IN_SHORT_PIPELINE: usize = 128;
/// Each further chunk costs a register for the whole residual.
const MOST_CHUNKS: usize = 3;
/// An adder this short leaves time to look its constant up in the same clock.
const LONGEST_UNREGISTERED_ADDEND: usize = 12;
/// The cost of a stage's narrow logic, in the register bits that foldings are compared by.
const STAGE_OVERHEAD: usize = 200;

pub(super) struct Plan {
    /// Clocks from one frame to the next.
    pub period: usize,
    /// The most positions that one stage serves.
    pub steps: usize,
    pub schedule: Schedule,
    pub stages: Vec<Stage>,
}

/// The clock at which each result is there, counted from the residual's. It is the same in all
/// stages, and the Verilog takes its delays from these numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Schedule {
    /// The residual's top bits and the state's limits.
    pub estimated: usize,
    pub compared: usize,
    pub guessed: usize,
    pub coded: usize,
    /// The true state, and the symbol of the position before.
    pub settled: usize,
}

/// In a folded core a stage is a ring: each frame goes round once for each of its positions.
pub(super) struct Stage {
    pub positions: Range<usize>,
    /// The widths of the residual as it comes in and goes out, with its sign.
    pub input_bits: usize,
    pub output_bits: usize,
    /// The width of the adder, which in a ring serves the widest step.
    pub sum_bits: usize,
    pub chunk_bits: usize,
    /// The clock at which the adder takes its lowest chunk.
    pub added: usize,
    /// Clocks for one position.
    pub cycles: usize,
}

impl Plan {
    /// The cheapest plan with a period of at most `cycles_per_frame`.
    pub fn new(machine: &Machine, cycles_per_frame: usize, pipeline: Pipeline) -> Self {
        let widths: Vec<usize> =
            (0..=machine.length()).map(|position| residual_bits(machine, position)).collect();
        let plan = |(steps, period)| {
            let schedule = Schedule::new(machine, pipeline, period);
            let stage = |span| Stage::new(&widths, span, (pipeline, schedule), period);
            Self {
                period,
                steps,
                schedule,
                stages: spans(machine.length(), steps).map(stage).collect(),
            }
        };
        // Once folding is asked for, the unfolded plan is no candidate: it needs the most adders.
        // A slightly longer period may spare the rings their padding.
        let foldings = (2..=cycles_per_frame.min(machine.length())).flat_map(|steps| {
            (steps..=cycles_per_frame.min(steps + 2)).map(move |period| (steps, period))
        });
        foldings.map(plan).min_by_key(|plan| plan.cost(machine)).unwrap_or_else(|| plan((1, 1)))
    }

    fn cost(&self, machine: &Machine) -> usize {
        let (mut cost, mut later) = (0, 0usize);
        for stage in self.stages.iter().rev() {
            let symbol_bits = stage.positions.len() * machine.column_bits();
            cost += STAGE_OVERHEAD + (stage.cycles + 4) * stage.sum_bits;
            cost += symbol_bits * (stage.cycles + later.div_ceil(self.period));
            later += stage.latency();
        }
        cost
    }
}

impl Schedule {
    fn new(machine: &Machine, pipeline: Pipeline, period: usize) -> Self {
        let (is_ring, is_large) = (period > 1, machine.modes() > 1 || machine.has_many_states());
        let deep = pipeline.register_from(Pipeline::Deep);
        // A ring's limits come from a ROM, which takes a clock at any depth.
        let estimated = if is_ring { 1 } else { usize::from(is_large) * deep };
        let compared =
            estimated + if is_large { pipeline.register_from(Pipeline::Medium) } else { deep };
        let guessed = compared + usize::from(is_large && !is_ring) * deep;
        let coded = guessed + pipeline.register_from(Pipeline::Medium);
        Self { estimated, compared, guessed, coded, settled: guessed.min(1) }
    }
}

impl Stage {
    fn new(
        widths: &[usize],
        positions: Range<usize>,
        (pipeline, schedule): (Pipeline, Schedule),
        period: usize,
    ) -> Self {
        let (input_bits, output_bits) = (widths[positions.start], widths[positions.end]);
        let sum_bits = widths[positions.start + 1];
        let longest = match pipeline {
            Pipeline::Short => LONGEST_CHUNK_IN_SHORT_PIPELINE,
            Pipeline::Deep if period == 1 => LONGEST_CHUNK,
            _ => LONGEST_SLOW_CHUNK,
        };
        let chunk_bits = verilog::chunk_bits(sum_bits, longest, MOST_CHUNKS);
        let is_slow = schedule.estimated > 0 || sum_bits > LONGEST_UNREGISTERED_ADDEND;
        let added =
            schedule.coded + usize::from(period > 1 || pipeline == Pipeline::Deep && is_slow);
        // A frame that comes round again must not meet a new one at the ring's entry.
        let never_collides =
            |cycles: &usize| (1..positions.len()).all(|lap| !(lap * cycles).is_multiple_of(period));
        let cycles = (added + sum_bits.div_ceil(chunk_bits)..).find(never_collides);
        let cycles = cycles.expect("some length is coprime with the period");
        Self { positions, input_bits, output_bits, sum_bits, chunk_bits, added, cycles }
    }

    /// Clocks from the residual coming in to its going out.
    pub fn latency(&self) -> usize {
        self.positions.len() * self.cycles
    }
}

/// The width of the residual before `position`, with its sign. It never grows along a codeword.
fn residual_bits(machine: &Machine, position: usize) -> usize {
    let to_come = machine.length() - position;
    let largest =
        machine.states_before(position).iter().map(|&state| machine.count(state, to_come)).max();
    let bits = largest.map_or(0, BigUint::bits) as usize;
    1 + bits.min(machine.codec.widest(Code::index_bits))
}
