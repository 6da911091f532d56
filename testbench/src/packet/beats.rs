//! The beats that carry a packet across the ports of a writer and a reader.

use locogen_hdl::{Bus, Options};
use locogen_model::{AnyCode, BigUint, Decoded, Padding};

use crate::{Fields, random::Random};

const FLAG_BITS: usize = 3;
const BAD_END: u8 = 1 << FLAG_BITS;
const DAMAGED_SO_FAR: u8 = BAD_END << 1;

/// How one code's packets are cut up.
#[derive(Clone, Copy)]
pub(crate) struct Widths<'a> {
    pub options: &'a Options,
    pub message_bits: usize,
    pub frame_columns: usize,
    pub column_bits: usize,
}

/// One mode of a fixed core.
#[derive(Clone, Copy)]
pub(super) struct Beats<'a> {
    modes: usize,
    pub mode: usize,
    pub widths: Widths<'a>,
}

impl Widths<'_> {
    pub fn padding(&self) -> Padding {
        Padding::new(self.message_bits, self.options.lanes)
    }

    pub fn transfer_columns(&self) -> usize {
        self.options.lanes * self.frame_columns
    }

    pub fn beat_columns(&self) -> usize {
        self.options.columns_per_beat.unwrap_or(self.transfer_columns())
    }

    pub fn pack(&self, columns: &[u8]) -> BigUint {
        BigUint::from_radix_le(columns, 1 << self.column_bits).expect("each column fits its bits")
    }

    /// With `holes`, null bytes come anywhere, and whole beats of them too. They hold noise.
    pub fn of_bytes(&self, bytes: &[u8], holes: bool, random: &mut Random) -> Vec<Fields> {
        let width = self.options.bus_bytes.expect("the core has a byte bus");
        let (mut bytes, mut beats) = (bytes.iter().peekable(), Vec::new());
        while beats.is_empty() || bytes.peek().is_some() || holes && random.below(3) == 0 {
            let (mut data, mut keep) = (Vec::new(), BigUint::ZERO);
            let null_quarters = if holes { random.below(5) } else { 0 };
            for place in 0..width as u64 {
                let byte = bytes.next_if(|_| random.below(4) >= null_quarters);
                keep.set_bit(place, byte.is_some());
                data.push(byte.copied().unwrap_or_else(|| random.below(256) as u8));
            }
            beats.push(Fields { data: BigUint::from_bytes_le(&data), keep, ..Fields::default() });
        }
        beats
    }

    /// Messages or frames of `bits` each, one to a lane of `bus`. `noise` fills the padding.
    pub fn of_words(
        &self,
        words: &[BigUint],
        bits: usize,
        bus: &Bus,
        mut noise: impl FnMut(usize) -> BigUint,
    ) -> Vec<Fields> {
        let lanes = self.options.lanes;
        let stride = bus.data / lanes;
        let transfer = |words: &[BigUint]| {
            let add = |above, word| above << stride | noise(stride - bits) << bits | word;
            Fields { data: words.iter().rev().fold(BigUint::ZERO, add), ..Fields::default() }
        };
        words.chunks(lanes).map(transfer).collect()
    }

    /// The beats on the frame side. `noise` fills whatever no column takes.
    pub fn of_columns(
        &self,
        columns: &[u8],
        bus: &Bus,
        mut noise: impl FnMut(usize) -> BigUint,
    ) -> Vec<Fields> {
        let Some(width) = self.options.columns_per_beat else {
            let frames = columns.chunks(self.frame_columns).map(|frame| self.pack(frame));
            return self.of_words(
                &frames.collect::<Vec<_>>(),
                self.frame_columns * self.column_bits,
                bus,
                noise,
            );
        };
        let beat = |columns: &[u8]| {
            let bits = columns.len() * self.column_bits;
            Fields {
                data: noise(bus.data - bits) << bits | self.pack(columns),
                user: (BigUint::from(1u8) << columns.len().min(bus.user)) - 1u8,
                ..Fields::default()
            }
        };
        columns.chunks(width).map(beat).collect()
    }

    /// What the reader makes of a packet. One that ends inside a transfer must fill its last beat.
    pub fn read_back(
        &self,
        columns: &[u8],
        bus: &Bus,
        decode: impl FnOnce(&[u8]) -> Vec<Decoded>,
    ) -> Vec<Fields> {
        let transfer = self.transfer_columns();
        let is_cut = columns.len() % transfer >= self.beat_columns();
        let mut columns = columns[..columns.len() / transfer * transfer].to_vec();
        columns.resize(columns.len() + usize::from(is_cut) * transfer, 0);
        let decoded = decode(&columns);
        let messages: Vec<BigUint> = decoded.iter().map(|frame| frame.message.clone()).collect();
        let flags: Vec<u8> = decoded.iter().map(|frame| frame.flags.bits()).collect();
        if let Some(width) = self.options.bus_bytes {
            return self.read_bytes(width, &messages, &flags, is_cut);
        }
        let mut beats = self.of_words(&messages, self.message_bits, bus, |_| BigUint::ZERO);
        let count = beats.len();
        for (number, (beat, flags)) in
            beats.iter_mut().zip(flags.chunks(self.options.lanes)).enumerate()
        {
            let cut = BigUint::from(is_cut && number + 1 == count);
            beat.user = flags.iter().rev().fold(cut, |above, &flags| (above << FLAG_BITS) + flags);
        }
        beats
    }

    fn read_bytes(
        &self,
        width: usize,
        messages: &[BigUint],
        flags: &[u8],
        is_cut: bool,
    ) -> Vec<Fields> {
        let (packet, lanes) = (self.padding().unpad(messages), self.options.lanes);
        let count = packet.bytes.len().div_ceil(width).max(1);
        let transfer_bits = self.padding().transfer_bits();
        let mut so_far = 0;
        let beat = |number: usize| {
            let (from, to) = (number * width, (number + 1) * width);
            let is_last = number + 1 == count;
            let first_frame = 8 * from / transfer_bits * lanes;
            let end = if is_last { flags.len() } else { (8 * to).div_ceil(transfer_bits) * lanes };
            let ending = if is_last && (is_cut || packet.bad_padding) { BAD_END } else { 0 };
            let own = flags[first_frame..end].iter().fold(ending, |all, flags| all | flags);
            if own != 0 {
                so_far = DAMAGED_SO_FAR;
            }
            let bytes = &packet.bytes[from..to.min(packet.bytes.len())];
            Fields {
                data: BigUint::from_bytes_le(bytes),
                keep: (BigUint::from(1u8) << bytes.len()) - 1u8,
                user: (own | so_far).into(),
                ..Fields::default()
            }
        };
        (0..count).map(beat).collect()
    }
}

impl<'a> Beats<'a> {
    pub fn new(code: &dyn AnyCode, options: &'a Options, mode: usize) -> Self {
        let locogen_model::Widths { message_bits, frame_symbols, column_bits, .. } =
            code.widths(mode);
        let widths = Widths { options, message_bits, frame_columns: frame_symbols, column_bits };
        Self { modes: code.mode_count(), mode, widths }
    }

    /// Ends the packet, and gives every beat the packet's mode.
    pub fn expected(&self, beats: Vec<Fields>, bus: &Bus) -> Vec<BigUint> {
        words(beats, bus, |_| self.mode)
    }

    /// Only the first beat names the mode, and a number that names none stands for mode 0.
    pub fn sent(&self, beats: Vec<Fields>, bus: &Bus, random: &mut Random) -> Vec<BigUint> {
        words(beats, bus, |beat| {
            let any = random.below(1 << bus.id);
            let is_alias = self.mode == 0 && any >= self.modes;
            if beat > 0 || is_alias { any } else { self.mode }
        })
    }
}

pub(crate) fn words(
    beats: Vec<Fields>,
    bus: &Bus,
    mut id: impl FnMut(usize) -> usize,
) -> Vec<BigUint> {
    let count = beats.len();
    let word = |(number, beat)| {
        Fields { last: number + 1 == count, id: id(number).into(), ..beat }.pack(bus)
    };
    beats.into_iter().enumerate().map(word).collect()
}
