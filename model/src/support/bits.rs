//! Values of a few bits that lie end to end in bytes, lowest bit first.
//!
//! Every byte of text and sectors passes here. `bitstream-io` packs columns six times more slowly,
//! and `bitvec` over forty times.

use super::bit_stream::Writer;

pub fn pack<T: Copy + Into<u64>>(values: &[T], width: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(values.len() * width / 8 + 8);
    let mut writer = Writer::new(&mut bytes);
    for group in values.chunks(32 / width) {
        let bits = group.iter().rev().fold(0, |bits, &value| bits << width | value.into());
        writer.put(bits as u32, group.len() * width);
    }
    writer.finish();
    bytes
}

/// `count` values of up to 16 bits. Bits past the end of `bytes` are zero.
pub fn unpack(bytes: &[u8], width: usize, count: usize) -> impl Iterator<Item = u16> {
    (0..count).map(move |number| {
        let low = number * width;
        let byte = |at: usize| u32::from(*bytes.get(low / 8 + at).unwrap_or(&0));
        ((byte(0) | byte(1) << 8 | byte(2) << 16) >> (low % 8) & ((1 << width) - 1)) as u16
    })
}

/// The same for up to 8 bits, and quicker.
pub fn columns(bytes: &[u8], width: usize, count: usize) -> Vec<u8> {
    let mut columns = Vec::with_capacity(count + 8);
    for chunk in bytes.chunks(width) {
        let word = chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let column = |at: usize| (word >> (at * width)) as u8 & (u8::MAX >> (8 - width));
        columns.extend(std::array::from_fn::<_, 8, _>(column));
    }
    columns.resize(count, 0);
    columns
}

/// Flips the bits of `value` from bit `low` up, as far as `bytes` reaches.
pub fn flip(bytes: &mut [u8], low: usize, value: u16) {
    let flips = (u32::from(value) << (low % 8)).to_le_bytes();
    bytes.iter_mut().skip(low / 8).zip(flips).for_each(|(byte, flips)| *byte ^= flips);
}

/// `bytes`, cut or filled with zeros to the length of `mask`, plus `mask`.
pub fn masked(mut bytes: Vec<u8>, mask: &[u8]) -> Vec<u8> {
    bytes.resize(mask.len(), 0);
    bytes.iter_mut().zip(mask).for_each(|(byte, mask)| *byte ^= mask);
    bytes
}
