//! Values of a few bits that lie end to end in bytes, lowest bit first.
//!
//! Every byte of text and sectors passes here. `bitstream-io` packs columns six times more slowly,
//! and `bitvec` over forty times.

use std::array;

use super::bit_stream::Writer;

/// For 1, 2 and 4 columns of up to 8 bits: their bits at the start of each 2, 4 and 8 bytes.
fn group_masks(width: usize) -> [u64; 3] {
    let starts = [0x0001_0001_0001_0001, 0x0000_0001_0000_0001, 1];
    array::from_fn(|round| starts[round] * ((1 << (width << round)) - 1))
}

/// Columns of up to 8 bits. Eight at a time close their gaps within a machine word.
pub fn pack(columns: &[u8], width: usize) -> Vec<u8> {
    let (length, masks) = ((columns.len() * width).div_ceil(8), group_masks(width));
    let close = |word: u64, round: usize| {
        word & masks[round] | (word >> (8 << round) & masks[round]) << (width << round)
    };
    let mut bytes = vec![0; length + 8];
    for group in 0..columns.len().div_ceil(8) {
        let word = (0..3).fold(word_at(columns, 8 * group), close);
        bytes[group * width..][..8].copy_from_slice(&word.to_le_bytes());
    }
    bytes.truncate(length);
    bytes
}

/// The reverse of [`pack`]. Bits past the end of `bytes` are zero.
pub fn columns(bytes: &[u8], width: usize, count: usize) -> Vec<u8> {
    let masks = group_masks(width);
    let part = |word: u64, round: usize| {
        word & masks[round] | (word >> (width << round) & masks[round]) << (8 << round)
    };
    let group = |group| (0..3).rfold(word_at(bytes, group * width), part).to_le_bytes();
    let mut columns = Vec::from_iter((0..count.div_ceil(8)).map(group)).into_flattened();
    columns.truncate(count);
    columns
}

/// Values of up to 16 bits.
pub fn pack_wide(values: &[u16], width: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes);
    values.iter().for_each(|&value| writer.put(value.into(), width));
    writer.finish();
    bytes
}

/// The reverse of [`pack_wide`]. Bits past the end of `bytes` are zero.
#[inline]
pub fn unpack(bytes: &[u8], width: usize, count: usize) -> impl Iterator<Item = u16> {
    (0..count).map(move |number| field(bytes, number * width, width) as u16)
}

/// Up to 56 bits from bit `low` up.
#[inline]
pub(crate) fn field(bytes: &[u8], low: usize, width: usize) -> u64 {
    word_at(bytes, low / 8) >> (low % 8) & ((1 << width) - 1)
}

#[inline]
fn word_at(bytes: &[u8], at: usize) -> u64 {
    match bytes.get(at..at + 8) {
        Some(all) => u64::from_le_bytes(all.try_into().expect("they are eight")),
        None => bytes.iter().skip(at).rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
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
