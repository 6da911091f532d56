//! Builds the checks, while it follows what each slot should hold.

use std::rc::Rc;

use locogen_hdl::programmable::{Core, Request, WRITE_CLOCKS};
use locogen_model::programmable::map::{self, SlotState, Write};
use locogen_sector::Format;

use super::{
    Plan,
    codes::Loadable,
    firmware::{ALL_STROBES, Access, Registers},
    sectors::{beats_to_hold, one_sector},
    traffic::Traffic,
};
use crate::{Fields, Manner, Pace, Random, Script, Segment, sector};

pub(super) const FULL_RATE: Pace = Pace { manner: Manner::Timed, ..Pace::STEADY };
pub(super) const STALLING: Pace = Pace { idle: 40, stall: 128, burst: 100, ..Pace::STEADY };
const LAZY: Pace = Pace { manner: Manner::Lazy, ..Pace::STEADY };
/// The length of the codes in checks that are not about a code.
const SHORT: usize = 4;
const FRAMES_IN_A_PACKET: usize = 4;
/// A sector is as long as many packets, so a check that is not about sectors sends few.
const SECTORS_IN_A_CHECK: usize = 3;
const FRAMES_FOR_A_RANDOM_CODE: usize = 800;

pub(super) struct Builder<'a> {
    pub request: &'a Request,
    pub sectors: Option<locogen_hdl::sector::Plan>,
    /// The sectors that the present check may still send.
    sectors_left: usize,
    pub random: Random,
    pub registers: Registers<'a>,
    /// What each slot was last given, whether or not it serves.
    codes: Vec<Option<Rc<Loadable>>>,
    pub plan: Plan,
    /// For each script, the words up to the first of its latest frame or packet.
    begun: Vec<usize>,
}

impl<'a> Builder<'a> {
    pub fn new(core: &'a Core, random: Random) -> Self {
        let request = &core.request;
        let script = |unit| Script { unit, segments: Vec::new() };
        let scripts: Vec<_> = request.units().into_iter().map(script).collect();
        let mut builder = Self {
            request,
            sectors: request.sectors(),
            sectors_left: 0,
            random,
            registers: Registers::new(request),
            codes: vec![None; request.slots],
            begun: vec![0; scripts.len()],
            plan: Plan { accesses: vec![Vec::new(); scripts.len()], scripts },
        };
        builder.start("after reset", Pace { reset: 2, ..FULL_RATE });
        builder.read_all();
        builder.frames(4, None);
        builder
    }

    pub fn finish(mut self) -> Plan {
        self.access(Access::EndOfSegment);
        self.plan
    }

    pub fn built_in_codes(&mut self, is_light: bool) {
        let (length, frames) =
            if is_light { (SHORT, 12) } else { (self.request.limits.length, 400) };
        let length = length.clamp(self.request.shortest(), self.request.limits.length);
        for (number, code) in Loadable::built_in(self.request, length).into_iter().enumerate() {
            self.run(code, number, "built-in codes", frames);
        }
    }

    pub fn random_codes(&mut self, frames: usize) {
        let (limits, slots) = (self.request.limits, self.request.slots);
        let codes = frames.div_ceil(FRAMES_FOR_A_RANDOM_CODE).max(2);
        let first = self.random.below(slots);
        for number in 0..codes {
            if let Some(code) = Loadable::random(self.request, limits.length, &mut self.random) {
                self.run(code, first + number, "random codes", frames.div_ceil(codes));
            }
        }
    }

    pub fn sample(&mut self) {
        let built_in = Loadable::built_in(self.request, SHORT.min(self.request.limits.length));
        let codes: Vec<_> = built_in.into_iter().take(1).chain(self.short_code()).collect();
        for (number, code) in codes.iter().enumerate() {
            self.run(code.clone(), number, "codes", 24);
        }
        self.start("bad images", Pace::STEADY);
        self.write_all([map::COMMAND.write(0, map::LOAD), map::COMMIT.write(0, 0)]);
        self.probe("bad images");
    }

    pub fn short_code(&mut self) -> Option<Rc<Loadable>> {
        Loadable::random(self.request, SHORT, &mut self.random)
    }

    /// Loads a code under traffic, and then uses it beside the other slots at several paces.
    pub fn run(&mut self, code: Rc<Loadable>, number: usize, check: &'static str, frames: usize) {
        let slot = number % self.request.slots;
        self.reload(code, slot, [FULL_RATE, STALLING, Pace::FILLING][number % 3], frames);
        self.start(check, FULL_RATE);
        self.read_all();
        self.frames(frames / 2, Some(slot));
        self.frames(frames / 4, None);
        self.start(check, [STALLING, Pace::FILLING, LAZY][number % 3]);
        self.frames(frames / 4, None);
    }

    /// The load starts right behind the slot's last frame. Other slots go on for up to `frames`.
    pub fn reload(&mut self, code: Rc<Loadable>, slot: usize, pace: Pace, frames: usize) {
        self.start("reload under traffic", pace);
        self.frames(2, None);
        self.frames(2, Some(slot));
        self.after_frames();
        // A reader would take another slot's sector for this one's, if it had or gets the same code.
        let mark = |code: &Option<Rc<Loadable>>| Some(code.as_ref()?.format.as_ref()?.mark.key);
        let own = [mark(&self.codes[slot]), mark(&Some(code.clone()))];
        let is_twin = |other: usize| {
            other != slot && mark(&self.codes[other]).is_some_and(|key| own.contains(&Some(key)))
        };
        if (0..self.request.slots).any(is_twin) {
            self.sectors_left = 0;
        }
        let (numbers, period) = (self.slot_numbers(), self.request.timing().period);
        for _ in 0..frames.min(code.image.words.len() * WRITE_CLOCKS / period) / FRAMES_IN_A_PACKET
        {
            let other = (slot + 1 + self.random.below(numbers - 1)) % numbers;
            self.frames(FRAMES_IN_A_PACKET, Some(other));
        }
        self.load(code, slot);
    }

    pub fn load(&mut self, code: Rc<Loadable>, slot: usize) {
        self.write_all(code.image.writes(slot));
        assert_eq!(self.registers.states[slot], SlotState::InService);
        self.codes[slot] = Some(code);
    }

    /// More frames than a unit holds, with its queue and its converters.
    pub fn overfull(&self) -> usize {
        let timing = self.request.timing();
        2 * timing.latency.encoder / timing.period + 16
    }

    /// Stalls until nothing more goes in. Sectors get such a check of their own.
    pub fn full_queues(&mut self) {
        self.start("full queues", Pace { burst: 12, ..Pace::FILLING });
        self.sectors_left = 0;
        self.frames(2 * self.overfull(), None);
    }

    /// Shows by registers and by frames what each slot holds.
    pub fn probe(&mut self, check: &'static str) {
        self.start(check, FULL_RATE);
        self.read_all();
        (0..self.slot_numbers()).for_each(|slot| self.frames(2, Some(slot)));
    }

    pub fn start(&mut self, check: &'static str, pace: Pace) {
        if !self.plan.scripts[0].segments.is_empty() {
            self.access(Access::EndOfSegment);
        }
        self.sectors_left = SECTORS_IN_A_CHECK;
        if pace.reset > 0 {
            self.registers = Registers::new(self.request);
        }
        for script in &mut self.plan.scripts {
            let is_untimed = script.unit.role.has_converters() && pace.manner == Manner::Timed;
            let pace = if is_untimed { Pace { manner: Manner::Plain, ..pace } } else { pace };
            let sectors = self.sectors.as_ref().filter(|_| script.unit.role.has_converters());
            let pace = sectors.map_or(pace, |plan| sector::affordable(pace, plan));
            script.segments.push(Segment { check, pace, inputs: Vec::new(), expected: Vec::new() });
        }
    }

    /// The values of `tid`, some of which may name no slot.
    fn slot_numbers(&self) -> usize {
        1 << self.plan.scripts[0].unit.input.id
    }

    fn serving(&self, slot: usize) -> Option<Rc<Loadable>> {
        let serves = self.registers.states.get(slot) == Some(&SlotState::InService);
        serves.then(|| self.codes[slot].clone()).flatten()
    }

    /// Sends about `count` frames to each unit, for one slot or for any.
    pub fn frames(&mut self, count: usize, slot: Option<usize>) {
        self.sector(slot);
        for number in 0..self.scripts_without_sectors() {
            let has_converters = self.plan.scripts[number].unit.role.has_converters();
            for _ in 0..count.div_ceil(if has_converters { FRAMES_IN_A_PACKET } else { 1 }) {
                let slot = slot.unwrap_or_else(|| self.random.below(self.slot_numbers()));
                let frames = 1 + self.random.below(FRAMES_IN_A_PACKET);
                self.send(number, slot, frames);
            }
        }
    }

    /// Sends just `count` frames, packets or sectors to each unit. The packets are the shortest.
    pub fn short_packets(&mut self, count: usize, slot: usize) {
        self.sectors_left = count;
        for _ in 0..count {
            self.sector(Some(slot));
            (0..self.scripts_without_sectors()).for_each(|number| self.send(number, slot, 1));
        }
    }

    /// Puts beats with no bytes before the writer's only packet, for longer than a slot drains. The
    /// packet must hold its slot meanwhile, though it has no frame under way.
    pub fn start_with_null_bytes(&mut self, slot: usize) {
        let beats = 2 * self.request.timing().latency.encoder;
        for Script { unit, segments } in &mut self.plan.scripts {
            if unit.input.keep > 0 {
                let null = Fields { id: slot.into(), ..Fields::default() }.pack(&unit.input);
                let segment = segments.last_mut().expect("a check has started");
                segment.inputs.splice(..0, vec![null; beats]);
            }
        }
    }

    fn scripts_without_sectors(&self) -> usize {
        if self.sectors.is_some() { 2 } else { self.plan.scripts.len() }
    }

    /// Adds a frame to a script, or a packet of about `frames`.
    fn send(&mut self, number: usize, slot: usize, frames: usize) {
        let loaded = self.serving(slot);
        let traffic = Traffic { request: self.request, slot, loaded: loaded.as_deref() };
        let Script { unit, segments } = &mut self.plan.scripts[number];
        let [inputs, expected] = traffic.send(unit, frames, &mut self.random);
        let segment = segments.last_mut().expect("a check has started");
        self.begun[number] = segment.inputs.len() + 1;
        segment.inputs.extend(inputs);
        segment.expected.extend(expected);
    }

    /// Sends a sector to the writer and the reader, if the core has them and the check has room.
    pub fn sector(&mut self, slot: Option<usize>) {
        let Some(plan) = self.sectors.as_ref().filter(|_| self.sectors_left > 0) else { return };
        self.sectors_left -= 1;
        let numbers = self.slot_numbers();
        let slot = slot.unwrap_or_else(|| self.random.below(numbers));
        let codes: Vec<_> = (0..self.request.slots).map(|slot| self.serving(slot)).collect();
        let formats: Vec<_> = codes.iter().map(|code| code.as_ref()?.format.as_ref()).collect();
        for number in [2, 3] {
            let units = [2, 3].map(|number| &self.plan.scripts[number].unit);
            let role = self.plan.scripts[number].unit.role;
            let [inputs, expected] =
                one_sector(plan, units, role, (slot, &formats), &mut self.random);
            let segment =
                self.plan.scripts[number].segments.last_mut().expect("a check has started");
            let format = formats.get(slot).copied().flatten();
            self.begun[number] = segment.inputs.len() + beats_to_hold(plan, role, format);
            segment.inputs.extend(inputs);
            segment.expected.extend(expected);
        }
    }

    /// Loads a code with a mark of its own into each slot, as far as there are such codes.
    pub fn different_codes(&mut self, check: &'static str) -> Vec<Rc<Loadable>> {
        let (request, mut loaded) = (self.request, Vec::<Rc<Loadable>>::new());
        let mut codes = Loadable::built_in(request, request.limits.length);
        let second = codes.len().min(1);
        codes.splice(second..second, Loadable::sparse(request));
        codes
            .extend((0..request.slots).filter_map(|_| {
                Loadable::random(request, request.limits.length, &mut self.random)
            }));
        for code in codes {
            let is_new = loaded.iter().all(|other| other.sectors().mark != code.sectors().mark);
            if loaded.len() < request.slots && is_new {
                self.start(check, Pace::STEADY);
                self.load(code.clone(), loaded.len());
                loaded.push(code);
            }
        }
        loaded
    }

    /// The checks of a fixed core's sectors, with a code in each slot.
    pub fn sectors(&mut self, beats: usize) {
        let Some(plan) = self.sectors.clone() else { return };
        let codes = self.different_codes("sectors");
        let (formats, codecs): (Vec<Format>, Vec<_>) =
            codes.iter().map(|code| (code.sectors().clone(), code.codec.clone())).unzip();
        if formats.is_empty() {
            return;
        }
        let units = [2, 3].map(|number| self.plan.scripts[number].unit.clone());
        let mut builder =
            sector::Builder::new(&plan, (&formats, &codecs), None, units, &mut self.random);
        builder.directed(beats);
        let [written, read] = builder.finish().map(|script| script.segments);
        for pair in written.into_iter().zip(read) {
            self.start(pair.0.check, Pace::STEADY);
            for (script, segment) in self.plan.scripts[2..].iter_mut().zip([pair.0, pair.1]) {
                *script.segments.last_mut().expect("a check has started") = segment;
            }
        }
    }

    /// The next access waits until the latest frame or packet has begun.
    pub fn after_frames(&mut self) {
        for (accesses, &begun) in self.plan.accesses.iter_mut().zip(&self.begun) {
            accesses.push(Access::Wait(begun));
        }
    }

    /// By this access, the writer and the reader must have delivered all of the check so far.
    pub fn expect_packets_gone(&mut self) {
        let Plan { scripts, accesses } = &mut self.plan;
        for (script, accesses) in scripts.iter().zip(accesses) {
            let segment = script.segments.last().filter(|_| script.unit.role.has_converters());
            accesses.extend(segment.map(|segment| Access::Delivered(segment.expected.len())));
        }
    }

    pub fn access(&mut self, access: Access) {
        self.plan.accesses.iter_mut().for_each(|accesses| accesses.push(access));
    }

    /// Adds one access for the unit with the monitor, and another for all the others.
    fn access_by_unit(&mut self, with_monitor: Access, without: Access) {
        for (script, accesses) in self.plan.scripts.iter().zip(&mut self.plan.accesses) {
            accesses.push(if script.unit.has_monitor { with_monitor } else { without });
        }
    }

    pub fn write_all(&mut self, writes: impl IntoIterator<Item = Write>) {
        for write in writes {
            let plain = |is_refused| Access::Write { write, strobes: ALL_STROBES, is_refused };
            let is_refused = !self.registers.write(write);
            if self.registers.monitor.write(write) {
                self.access_by_unit(plain(false), plain(true));
            } else if is_refused || write.address % map::SLOT_STRIDE != map::COMMAND.offset {
                self.access(plain(is_refused));
            } else {
                self.access(Access::Command(write));
            }
        }
    }

    pub fn read(&mut self, address: u32) {
        let (usual, own) = (self.registers.read(address), self.registers.monitor.read(address));
        let [with_monitor, without] =
            [usual.or(own), usual].map(|value| Access::Read { address, value });
        self.access_by_unit(with_monitor, without);
    }

    pub fn read_all(&mut self) {
        let own = map::CORE_REGISTERS.map(|register| register.offset);
        let request = self.request;
        let of_slot = |slot| {
            let read = request.slot_registers().filter(|it| it.access == map::Access::Read);
            read.map(move |register| register.of_slot(slot))
        };
        let all = own.into_iter().chain((0..self.request.slots).flat_map(of_slot));
        all.for_each(|address| self.read(address));
    }
}
