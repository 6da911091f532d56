//! How a packet of bytes becomes messages. Recorded data depends on this, so it never changes.

use num_bigint::BigUint;

use super::packing::word_at;

/// The packet's bits, lowest bit of the first byte first, then a single 1, then zeros to the end
/// of a transfer.
#[derive(Debug, Clone, Copy)]
pub struct Padding {
    message_bits: usize,
    lanes: usize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Unpadded {
    pub bytes: Vec<u8>,
    /// The last transfer holds no 1, or its last 1 does not follow a whole byte.
    pub bad_padding: bool,
}

impl Padding {
    pub const FORMAT_VERSION: u64 = 1;

    /// For transfers of `lanes` messages.
    pub fn new(message_bits: usize, lanes: usize) -> Self {
        Self { message_bits, lanes }
    }

    pub fn transfer_bits(self) -> usize {
        self.message_bits * self.lanes
    }

    /// The messages of a packet: at least one transfer, even for an empty packet.
    pub fn pad(self, bytes: &[u8]) -> Vec<BigUint> {
        let marked = [bytes, &[1]].concat();
        let transfers = 8 * bytes.len() / self.transfer_bits() + 1;
        let message = |number| word_at(&marked, number * self.message_bits, self.message_bits);
        (0..transfers * self.lanes).map(message).collect()
    }

    /// The whole bytes before the last transfer's last 1, or before that transfer if it has none.
    pub fn unpad(self, messages: &[BigUint]) -> Unpadded {
        let bits: Vec<bool> = (messages.iter())
            .flat_map(|message| (0..self.message_bits as u64).map(|place| message.bit(place)))
            .collect();
        let last_transfer = bits.len().saturating_sub(self.transfer_bits());
        let marker = (last_transfer..bits.len()).rev().find(|&place| bits[place]);
        let byte =
            |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        Unpadded {
            bytes: bits[..marker.unwrap_or(last_transfer)].chunks_exact(8).map(byte).collect(),
            bad_padding: marker.is_none_or(|place| place % 8 != 0),
        }
    }
}
