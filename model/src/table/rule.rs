//! What a table's stream must obey.

use std::sync::Arc;

use crate::{
    Automaton, BadRequest, Constraint, Levels, Source, Spec, constraint::Sums, edges::Edges, refuse,
};

/// Each running sum is a state of the search.
const MAX_BALANCE: usize = 1000;

/// A constraint with any balance. The running sum starts wherever the table needs it to, and does
/// not come back to 0 with each frame.
#[derive(Debug, Clone)]
pub struct Rule {
    /// Its length, precision and bridge mean nothing.
    spec: Spec,
    constraint: Constraint,
    automaton: Arc<Automaton>,
    levels: Option<Levels>,
}

impl Rule {
    pub fn new(spec: &Spec) -> Result<Self, BadRequest> {
        if spec.source.built_in_codes().len() > 1 {
            refuse!("a table has one mode; give one code, and derive a table for each");
        }
        if spec.balance().is_some_and(|bound| bound > MAX_BALANCE) {
            refuse!("a table's balance is at most {MAX_BALANCE}; give a lower one");
        }
        let spec =
            Spec { length: 0, precision: None, rll: spec.rll, ..spec.plain().without_bridge() };
        let constraint = spec.source.constraint()?;
        let (automaton, levels) =
            (Automaton::new(&constraint)?.into(), spec.levels_of(&constraint)?);
        Ok(Self { spec, constraint, automaton, levels })
    }

    pub(crate) fn spec(&self) -> &Spec {
        &self.spec
    }

    pub fn source(&self) -> &Source {
        &self.spec.source
    }

    pub fn constraint(&self) -> &Constraint {
        &self.constraint
    }

    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    pub fn balance(&self) -> Option<usize> {
        self.spec.balance()
    }

    pub fn levels(&self) -> Option<&Levels> {
        self.levels.as_ref()
    }

    pub fn uncoded_tracks(&self) -> usize {
        self.source().built_in_codes().first().map_or(0, |code| code.uncoded_tracks())
    }

    /// Its command-line flags, each without its dashes and with its value.
    pub fn settings(&self) -> Vec<(&'static str, String)> {
        self.spec.constraint_settings().into_iter().chain(self.spec.balance_settings()).collect()
    }

    fn sums(&self) -> Sums {
        let bounded = |(bound, levels)| Sums::new(levels, bound, 2 * bound + 2);
        self.balance().zip(self.levels()).map_or(Sums::UNBOUNDED, bounded)
    }

    /// Bits a symbol.
    pub fn capacity(&self) -> f64 {
        self.automaton.capacity_within(&self.sums())
    }

    /// How many states [`Self::diagram`] has.
    pub fn states(&self) -> usize {
        self.automaton.recurring_states() * self.sums().count()
    }

    /// For each state of an endless stream, with its running sum, the next state by symbol.
    pub fn diagram(&self) -> Edges {
        self.automaton.with_sums(&self.sums()).collect()
    }
}
