//! The checks of the monitor: its counts, `irq`, the end of a cut sector and a command's bound.

use std::rc::Rc;

use locogen_hdl::sector::Plan;
use locogen_model::programmable::{
    map::{self, Register, SlotState, Write},
    monitor::{self, IRQ_ENABLE, IRQ_STATUS, LATCH, QUIET_CLOCKS, THRESHOLD},
};
use locogen_sector::{Format, Reader, Sector, Verdict, Writer};

use super::{
    checks::{Builder, STALLING},
    codes::Loadable,
    firmware::{ALL_STROBES, Access},
    mistakes::near,
};
use crate::{
    Pace, Segment,
    sector::{
        Beats,
        Damage::{self, *},
    },
};

const WRITER: usize = 2;
const READER: usize = 3;
/// More clocks than a column or a sector takes to reach the counts and `irq`.
const SETTLING: usize = 40;
const DAMAGES: [Damage; 11] = [
    Light,
    AtLimit,
    Gap,
    PastLimit,
    MarkPastLimit,
    Slip,
    Light,
    SilentGap,
    Noise,
    LongestSlip,
    Nothing,
];

/// The columns that the reader has had, and what the software makes of them.
struct Track<'a> {
    plan: &'a Plan,
    codes: &'a [Rc<Loadable>],
    formats: &'a [Format],
    model: Reader<'a>,
    /// Columns since the model began, and where its last sector ended.
    columns: isize,
    end: isize,
}

impl Track<'_> {
    /// The reader now looks for the first `slots` marks.
    fn serve(&mut self, slots: usize) {
        self.model = Reader::new(&self.formats[..slots]);
        (self.columns, self.end) = (0, self.end - self.columns);
    }
}

impl Builder<'_> {
    pub fn monitor(&mut self, is_light: bool) {
        let Some(plan) = &self.sectors.clone() else { return };
        self.monitor_registers();
        self.start("counts", Pace { reset: 1, ..Pace::STEADY });
        let codes = &self.different_codes("counts");
        let formats = &Vec::from_iter(codes.iter().map(|code| code.sectors().clone()));
        if codes.is_empty() {
            return;
        }
        let model = Reader::new(formats);
        let track = &mut Track { plan, codes, formats, model, columns: 0, end: 0 };
        let (paces, rounds) = if is_light { (1, 1) } else { (3, 2 + codes.len() / 4) };
        let damages = if is_light { DAMAGES[..5].into() } else { DAMAGES.repeat(rounds) };
        for pace in [Pace::STEADY, STALLING, Pace::FILLING].into_iter().take(paces) {
            self.counts(track, pace, &damages);
        }
        self.interrupts(track, is_light);
        if plan.sizes.parity > 0 {
            self.pause_in_a_sector(track);
        }
        for (pace, share) in
            [(Pace::STEADY, 0.5), (Pace::STEADY, 0.0), (STALLING, 1.0)].into_iter().take(paces)
        {
            self.cut_sector(track, pace, share);
        }
        self.packet_with_no_end(&codes[0]);
        self.reset_of_the_monitor(track);
    }

    /// Each bit of each register, and the addresses and strobes that must reach none.
    fn monitor_registers(&mut self) {
        self.start("monitor's registers", Pace { reset: 1, ..Pace::STEADY });
        self.read_monitor();
        for register in [LATCH, IRQ_ENABLE, THRESHOLD] {
            for bit in 0..=monitor::THRESHOLD_BITS {
                self.set(register, 1 << bit);
                self.read(register.offset);
            }
            let write = Write { address: register.offset, data: !0 };
            for strobes in 0..ALL_STROBES {
                self.access(Access::Write { write, strobes, is_refused: strobes > 0 });
            }
            self.read(register.offset);
            self.write_all(near(write.address).map(|address| Write { address, ..write }));
            self.read_monitor();
        }
        let last = monitor::count_of(monitor::MOST, self.request.slots - 1);
        for address in [monitor::STRENGTH.offset, last, last + 4, monitor::CHECKSUM.of_slot(0)] {
            near(address).for_each(|address| self.read(address));
        }
    }

    /// Firmware takes the counts again and again, also just as a sector ends. They must add up.
    fn counts(&mut self, track: &mut Track, pace: Pace, damages: &[Damage]) {
        self.start("counts", pace);
        for (number, &damage) in damages.iter().enumerate() {
            let slot = self.random.below(track.codes.len());
            let columns = self.damaged(track, slot, damage);
            let (sent, before) = (self.reading().inputs.len(), self.reading().expected.len());
            self.feed(track, columns, true);
            let delivered = self.reading().expected.len();
            self.reader(match delivered > before {
                true => Access::WaitForOutput(delivered.saturating_sub(number % 8)),
                false => Access::Wait(sent + 1),
            });
            self.gather();
        }
        self.check_counts(track);
    }

    /// Sectors at the threshold and just past it, and each bit enabled and cleared alone.
    fn interrupts(&mut self, track: &mut Track, is_light: bool) {
        let strength = track.plan.sizes.strength() as u32;
        let high = (0..monitor::THRESHOLD_BITS).map(|bit| (AtLimit, 1 << bit));
        let close = [(Noise, strength), (AtLimit, strength), (AtLimit, strength.saturating_sub(1))];
        let cases = close.into_iter().chain([(Noise, strength + 1)]).chain(high);
        for (number, (damage, threshold)) in (0..).zip(cases).take(if is_light { 2 } else { 20 }) {
            self.start("irq", Pace::STEADY);
            self.set(THRESHOLD, threshold);
            self.set(IRQ_ENABLE, 3);
            self.reader(Access::Irq(None));
            self.start("irq", [Pace::STEADY, STALLING][number % 2]);
            let columns = self.damaged(track, number % track.codes.len(), damage);
            self.feed(track, columns, true);
            self.settle();
            let first = 1 + number as u32 % 2;
            let enables = [3, 0, 1, 2, 3].map(|bits| (IRQ_ENABLE, bits));
            let clears = [!3, first, 3 - first].map(|bits| (IRQ_STATUS, bits));
            for (register, bits) in enables.into_iter().chain(clears) {
                self.reader(Access::Irq(None));
                self.set(register, bits);
                self.read(IRQ_STATUS.offset);
                self.reader(Access::Irq(Some(self.registers.monitor.irq())));
            }
        }
        self.set(IRQ_ENABLE, 0);
        self.check_counts(track);
    }

    /// With no command to its slot, a sector waits for its columns however long they take.
    fn pause_in_a_sector(&mut self, track: &mut Track) {
        self.start("cut sector", Pace::STEADY);
        let mut columns = self.damaged(track, 0, AtLimit);
        let rest = columns
            .split_off(columns.len() / 2 / track.plan.beat_columns * track.plan.beat_columns);
        self.feed(track, columns, false);
        self.settle();
        self.reader(Access::Pause(2 * QUIET_CLOCKS));
        self.start("cut sector", Pace::STEADY);
        self.feed(track, rest, true);
        self.check_counts(track);
    }

    /// A command ends a sector that has this share of its body, and spares the one before it.
    fn cut_sector(&mut self, track: &mut Track, pace: Pace, share: f64) {
        let (slot, beat) = (track.codes.len() - 1, track.plan.beat_columns);
        let geometry = track.formats[slot].geometry;
        self.start("cut sector", pace);
        let mut columns = [Light, Nothing].map(|it| self.damaged(track, slot, it)).concat();
        let lost = ((1.0 - share) * (geometry.body_columns() - beat) as f64) as usize;
        columns.truncate((columns.len() - 1 - lost) / beat * beat);
        self.feed(track, columns, false);
        track.columns += track.model.lacking() as isize;
        let sector = track.model.finish().expect("its mark is whole");
        self.expect(track, &Sector { verdict: Verdict::Uncorrectable, ..sector });
        // The mark must have been found while its slot served.
        let sent = self.reading().inputs.len();
        self.reader(Access::Wait(sent));
        self.reader(Access::WaitForOutput(track.plan.sizes.bytes.div_ceil(track.plan.bus_bytes)));
        self.reader(Access::Pause(SETTLING));
        self.write_all([map::COMMAND.write(slot, map::STOP)]);
        self.expect_packets_gone();

        self.start("cut sector", Pace::STEADY);
        track.serve(slot);
        let columns = [slot, 0].map(|slot| self.damaged(track, slot, Nothing)).concat();
        self.feed(track, columns, true);
        self.check_counts(track);
        self.load(track.codes[slot].clone(), slot);
        track.serve(slot + 1);
    }

    /// The command gives up, the packet is still written, and the next command works.
    fn packet_with_no_end(&mut self, code: &Rc<Loadable>) {
        self.start("a command's bound", Pace::STEADY);
        self.start_with_null_bytes(0);
        let write = map::COMMAND.write(0, map::LOAD);
        let draining = Some(SlotState::Draining.number());
        self.plan.accesses[WRITER].extend([
            Access::Wait(1),
            Access::Write { write, strobes: ALL_STROBES, is_refused: true },
            Access::Read { address: map::STATE.of_slot(0), value: draining },
        ]);
        self.start("a command's bound", Pace::STEADY);
        self.sector(Some(0));
        let reading = self.reading();
        (reading.inputs, reading.expected) = Default::default();
        self.load(code.clone(), 0);
    }

    /// A reset while `irq` is high, with some counts latched and others not.
    fn reset_of_the_monitor(&mut self, track: &mut Track) {
        for is_latched in [true, false] {
            self.start("reset", Pace::STEADY);
            let columns = [Gap, Noise].map(|it| self.damaged(track, 0, it)).concat();
            self.feed(track, columns, true);
            self.settle();
            self.reader(Access::Irq(None));
            self.set(if is_latched { LATCH } else { IRQ_ENABLE }, 1);
        }
        self.start("reset", Pace { reset: 1, ..Pace::STEADY });
        for _ in 0..2 {
            self.read_monitor();
            self.set(LATCH, 0);
        }
    }

    fn damaged(&mut self, track: &Track, slot: usize, damage: Damage) -> Vec<u8> {
        let bytes =
            Vec::from_iter((0..track.plan.sizes.bytes).map(|_| self.random.below(256) as u8));
        let mut columns = Writer::new(&track.formats[slot..=slot], None).write(0, &bytes);
        damage.apply(
            (&track.formats[slot], &track.codes[slot].codec),
            &mut columns,
            &mut self.random,
        );
        columns
    }

    /// Sends columns to the reader. If `completes`, zeros follow to the end of a sector and a beat.
    fn feed(&mut self, track: &mut Track, mut columns: Vec<u8>, completes: bool) {
        let mut sectors = track.model.read(&columns);
        while completes
            && (track.model.lacking() > 0 || !columns.len().is_multiple_of(track.plan.beat_columns))
        {
            sectors.extend(track.model.read(&[0]));
            columns.push(0);
        }
        track.columns += columns.len() as isize;
        let [writer, reader] = [WRITER, READER].map(|number| &self.plan.scripts[number].unit);
        let beats = Beats { plan: track.plan, writer, reader }.stream(&columns, &mut self.random);
        self.reading().inputs.extend(beats);
        sectors.iter().for_each(|sector| self.expect(track, sector));
    }

    fn expect(&mut self, track: &mut Track, sector: &Sector) {
        let (geometry, body_at) = (track.formats[sector.mode].geometry, sector.body_at as isize);
        self.registers.monitor.see(sector, geometry, (body_at - track.end) as usize);
        track.end = body_at + geometry.body_columns() as isize;
        let [writer, reader] = [WRITER, READER].map(|number| &self.plan.scripts[number].unit);
        let beats = Beats { plan: track.plan, writer, reader }.read(sector.mode, sector);
        self.reading().expected.extend(beats);
    }

    /// Latches a set of counts, and adds it to the host's.
    fn gather(&mut self) {
        let tag = self.random.below(1 << monitor::LATCH_BITS) as u32;
        self.set(LATCH, tag);
        let most = |address| address % monitor::COUNT_STRIDE == monitor::MOST.offset;
        for address in self.registers.monitor.addresses() {
            self.reader(Access::Gather { address, keeps_most: most(address) });
        }
    }

    fn check_counts(&mut self, track: &Track) {
        self.settle();
        self.gather();
        let values = self.registers.monitor.take((track.columns - track.end) as usize);
        for (address, value) in self.registers.monitor.addresses().into_iter().zip(values) {
            self.reader(Access::Gathered { address, value });
        }
        self.set(LATCH, 0);
        self.read_monitor();
        self.set(IRQ_STATUS, !0);
    }

    /// Waits until all of the check so far has reached the monitor.
    fn settle(&mut self) {
        let Segment { inputs, expected, .. } = self.reading();
        let waits = [Access::Wait(inputs.len()), Access::WaitForOutput(expected.len())];
        self.plan.accesses[READER].extend(waits.into_iter().chain([Access::Pause(SETTLING)]));
    }

    fn read_monitor(&mut self) {
        let own = monitor::OWN_REGISTERS.map(|register| register.offset);
        for address in own.into_iter().chain(self.registers.monitor.addresses()) {
            self.read(address);
        }
    }

    fn set(&mut self, register: Register, data: u32) {
        self.write_all([Write { address: register.offset, data }]);
    }

    fn reader(&mut self, access: Access) {
        self.plan.accesses[READER].push(access);
    }

    fn reading(&mut self) -> &mut Segment {
        self.plan.scripts[READER].segments.last_mut().expect("a check has started")
    }
}
