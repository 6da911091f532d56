//! A table's figures, as `locogen info --json` prints them and as manifests hold them.

use serde::Serialize;

use super::{Lookup, TableCode};
use crate::{AnyCode, Symbol, analysis::stable, bits, packer, support::Xorshift, unpacker};

/// The wrong bits that the mean is taken over.
const FLIPS: usize = 32_768;

#[derive(Debug, Clone, Serialize)]
pub struct TableInfo {
    /// The constraint's name.
    pub code: String,
    /// `5:6` and the like.
    pub steps: Vec<String>,
    /// The most at one step.
    pub states: usize,
    pub states_by_step: Vec<usize>,
    /// In frames.
    pub look_ahead: usize,
    pub look_behind: usize,
    pub length: usize,
    pub alphabet: usize,
    pub uncoded_bits: usize,
    pub message_bits: usize,
    pub frame_symbols: usize,
    pub frame_bits: usize,
    pub capacity: f64,
    pub rate: f64,
    pub normalized_capacity: f64,
    pub normalized_rate: f64,
    pub max_run: Option<usize>,
    /// The most message bits that one wrong symbol can spoil.
    pub max_wrong_bits: usize,
    /// After one wrong bit.
    pub mean_wrong_bits: f64,
    pub symbols: String,
    pub patterns: Vec<String>,
    pub balance: Option<usize>,
    /// The running sum after reset.
    pub start_sum: Option<i64>,
    pub levels: Option<Vec<i32>>,
    pub symbol_shares: Vec<f64>,
}

impl TableCode {
    pub fn figures(&self) -> TableInfo {
        let (rule, steps, widths) = (self.rule(), &self.rows().graph.steps, self.widths(0));
        let (constraint, tracks) = (rule.constraint(), widths.uncoded_tracks);
        let normalized = |bits: f64| {
            stable((bits + tracks as f64) / ((constraint.alphabet() as f64).log2() + tracks as f64))
        };
        let uncoded_bits = tracks * widths.frame_symbols;
        let rate = (widths.message_bits - uncoded_bits) as f64 / widths.frame_symbols as f64;
        let (capacity, states_by_step) =
            (rule.capacity(), Vec::from_iter(steps.iter().map(|it| it.states.len())));
        let (mean_wrong_bits, symbol_shares) = self.sample();
        TableInfo {
            code: rule.source().name(),
            steps: steps.iter().map(|step| step.size.to_string()).collect(),
            states: states_by_step.iter().copied().max().unwrap_or(0),
            states_by_step,
            look_ahead: self.look_ahead(),
            look_behind: self.look_behind(),
            length: widths.frame_symbols,
            alphabet: constraint.alphabet(),
            uncoded_bits,
            message_bits: widths.message_bits,
            frame_symbols: widths.frame_symbols,
            frame_bits: widths.frame_bits(),
            capacity: stable(capacity),
            rate,
            normalized_capacity: normalized(capacity),
            normalized_rate: normalized(rate),
            max_run: self.max_run(),
            max_wrong_bits: self.max_wrong_bits() + tracks,
            mean_wrong_bits,
            symbols: constraint.names(),
            patterns: constraint.spelled_patterns(),
            balance: rule.balance(),
            start_sum: self.start_sum,
            levels: rule.levels().map(|levels| levels.values().to_vec()),
            symbol_shares,
        }
    }

    /// The most equal symbols in a row, or `None` if runs can be endless.
    fn max_run(&self) -> Option<usize> {
        let graph = &self.rows().graph;
        let longest = |symbol: Symbol| {
            // The longest run that has ended at each state. One that is endless still grows after
            // a round for each state.
            let mut runs =
                Vec::from_iter(graph.steps.iter().map(|step| vec![0; step.states.len()]));
            let mut longest = 0;
            for _ in 0..runs.iter().map(Vec::len).sum::<usize>() + 2 {
                let before = runs.clone();
                for (number, step) in graph.steps.iter().enumerate() {
                    for (from, edge) in step.edges() {
                        let run = graph.symbols(number, edge.word).fold(
                            runs[number][from],
                            |run, sent| {
                                let run = if sent == symbol { run + 1 } else { 0 };
                                longest = longest.max(run);
                                run
                            },
                        );
                        let next = &mut runs[graph.step_at(number, 1)][usize::from(edge.to)];
                        *next = run.max(*next);
                    }
                }
                if runs == before {
                    return Some(longest);
                }
            }
            None
        };
        let mut symbols = 0..self.rule().constraint().alphabet() as Symbol;
        symbols.try_fold(0, |most, symbol| Some(longest(symbol)?.max(most)))
    }

    /// The message bits that depend on a word, for the word on which the most do.
    fn max_wrong_bits(&self) -> usize {
        let (graph, reader) = (self.read_graph(), self.reader());
        let steps = graph.steps.len() as isize;
        let spoiled = |step: isize| {
            let of = |(lookup, window): (&Lookup, &super::Window)| {
                let (mut places, last) = (lookup.places(), lookup.place + window.ahead as isize);
                // A relative word ends with the sign of the next one.
                let next = places
                    .iter()
                    .map(|place| last.min(place + 1))
                    .filter(|_| graph.polarity.is_some());
                places.extend(Vec::from_iter(next));
                places.sort_unstable();
                places.dedup();
                let hit = places.iter().filter(|place| place.rem_euclid(steps) == step);
                hit.count() * lookup.functions.len()
            };
            reader.messages.iter().zip(&self.windows).map(of).sum()
        };
        (0..steps).map(spoiled).max().unwrap_or(0)
    }

    /// The mean wrong message bits after one wrong bit, and each symbol's share, in a fixed stream
    /// of random messages.
    fn sample(&self) -> (f64, Vec<f64>) {
        let (widths, behind) = (self.widths(0), self.look_behind());
        // The flips lie so far apart that no window holds two.
        let apart = 1 + behind + self.look_ahead();
        let (count, mut random) = (FLIPS * apart, Xorshift::new());
        let data =
            Vec::from_iter((0..count * widths.message_bits / 8).map(|_| random.below(256) as u8));
        let (mut coded, mut decoded) = (Vec::new(), Vec::new());
        packer(self).encode(&data, count + self.look_ahead(), &mut coded);

        let mut shares = vec![0.0; self.rule().constraint().alphabet()];
        let columns = bits::columns(&coded, widths.column_bits, count * widths.frame_symbols);
        columns
            .iter()
            .for_each(|column| shares[usize::from(column >> widths.uncoded_tracks)] += 1.0);
        shares
            .iter_mut()
            .for_each(|share| *share = (1e3 * *share / columns.len() as f64).round() / 1e3);

        for flip in 0..FLIPS {
            let frame = flip * apart + self.look_ahead();
            bits::flip(&mut coded, frame * widths.frame_bits() + flip % widths.frame_bits(), 1);
        }
        unpacker(self).decode(&coded, count, &mut decoded);
        let wrong: u32 =
            data.iter().zip(decoded).map(|(sent, got)| (sent ^ got).count_ones()).sum();
        (f64::from(wrong) / FLIPS as f64, shares)
    }
}
