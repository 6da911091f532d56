//! How near each bit of a table is to doing without some of its inputs, kept up as rows change.
//!
//! With some inputs left out, rows fall together into cells. A bit's *clashes* are the rows that
//! would have to change for it to be the same throughout each cell.

use locogen_model::table::weight_of;

/// The bits of a value.
pub const LANES: usize = 16;
/// Bounds the time for a change, and the rows in a cell.
const MOST_VIEWS: usize = 260;
const MOST_LEFT_OUT: u32 = 7;
/// What a table of four inputs costs, beside a clash in the best view and one in each view that
/// lacks a single input. The last leads towards functions that few gates make.
const TABLE: u16 = 20;
const CLASH: u16 = 5;

#[derive(Clone, Copy, Default)]
struct Cell {
    ones: [u8; LANES],
    zeros: [u8; LANES],
}

pub struct Tally {
    /// A view is a set of inputs. These are each one's weight, the fullest first.
    weights: Vec<u16>,
    clashes: Vec<[u16; LANES]>,
    /// By key and view.
    places: Vec<u32>,
    cells: Vec<Cell>,
    inputs: usize,
    bits: usize,
}

impl Tally {
    pub fn new(inputs: usize, bits: usize) -> Self {
        let left_out = |mask: &usize| inputs as u32 - mask.count_ones();
        let mut masks = Vec::from_iter(
            (0..1usize << inputs).filter(|it| it.count_ones() >= 4 || left_out(it) <= 1),
        );
        masks.sort_by_key(left_out);
        let limit = masks.get(MOST_VIEWS).map_or(u32::MAX, left_out).min(MOST_LEFT_OUT);
        masks.retain(|mask| left_out(mask) < limit);

        let (mut places, mut count) = (vec![0; masks.len() << inputs], 0);
        for (view, mask) in masks.iter().enumerate() {
            for key in 0..1 << inputs {
                places[key * masks.len() + view] = match key & mask == key {
                    true => (count, count += 1).0,
                    false => places[(key & mask) * masks.len() + view],
                };
            }
        }
        let weights =
            masks.iter().map(|mask| weight_of(mask.count_ones().max(2) as usize) as u16).collect();
        let (clashes, cells) =
            (vec![[0; LANES]; masks.len()], vec![Cell::default(); count as usize]);
        Self { weights, clashes, places, cells, inputs, bits }
    }

    pub fn views(&self) -> usize {
        self.weights.len()
    }

    /// Puts `new` in the place of the row `old`. Either may be absent.
    pub fn change(&mut self, key: usize, old: Option<usize>, new: Option<usize>) {
        let is = |value: Option<usize>, lane: usize, bit| {
            u8::from(value.is_some_and(|it| it >> lane & 1 == bit))
        };
        let [more_zeros, more_ones]: [[u8; LANES]; 2] = [0, 1].map(|bit| {
            std::array::from_fn(|lane| is(new, lane, bit).wrapping_sub(is(old, lane, bit)))
        });
        let places = &self.places[key * self.clashes.len()..];
        for (clashes, &place) in self.clashes.iter_mut().zip(places) {
            let Cell { ones, zeros } = self.cells[place as usize];
            let after = Cell {
                ones: std::array::from_fn(|lane| ones[lane].wrapping_add(more_ones[lane])),
                zeros: std::array::from_fn(|lane| zeros[lane].wrapping_add(more_zeros[lane])),
            };
            *clashes = std::array::from_fn(|lane| {
                let more = after.ones[lane]
                    .min(after.zeros[lane])
                    .wrapping_sub(ones[lane].min(zeros[lane]));
                clashes[lane].wrapping_add(more as i8 as u16)
            });
            self.cells[place as usize] = after;
        }
    }

    /// A guide for a search, in twentieths of a table of four inputs.
    pub fn cost(&self) -> u32 {
        let near = self
            .least(|weight, clashes| (TABLE * weight).wrapping_add(CLASH.wrapping_mul(clashes)));
        let rough = self.clashes[1..=self.inputs].iter().flat_map(|it| &it[..self.bits]);
        near + rough.map(|&clashes| u32::from(clashes)).sum::<u32>()
    }

    /// What the functions weigh as they are.
    pub fn weight(&self) -> u32 {
        self.least(|weight, clashes| if clashes == 0 { weight } else { i16::MAX as u16 })
    }

    /// Sums each bit's least score in any view.
    fn least(&self, score: impl Fn(u16, u16) -> u16) -> u32 {
        let mut least = [i16::MAX; LANES];
        for (clashes, &weight) in self.clashes.iter().zip(&self.weights) {
            least =
                std::array::from_fn(|lane| least[lane].min(score(weight, clashes[lane]) as i16));
        }
        least[..self.bits].iter().map(|&score| score as u32).sum()
    }
}
