//! Images that must not enter service.

use locogen_hdl::programmable::Request;
use locogen_model::programmable::{
    Image,
    map::{self, Write},
};

use crate::Random;

/// Ways to get a load wrong.
pub(super) fn bad_images(
    request: &Request,
    image: &Image,
    slot: usize,
    random: &mut Random,
) -> Vec<Vec<Write>> {
    let sound = image.writes(slot);
    let tables = Image::SIZES_AT + 2;
    let mut damaged = |change: &dyn Fn(&mut Vec<Write>, usize, u32)| {
        let (mut writes, at) = (sound.clone(), tables + random.below(sound.len() - tables - 2));
        change(&mut writes, at, 1 << random.below(32));
        writes
    };
    let mut images = vec![
        damaged(&|writes, at, bit| writes[at].data ^= bit),
        damaged(&|writes, at, _| _ = writes.remove(at)),
        damaged(&|writes, at, _| writes.swap(at, sound.len() - 1)),
        damaged(&|writes, _, _| writes.insert(tables, writes[tables + 1])),
        damaged(&|writes, _, _| writes.swap(tables, tables + 1)),
    ];
    if request.slots > 1 {
        let other = (slot + 1) % request.slots;
        images.push(damaged(&|writes, at, _| {
            writes.insert(at, map::COMMAND.write(other, map::LOAD))
        }));
    }

    // These have the right checksum: one is short, and the others have sizes out of range.
    let resealed = |words: &[u32]| Image { words: words.into() }.writes(slot);
    images.push(resealed(&image.words[..image.words.len() - 1]));
    let (limits, sizes) = (request.limits, image.words[Image::SIZES_AT]);
    let lengths = [request.shortest() - 1, limits.length + 1]
        .map(|length| sizes & 0xffff | (length as u32) << 16);
    let message_bits = [0, limits.word_bits() + 1].map(|bits| sizes & !0xffff | bits as u32);
    for word in lengths.into_iter().chain(message_bits) {
        let mut words = image.words.clone();
        words[Image::SIZES_AT] = word;
        let mut writes = resealed(&words);
        // Once the header is refused, the rest is all refused alike.
        writes.drain(tables + 1..writes.len() - 1);
        images.push(writes);
    }
    images
}
