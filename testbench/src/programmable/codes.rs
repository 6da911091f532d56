//! Codes that fit a core, and the frames that test one.

use std::rc::Rc;

use locogen_hdl::programmable::Request;
use locogen_model::{
    BigUint, BuiltIn, Code, Codec, Constraint, Source, Spec, Symbol, bit_field, programmable::Image,
};

use crate::Random;

/// Random requests fail often, above all for a core with few states.
const TRIES: usize = 1000;

pub(super) struct Loadable {
    pub codec: Codec,
    pub image: Image,
    /// Its sectors, if the core has them.
    pub format: Option<locogen_sector::Format>,
}

impl Loadable {
    fn new(request: &Request, spec: Spec) -> Option<Rc<Self>> {
        let codec = Codec::new(&spec).ok()?;
        let image = request.image(&codec).ok()?;
        let format = request.sectors().and_then(|plan| plan.format_of(&codec).ok());
        Some(Rc::new(Self { codec, image, format }))
    }

    /// Each built-in code that fits, at `length` or else at the shortest that the core takes.
    pub fn built_in(request: &Request, length: usize) -> Vec<Rc<Self>> {
        let at = |kind, length| {
            let spec = Spec::new(Source::BuiltIn(vec![kind]), length).without_bridge();
            Self::new(request, spec.with_precision(request.limits.precision))
        };
        let kinds = [
            BuiltIn::Ot,
            BuiltIn::Op,
            BuiltIn::OtAll,
            BuiltIn::Os,
            BuiltIn::None,
            BuiltIn::Checker,
        ];
        let fitting = |kind| at(kind, length).or_else(|| at(kind, request.shortest().max(2)));
        kinds.into_iter().filter_map(fitting).collect()
    }

    /// A code with a high rate, of whose sectors a reader holds many. It forbids one run of zeros.
    pub fn dense(request: &Request) -> Option<Rc<Self>> {
        let limits = request.limits;
        (1..=4).rev().find_map(|run| {
            let mut constraint = Constraint::over_digits(limits.alphabet).ok()?;
            constraint.forbid(&"0".repeat(run)).ok()?;
            let spec = Spec::new(Source::Custom(constraint), limits.length).without_bridge();
            Self::new(request, spec.with_precision(limits.precision))
        })
    }

    /// A short code with the lowest rate that sectors allow, which fills a reader's buffer soonest.
    pub fn sparse(request: &Request) -> Option<Rc<Self>> {
        let limits = request.limits;
        (2..limits.alphabet).find_map(|used| {
            let mut constraint = Constraint::over_digits(limits.alphabet).ok()?;
            for unused in used..limits.alphabet {
                constraint.forbid(&format!("{unused:x}")).ok()?;
            }
            let spec = Spec::new(Source::Custom(constraint), request.shortest().max(2));
            Self::new(request, spec.without_bridge().with_precision(limits.precision))
        })
    }

    /// A random constraint of at most `longest` symbols, which often reaches the core's limits.
    pub fn random(request: &Request, longest: usize, random: &mut Random) -> Option<Rc<Self>> {
        let limits = request.limits;
        (0..TRIES).find_map(|_| {
            let mut up_to = |least: usize, most: usize| match random.below(2) {
                0 => most.max(least),
                _ => least + random.below(most.saturating_sub(least) + 1),
            };
            let alphabet = up_to(2, limits.alphabet);
            let length = up_to(request.shortest().max(2), longest.min(limits.length));
            let precision = up_to(1, limits.precision);
            let mut constraint = Constraint::over_digits(alphabet).ok()?;
            for _ in 0..=random.below(3) {
                let symbols = (0..=random.below(4)).map(|_| random.below(alphabet) as Symbol);
                constraint.forbid(&constraint.spell(&symbols.collect::<Vec<_>>())).ok()?;
            }
            let spec = Spec::new(Source::Custom(constraint), length).with_precision(precision);
            let spec = match random.below(3) {
                0 => spec.with_balance(1 + random.below(alphabet + 2)),
                _ => spec.without_bridge(),
            };
            Self::new(request, spec)
        })
    }

    /// Its sectors, in a core that has them.
    pub fn sectors(&self) -> &locogen_sector::Format {
        self.format.as_ref().expect("the core has sectors")
    }

    pub fn code(&self) -> &Code {
        &self.codec.modes()[0]
    }

    /// Random, or an extreme, or at or just below the point where some symbol changes.
    pub fn message(&self, random: &mut Random) -> BigUint {
        let bits = self.code().message_bits();
        let index = match random.below(8) {
            0 => ((BigUint::from(1u8) << bits) - 1u8) * random.below(2),
            1..4 => {
                let prefix = self.walk(1 + random.below(self.code().length()), false, random);
                let first = self.code().index(&prefix).expect("the walk is valid");
                first + ((BigUint::from(1u8) << bits) - random.below(2))
            }
            _ => random.bits(bits),
        };
        bit_field(&index, 0, bits)
    }

    /// A frame as a decoder may get it: sound, valid but never sent, hit once, or noise. Its
    /// symbols are below `values`.
    pub fn received(&self, values: usize, random: &mut Random) -> Vec<Symbol> {
        let (length, kind) = (self.code().length(), random.below(8));
        let mut word = match kind {
            0 | 1 => self.walk(length, kind == 0, random),
            2 => (0..length).map(|_| random.below(values) as Symbol).collect(),
            _ => self.code().codeword(&self.message(random)),
        };
        if kind == 3 || kind == 4 {
            word[random.below(length)] = random.below(values) as Symbol;
        }
        word
    }

    /// Valid symbols. With `climbs` they start as high as they can, where indices run out.
    fn walk(&self, length: usize, climbs: bool, random: &mut Random) -> Vec<Symbol> {
        let (trellis, highest) =
            (self.code().trellis(), usize::from(climbs) * random.below(length + 1));
        let step = |state: &mut usize, position| {
            let choices: Vec<_> = trellis.choices(position, *state).collect();
            let from = if position < highest { choices.len() - 1 } else { 0 };
            let &(symbol, next) = random.pick(&choices[from..]);
            *state = next;
            Some(symbol)
        };
        (0..length).scan(trellis.start(), step).collect()
    }
}
