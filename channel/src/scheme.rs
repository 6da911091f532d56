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
    code: Option<Arc<dyn AnyCode>>,
}

/// Consecutive frames, and the message in each. Plain data is its own message.
pub(crate) struct Stream {
    pub columns: Vec<u8>,
    messages: Vec<BigUint>,
}

/// What a frame's reader is left with.
#[derive(Debug, Clone, PartialEq, Eq)]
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
        Self { length: 1, code: None }
    }

    /// One built-in code, or a constraint on whole columns.
    pub fn of(spec: &Spec) -> Result<Self, BadRequest> {
        if is_plain(spec) {
            if !(1..=MAX_LENGTH).contains(&spec.length) {
                refuse!(
                    "m = {} is out of range; choose a length from 1 to {MAX_LENGTH}",
                    spec.length
                );
            }
            return Ok(Self { length: spec.length, code: None });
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
        Ok(Self { length, code: (!spec.is_some_and(is_plain)).then_some(code) })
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

    pub fn frame_columns(&self) -> usize {
        self.code().map_or(self.length, |code| code.widths(0).frame_symbols)
    }

    pub fn frame_bits(&self) -> usize {
        TRACKS * self.frame_columns()
    }

    pub fn message_bits(&self) -> usize {
        self.code().map_or(TRACKS * self.length, |code| code.message_bits())
    }

    /// What a sector's bits take on the disk: whole frames, or whole columns of plain data.
    pub fn written_bits(&self, bits: usize) -> usize {
        match self.code {
            Some(_) => bits.div_ceil(self.message_bits()) * self.frame_bits(),
            None => bits.next_multiple_of(TRACKS),
        }
    }

    /// Message bits for each written bit.
    pub fn normalized_rate(&self) -> f64 {
        self.message_bits() as f64 / self.frame_bits() as f64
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
        let mut bytes = vec![0; self.message_bits().div_ceil(8)];
        let spare_bits = 8 * bytes.len() - self.message_bits();
        let messages = (0..frames).map(|_| {
            random.fill_bytes(&mut bytes);
            bytes[0] >>= spare_bits;
            let message = BigUint::from_bytes_be(&bytes);
            columns.extend(encoder.encode_columns(0, &message));
            message
        });
        Stream { messages: messages.collect(), columns }
    }

    /// Decodes `read` as frame number `frame` of `stream`.
    ///
    /// By the paper's rules a frame is in error if it breaks the constraint, if its index is out of
    /// range, or if its message or bridge bits are not the ones sent.
    pub(crate) fn judge(&self, stream: &Stream, frame: usize, read: &[u8]) -> Verdict {
        let (flagged, wrong_message_bits) = match self.code() {
            None => {
                let sent = &stream.columns[frame * self.length..];
                (false, Vec::from_iter(wrong_column_bits(sent, read)))
            }
            Some(code) => {
                let decoded = code.decode_frame(0, read);
                let wrong = decoded.message ^ &stream.messages[frame];
                (decoded.flags.any(), (0..wrong.bits()).filter(|&at| wrong.bit(at)).collect())
            }
        };
        Verdict { frame_error: flagged || !wrong_message_bits.is_empty(), wrong_message_bits }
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
