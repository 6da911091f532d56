//! What the monitor's registers should hold, from the sectors that the software's reader finds.

use locogen_hdl::{programmable::Request, sector::Plan};
use locogen_model::programmable::{
    map::Write,
    monitor::{self, IRQ_ENABLE, IRQ_STATUS, LATCH, SLOT_COUNTS, STRAY, STRENGTH, THRESHOLD},
};
use locogen_sector::{Geometry, Sector, Verdict};

/// A check ends with a latch of no events, so between checks every count reads as 0.
pub(super) struct Monitor {
    /// `None` in a core that has no monitor.
    plan: Option<Plan>,
    tag: u32,
    status: u32,
    enable: u32,
    threshold: u32,
    /// Of each slot, since they were last taken.
    counts: Vec<[u32; 4]>,
    /// The strays in gaps that have ended, and all that have been taken. Both run from reset.
    strays: usize,
    strays_taken: usize,
}

impl Monitor {
    /// As reset leaves it.
    pub fn new(request: &Request) -> Self {
        Self {
            plan: request.sectors().filter(|_| request.monitor),
            tag: 0,
            status: 0,
            enable: 0,
            threshold: (1 << monitor::THRESHOLD_BITS) - 1,
            counts: vec![[0; 4]; request.slots],
            strays: 0,
            strays_taken: 0,
        }
    }

    /// The address of each count.
    pub fn addresses(&self) -> Vec<u32> {
        let of_slot = |slot| SLOT_COUNTS.map(|count| monitor::count_of(count, slot));
        (0..self.counts.len()).flat_map(of_slot).chain([STRAY.offset]).collect()
    }

    /// `None` if it has no such register.
    pub fn read(&self, address: u32) -> Option<u32> {
        let own = [
            (LATCH, self.tag),
            (IRQ_STATUS, self.status),
            (IRQ_ENABLE, self.enable),
            (THRESHOLD, self.threshold),
            (STRENGTH, self.plan.as_ref()?.sizes.strength() as u32),
        ];
        let own = own.into_iter().map(|(register, value)| (register.offset, value));
        let mut all = own.chain(self.addresses().into_iter().map(|address| (address, 0)));
        all.find(|&(own, _)| own == address & !3).map(|(_, value)| value)
    }

    /// Makes a write, and tells whether it is to one of the monitor's registers.
    pub fn write(&mut self, Write { address, data }: Write) -> bool {
        let low = |bits: usize| data % (1 << bits);
        match address {
            _ if self.plan.is_none() => return false,
            _ if address == LATCH.offset => self.tag = low(monitor::LATCH_BITS),
            _ if address == IRQ_STATUS.offset => self.status &= !data,
            _ if address == IRQ_ENABLE.offset => self.enable = low(2),
            _ if address == THRESHOLD.offset => self.threshold = low(monitor::THRESHOLD_BITS),
            _ => return false,
        }
        true
    }

    pub fn irq(&self) -> bool {
        self.status & self.enable != 0
    }

    /// Takes a sector whose mark ended this many columns after the sector before it.
    pub fn see(&mut self, sector: &Sector, geometry: Geometry, distance: usize) {
        let has_failed = sector.verdict != Verdict::Good;
        let wrong =
            if has_failed { geometry.sizes.strength() + 1 } else { sector.corrected } as u32;
        let [sectors, failed, corrected, most] = &mut self.counts[sector.mode];
        *sectors += 1;
        *failed += u32::from(has_failed);
        *corrected += wrong;
        *most = wrong.max(*most);
        self.status |= if has_failed { monitor::IRQ_FAILED } else { 0 };
        self.status |= if wrong > self.threshold { monitor::IRQ_WORN } else { 0 };
        self.strays += distance.saturating_sub(geometry.mark_columns());
    }

    /// The value at each of [`Self::addresses`], when `gap` columns have followed the last sector.
    pub fn take(&mut self, gap: usize) -> Vec<u32> {
        let plan = self.plan.as_ref().expect("the core has a monitor");
        let beyond_any_mark = gap.saturating_sub(plan.longest_mark());
        let strays = self.strays + beyond_any_mark / plan.beat_columns * plan.beat_columns;
        let new_strays = strays - std::mem::replace(&mut self.strays_taken, strays);
        let counts = self.counts.iter_mut().flat_map(std::mem::take);
        counts.chain([new_strays as u32]).collect()
    }
}
