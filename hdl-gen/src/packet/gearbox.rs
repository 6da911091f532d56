//! Cuts a stream of pieces into words of another width, without a lost clock.
//!
//! Where a piece starts in its word depends only on the lengths before it. So a pipeline can shift
//! each piece into place, and the only loop around wide data is one register that sends words.
//! `Block::Gearbox` takes any lengths, but shifts within its loop, and is too slow for these cores.

use askama::Template;
use locogen_model::{BigUint, Widths, bits_for};
use num_integer::gcd;

use super::Context;
use crate::verilog::{Number, Rtl, decimal, hex, join, range, shifted_down, slice, widen};

/// The levels of multiplexers between two registers.
pub(super) const STEPS_IN_A_STAGE: usize = 3;

pub(super) struct Gearbox<'a> {
    c: Context<'a>,
    /// The longest piece.
    pub piece_bits: usize,
    word_bits: Box<dyn Fn(Widths) -> usize + 'a>,
    /// Offsets count in this many bits, which divide every piece but a packet's last, and every word.
    pub grain: usize,
    /// Clocks that the converter needs to look at a shifted piece.
    pub inspection: usize,
}

#[derive(Template)]
#[template(path = "packet/align.v", escape = "none")]
struct Align<'a> {
    c: Context<'a>,
    g: &'a Gearbox<'a>,
}

#[derive(Template)]
#[template(path = "packet/store.v", escape = "none")]
struct Store<'a> {
    c: Context<'a>,
    g: &'a Gearbox<'a>,
}

impl<'a> Gearbox<'a> {
    /// `piece_grain` divides the length of every piece.
    pub fn new(
        c: Context<'a>,
        piece_bits: usize,
        piece_grain: usize,
        word_bits: impl Fn(Widths) -> usize + 'a,
    ) -> Self {
        let grain = c.shape.code.all_widths().map(&word_bits).fold(piece_grain, gcd);
        Self { c, piece_bits, word_bits: Box::new(word_bits), grain, inspection: 0 }
    }

    /// Turns `piece`, `piece_tag`, `piece_valid` and `stride` into `placed` and its like.
    pub fn align(&self) -> String {
        Align { c: self.c, g: self }.to_string()
    }

    /// Turns `placed` and `placed_send` into words at the bottom of `store`, and drives `en`.
    pub fn store(&self) -> String {
        Store { c: self.c, g: self }.to_string()
    }

    pub fn widest_word(&self) -> usize {
        self.c.shape.code.widest(&self.word_bits)
    }

    /// How many places a piece can start in.
    pub fn offsets(&self) -> usize {
        self.widest_word() / self.grain
    }

    /// Zero if every piece starts a word.
    pub fn offset_bits(&self) -> usize {
        bits_for(self.offsets())
    }

    pub fn placed_bits(&self) -> usize {
        self.piece_bits + self.widest_word() - self.grain
    }

    /// The most words that one piece can touch, and at least two.
    pub fn words(&self) -> usize {
        let touched = |code: Widths| {
            let word = (self.word_bits)(code);
            (self.piece_bits + word - self.grain).div_ceil(word)
        };
        self.c.shape.code.widest(touched).max(2)
    }

    pub fn stages(&self) -> usize {
        self.offset_bits().div_ceil(STEPS_IN_A_STAGE) + self.inspection
    }

    pub fn stride_bits(&self) -> usize {
        self.words() + if self.offset_bits() > 0 { 2 * self.offset_bits() + 1 } else { 0 }
    }

    /// What a piece of `bits` does to the offset: {a 1 for each whole word, the rest less a word,
    /// the rest}.
    pub fn stride(&self, code: Widths, bits: usize) -> String {
        let (word, offset_bits) = ((self.word_bits)(code), self.offset_bits());
        let whole = hex(self.words(), &((BigUint::from(1u8) << (bits / word)) - 1u8));
        if offset_bits == 0 {
            return whole;
        }
        let rest = bits % word / self.grain;
        let short = format!("-{}", decimal(offset_bits + 1, word / self.grain - rest));
        join([decimal(offset_bits, rest), short, whole])
    }

    /// `words`, which has a 1 for each word, with one more if `condition` holds.
    pub fn one_more(&self, words: &str, condition: &str) -> String {
        format!("{condition} ? {{{}, 1'b1}} : {words}", slice(words, 0, self.words() - 1))
    }

    fn after_word(&self) -> String {
        self.c.by_mode("tag", |code| {
            shifted_down("store", self.placed_bits(), (self.word_bits)(code))
        })
    }

    /// Declares `shifted`. The short steps come first, while the piece is still narrow.
    fn shifter(&self) -> String {
        let mut width = self.piece_bits;
        let steps = (0..self.offset_bits()).map(|bit| {
            let (distance, before) = (self.grain << bit, width);
            width = (before + distance).min(self.placed_bits());
            Step { bit, distance, before, after: width }
        });
        let choices = |step: &Step, source: &str| {
            let wide = widen(source, step.before, step.after);
            [format!("{wide} << {}", step.distance), wide]
        };
        shifter(
            self.c.rtl,
            "piece",
            "offset",
            &steps.collect::<Vec<_>>(),
            choices,
            self.placed_bits(),
        )
    }
}

/// One level of a shifter, with the widths of its input and its output.
pub(super) struct Step {
    pub bit: usize,
    pub distance: usize,
    pub before: usize,
    pub after: usize,
}

/// Declares `shifted` as `source` after all steps. Each takes the first of its `choices` if its bit
/// of `amount` is set.
pub(super) fn shifter(
    rtl: &Rtl,
    source: &str,
    amount: &str,
    steps: &[Step],
    choices: impl Fn(&Step, &str) -> [String; 2],
    width: usize,
) -> String {
    let (mut lines, mut source) = (Vec::new(), source.to_string());
    for (number, step) in steps.iter().enumerate() {
        let [select, name] = ["by", "step"].map(|name| format!("{name}_{}", step.distance));
        let [moved, stays] = choices(step, &source);
        let value = format!("{select} ? {moved} : {stays}");
        lines.push(rtl.delay(select, slice(amount, step.bit, 1), 1, number / STEPS_IN_A_STAGE));
        lines.push(rtl.delay(
            &name,
            value,
            step.after,
            ends_stage(number, steps.len(), STEPS_IN_A_STAGE),
        ));
        source = name;
    }
    lines.push(rtl.delay("shifted", source, width, 0));
    lines.join("\n")
}

/// 1 if a register follows this one of `count` steps, else 0.
pub(super) fn ends_stage(step: impl Number, count: usize, in_a_stage: usize) -> usize {
    let done = step.get() + 1;
    (done.is_multiple_of(in_a_stage) || done == count).into()
}
