//! The golden model: messages to frames and back, bit for bit as on the cores' ports.

use std::{ops::Range, sync::Arc};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::{
    AnyCode, BadRequest, Balance, BatchDecoder, BatchEncoder, Bridge, BuiltIn, Classifier, Code,
    Constraint, Decoded, Encoder, FastDecoder, FastEncoder, Flags, Mapping, Source, Spec, Unrolled,
    Widths, bit_field, joint::switching, refuse, trellis::rounding,
};

/// One code for each mode. Most codecs have a single mode, numbered 0.
#[derive(Debug, Clone)]
pub struct Codec {
    spec: Spec,
    modes: Vec<Code>,
    /// By mode, or none with no bridge.
    tail_classifiers: Vec<Classifier>,
}

impl Codec {
    pub fn new(spec: &Spec) -> Result<Self, BadRequest> {
        let spec = spec.plain();
        let modes: Vec<Code> = match &spec.source {
            Source::Custom(constraint)
                if constraint.patterns().is_empty() && spec.balance().is_none() =>
            {
                refuse!("no pattern is forbidden; give at least one, as in --forbid 010,101")
            }
            Source::Custom(_) => vec![Code::alone(&spec)?],
            Source::BuiltIn(codes) | Source::Extended(codes, _) => {
                if let Some(at) = (1..codes.len()).find(|&at| codes[..at].contains(&codes[at])) {
                    refuse!("code {} is listed twice; give each mode its own code", codes[at]);
                }
                let mode = |&code: &BuiltIn| Code::new(spec.source.only(code), &spec);
                codes.iter().map(mode).collect::<Result<_, _>>()?
            }
        };
        if modes.is_empty() {
            refuse!("no code is listed; choose {}", BuiltIn::NAMES);
        }
        if let Some(precision) = spec.precision {
            check_precision(&modes, precision)?;
        }
        let tail_classifiers = match (modes[0].joint().bridge(), &modes[..]) {
            (None, _) => Vec::new(),
            (Some(bridge), [code]) => vec![over_columns(code, bridge.tail_classifier())],
            (Some(_), _) => switching::tail_classifiers(&modes, spec.source.further())?,
        };
        Ok(Self { spec, modes, tail_classifiers })
    }

    /// The least precision that loses no message bit in any mode: what `auto` stands for.
    pub fn lossless_precision(&self) -> usize {
        lossless_precision(&self.modes)
    }

    /// The same codec at a length up to its own. With a bridge the length must be valid; that is
    /// far quicker than [`Codec::new`], and the tables of counts keep their entries past it.
    pub fn shortened(&self, length: usize) -> Result<Self, BadRequest> {
        let spec = Spec { length, ..self.spec.clone() };
        match self.modes.iter().map(|code| code.shortened(length)).collect() {
            Some(modes) => {
                Ok(Self { spec, modes, tail_classifiers: self.tail_classifiers.clone() })
            }
            None => Self::new(&spec),
        }
    }

    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    pub fn modes(&self) -> &[Code] {
        &self.modes
    }

    /// The code of a mode that a user has asked for.
    pub fn mode(&self, mode: usize) -> Result<&Code, BadRequest> {
        <dyn AnyCode>::checked(self, mode).map(|_| &self.modes[mode])
    }

    /// The codec that has this mode alone.
    pub fn only_mode(&self, mode: usize) -> Result<Self, BadRequest> {
        match (self.mode(mode)?, self.modes.len()) {
            (code, 2..) => Self::new(&Spec { source: code.source.clone(), ..self.spec.clone() }),
            _ => Ok(self.clone()),
        }
    }

    /// The longest message of any mode.
    pub fn message_bits(&self) -> usize {
        self.widest(Code::message_bits)
    }

    /// The longest frame of any mode.
    pub fn frame_bits(&self) -> usize {
        self.widest(Code::frame_bits)
    }

    /// The largest value of `measure` over the modes.
    pub fn widest(&self, measure: impl Fn(&Code) -> usize) -> usize {
        self.modes.iter().map(measure).max().expect("a codec has a mode")
    }

    /// How many of a frame's last columns the next frame depends on, in any mode.
    pub fn tail_columns(&self) -> usize {
        self.widest(|code| code.joint().tail_columns())
    }

    /// With a bridge: gives its tail class from the last columns of a frame of any mode.
    pub fn tail_classifier(&self, mode: usize) -> &Classifier {
        &self.tail_classifiers[mode]
    }

    /// With a bridge: gives its head class from the first columns of a codeword.
    pub fn head_classifier(&self, mode: usize) -> Classifier {
        let code = &self.modes[mode];
        over_columns(code, code.joint().bridge().expect("it has a bridge").head_classifier())
    }

    /// The columns that count as last sent after reset: the end of the first codeword.
    pub fn reset_tail(&self) -> Vec<u8> {
        let code = &self.modes[0];
        let first = code.codeword(&BigUint::ZERO);
        let tail = &first[code.length() - self.tail_columns()..];
        tail.iter().map(|symbol| symbol << code.uncoded_tracks()).collect()
    }

    /// An encoder in the state that reset leaves it in.
    pub fn encoder(&self) -> Encoder<'_> {
        Encoder::new(self)
    }

    /// Decodes one frame. Bits past the frame are ignored.
    pub fn decode(&self, mode: usize, frame: &BigUint) -> Decoded {
        self.decode_frame(mode, &self.modes[mode].unpack(frame))
    }
}

impl AnyCode for Codec {
    fn mode_count(&self) -> usize {
        self.modes.len()
    }

    fn name(&self, mode: usize) -> &'static str {
        self.modes[mode].full_name()
    }

    fn widths(&self, mode: usize) -> Widths {
        self.modes[mode].widths()
    }

    fn constraint(&self, mode: usize) -> &Constraint {
        self.modes[mode].constraint()
    }

    fn balance(&self, mode: usize) -> Option<Balance<'_>> {
        let (levels, bound) = self.modes[mode].levels().zip(self.modes[mode].balance())?;
        Some(Balance { levels, bound, start: 0, ends_frames_at_zero: true })
    }

    fn look_ahead(&self) -> usize {
        0
    }

    fn flags(&self) -> Vec<String> {
        self.spec.flags()
    }

    fn info(&self) -> serde_json::Value {
        serde_json::to_value(self.description()).expect("its keys are text")
    }

    fn mapping(&self) -> Mapping {
        Mapping::Loco(self.spec.mapping())
    }

    fn alone(&self, mode: usize) -> Result<Arc<dyn AnyCode>, BadRequest> {
        Ok(Arc::new(self.only_mode(mode)?))
    }

    fn reset_state(&self) -> Vec<u8> {
        self.reset_tail()
    }

    fn batch_encoder(&self) -> Option<Box<dyn BatchEncoder>> {
        Some(Box::new(FastEncoder::new(&self.modes[0])?))
    }

    fn batch_decoder(&self) -> Option<Box<dyn BatchDecoder>> {
        Some(Box::new(FastDecoder::new(&self.modes[0])?))
    }

    fn loco(&self) -> Option<&Codec> {
        Some(self)
    }

    fn decode_after(&self, mode: usize, _: &[u8], columns: &[u8]) -> Decoded {
        let code = &self.modes[mode];
        let (layout, symbols) = (code.layout(), code.symbols_of(columns));
        let (index, valid) = code.read(&symbols[layout.codeword]);
        let label_in = |bridge: &Bridge| bridge.labels().get(&symbols[layout.joint]).copied();
        let label = code.joint().bridge().map_or(Some(0), label_in);
        let flags = Flags {
            forbidden_pattern: !valid,
            index_out_of_range: valid && index.bits() > layout.index.len() as u64,
            unknown_bridge: label.is_none(),
        };
        let mut message = bit_field(&index, 0, layout.index.len()) << layout.index.start;
        message |= BigUint::from(label.unwrap_or(0)) << layout.label.start;
        for (column, place) in columns.iter().zip(layout.uncoded) {
            message.set_bit(place as u64, column & 1 == 1);
        }
        Decoded { message, flags }
    }

    fn encode_frame(&self, tail: &mut Vec<u8>, mode: usize, message: &BigUint) -> Vec<u8> {
        let code = &self.modes[mode];
        let layout = code.layout();
        let field = |bits: Range<usize>| bit_field(message, bits.start, bits.len());
        let codeword = code.codeword(&field(layout.index));
        let pattern = code.joint().bridge().map_or(&[][..], |bridge| {
            let tail_class = self.tail_classifiers[mode].class(tail);
            let menu = bridge.menu(tail_class, bridge.head_classifier().class(&codeword));
            &menu[field(layout.label).to_usize().expect("a label has few bits")]
        });

        let symbols = pattern.iter().chain(&codeword);
        let mut columns: Vec<u8> = symbols.map(|symbol| symbol << code.uncoded_tracks()).collect();
        for (column, place) in columns.iter_mut().zip(layout.uncoded) {
            *column |= u8::from(message.bit(place as u64));
        }
        let kept = columns.len() - tail.len();
        tail.copy_from_slice(&columns[kept..]);
        columns
    }
}

fn lossless_precision(modes: &[Code]) -> usize {
    let needs: Vec<_> =
        modes.iter().map(|code| (code.trellis(), code.exact_index_bits())).collect();
    rounding::least_precision(&needs, 1)
}

/// Refuses a precision that leaves some mode without an index bit.
fn check_precision(modes: &[Code], precision: usize) -> Result<(), BadRequest> {
    if precision > 0 && modes.iter().all(|code| code.index_bits() > 0) {
        return Ok(());
    }
    let needs: Vec<_> = modes.iter().map(|code| (code.trellis(), 1)).collect();
    refuse!(
        "precision {precision} is too small for this code: the weights round down to nothing; \
         precision {} works, and {} loses no message bit",
        rounding::least_precision(&needs, precision + 1),
        lossless_precision(modes)
    )
}

/// Makes a classifier of symbols read whole columns.
fn over_columns(code: &Code, classifier: &Classifier) -> Classifier {
    let step = |&(layer, node): &(usize, usize), column: u8| {
        let symbol = usize::from(column >> code.uncoded_tracks());
        Some((layer + 1, *classifier.layers()[layer][node].get(symbol)?))
    };
    let unrolled = Unrolled::new((0, 0), classifier.reach(), 1 << code.column_bits(), step);
    unrolled.classify(unrolled.ends.iter().map(|((_, class), _)| *class).collect())
}
