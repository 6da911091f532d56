//! The checks of what firmware may get wrong, or do at a bad time.

use std::rc::Rc;

use locogen_model::programmable::{
    Image,
    map::{self, SlotState, Write},
};

use super::{
    checks::{Builder, FULL_RATE, STALLING},
    codes::Loadable,
    firmware::{ALL_STROBES, Access, counts},
    images::bad_images,
};
use crate::{Manner, Pace};

/// A light run tries one in this many of a word's bits, and of the codes' sizes.
const LIGHT_STEP: usize = 11;

impl Builder<'_> {
    pub fn mistakes(&mut self, is_light: bool) {
        let Some(code) = self.short_code() else { return };
        let (slots, step) = (self.request.slots, if is_light { LIGHT_STEP } else { 1 });
        (0..slots).for_each(|slot| self.reload(code.clone(), slot, Pace::STEADY, 0));
        self.full_queues();
        self.bad_accesses(&code);
        let slot = self.random.below(slots);
        self.unfinished_load(&code, slot);
        for writes in bad_images(self.request, &code.image, slot, &mut self.random) {
            self.start("bad images", Pace::STEADY);
            self.write_all(writes);
            assert_ne!(self.registers.states[slot], SlotState::InService);
            self.probe("bad images");
        }
        self.wrong_bits(&code.image, slot, step);
        self.other_sizes(&code.image, slot, step);
        self.commands(slot);
        self.stops(&Loadable::dense(self.request).unwrap_or(code.clone()), is_light);

        self.reload(code.clone(), slot, Pace::STEADY, 0);
        self.start("reset", Pace { manner: Manner::Cut, stall: 128, ..Pace::STEADY });
        self.frames(4, None);
        self.start("reset", Pace { reset: 1, ..FULL_RATE });
        self.write_all([map::COMMIT.write(slot, code.image.checksum())]);
        self.read_all();
        self.frames(4, None);
        self.run(code, slot, "reset", 8);
    }

    /// Accesses that must change nothing, while every slot serves.
    fn bad_accesses(&mut self, code: &Loadable) {
        self.start("bad accesses", FULL_RATE);
        self.frames(16, None);
        let slots = self.request.slots;
        for slot in 0..slots {
            let stop = map::COMMAND.write(slot, map::STOP);
            for strobes in 0..ALL_STROBES {
                self.access(Access::Write { write: stop, strobes, is_refused: strobes > 0 });
            }
            self.write_all(code.image.writes(slot).into_iter().skip(1).take(16));
            self.write_all([map::COMMIT.write(slot, 0), map::COMMAND.write(slot, 0)]);
            for command in [map::LOAD, map::STOP] {
                self.write_all((0..32).map(|bit| Write { data: command ^ 1 << bit, ..stop }));
            }
            let commands = Vec::from_iter((0..slots).map(|slot| map::COMMAND.of_slot(slot)));
            let strays = near(stop.address).filter(|address| !commands.contains(address));
            self.write_all(strays.map(|address| Write { address, ..stop }));
        }
        let last = slots - 1;
        for address in [0, map::RESERVED.offset, map::STATE.of_slot(last), map::SIZES.of_slot(0)] {
            near(address).for_each(|address| self.read(address));
        }
        self.read(map::STATE.of_slot(slots));
        self.probe("bad accesses");
    }

    /// A load among writes that must not disturb it, which stops short of its last.
    fn unfinished_load(&mut self, code: &Loadable, slot: usize) {
        let mut writes = code.image.writes(slot);
        let (commit, other) = (writes.pop(), (slot + 1) % self.request.slots);
        let stop = (other != slot).then(|| map::COMMAND.write(other, map::STOP));
        let addresses = [map::DATA, map::COMMIT].into_iter().flat_map(|it| near(it.of_slot(slot)));
        let strays = addresses.map(|address| Write { address, data: 0 }).chain(stop);
        writes.splice(writes.len() / 2..writes.len() / 2, strays);
        self.start("unfinished load", Pace::STEADY);
        for write in writes {
            self.write_all([write]);
            // As a downsizer adds one, to the other half of 64 bits.
            for address in [write.address ^ 4, write.address] {
                let write = Write { address, ..write };
                self.access(Access::Write { write, strobes: 0, is_refused: false });
            }
        }
        self.write_all([map::DATA.write(slot, 0)]);
        self.probe("unfinished load");
        self.start("unfinished load", Pace::STEADY);
        self.write_all(commit);
        self.probe("unfinished load");
    }

    /// One wrong bit at a time in each word that the loader compares.
    fn wrong_bits(&mut self, image: &Image, slot: usize, step: usize) {
        self.start("bad images", Pace::STEADY);
        let sound = image.writes(slot);
        let compared = (1..sound.len() - 1).filter(|at| self.registers.compares(at - 1));
        for at in Vec::from_iter(compared.chain([sound.len() - 1])) {
            for bit in (self.random.below(step)..32).step_by(step) {
                self.write_all(sound[..at].iter().copied());
                self.write_all([Write { data: sound[at].data ^ 1 << bit, ..sound[at] }]);
            }
        }
        self.probe("bad images");
    }

    /// The start of a sector's image for each size of message, with the counts that follow from it.
    /// The core must take those that it has room for, and no others.
    fn other_sizes(&mut self, image: &Image, slot: usize, step: usize) {
        let Some(plan) = self.request.sectors() else {
            return;
        };
        self.start("bad images", Pace::STEADY);
        let (limits, shortest) = (self.request.limits, self.request.shortest());
        let spread = step * limits.word_bits().div_ceil(128);
        for message_bits in (1..=limits.word_bits()).rev().step_by(spread) {
            for length in
                [limits.length, shortest + self.random.below(limits.length - shortest + 1)]
            {
                let sizes = (length << 16 | message_bits) as u32;
                let extras = counts(&plan, sizes).0.map(|count| count.unwrap_or(0));
                let words = [&image.words[..Image::SIZES_AT], &[sizes], &extras].concat();
                self.write_all(Image { words }.writes(slot));
            }
        }
        self.probe("bad images");
    }

    /// Each write, to a slot and to the next, in each state but service.
    fn commands(&mut self, slot: usize) {
        self.start("commands", Pace::STEADY);
        let [stop, load] = [map::STOP, map::LOAD].map(|word| map::COMMAND.write(slot, word));
        let [foreign, short] = [map::DATA, map::COMMIT].map(|register| register.write(slot, 0));
        let both = [slot, (slot + 1) % self.request.slots];
        for way in [&[stop][..], &[load], &[load, foreign], &[load, short]] {
            for target in both {
                let commands = [map::STOP, map::LOAD].map(|word| map::COMMAND.write(target, word));
                let others = [map::DATA, map::COMMIT].map(|register| register.write(target, 0));
                for write in commands.into_iter().chain(others) {
                    self.write_all(way.iter().copied().chain([write]));
                    both.into_iter().for_each(|slot| self.read(map::STATE.of_slot(slot)));
                }
            }
        }
        self.probe("commands");
    }

    /// A stop must wait for the packets or sectors that a stalled receiver holds up. Their number
    /// doubles, since a count that is too narrow reads a power of two as none.
    fn stops(&mut self, code: &Rc<Loadable>, is_light: bool) {
        let (frames, slots) = (self.overfull(), self.request.slots);
        let most = match &code.format {
            _ if self.request.units().len() == 2 => 1,
            _ if is_light => 4,
            Some(format) => 8 + frames / format.geometry.frames(),
            None => frames,
        };
        for round in 0..=most.ilog2() as usize {
            // A reader gives a sector to the first slot with its code, so only one has it.
            let slot = round % slots;
            self.start("stop", Pace::STEADY);
            self.write_all((0..slots).map(|slot| map::COMMAND.write(slot, map::STOP)));
            self.load(code.clone(), slot);
            self.start("stop", if round == 0 { STALLING } else { Pace::HELD_UP });
            self.short_packets(1 << round, slot);
            if round == 0 {
                self.start_with_null_bytes(slot);
            }
            self.after_frames();
            self.write_all([map::COMMAND.write(slot, map::STOP)]);
            self.expect_packets_gone();
            self.probe("stop");
        }
    }
}

/// The addresses that differ in one bit.
pub(super) fn near(address: u32) -> impl Iterator<Item = u32> {
    (0..map::ADDRESS_BITS).map(move |bit| address ^ 1 << bit)
}
