//! The accesses to a core's registers, and a model of what they do.

use std::fmt;

use askama::Template;
use locogen_hdl::{
    Direction, Module, Port, programmable::Request, register_ports, sector::Plan, verilog::range,
};
use locogen_model::{
    bits_for,
    programmable::{
        Image, field,
        map::{self, SlotState, Write},
        monitor::CHECKSUM,
    },
};
use locogen_sector::Geometry;

use super::monitor_model::Monitor;
use crate::testbench_module;

pub(super) const ALL_STROBES: u8 = 0xf;
/// The extra words of a sector's image, up to the last that is a count.
const COUNTS: usize = 8;

/// A line of the host's file.
#[derive(Debug, Clone, Copy)]
pub(super) enum Access {
    EndOfSegment,
    Write {
        write: Write,
        strobes: u8,
        is_refused: bool,
    },
    /// `None` for an error.
    Read {
        address: u32,
        value: Option<u32>,
    },
    /// Until the segment has sent this many words.
    Wait(usize),
    /// The segment must have delivered this many words by now.
    Delivered(usize),
    /// One that is accepted. Until its answer, the slot must read as draining.
    Command(Write),
    /// Reads a count into the host's own sum for its address, or into the largest so far.
    Gather {
        address: u32,
        keeps_most: bool,
    },
    /// What that must have come to. It then starts again.
    Gathered {
        address: u32,
        value: u32,
    },
    /// Until the segment has delivered this many words.
    WaitForOutput(usize),
    /// For this many clocks.
    Pause(usize),
    /// What `irq` must be from now on, if anything.
    Irq(Option<bool>),
}

/// What the registers should hold.
pub(super) struct Registers<'a> {
    request: &'a Request,
    sectors: Option<Plan>,
    core_values: [u32; 5],
    pub states: Vec<SlotState>,
    pub monitor: Monitor,
    /// The word of sizes and the checksum that each slot last took.
    served: Vec<[u32; 2]>,
    /// The image so far.
    words: Vec<u32>,
    /// How many positions it has begun, and how long it is once they are complete.
    positions: usize,
    due: usize,
}

#[derive(Template)]
#[template(path = "programmable/host.v", escape = "none")]
struct Host<'a> {
    name: &'a str,
    folder: &'a str,
    bus: Vec<Port>,
    /// With the monitor, how long a command waits for its slot, and the bound on any answer.
    bounds: Option<(usize, usize)>,
}

/// Plays a unit's accesses from `folder`.
pub(super) fn host_module(request: &Request, folder: &str) -> Module {
    let (options, bounds) = (&request.options, request.patience().zip(request.answer_clocks()));
    let host = Host { name: &options.name, folder, bus: register_ports(), bounds };
    testbench_module(options, "tb_host", &host)
}

fn range_if_wide(width: &usize) -> String {
    if *width > 1 { range(width) } else { String::new() }
}

impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, address, data, strobes, is_refused) = match *self {
            Self::EndOfSegment => (0, 0, 0, 0, false),
            Self::Write { write, strobes, is_refused } => {
                (1, write.address, write.data, strobes, is_refused)
            }
            Self::Read { address, value } => (2, address, value.unwrap_or(0), 0, value.is_none()),
            Self::Wait(words) => (3, 0, words as u32, 0, false),
            Self::Delivered(words) => (4, 0, words as u32, 0, false),
            Self::Command(write) => (5, write.address, write.data, ALL_STROBES, false),
            Self::Gather { address, keeps_most } => (6, address, keeps_most.into(), 0, false),
            Self::Gathered { address, value } => (7, address, value, 0, false),
            Self::WaitForOutput(words) => (8, 0, words as u32, 0, false),
            Self::Pause(clocks) => (9, 0, clocks as u32, 0, false),
            Self::Irq(level) => (10, 0, level.map_or(2, u32::from), 0, false),
        };
        write!(f, "{kind:x} {address:x} {data:x} {strobes:x} {}", u8::from(is_refused))
    }
}

/// The first extra words of an image with this word of sizes, each `None` if it may be anything,
/// and whether the core has room for such sectors.
pub(super) fn counts(plan: &Plan, sizes: u32) -> ([Option<u32>; COUNTS], bool) {
    let (message_bits, length) = (sizes as usize & 0xffff, sizes as usize >> 16);
    let geometry = Geometry::of_frames(message_bits, length, plan.column_bits, plan.sizes);
    let last = |bits: usize| bits - (bits.div_ceil(message_bits) - 1) * message_bits;
    let (symbols, has_parity) = (geometry.data_symbols(), plan.sizes.parity > 0);
    let words = [
        None,
        Some(geometry.mark_frames),
        Some(geometry.data_frames),
        Some(geometry.body_columns()),
        has_parity.then(|| symbols.wrapping_neg() & 0xffff),
        has_parity.then(|| symbols * plan.sizes.symbol_bits - geometry.coded_bits()),
        Some(last(plan.sizes.data_bits())),
        has_parity.then(|| last(plan.sizes.parity_bits())),
    ];
    (words.map(|word| word.map(|word| word as u32)), plan.has_room_for(geometry))
}

impl<'a> Registers<'a> {
    /// As reset leaves them.
    pub fn new(request: &'a Request) -> Self {
        Self {
            request,
            sectors: request.sectors(),
            core_values: request.core_values(),
            states: vec![SlotState::Empty; request.slots],
            monitor: Monitor::new(request),
            served: vec![[0; 2]; request.slots],
            words: Vec::new(),
            positions: 0,
            due: 0,
        }
    }

    /// `None` for an error.
    pub fn read(&self, address: u32) -> Option<u32> {
        let own = map::CORE_REGISTERS.map(|it| it.offset).into_iter().zip(self.core_values);
        let of_slots = self.states.iter().enumerate().flat_map(|(slot, &state)| {
            let [sizes, checksum] =
                if state == SlotState::InService { self.served[slot] } else { [0; 2] };
            let at = CHECKSUM.of_slot(slot);
            let monitored =
                [(at, checksum), (at + 4, 0)].into_iter().filter(|_| self.request.monitor);
            [(map::STATE.of_slot(slot), state.number()), (map::SIZES.of_slot(slot), sizes)]
                .into_iter()
                .chain(monitored)
        });
        let mut all = own.chain([(map::RESERVED.offset, 0)]).chain(of_slots);
        all.find(|&(own, _)| own == address & !3).map(|(_, value)| value)
    }

    /// Whether an image can be refused at the word with this number.
    pub fn compares(&self, at: usize) -> bool {
        at <= Image::SIZES_AT + if self.sectors.is_some() { COUNTS } else { 0 }
    }

    /// Makes a write, and tells whether it is accepted.
    pub fn write(&mut self, Write { address, data }: Write) -> bool {
        let slot_of = |register: map::Register| {
            (0..self.request.slots).find(|&slot| register.of_slot(slot) == address)
        };
        let loading =
            |register| slot_of(register).filter(|&slot| self.states[slot] == SlotState::Loading);
        let is_complete =
            self.positions == self.request.limits.length && self.words.len() == self.due;
        let (slot, state) = match (slot_of(map::COMMAND), loading(map::DATA), loading(map::COMMIT))
        {
            (Some(slot), ..) if data == map::STOP => (slot, SlotState::Empty),
            (Some(slot), ..) if data == map::LOAD => {
                self.restart();
                (slot, SlotState::Loading)
            }
            (_, Some(slot), _) if !is_complete => {
                (slot, if self.take(data) { SlotState::Loading } else { SlotState::WrongCore })
            }
            (.., Some(slot)) => {
                let is_whole =
                    is_complete && Image { words: self.words.clone() }.checksum() == data;
                (slot, if is_whole { SlotState::InService } else { SlotState::Damaged })
            }
            _ => return false,
        };
        self.states[slot] = state;
        if state == SlotState::InService {
            self.served[slot] = [self.words[Image::SIZES_AT], data];
        }
        !matches!(state, SlotState::WrongCore | SlotState::Damaged)
    }

    fn restart(&mut self) {
        for state in self.states.iter_mut().filter(|state| **state == SlotState::Loading) {
            *state = SlotState::Empty;
        }
        (self.words, self.positions) = (Vec::new(), 0);
        self.due = Image::SIZES_AT + 1 + self.request.extras().words;
    }

    /// Adds a word to the image, and tells whether the core can take it.
    fn take(&mut self, word: u32) -> bool {
        let (limits, at) = (self.request.limits, self.words.len());
        self.words.push(word);
        if at == self.due {
            let last_state =
                (word as usize >> field::LAST_STATE) % (1 << bits_for(limits.states).max(1));
            self.positions += 1;
            self.due += 1 + ((last_state + 1) << limits.symbol_bits());
        }
        match at {
            ..Image::SIZES_AT => word == self.core_values[at],
            Image::SIZES_AT => {
                (1..=limits.word_bits()).contains(&(word as usize & 0xffff))
                    && (self.request.shortest()..=limits.length).contains(&(word as usize >> 16))
            }
            _ => !self.compares(at) || self.is_right_count(at - Image::SIZES_AT - 1, word),
        }
    }

    fn is_right_count(&self, number: usize, word: u32) -> bool {
        const BODY_COLUMNS: usize = 3;
        let plan = self.sectors.as_ref().expect("only sectors have counts");
        let (counts, has_room) = counts(plan, self.words[Image::SIZES_AT]);
        counts[number].is_none_or(|count| count == word) && (has_room || number != BODY_COLUMNS)
    }
}
