//! The registers that `--monitor` adds. Only the reader has them, apart from [`CHECKSUM`].

use super::map::{Access, Register, read};

const fn both(name: &'static str, offset: u32, meaning: &'static str) -> Register {
    Register { name, offset, access: Access::Both, meaning }
}

/// One of a slot's registers. The word after it reads as 0, for a bus of 64 bits.
pub const CHECKSUM: Register =
    read("CHECKSUM", 0x18, "the checksum of the image that it serves; 0 out of service");

pub const LATCH: Register = both(
    "LATCH",
    0x100,
    "a write moves all counts into their registers, and starts them again; bits 7:0 then read back",
);
pub const STRAY: Register = read("STRAY", 0x104, "a count: the columns that lay in no sector");
pub const IRQ_STATUS: Register = both(
    "IRQ_STATUS",
    0x108,
    "bit 0: a sector failed; bit 1: one had more corrections than THRESHOLD; writing 1 clears a bit",
);
pub const IRQ_ENABLE: Register =
    both("IRQ_ENABLE", 0x10c, "the bits of IRQ_STATUS that raise irq; none after reset");
pub const THRESHOLD: Register =
    both("THRESHOLD", 0x110, "corrections in one sector, in bits 15:0; all ones after reset");
pub const STRENGTH: Register =
    read("STRENGTH", 0x114, "the most symbols that can be corrected in a sector");
pub const OWN_REGISTERS: [Register; 6] =
    [LATCH, STRAY, IRQ_STATUS, IRQ_ENABLE, THRESHOLD, STRENGTH];

pub const SECTORS: Register = read("SECTORS", 0x0, "a count: its sectors that came out");
pub const FAILED: Register = read("FAILED", 0x4, "a count: those of them that were flagged");
pub const CORRECTED: Register =
    read("CORRECTED", 0x8, "a count: their corrections, with STRENGTH + 1 for a flagged sector");
pub const MOST: Register = read("MOST", 0xc, "a count: the most of those in one sector");
/// Each slot has these, at [`count_of`].
pub const SLOT_COUNTS: [Register; 4] = [SECTORS, FAILED, CORRECTED, MOST];
pub const FIRST_COUNT: u32 = 0x800;
pub const COUNT_STRIDE: u32 = 0x10;

/// The bits of [`IRQ_STATUS`] and [`IRQ_ENABLE`].
pub const IRQ_FAILED: u32 = 1;
pub const IRQ_WORN: u32 = 2;

pub const LATCH_BITS: usize = 8;
pub const THRESHOLD_BITS: usize = 16;
/// A sector is taken for cut off when its slot is out of service and no column has come for so long.
pub const QUIET_CLOCKS: usize = 1024;

pub fn count_of(register: Register, slot: usize) -> u32 {
    FIRST_COUNT + COUNT_STRIDE * slot as u32 + register.offset
}
