//! Turns frames that come in order into the data, a block at a time, and names their faults.

use std::ops::Range;

use locogen_model::{AnyCode, BatchDecoder, StreamError, Widths, bits, unpacker};

use super::Frame;
use crate::{
    fault::{CHECK_FLAGS, Fault, Flaw, counted},
    names::replace_strangers,
    payload::{Block, Blocks, Checker, HEAD_BYTES},
    sink::Sink,
};

/// A multiple of 8, so that a block is whole bytes.
pub(super) const BLOCK_FRAMES: usize = 1024;
/// A block waits for the frames that may hold the next one's head.
const FRAMES_AHEAD: usize = 8 * HEAD_BYTES;

pub(super) fn blocks_of(code: &dyn AnyCode) -> Blocks {
    Blocks { bytes: BLOCK_FRAMES / 8 * code.message_bits() }
}

/// The frames of a packet, with its padding and the look-ahead of its last message.
pub(super) fn frames_for(code: &dyn AnyCode, bytes: usize) -> usize {
    8 * bytes / code.message_bits() + 1 + code.look_ahead()
}

#[derive(Clone, Copy)]
struct Row {
    line: Option<u64>,
    flaw: Option<Flaw>,
    /// The lines before it that hold no frame and no comment.
    gap: u64,
}

pub(super) struct Assembly<'a> {
    code: &'a dyn AnyCode,
    widths: Widths,
    unpacker: Box<dyn BatchDecoder + 'a>,
    pub sink: Sink<'a>,
    /// `None` for raw frames.
    checker: Option<Checker>,
    /// The frames that wait, and how many went before them.
    rows: Vec<Row>,
    columns: Vec<u8>,
    done: u64,
    /// The most that wait.
    enough: usize,
    /// The least gap between two frames: 1 in a text that is double-spaced.
    spacing: u64,
    /// The number and the line of the first whole frame after the end of the data.
    surplus: Option<(u64, u64)>,
    lacks_padding: bool,
}

impl<'a> Assembly<'a> {
    pub fn new(code: &'a dyn AnyCode, sink: Sink<'a>) -> Self {
        Self {
            code,
            widths: code.widths(0),
            unpacker: unpacker(code),
            checker: (!sink.is_raw).then(|| Checker::new(blocks_of(code))),
            sink,
            rows: Vec::new(),
            columns: Vec::new(),
            done: 0,
            enough: BLOCK_FRAMES + FRAMES_AHEAD + code.look_ahead(),
            spacing: u64::MAX,
            surplus: None,
            lacks_padding: false,
        }
    }

    /// The number of the next frame.
    pub fn frames(&self) -> u64 {
        self.done + self.rows.len() as u64
    }

    /// Adds the next frame, cut or filled to its length.
    #[inline]
    pub fn push(&mut self, frame: &Frame, flaw: Option<Flaw>, gap: u64) -> Result<(), StreamError> {
        if self.frames() > 0 {
            self.spacing = self.spacing.min(gap);
        }
        self.add(Row { line: Some(frame.line), flaw, gap }, &frame.columns)
    }

    /// Adds frames that lie end to end, each as if it had the next line of a text.
    pub fn push_columns(&mut self, mut columns: &[u8]) -> Result<(), StreamError> {
        let wanted = self.widths.frame_symbols;
        while columns.len() >= wanted {
            let count = (columns.len() / wanted).min(self.enough - self.rows.len());
            let lines = self.frames() + 1..self.frames() + 1 + count as u64;
            self.rows.extend(lines.map(|line| Row { line: Some(line), flaw: None, gap: 0 }));
            self.columns.extend(columns.split_off(..count * wanted).expect("they are there"));
            self.advance_if_enough()?;
        }
        if columns.is_empty() {
            return Ok(());
        }
        let flaw = Some(Flaw::Length { found: columns.len(), wanted });
        self.add(Row { line: Some(self.frames() + 1), flaw, gap: 0 }, columns)
    }

    /// Keeps the place of the next frame.
    pub fn skip(&mut self, line: Option<u64>, flaw: Flaw) -> Result<(), StreamError> {
        self.add(Row { line, flaw: Some(flaw), gap: 0 }, &[])
    }

    /// Frames after the end of the data do no harm if they `are_numbered`: their headers are wrong.
    pub fn finish(mut self, are_numbered: bool) -> Result<u64, StreamError> {
        while !self.rows.is_empty() {
            self.advance(true)?;
        }
        match self.surplus {
            Some((number, line)) if are_numbered => self.sink.note(Fault::Stray { line, number }),
            Some((_, line)) => self.sink.fault(Fault::Surplus { line }),
            None => {}
        }
        let Self { sink, checker, done, .. } = self;
        let damage = match (done, sink.faults) {
            (0, _) => Some("it holds no frame".into()),
            (_, 0) => None,
            (_, faults) => {
                Some(format!("{} in {}", counted(faults, "fault"), counted(done, "frame")))
            }
        };
        if let Some(checker) = checker {
            return checker.finish(damage, sink);
        }
        let unpadded = self.lacks_padding.then(|| {
            format!(
                "frame {} does not end in the padding, so it is damaged, or frames are missing or \
                 repeated",
                done - 1
            )
        });
        let advice = (2 * sink.faults >= done).then(|| CHECK_FLAGS.into());
        sink.finish([damage, unpadded, advice].into_iter().flatten().collect())
    }

    #[inline(always)]
    fn add(&mut self, row: Row, columns: &[u8]) -> Result<(), StreamError> {
        self.rows.push(row);
        self.columns.extend(columns);
        self.columns.resize(self.rows.len() * self.widths.frame_symbols, 0);
        self.advance_if_enough()
    }

    fn advance_if_enough(&mut self) -> Result<(), StreamError> {
        if self.rows.len() == self.enough { self.advance(false) } else { Ok(()) }
    }

    /// Deals with the first block of the rows. `ends` says that no more will come.
    fn advance(&mut self, ends: bool) -> Result<(), StreamError> {
        if self.checker.as_ref().is_some_and(|checker| checker.has_ended) {
            let mut rows = (self.done..).zip(&self.rows).filter(|(_, row)| row.flaw.is_none());
            self.surplus = self.surplus.or(rows.find_map(|(at, row)| Some((at, row.line?))));
            self.drop_rows(self.rows.len());
            return Ok(());
        }
        replace_strangers(&mut self.columns);
        let (coded, mut bytes) = (bits::pack(&self.columns, self.widths.column_bits), Vec::new());
        let flagged = self.unpacker.decode(&coded, self.rows.len(), &mut bytes);
        let has_gaps =
            self.rows.iter().take(BLOCK_FRAMES).any(|row| row.gap > 0 && self.lost_before(row) > 0);
        if has_gaps && !self.is_in_step(&bytes, ends)? {
            return self.fill_gaps();
        }
        let seen = BLOCK_FRAMES + self.code.look_ahead();
        for (at, flags) in flagged.into_iter().take_while(|&(at, _)| at < seen) {
            self.rows[at].flaw.get_or_insert(Flaw::Flagged(flags));
        }
        let count = match self.checker.take() {
            Some(mut checker) => {
                let count = self.check(&mut checker, bytes, ends);
                self.checker = Some(checker);
                count
            }
            None => self.unpad(bytes, ends),
        }?;
        self.unpacker.pass(&coded, count);
        self.drop_rows(count);
        Ok(())
    }

    /// The rows whose look-ahead has come.
    fn messages(&self) -> usize {
        self.rows.len().saturating_sub(self.code.look_ahead())
    }

    fn drop_rows(&mut self, count: usize) {
        self.rows.drain(..count);
        self.columns.drain(..count * self.widths.frame_symbols);
        self.done += count as u64;
    }

    /// How many frames the gap before a row would stand for.
    fn lost_before(&self, row: &Row) -> u64 {
        let spacing = if self.frames() > 2 { self.spacing } else { 0 };
        row.gap.checked_sub(spacing).map_or(0, |extra| extra / (spacing + 1))
    }

    /// Whether the payload shows that the first block has all its frames, damaged or not.
    fn is_in_step(&self, bytes: &[u8], ends: bool) -> Result<bool, StreamError> {
        let Some(Checker { blocks, next, .. }) = self.checker else { return Ok(false) };
        let own = blocks.claim(bytes, next)?.filter(|claim| claim.number == next);
        let following = blocks.claim(bytes.get(blocks.bytes..).unwrap_or_default(), next)?;
        let fits = |length| ends && self.rows.len() == frames_for(self.code, length);
        Ok(own.is_some_and(|own| own.holds || own.is_last && fits(own.length))
            || following.is_some_and(|claim| claim.number == next + 1))
    }

    /// Takes the gaps in the first block for lost frames.
    fn fill_gaps(&mut self) -> Result<(), StreamError> {
        let lost = Vec::from_iter(self.rows.iter().map(|row| self.lost_before(row)));
        let (rows, columns) = (std::mem::take(&mut self.rows), std::mem::take(&mut self.columns));
        let frames = columns.chunks(self.widths.frame_symbols);
        for (at, ((mut row, columns), lost)) in rows.into_iter().zip(frames).zip(lost).enumerate() {
            if at < BLOCK_FRAMES {
                let line = row.line.map(|line| line - std::mem::take(&mut row.gap));
                (0..lost).try_for_each(|_| self.skip(line, Flaw::Blank))?;
            }
            self.add(row, columns)?;
        }
        Ok(())
    }

    /// Passes the first block on, and returns how many frames it has.
    fn check(
        &mut self,
        checker: &mut Checker,
        mut bytes: Vec<u8>,
        ends: bool,
    ) -> Result<usize, StreamError> {
        let Checker { blocks, next, .. } = *checker;
        bytes.truncate(blocks.bytes.min(self.messages() * self.widths.message_bits / 8));
        let could_end = |length| ends && self.rows.len() <= frames_for(self.code, length);
        let claim = blocks.claim(&bytes, next)?.filter(|claim| claim.number == next);
        let claim = claim.filter(|claim| claim.holds || claim.is_last && could_end(claim.length));
        let claim = claim.unwrap_or(blocks.assumed(next));
        let frames = if claim.is_last { frames_for(self.code, claim.length) } else { BLOCK_FRAMES };
        let count = frames.min(self.rows.len());

        let mut block = Block::open(bytes, claim);
        let end = if claim.holds { 0 } else { checker.data_in(&block).end };
        if !claim.holds {
            self.clear_losses(&mut block.bytes);
        }
        for fault in self.faults(count, |byte| blocks.data_before(byte).min(end)) {
            if claim.holds { self.sink.note(fault) } else { self.sink.fault(fault) }
        }
        checker.take(&block, &mut self.sink).map(|()| count)
    }

    /// The same for raw frames.
    fn unpad(&mut self, mut bytes: Vec<u8>, ends: bool) -> Result<usize, StreamError> {
        let (messages, message_bits) =
            (self.messages().min(BLOCK_FRAMES), self.widths.message_bits);
        let seen = &self.rows[..self.rows.len().min(messages + self.code.look_ahead())];
        let is_last = ends && seen.len() == self.rows.len();
        let count = if is_last { seen.len() } else { messages };
        let mut end = messages * message_bits;
        if is_last && seen[messages.saturating_sub(1)..].iter().all(|row| row.flaw.is_none()) {
            let is_set = |&place: &usize| bytes[place / 8] >> (place % 8) & 1 == 1;
            let marker = (end.saturating_sub(message_bits)..end)
                .rfind(is_set)
                .filter(|place| place % 8 == 0);
            (end, self.lacks_padding) = (marker.unwrap_or(end), marker.is_none());
        }
        bytes.truncate(end / 8);
        self.clear_losses(&mut bytes);
        if let Some(first) = seen.iter().position(|row| row.flaw.is_some()) {
            self.sink.distrust(self.first_byte_of(self.done + first as u64));
        }
        self.faults(count, |byte| byte).into_iter().for_each(|fault| self.sink.fault(fault));
        self.sink.write(&bytes).map(|()| count)
    }

    /// The first byte of the packet that depends on a frame.
    fn first_byte_of(&self, frame: u64) -> u64 {
        frame.saturating_sub(self.code.look_ahead() as u64) * self.widths.message_bits as u64 / 8
    }

    fn clear_losses(&self, bytes: &mut [u8]) {
        let (bits, end) = (self.widths.message_bits, 8 * bytes.len());
        let lost = (0..self.rows.len()).filter(|&at| self.rows[at].flaw.is_some_and(Flaw::is_loss));
        for place in lost.flat_map(|at| at * bits..end.min((at + 1) * bits)) {
            bytes[place / 8] &= !(1 << (place % 8));
        }
    }

    /// Those of the first rows. `in_data` gives the data's byte for one of the packet.
    fn faults(&self, count: usize, in_data: impl Fn(u64) -> u64) -> Vec<Fault> {
        let bits = self.widths.message_bits as u64;
        let bytes_of = |frames: &Range<u64>| {
            in_data(self.first_byte_of(frames.start))..in_data((frames.end * bits).div_ceil(8))
        };
        let (mut end, mut faults) = (self.done, Vec::new());
        let are_alike = |a: &Row, b: &Row| match (&a.flaw, &b.flaw) {
            (None, None) => true,
            (one, other) => a.line == b.line && one == other,
        };
        for run in self.rows[..count].chunk_by(are_alike) {
            let frames = end..end + run.len() as u64;
            end = frames.end;
            let Row { line, flaw: Some(flaw), .. } = run[0] else { continue };
            faults.push(Fault::Frames { bytes: bytes_of(&frames), frames, line, flaw });
        }
        faults
    }
}
