//! Packs messages and frames into the words that cross a module's ports.

use locogen_hdl::{Bus, Core};
use locogen_model::{BigUint, Code, bit_field, bits_for};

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
        let above_data = ((self.user << bus.id | self.id) << 1u8 | BigUint::from(self.last))
            << bus.keep
            | self.keep;
        above_data << bus.data | self.data
    }

    pub fn unpack(word: &BigUint, bus: &Bus) -> Self {
        let last = bus.data + bus.keep;
        Self {
            data: bit_field(word, 0, bus.data),
            keep: bit_field(word, bus.data, bus.keep),
            last: word.bit(last as u64),
            id: bit_field(word, last + 1, bus.id),
            user: bit_field(word, last + 1 + bus.id, bus.user),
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

/// Makes input words from `frames`, and the output words that `model` predicts for them.
///
/// Bits that a module must ignore are filled with noise, and so is `tlast`. The last transfer is
/// filled up by repeating a frame.
pub(crate) fn transfers(
    core: &Core,
    (input, output): (&Bus, &Bus),
    used_bits: fn(&Code) -> usize,
    frames: &[Frame],
    random: &mut Random,
    mut model: impl FnMut(usize, &BigUint) -> (BigUint, u8),
) -> (Vec<BigUint>, Vec<BigUint>) {
    let (lanes, modes) = (core.options.lanes, core.codec.modes());
    let mode_bits = bits_for(modes.len());
    let transfer = |group: &[Frame]| {
        let last = random.below(4) == 0;
        let (mut sent, mut expected) =
            (Fields { last, ..Fields::default() }, Fields { last, ..Fields::default() });
        for (lane, frame) in group.iter().cycle().take(lanes).enumerate() {
            let used = used_bits(&modes[frame.mode]);
            let noise = random.bits(input.data / lanes - used) << used;
            sent.data |= (noise | &frame.bits) << (lane * input.data / lanes);
            // A number that names no mode stands for mode 0.
            let alias = random.below(1 << mode_bits);
            let id = if frame.mode == 0 && alias >= modes.len() { alias } else { frame.mode };
            sent.id |= BigUint::from(id) << (lane * mode_bits);

            let (result, flags) = model(frame.mode, &frame.bits);
            expected.data |= result << (lane * output.data / lanes);
            expected.id |= BigUint::from(frame.mode) << (lane * mode_bits);
            expected.user |= BigUint::from(flags) << (lane * output.user / lanes);
        }
        (sent.pack(input), expected.pack(output))
    };
    frames.chunks(lanes).map(transfer).unzip()
}
