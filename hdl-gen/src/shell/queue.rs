//! What a lane's output queue holds.

use super::Shell;
use crate::verilog::{join, queue_ram_words};

/// With frames of up to so many bits, a block RAM for the queue would outweigh the core.
const TINY_FRAME_BITS: usize = 32;
/// The width of an FPGA's smallest distributed RAM. No tool spends a block RAM on a few such words.
const NARROW_RAM_BITS: usize = 4;

impl Shell<'_> {
    /// A queue's word, given what the names of its parts start with.
    pub(super) fn word(&self, prefix: &str) -> String {
        let parts = self.results().into_iter().map(|(name, _)| name).chain(["last".into()]);
        join(parts.map(|part| format!("{prefix}{part}")))
    }

    pub(super) fn queue_parameters(&self) -> String {
        let is_sliced = self.frame_bits <= TINY_FRAME_BITS && queue_ram_words(self.rtl.period) > 0;
        let slices = is_sliced.then(|| format!(", .SLICE({NARROW_RAM_BITS})"));
        format!(".WIDTH({}){}", self.word_bits(), slices.unwrap_or_default())
    }

    fn word_bits(&self) -> usize {
        self.results().iter().map(|(_, width)| width).sum::<usize>() + 1
    }
}
