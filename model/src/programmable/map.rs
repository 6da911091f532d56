//! The AXI4-Lite registers. Firmware depends on them, so they change only with the image's version.

pub const ADDRESS_BITS: usize = 12;
pub const FIRST_SLOT: u32 = 0x400;
pub const SLOT_STRIDE: u32 = 0x20;
pub const MAX_SLOTS: usize = 32;

/// Values for [`COMMAND`].
pub const LOAD: u32 = 1;
pub const STOP: u32 = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Register {
    pub name: &'static str,
    /// From address 0, or from the start of a slot's registers.
    pub offset: u32,
    pub access: Access,
    pub meaning: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Both,
}

/// A write to a register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Write {
    pub address: u32,
    pub data: u32,
}

pub(super) const fn read(name: &'static str, offset: u32, meaning: &'static str) -> Register {
    Register { name, offset, access: Access::Read, meaning }
}

const fn written(name: &'static str, offset: u32, meaning: &'static str) -> Register {
    Register { name, offset, access: Access::Write, meaning }
}

pub const CORE_REGISTERS: [Register; 5] = [
    read("FORMAT", 0x00, "0x4c43 in bits 31:16, the image format's version in 15:0"),
    read("SYMBOLS", 0x04, "the longest frame in bits 31:16, the largest alphabet in 15:0"),
    read("WEIGHTS", 0x08, "the most states in bits 31:16, the most precision in 15:0"),
    read("EXTRAS", 0x0c, "what else an image must carry for this core; 0 for nothing"),
    read("SLOTS", 0x10, "the clocks for a frame in bits 31:16, the number of slots in 15:0"),
];

/// Reads as 0, since a bus of 64 bits reads it along with the last of those.
pub const RESERVED: Register =
    read("RESERVED", 0x14, "0, so that a 64-bit read of SLOTS is no error");

pub const STATE: Register = read("STATE", 0x00, "the slot's state");
pub const SIZES: Register =
    read("SIZES", 0x04, "its code's m in bits 31:16 and message bits in 15:0; 0 out of service");
pub const COMMAND: Register = written(
    "COMMAND",
    0x08,
    "1 takes the slot out of service and starts a load; 2 only takes it out",
);
pub const DATA: Register = written("DATA", 0x0c, "the image's next word");
pub const COMMIT: Register =
    written("COMMIT", 0x10, "the image's checksum, which ends the load and starts the service");
pub const SLOT_REGISTERS: [Register; 5] = [STATE, SIZES, COMMAND, DATA, COMMIT];

/// The values of [`CORE_REGISTERS`].
pub fn core_values(header: [u32; 4], slots: usize, period: usize) -> [u32; 5] {
    let [format, symbols, weights, extras] = header;
    [format, symbols, weights, extras, super::limits::halves(period, slots)]
}

impl Access {
    pub fn name(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::Write => "write",
            Self::Both => "read, write",
        }
    }
}

impl Register {
    pub fn of_slot(self, slot: usize) -> u32 {
        FIRST_SLOT + SLOT_STRIDE * slot as u32 + self.offset
    }

    pub fn write(self, slot: usize, data: u32) -> Write {
        Write { address: self.of_slot(slot), data }
    }
}

/// The values of [`STATE`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SlotState {
    Empty,
    InService,
    Draining,
    Loading,
    WrongCore,
    Damaged,
}

impl SlotState {
    pub const ALL: [Self; 6] = [
        Self::Empty,
        Self::InService,
        Self::Draining,
        Self::Loading,
        Self::WrongCore,
        Self::Damaged,
    ];

    pub fn number(self) -> u32 {
        self as u32
    }

    pub fn name(self) -> &'static str {
        self.described().0
    }

    pub fn meaning(self) -> &'static str {
        self.described().1
    }

    fn described(self) -> (&'static str, &'static str) {
        match self {
            Self::Empty => ("EMPTY", "after reset or a stop, or another slot's load cut in"),
            Self::InService => ("IN_SERVICE", "it codes frames"),
            Self::Draining => {
                ("DRAINING", "it takes no new frames, and finishes those that it has")
            }
            Self::Loading => ("LOADING", "it takes an image"),
            Self::WrongCore => ("WRONG_CORE", "the image's header or sizes are not for this core"),
            Self::Damaged => ("DAMAGED", "the image was short, or its checksum was wrong"),
        }
    }
}
