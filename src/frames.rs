//! One message or frame at a time.

use std::fmt;

use locogen_model::BigUint;

use crate::{Code, Error};

/// Turns the messages of one stream into frames, bit for bit as a core's encoder does.
///
/// Each bridge fits the frame before it, so frames with a bridge must be stored in the order they were made.
///
/// ```
/// let code = locogen::Code::built_in("op,ot", 81)?;
/// let (mut encoder, mut decoder) = (code.encoder(), code.decoder());
/// for mode in [0, 1] {
///     encoder.set_mode(mode)?;
///     decoder.set_mode(mode)?;
///     let frame = encoder.encode(b"twenty bytes of data")?;
///     assert!(decoder.decode(&frame)?.message.starts_with(b"twenty bytes of data"));
/// }
/// # Ok::<(), locogen::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Encoder {
    code: Code,
    mode: usize,
    state: Vec<u8>,
}

/// Turns frames back into messages, bit for bit as a core's decoder does. Each frame of a LOCO
/// code decodes on its own. A table may need [`Decoder::push`].
#[derive(Debug, Clone)]
pub struct Decoder {
    code: Code,
    mode: usize,
    stream: locogen_model::Decoder,
}

/// What a frame decodes to.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The message. It is not to be trusted if a flag is raised.
    pub message: Vec<u8>,
    /// What is wrong with the frame.
    pub flags: Flags,
}

/// What the decoder found wrong with a frame. Damage that gives another valid frame raises none.
///
/// ```
/// // No codeword of `ot` has a column 010 after a column 000.
/// let decoder = locogen::Code::built_in("ot", 4)?.decoder();
/// assert!(decoder.decode(&0o002000u32.to_le_bytes())?.flags.forbidden_pattern());
/// # Ok::<(), locogen::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Flags(locogen_model::Flags);

impl Encoder {
    pub(crate) fn new(code: &Code) -> Self {
        Self { code: code.clone(), mode: 0, state: code.any.reset_state() }
    }

    /// Chooses the mode of the frames that follow, as `s_axis_tid` does.
    ///
    /// # Errors
    /// If the code has no such mode.
    pub fn set_mode(&mut self, mode: usize) -> Result<(), Error> {
        self.mode = checked_mode(&self.code, mode)?;
        Ok(())
    }

    /// Encodes the next message. Both words are little-endian. Missing bytes of the message count
    /// as zero, and the frame has [`Code::frame_bits`], padded with zeros to whole bytes.
    ///
    /// # Errors
    /// If a bit past the mode's message is set. The encoder is then as it was.
    pub fn encode(&mut self, message: &[u8]) -> Result<Vec<u8>, Error> {
        let widths = self.code.any.widths(self.mode);
        let message = to_word("message", message, widths.message_bits)?;
        let columns = self.code.any.encode_frame(&mut self.state, self.mode, &message);
        Ok(to_bytes(&widths.pack(&columns), self.code.frame_bits()))
    }

    /// The [`Code::look_ahead`] frames that end a packet, so that its last message can be decoded.
    pub fn finish(&mut self) -> Vec<Vec<u8>> {
        (0..self.code.look_ahead()).map(|_| self.encode(&[]).expect("0 is a message")).collect()
    }
}

impl Decoder {
    pub(crate) fn new(code: &Code) -> Self {
        Self { code: code.clone(), mode: 0, stream: Default::default() }
    }

    /// Chooses the mode of the frames that follow, as `s_axis_tid` does.
    ///
    /// # Errors
    /// If the code has no such mode.
    pub fn set_mode(&mut self, mode: usize) -> Result<(), Error> {
        self.mode = checked_mode(&self.code, mode)?;
        Ok(())
    }

    /// Decodes a frame. Both words are little-endian. Missing bytes of the frame count as zero,
    /// and the message has [`Code::message_bits`], padded with zeros to whole bytes.
    ///
    /// # Errors
    /// If a bit past the mode's frame is set, or the code needs other frames for a message. A damaged frame is no error: it raises [`Flags`].
    pub fn decode(&self, frame: &[u8]) -> Result<Decoded, Error> {
        if self.code.look_ahead() + self.code.any.look_behind() > 0 {
            return Err(Error::request(
                "this table's messages depend on the frames around them; give each frame in turn to `push`",
            ));
        }
        Ok(self.clone().push(frame)?.expect("it needs no later frame"))
    }

    /// Takes the next frame of a stream, and returns the message that it completes: that of the
    /// frame [`Code::look_ahead`] before it.
    ///
    /// # Errors
    /// If a bit past the mode's frame is set.
    pub fn push(&mut self, frame: &[u8]) -> Result<Option<Decoded>, Error> {
        let frame = to_word("frame", frame, self.code.any.widths(self.mode).frame_bits())?;
        Ok(self.stream.decode(&*self.code.any, self.mode, &frame).map(|decoded| Decoded {
            message: to_bytes(&decoded.message, self.code.message_bits()),
            flags: Flags(decoded.flags),
        }))
    }

    /// Ends a packet, after the frames of [`Encoder::finish`]. It returns their flags.
    pub fn finish(&mut self) -> Vec<Flags> {
        self.stream.finish(&*self.code.any).into_iter().map(Flags).collect()
    }
}

impl Flags {
    /// Whether any flag is raised.
    pub fn any(self) -> bool {
        self.0.any()
    }

    /// The codeword breaks the constraint. With no bridge, this also means that it starts or ends as
    /// no frame does, or is out of balance. For a table it means that no encoder sends the frame.
    pub fn forbidden_pattern(self) -> bool {
        self.0.forbidden_pattern
    }

    /// The codeword is valid, but its index lies past the last message's.
    pub fn index_out_of_range(self) -> bool {
        self.0.index_out_of_range
    }

    /// The bridge is no pattern in use.
    pub fn unknown_bridge(self) -> bool {
        self.0.unknown_bridge
    }

    /// The value of the decoder's `m_axis_tuser`: the three flags above, from bit 0 up.
    pub fn bits(self) -> u8 {
        self.0.bits()
    }
}

/// Names the raised flags.
impl fmt::Display for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn checked_mode(code: &Code, mode: usize) -> Result<usize, Error> {
    code.any.checked(mode).map(|_| mode).map_err(Error::request)
}

/// A core ignores padding, but in a program a set bit there is data about to be lost.
fn to_word(what: &str, bytes: &[u8], bits: usize) -> Result<BigUint, Error> {
    let word = BigUint::from_bytes_le(bytes);
    if word.bits() <= bits as u64 {
        return Ok(word);
    }
    Err(Error::request(format_args!(
        "the {what} has {} bits, but this code's have {bits}; check the code, the mode and the \
         byte order, or clear the higher bits",
        word.bits()
    )))
}

fn to_bytes(word: &BigUint, bits: usize) -> Vec<u8> {
    let mut bytes = word.to_bytes_le();
    bytes.resize(bits.div_ceil(8), 0);
    bytes
}
