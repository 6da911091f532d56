//! Puts the blocks that sectors hold in the places that they claim.

use std::collections::BTreeMap;

use locogen_model::StreamError;
use locogen_sector::{Sector, Verdict};

use crate::{
    fault::SectorFlaw,
    payload::{Block, Blocks, Checker},
    sink::Sink,
};

/// So much waits for a block that is missing or damaged, in case a good copy follows.
const MOST_WAITING_BYTES: usize = 1 << 22;
/// A damaged block's claim is believed if it leaves out fewer blocks than this.
const MOST_MISSED: u64 = 16;

pub(super) struct Order {
    checker: Checker,
    waiting: BTreeMap<u64, Block>,
    /// The number after that of the latest block.
    expected: u64,
    /// The highest of an intact one.
    highest: Option<u64>,
}

impl Order {
    pub fn new(blocks: Blocks) -> Self {
        Self { checker: Checker::new(blocks), waiting: BTreeMap::new(), expected: 0, highest: None }
    }

    /// Returns what is wrong with a good sector's place.
    pub fn place(&mut self, sector: Sector) -> Result<Option<SectorFlaw>, StreamError> {
        let (blocks, likely) = (self.checker.blocks, self.expected..self.expected + MOST_MISSED);
        let claim = blocks.claim(&sector.bytes, self.expected)?;
        let claim = claim.filter(|claim| claim.holds || likely.contains(&claim.number));
        let claim = claim.unwrap_or(blocks.assumed(self.expected));
        let is_taken = self.checker.has_ended
            || claim.number < self.checker.next
            || self.waiting.get(&claim.number).is_some_and(|block| block.claim.holds);
        let flaw = match (claim.holds, self.highest) {
            (true, _) if is_taken => Some(SectorFlaw::Repeated),
            (true, Some(highest)) if claim.number < highest => Some(SectorFlaw::OutOfOrder),
            (false, Some(_)) if sector.verdict == Verdict::Good => Some(SectorFlaw::Foreign),
            _ => None,
        };
        self.highest = self.highest.max(claim.holds.then_some(claim.number));
        self.expected = claim.number + 1;
        if !is_taken {
            self.waiting.insert(claim.number, Block::open(sector.bytes, claim));
        }
        Ok(flaw)
    }

    /// Passes on the blocks that need not wait, or cannot.
    pub fn pass_on(&mut self, sink: &mut Sink) -> Result<(), StreamError> {
        self.keep_at_most(MOST_WAITING_BYTES / self.checker.blocks.bytes, sink)
    }

    pub fn finish(mut self, sink: &mut Sink) -> Result<Checker, StreamError> {
        self.keep_at_most(0, sink).map(|()| self.checker)
    }

    fn keep_at_most(&mut self, count: usize, sink: &mut Sink) -> Result<(), StreamError> {
        while let Some((&number, first)) = self.waiting.first_key_value()
            && (self.waiting.len() > count || number == self.checker.next && first.claim.holds)
        {
            let mut block = self.waiting.remove(&number).expect("it is the first");
            if !block.claim.holds && self.highest > Some(number) {
                block.claim = self.checker.blocks.assumed(number);
            }
            if !self.checker.has_ended {
                self.checker.take(&block, sink)?;
            }
        }
        Ok(())
    }
}
