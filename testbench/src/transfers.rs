//! Packs messages and frames into the words that cross a module's ports.

use locogen_hdl::Bus;
use locogen_model::{AnyCode, BigUint, Widths, bit_field};

use crate::random::Random;

/// A message or a frame, with its mode.
#[derive(Debug, Clone)]
pub struct Frame {
    pub mode: usize,
    pub bits: BigUint,
}

/// The signals of one transfer.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Fields {
    pub data: BigUint,
    pub keep: BigUint,
    pub last: bool,
    pub id: BigUint,
    pub user: BigUint,
}

impl Fields {
    pub fn pack(self, bus: &Bus) -> BigUint {
        let last = BigUint::from(self.last && !bus.is_endless);
        let above_keep = (self.user << bus.id | self.id) << usize::from(!bus.is_endless) | last;
        let above_data = above_keep << bus.keep | self.keep;
        above_data << bus.data | self.data
    }

    pub fn unpack(word: &BigUint, bus: &Bus) -> Self {
        let last = bus.data + bus.keep;
        let id = last + usize::from(!bus.is_endless);
        Self {
            data: bit_field(word, 0, bus.data),
            keep: bit_field(word, bus.data, bus.keep),
            last: id > last && word.bit(last as u64),
            id: bit_field(word, id, bus.id),
            user: bit_field(word, id + bus.id, bus.user),
        }
    }
}

/// The frames in one transfer on a bus of `lanes` frames.
pub fn frames_of(word: &BigUint, bus: &Bus, lanes: usize) -> Vec<Frame> {
    let fields = Fields::unpack(word, bus);
    let (stride, mode_bits) = (bus.data / lanes, bus.id / lanes);
    let frame = |lane| Frame {
        mode: bit_field(&fields.id, lane * mode_bits, mode_bits).iter_u32_digits().sum::<u32>()
            as usize,
        bits: bit_field(&fields.data, lane * stride, stride),
    };
    (0..lanes).map(frame).collect()
}

/// A frame or a message for each lane.
#[derive(Debug, Clone)]
pub(crate) struct Transfer {
    pub frames: Vec<Frame>,
    /// By lane, if it comes from a decoder.
    pub flags: Vec<u8>,
    pub last: bool,
}

impl Transfer {
    pub fn new(frames: Vec<Frame>, last: bool) -> Self {
        Self { frames, flags: Vec::new(), last }
    }

    /// As a module gets it: the bits that it must ignore are noise.
    pub fn sent(
        &self,
        code: &dyn AnyCode,
        bus: &Bus,
        used_bits: fn(Widths) -> usize,
        random: &mut Random,
    ) -> BigUint {
        let stride = bus.data / self.frames.len();
        let noisy = |frame: &Frame| {
            let used = used_bits(code.widths(frame.mode));
            let bits = random.bits(stride - used) << used | &frame.bits;
            // A number that names no mode stands for mode 0.
            let alias = random.below(1 << code.mode_bits());
            let is_alias = frame.mode == 0 && alias >= code.mode_count();
            Frame { mode: if is_alias { alias } else { frame.mode }, bits }
        };
        Self::new(self.frames.iter().map(noisy).collect(), self.last).word(bus)
    }

    pub fn word(&self, bus: &Bus) -> BigUint {
        let (mut fields, lanes) =
            (Fields { last: self.last, ..Fields::default() }, self.frames.len());
        for (lane, frame) in self.frames.iter().enumerate() {
            fields.data |= &frame.bits << (lane * bus.data / lanes);
            fields.id |= BigUint::from(frame.mode) << (lane * bus.id / lanes);
        }
        for (lane, &flags) in self.flags.iter().enumerate() {
            fields.user |= BigUint::from(flags) << (lane * bus.user / lanes);
        }
        fields.pack(bus)
    }
}
