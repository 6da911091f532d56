//! All that files, text, packets, the testbench and the disk know of a code, whatever its kind.

use std::{fmt, sync::Arc};

use num_bigint::BigUint;

use crate::{
    BadRequest, Codec, Constraint, Levels, Spec, refuse,
    table::{StoredTable, TableCode},
};

/// Messages of a fixed width as frames of a fixed length. Most codes have a single mode, numbered 0.
pub trait AnyCode: fmt::Debug + Send + Sync {
    fn mode_count(&self) -> usize;

    /// `ot` and the like.
    fn name(&self, mode: usize) -> &'static str;

    fn widths(&self, mode: usize) -> Widths;

    /// What the stream obeys, in the symbols that are left of the columns without any uncoded track.
    fn constraint(&self, mode: usize) -> &Constraint;

    fn balance(&self, mode: usize) -> Option<Balance<'_>>;

    /// How many later frames the decoder must see for a message.
    fn look_ahead(&self) -> usize;

    /// How many earlier frames it must have seen.
    fn look_behind(&self) -> usize {
        0
    }

    /// The command-line words that choose it.
    fn flags(&self) -> Vec<String>;

    /// What `info --json` prints.
    fn info(&self) -> serde_json::Value;

    /// What decides the frames, as a coded file holds it. [`Mapping::code`] is the reverse.
    fn mapping(&self) -> Mapping;

    /// The code that has this mode alone.
    fn alone(&self, mode: usize) -> Result<Arc<dyn AnyCode>, BadRequest>;

    /// All that an encoder remembers, as reset leaves it.
    fn reset_state(&self) -> Vec<u8>;

    /// The next frame's columns, in time order. Bits past the message are ignored.
    fn encode_frame(&self, state: &mut Vec<u8>, mode: usize, message: &BigUint) -> Vec<u8>;

    /// Decodes the first frame in `columns`, which go on for the look-ahead. Missing columns count
    /// as 0, and the flags are about that frame alone.
    /// `before` has the frames of the look-behind, or as many as there were since reset.
    fn decode_after(&self, mode: usize, before: &[u8], columns: &[u8]) -> Decoded;

    /// The same with no frame before.
    fn decode_frame(&self, mode: usize, columns: &[u8]) -> Decoded {
        self.decode_after(mode, &[], columns)
    }

    /// The same as [`Self::encode_frame`] for mode 0, in machine words, if the code allows that.
    fn batch_encoder(&self) -> Option<Box<dyn BatchEncoder>>;

    fn batch_decoder(&self) -> Option<Box<dyn BatchDecoder>>;

    /// For what only LOCO codes have: a precision, sectors and programmable cores.
    fn loco(&self) -> Option<&Codec>;

    fn table(&self) -> Option<&TableCode> {
        None
    }
}

/// Encodes one stream from reset. Messages and frames lie end to end in bytes, lowest bit first.
pub trait BatchEncoder: Send {
    /// Replaces `coded` by the frames of `count` messages. Bits past the end of `data` are zero.
    fn encode(&mut self, data: &[u8], count: usize, coded: &mut Vec<u8>);
}

pub trait BatchDecoder: Send {
    /// Replaces `data` by the messages of `count` frames, and returns the flagged frames in order.
    /// The frames of the look-ahead follow in `coded`, and bits past its end are zero.
    fn decode(&mut self, coded: &[u8], count: usize, data: &mut Vec<u8>) -> Vec<(usize, Flags)>;

    /// Moves on past `count` frames, for a code that looks behind.
    fn pass(&mut self, _coded: &[u8], _count: usize) {}
}

/// A code as stored data names it.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[serde(untagged)]
pub enum Mapping {
    Loco(Spec),
    Table(StoredTable),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Widths {
    pub message_bits: usize,
    pub frame_symbols: usize,
    /// A symbol's, and those of any uncoded track below it.
    pub column_bits: usize,
    pub uncoded_tracks: usize,
}

/// What a stream's running sum obeys. A waveform that toggles starts at its first level.
#[derive(Debug, Clone, Copy)]
pub struct Balance<'a> {
    pub levels: &'a Levels,
    /// The sum stays within ± this.
    pub bound: usize,
    /// The sum after reset.
    pub start: i64,
    pub ends_frames_at_zero: bool,
}

/// What the decoder found wrong with a frame.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Flags {
    /// The codeword breaks the constraint, or with no bridge it starts or ends wrongly or is out
    /// of balance. The index reads as zero, unless the code reads through damage.
    pub forbidden_pattern: bool,
    /// The codeword is valid, but its index is 2^s or more. The low s bits are kept.
    pub index_out_of_range: bool,
    /// The bridge is no pattern in use. The bridge bits read as zero.
    pub unknown_bridge: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decoded {
    pub message: BigUint,
    pub flags: Flags,
}

/// Encodes one stream.
#[derive(Debug, Clone)]
pub struct Encoder<'a> {
    code: &'a dyn AnyCode,
    state: Vec<u8>,
}

/// Decodes one stream of a code that it is given with each frame.
#[derive(Debug, Clone, Default)]
pub struct Decoder {
    /// The frames of the look-behind, and those whose look-ahead has yet to come.
    before: Vec<u8>,
    waiting: Vec<u8>,
}

impl Mapping {
    /// The newest version that [`Self::format_version`] gives.
    pub const NEWEST_FORMAT_VERSION: u16 = 4;

    /// The first version of coded files and manifests that can hold it.
    pub fn format_version(&self) -> u16 {
        match self {
            Self::Loco(spec) => spec.format_version(),
            Self::Table(_) => 4,
        }
    }

    pub fn from_json(version: u16, json: &[u8]) -> serde_json::Result<Self> {
        match version {
            4 => serde_json::from_slice(json).map(Self::Table),
            _ => serde_json::from_slice(json).map(Self::Loco),
        }
    }

    pub fn code(&self) -> Result<Arc<dyn AnyCode>, BadRequest> {
        Ok(match self {
            Self::Loco(spec) => Arc::new(Codec::new(spec)?),
            Self::Table(table) => Arc::new(table.code()?),
        })
    }
}

impl Widths {
    pub fn frame_bits(self) -> usize {
        self.frame_symbols * self.column_bits
    }

    /// Cuts a frame into its columns, in time order. Bits past the frame are ignored.
    pub fn unpack(self, frame: &BigUint) -> Vec<u8> {
        let mut columns = frame.to_radix_le(1 << self.column_bits);
        columns.resize(self.frame_symbols, 0);
        columns
    }

    pub fn pack(self, columns: &[u8]) -> BigUint {
        BigUint::from_radix_le(columns, 1 << self.column_bits).expect("columns fit their width")
    }
}

impl dyn AnyCode + '_ {
    /// The widths of a mode that a user has asked for.
    pub fn checked(&self, mode: usize) -> Result<Widths, BadRequest> {
        if mode >= self.mode_count() {
            let known = (0..self.mode_count()).map(|n| format!("{n} for {}", self.name(n)));
            refuse!("there is no mode {mode}; choose {}", Vec::from_iter(known).join(" or "));
        }
        Ok(self.widths(mode))
    }

    /// By mode.
    pub fn all_widths(&self) -> impl Iterator<Item = Widths> {
        (0..self.mode_count()).map(|mode| self.widths(mode))
    }

    /// The largest value of `measure` over the modes.
    pub fn widest(&self, measure: impl Fn(Widths) -> usize) -> usize {
        self.all_widths().map(measure).max().unwrap_or(0)
    }

    /// Zero for a single mode.
    pub fn mode_bits(&self) -> usize {
        crate::bits_for(self.mode_count())
    }

    /// How many whole transfers of so many frames hold the look-ahead.
    pub fn transfers_ahead(&self, lanes: usize) -> usize {
        self.look_ahead().div_ceil(lanes)
    }

    /// The longest message of any mode.
    pub fn message_bits(&self) -> usize {
        self.widest(|widths| widths.message_bits)
    }

    /// The longest frame of any mode.
    pub fn frame_bits(&self) -> usize {
        self.widest(Widths::frame_bits)
    }
}

impl<'a> Encoder<'a> {
    pub fn new(code: &'a dyn AnyCode) -> Self {
        Self { code, state: code.reset_state() }
    }

    /// Encodes the next message. Bits past the message are ignored.
    pub fn encode(&mut self, mode: usize, message: &BigUint) -> BigUint {
        self.code.widths(mode).pack(&self.encode_columns(mode, message))
    }

    /// Encodes the next message, and returns the frame's columns in time order.
    pub fn encode_columns(&mut self, mode: usize, message: &BigUint) -> Vec<u8> {
        self.code.encode_frame(&mut self.state, mode, message)
    }

    /// The frames that end a packet, so that its last message can be decoded. Their messages are 0.
    pub fn finish(&mut self) -> Vec<BigUint> {
        (0..self.code.look_ahead()).map(|_| self.encode(0, &BigUint::ZERO)).collect()
    }
}

impl Decoder {
    /// Takes the next frame, and returns the message that it completes. Bits past it are ignored.
    pub fn decode(&mut self, code: &dyn AnyCode, mode: usize, frame: &BigUint) -> Option<Decoded> {
        let widths = code.widths(mode);
        self.waiting.extend(widths.unpack(frame));
        (self.waiting.len() > code.look_ahead() * widths.frame_symbols)
            .then(|| self.next(code, mode))
    }

    /// Ends a packet, and returns the flags of the frames that [`Encoder::finish`] added.
    pub fn finish(&mut self, code: &dyn AnyCode) -> Vec<Flags> {
        std::iter::from_fn(|| (!self.waiting.is_empty()).then(|| self.next(code, 0).flags))
            .collect()
    }

    fn next(&mut self, code: &dyn AnyCode, mode: usize) -> Decoded {
        let decoded = code.decode_after(mode, &self.before, &self.waiting);
        let length = code.widths(mode).frame_symbols;
        self.before.extend(self.waiting.drain(..length));
        self.before.drain(..self.before.len().saturating_sub(code.look_behind() * length));
        decoded
    }
}

impl Flags {
    /// The value of the decoder's `m_axis_tuser`.
    pub fn bits(self) -> u8 {
        u8::from(self.forbidden_pattern)
            | u8::from(self.index_out_of_range) << 1
            | u8::from(self.unknown_bridge) << 2
    }

    pub fn any(self) -> bool {
        self.bits() != 0
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = [
            (self.forbidden_pattern, "forbidden pattern in the codeword"),
            (self.index_out_of_range, "index out of range"),
            (self.unknown_bridge, "unknown bridge"),
        ];
        let raised: Vec<_> = named.iter().filter(|(set, _)| *set).map(|(_, name)| *name).collect();
        f.write_str(&raised.join(", "))
    }
}
