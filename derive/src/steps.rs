//! The ways to cut a frame into steps. A table's size doubles with each bit of a step.

use locogen_model::table::{MAX_STEPS, Size};

/// Past this, a step's functions are too large to be worth a search.
pub const MOST_WORD_BITS: usize = 12;
/// For each number of steps.
const MOST_CUTS: usize = 24;

/// Nearly even cuts, each once however it is turned. Those of the fewest steps come first.
pub fn cuts(frame: Size, symbol_bits: usize) -> Vec<Vec<Size>> {
    let mut all = Vec::new();
    for count in 1..=frame.symbols.min(frame.bits).min(MAX_STEPS) {
        let even = frame.symbols / count;
        let lengths = even.saturating_sub(1).max(1)..=(even + 2).min(MOST_WORD_BITS / symbol_bits);
        let sizes = lengths.flat_map(|symbols| {
            let share = frame.bits * symbols / frame.symbols;
            let bits = share.saturating_sub(1).max(1)..=(share + 1).min(symbols * symbol_bits);
            bits.map(move |bits| Size { bits, symbols })
        });
        let mut sizes = Vec::from_iter(sizes);
        sizes.sort_by_key(|&size| std::cmp::Reverse(size));
        let mut sets = Vec::new();
        choose(&sizes, count, frame, &mut Vec::new(), &mut sets);
        sets.sort_by_cached_key(|set| {
            set.iter().map(|it| (1 << it.bits) + (1 << (it.symbols * symbol_bits))).sum::<usize>()
        });
        all.extend(sets.iter().take(MOST_CUTS).map(|set| spread(set, frame)));
    }
    all
}

/// Adds each way to make up `rest` from `count` more of `sizes`, in their order.
fn choose(
    sizes: &[Size],
    count: usize,
    rest: Size,
    chosen: &mut Vec<Size>,
    sets: &mut Vec<Vec<Size>>,
) {
    if count == 0 {
        return sets.extend((rest == Size { bits: 0, symbols: 0 }).then(|| chosen.clone()));
    }
    for (place, size) in sizes.iter().enumerate().take_while(|(_, it)| it.bits * count >= rest.bits)
    {
        if let Some((bits, symbols)) =
            rest.bits.checked_sub(size.bits).zip(rest.symbols.checked_sub(size.symbols))
        {
            chosen.push(*size);
            choose(&sizes[place..], count - 1, Size { bits, symbols }, chosen, sets);
            chosen.pop();
        }
    }
}

/// The order in which the bits keep closest to the frame's rate, since each lead costs states.
fn spread(set: &[Size], frame: Size) -> Vec<Size> {
    let gain =
        |size: &Size| (size.bits * frame.symbols) as isize - (size.symbols * frame.bits) as isize;
    let (mut left, mut order, mut lead) = (set[1..].to_vec(), vec![set[0]], gain(&set[0]));
    while let Some(next) = (0..left.len()).min_by_key(|&it| (lead + gain(&left[it])).abs()) {
        lead += gain(&left[next]);
        order.push(left.remove(next));
    }
    order
}
