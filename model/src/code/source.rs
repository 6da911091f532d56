//! Where a code's constraint comes from.

use crate::{BadRequest, BuiltIn, Constraint, Levels, refuse};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Source {
    /// One code for each mode.
    BuiltIn(Vec<BuiltIn>),
    /// The same, and further patterns that every mode keeps out. [`Source::forbidding`] makes it.
    Extended(Vec<BuiltIn>, Constraint),
    Custom(Constraint),
}

impl Source {
    /// Reads a list such as `op,ot`.
    pub fn built_in(names: &str) -> Result<Self, BadRequest> {
        Ok(Self::BuiltIn(names.split(',').map(str::parse).collect::<Result<_, _>>()?))
    }

    /// The same with the patterns that `forbid` adds to a constraint over this source's symbols.
    ///
    /// Patterns that every built-in code keeps out already are dropped, and change no frame.
    pub fn forbidding<E: From<BadRequest>>(
        self,
        forbid: impl FnOnce(&mut Constraint) -> Result<(), E>,
    ) -> Result<Self, E> {
        let (codes, mut further) = match self {
            Self::Custom(mut constraint) => {
                return forbid(&mut constraint).map(|()| Self::Custom(constraint));
            }
            Self::Extended(codes, further) => (codes, further),
            Self::BuiltIn(codes) => {
                let further = Constraint::over_digits(shared_alphabet(&codes)?)?;
                (codes, further)
            }
        };
        forbid(&mut further)?;
        Ok(Self::extended(codes, further))
    }

    fn extended(codes: Vec<BuiltIn>, mut further: Constraint) -> Self {
        let own = Vec::from_iter(codes.iter().map(|code| code.constraint()));
        further.retain(|pattern| own.iter().any(|own| own.first_violation(pattern).is_none()));
        match further.patterns() {
            [] => Self::BuiltIn(codes),
            _ => Self::Extended(codes, further),
        }
    }

    /// The source of one of its built-in codes alone.
    pub(super) fn only(&self, code: BuiltIn) -> Self {
        match self.further() {
            Some(further) => Self::extended(vec![code], further.clone()),
            None => Self::BuiltIn(vec![code]),
        }
    }

    /// By mode; none for a constraint of the user's own.
    pub fn built_in_codes(&self) -> &[BuiltIn] {
        match self {
            Self::BuiltIn(codes) | Self::Extended(codes, _) => codes,
            Self::Custom(_) => &[],
        }
    }

    /// All that its first mode keeps out.
    pub(crate) fn constraint(&self) -> Result<Constraint, BadRequest> {
        match self {
            Self::BuiltIn(codes) => Ok(codes[0].constraint()),
            Self::Extended(codes, further) => codes[0].constraint().and(further),
            Self::Custom(constraint) => Ok(constraint.clone()),
        }
    }

    /// The patterns that were added to built-in codes.
    pub fn further(&self) -> Option<&Constraint> {
        match self {
            Self::Extended(_, further) => Some(further),
            _ => None,
        }
    }

    /// `ot`, `op,ot` or `custom`, whatever further patterns there are.
    pub fn name(&self) -> String {
        self.list(BuiltIn::name)
    }

    /// The same, but `ot+` or `op+,ot+` with further patterns.
    pub fn full_name(&self) -> String {
        self.list(if self.further().is_some() { BuiltIn::extended_name } else { BuiltIn::name })
    }

    fn list(&self, name: fn(BuiltIn) -> &'static str) -> String {
        match self {
            Self::Custom(_) => "custom".into(),
            _ => Vec::from_iter(self.built_in_codes().iter().copied().map(name)).join(","),
        }
    }

    /// `op_ot` and the like, for a core's name. Further patterns add their checksum.
    pub fn identifier(&self) -> String {
        let checksum = |further: &Constraint| {
            format!("_x{:08x}", crc32fast::hash(further.spelled_patterns().join(",").as_bytes()))
        };
        self.name().replace([',', '-'], "_") + &self.further().map(checksum).unwrap_or_default()
    }

    pub(super) fn usual_levels(&self) -> Option<Vec<i32>> {
        match self {
            Self::Custom(constraint) => Some(Levels::usual(constraint)),
            _ => None,
        }
    }
}

fn shared_alphabet(codes: &[BuiltIn]) -> Result<usize, BadRequest> {
    match codes {
        [first, others @ ..] if others.iter().all(|code| code.alphabet() == first.alphabet()) => {
            Ok(first.alphabet())
        }
        _ => refuse!(
            "st has the symbols 0 to 3 and the other codes 0 to 7, so one list of patterns cannot \
             serve both; put ot in the place of st, or give st a core of its own"
        ),
    }
}
