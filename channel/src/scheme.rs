//! What is written: a code's frames, or plain data.

use std::sync::Arc;

use locogen_model::{
    AnyCode, BadRequest, BigUint, BuiltIn, Codec, Encoder, MAX_LENGTH, Source, Spec, refuse,
};
use rand::Rng;

use crate::TRACKS;

#[derive(Debug, Clone)]
pub struct Scheme {
    length: usize,
    /// The code's frames that count as one. It is 1 but for a table, whose own are very short.
    group: usize,
    code: Option<Arc<dyn AnyCode>>,
}

/// Consecutive frames, and the message in each of the code's own. Plain data is its own message.
pub(crate) struct Stream {
    pub columns: Vec<u8>,
    messages: Vec<BigUint>,
}

/// What a frame's reader is left with.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Verdict {
    pub frame_error: bool,
    /// Their places, lowest first.
    pub wrong_message_bits: Vec<u64>,
}

/// The name of data without a constrained code.
pub const UNCODED: &str = "none";

impl Scheme {
    /// A built-in code with its bridge and exact counts.
    pub fn new(name: &str, length: usize) -> Result<Self, BadRequest> {
        Self::of(&Spec::built_in(name, length)?)
    }

    /// Uncoded data, where the length of a frame does not matter.
    pub fn plain() -> Self {
        Self { length: 1, group: 1, code: None }
    }

    /// One built-in code, or a constraint on whole columns.
    pub fn of(spec: &Spec) -> Result<Self, BadRequest> {
        if is_plain(spec) {
            return Self::plain().counted_in(spec.length);
        }
        Self::of_code(Arc::new(Codec::new(spec)?))
    }

    pub fn of_code(code: Arc<dyn AnyCode>) -> Result<Self, BadRequest> {
        let (widths, spec) = (code.widths(0), code.loco().map(Codec::spec));
        let columns = code.constraint(0).alphabet() << widths.uncoded_tracks;
        if columns != 1 << TRACKS {
            refuse!(
                "a column of three tracks is one of 8 symbols, not of {columns}; write the patterns \
                 in the digits 0 to 7, with --alphabet 8"
            );
        }
        if code.mode_count() > 1 {
            refuse!("a detector expects one code; name the one that wrote the columns");
        }
        let length = spec.map_or(widths.frame_symbols, |spec| spec.length);
        Ok(Self { length, group: 1, code: (!spec.is_some_and(is_plain)).then_some(code) })
    }

    /// Plain data or a table, counted in frames of at least so many columns, as a LOCO code is.
    pub fn counted_in(self, columns: usize) -> Result<Self, BadRequest> {
        if !(1..=MAX_LENGTH).contains(&columns) {
            refuse!("m = {columns} is out of range; choose a length from 1 to {MAX_LENGTH}");
        }
        let group = columns.div_ceil(self.own_columns());
        Ok(Self { length: group * self.own_columns(), group, ..self })
    }

    /// One scheme for each name.
    pub fn list<'a>(
        names: impl IntoIterator<Item = &'a str>,
        length: usize,
    ) -> Result<Vec<Self>, BadRequest> {
        names.into_iter().map(|name| Self::new(name, length)).collect()
    }

    pub fn name(&self) -> &'static str {
        self.code().map_or(UNCODED, |code| code.name(0))
    }

    /// `None` for an exact code, and for plain data.
    pub fn precision(&self) -> Option<usize> {
        self.code()?.loco()?.spec().precision
    }

    /// The same as its points' labels.
    pub fn label(&self) -> String {
        label(self.name(), self.precision())
    }

    /// `None` for plain data.
    pub fn code(&self) -> Option<&dyn AnyCode> {
        self.code.as_deref()
    }

    /// m.
    pub fn length(&self) -> usize {
        self.length
    }

    fn own_columns(&self) -> usize {
        self.code().map_or(1, |code| code.widths(0).frame_symbols)
    }

    fn own_message_bits(&self) -> usize {
        self.code().map_or(TRACKS, |code| code.message_bits())
    }

    pub fn frame_columns(&self) -> usize {
        self.group * self.own_columns()
    }

    /// The columns before a frame and after it that its decoder reads.
    pub(crate) fn window(&self) -> [usize; 2] {
        let frames = self.code().map_or([0; 2], |it| [it.look_behind(), it.look_ahead()]);
        frames.map(|frames| frames * self.own_columns())
    }

    pub fn frame_bits(&self) -> usize {
        TRACKS * self.frame_columns()
    }

    pub fn message_bits(&self) -> usize {
        self.group * self.own_message_bits()
    }

    /// What a sector's bits take on the disk: whole frames and their look-ahead, or whole columns
    /// of plain data.
    pub fn written_bits(&self, bits: usize) -> usize {
        TRACKS * (bits.div_ceil(self.own_message_bits()) * self.own_columns() + self.window()[1])
    }

    /// Message bits for each written bit.
    pub fn normalized_rate(&self) -> f64 {
        self.message_bits() as f64 / self.frame_bits() as f64
    }

    /// Whole frames of random messages, at least so many columns of them.
    pub fn random_columns(&self, columns: usize, random: &mut impl Rng) -> Vec<u8> {
        self.random_stream(columns.div_ceil(self.frame_columns()), random).columns
    }

    pub(crate) fn random_stream(&self, frames: usize, random: &mut impl Rng) -> Stream {
        let mut columns = Vec::with_capacity(frames * self.frame_columns());
        let Some(code) = self.code() else {
            columns.resize(frames * self.length, 0);
            random.fill_bytes(&mut columns);
            columns.iter_mut().for_each(|column| *column >>= 8 - TRACKS);
            return Stream { columns, messages: Vec::new() };
        };
        let mut encoder = Encoder::new(code);
        let mut bytes = vec![0; self.own_message_bits().div_ceil(8)];
        let spare_bits = 8 * bytes.len() - self.own_message_bits();
        let messages = (0..frames * self.group).map(|_| {
            random.fill_bytes(&mut bytes);
            bytes[0] >>= spare_bits;
            let message = BigUint::from_bytes_be(&bytes);
            columns.extend(encoder.encode_columns(0, &message));
            message
        });
        Stream { messages: messages.collect(), columns }
    }

    /// Decodes `read` as frame number `frame` of `stream`, with the columns of its window.
    ///
    /// By the paper's rules a frame is in error if it breaks the constraint, if its index is out of
    /// range, or if its message or bridge bits are not the ones sent.
    pub(crate) fn judge(&self, stream: &Stream, frame: usize, read: &[u8]) -> Verdict {
        let mut verdict = Verdict::default();
        let Some(code) = self.code() else {
            let wrong = wrong_column_bits(&stream.columns[frame * self.length..], read);
            verdict.wrong_message_bits.extend(wrong);
            return Verdict { frame_error: !verdict.wrong_message_bits.is_empty(), ..verdict };
        };
        let ([behind, ahead], own) = (self.window(), self.own_columns());
        let windows = read.windows(behind + own + ahead).step_by(own);
        let lows = (0..).step_by(self.own_message_bits());
        for ((window, sent), low) in windows.zip(&stream.messages[frame * self.group..]).zip(lows) {
            let decoded = code.decode_after(0, &window[..behind], &window[behind..]);
            let wrong = decoded.message ^ sent;
            verdict.frame_error |= decoded.flags.any() || wrong.bits() > 0;
            let places = (0..wrong.bits()).filter(|&at| wrong.bit(at));
            verdict.wrong_message_bits.extend(places.map(|at| low + at));
        }
        verdict
    }
}

/// Plain data needs no frames, so as a baseline it is not charged for whole ones.
fn is_plain(spec: &Spec) -> bool {
    spec.source == Source::BuiltIn(vec![BuiltIn::None]) && spec.balance().is_none()
}

pub(crate) fn label(code: &str, precision: Option<usize>) -> String {
    precision.map_or_else(|| code.into(), |bits| format!("{code} P={bits}"))
}

/// The places of the bits that differ, numbered as in a frame's `tdata`.
pub(crate) fn wrong_column_bits(written: &[u8], read: &[u8]) -> impl Iterator<Item = u64> {
    let wrong = written.iter().zip(read).map(|(a, b)| a ^ b).enumerate();
    wrong.filter(|&(_, bits)| bits != 0).flat_map(|(column, bits)| {
        let set = (0..TRACKS).filter(move |place| bits >> place & 1 == 1);
        set.map(move |place| (TRACKS * column + place) as u64)
    })
}

pub(crate) fn differing_bits(written: &[u8], read: &[u8]) -> u64 {
    written.iter().zip(read).map(|(a, b)| u64::from((a ^ b).count_ones())).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Judges `read` against the all-zero message, whose OT codeword is all zeros.
    fn judge_against_zero(read: [u8; 6]) -> (bool, u64) {
        let stream = Stream { columns: Vec::new(), messages: vec![BigUint::ZERO] };
        let verdict = Scheme::new("ot", 4).unwrap().judge(&stream, 0, &read);
        (verdict.frame_error, verdict.wrong_message_bits.len() as u64)
    }

    #[test]
    fn each_of_the_papers_rules_makes_a_frame_error() {
        let scheme = Scheme::new("ot", 4).unwrap();
        let codec = scheme.code().and_then(AnyCode::loco).unwrap();
        let frame = codec.encoder().encode_columns(0, &BigUint::ZERO);
        let [first, second] = [frame[0], frame[1]];
        assert_eq!(judge_against_zero([first, second, 0, 0, 0, 0]), (false, 0));
        assert_eq!(judge_against_zero([first, second, 0, 0, 0, 1]), (true, 1), "another message");
        assert_eq!(judge_against_zero([first, second, 0, 2, 0, 0]), (true, 0), "an isolated bit");
        assert_eq!(judge_against_zero([2, 0, 0, 0, 0, 0]), (true, 0), "no bridge");

        // N(4) = 1700, so s = 10, and the low bits of index 1024 are those of the message.
        let unused = codec.modes()[0].codeword(&BigUint::from(1024u32));
        let read = [&[first, second][..], &unused].concat().try_into().unwrap();
        assert_eq!(judge_against_zero(read), (true, 0), "an index out of range");
    }
}
