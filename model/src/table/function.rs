//! Boolean functions that are given on some keys only, over as few of the key's bits as will do.

/// How many sets of inputs are tried for one function, beyond those of a greedy choice.
const MOST_TRIES: usize = 3000;
/// An FPGA's smallest table.
const SMALLEST_INPUTS: usize = 4;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Function {
    /// The key's bits that make the address, lowest first.
    pub inputs: Vec<usize>,
    /// By address.
    pub values: Vec<bool>,
}

/// What a function of so many inputs weighs, in tables of four. It doubles with each further one.
pub fn weight_of(inputs: usize) -> usize {
    if inputs < 2 { 0 } else { 1 << inputs.saturating_sub(SMALLEST_INPUTS) }
}

/// Tells whether some bits of the key are enough for a function.
struct Trial<'a> {
    rows: &'a [(usize, bool)],
    /// By key: the last trial that saw it, above the value.
    seen: Vec<usize>,
    count: usize,
}

impl Trial<'_> {
    fn suffices(&mut self, mask: usize) -> bool {
        self.count += 1;
        self.rows.iter().all(|&(key, value)| {
            let mark = self.count << 1 | usize::from(value);
            std::mem::replace(&mut self.seen[key & mask], mark) != mark ^ 1
        })
    }
}

impl Function {
    /// One for each of the lowest `bits` bits of the rows' values. No key may have two values.
    pub fn for_each_bit(key_bits: usize, rows: &[(usize, usize)], bits: usize) -> Vec<Self> {
        let of =
            |bit| Vec::from_iter(rows.iter().map(|&(key, value)| (key, value >> bit & 1 == 1)));
        (0..bits).map(|bit| Self::new(key_bits, &of(bit))).collect()
    }

    fn new(key_bits: usize, rows: &[(usize, bool)]) -> Self {
        let mask = least_mask(key_bits, rows);
        let inputs = Vec::from_iter((0..key_bits).filter(|input| mask >> input & 1 == 1));
        let mut given = vec![None; 1 << inputs.len()];
        rows.iter().for_each(|&(key, value)| given[address(&inputs, key)] = Some(value));
        Self { values: filled(&given), inputs }
    }

    pub fn of(&self, key: usize) -> bool {
        self.values[address(&self.inputs, key)]
    }

    pub fn weight(&self) -> usize {
        weight_of(self.inputs.len())
    }
}

fn address(inputs: &[usize], key: usize) -> usize {
    inputs.iter().rev().fold(0, |address, input| address << 1 | key >> input & 1)
}

fn least_mask(key_bits: usize, rows: &[(usize, bool)]) -> usize {
    let (all, mut trial) =
        ((1 << key_bits) - 1, Trial { rows, seen: vec![0; 1 << key_bits], count: 0 });
    let bits = (0..key_bits).map(|input| 1usize << input);
    let optional: usize = bits.clone().filter(|bit| trial.suffices(all ^ bit)).sum();
    let mut least = all;
    for bit in bits.rev().filter(|bit| optional & bit != 0) {
        least ^= if trial.suffices(least ^ bit) { bit } else { 0 };
    }
    let subsets = std::iter::successors(Some(optional), |set| Some(set.checked_sub(1)? & optional));
    for mask in subsets.map(|dropped| all ^ dropped) {
        if trial.count > MOST_TRIES {
            break;
        }
        if mask.count_ones() < least.count_ones() && trial.suffices(mask) {
            least = mask;
        }
    }
    least
}

/// Chooses the open values so that halves of the table are equal wherever they can be.
fn filled(given: &[Option<bool>]) -> Vec<bool> {
    if let [value] = given {
        return vec![value.unwrap_or(false)];
    }
    let (low, high) = given.split_at(given.len() / 2);
    if low.iter().zip(high).any(|(low, high)| low.zip(*high).is_some_and(|(a, b)| a != b)) {
        return [filled(low), filled(high)].concat();
    }
    filled(&Vec::from_iter(low.iter().zip(high).map(|(low, high)| low.or(*high)))).repeat(2)
}
