//! The step of a folded encoder that finds its symbol by [comparison], with a subtractor for each
//! threshold.

use std::collections::{BTreeMap, BTreeSet};

use locogen_model::{BigUint, bit_field};

use super::{Folded, Kinds};
use crate::{
    datapath::bounded::{
        Layers, comparison,
        shape::{Formula, State},
    },
    verilog::{Draft, Enable, Form, Rtl, Signal, Table, decimal, logic, part},
};

pub(super) struct Comparing {
    /// The subtractor of each kind's thresholds. Two that no position needs together can share one.
    keys: BTreeMap<(usize, Formula), usize>,
    /// By shape and key.
    meanings: Vec<BTreeMap<usize, Formula>>,
    count: usize,
    pub window_bits: usize,
}

impl Comparing {
    pub fn new(layers: &Layers, kinds: &Kinds) -> Self {
        // For each threshold: the shapes that need it, and the states and columns that have it.
        let mut uses = BTreeMap::<_, (BTreeSet<usize>, Vec<_>)>::new();
        for (number, shape) in layers.shapes.iter().enumerate() {
            for (state, (column, _)) in
                shape.states.iter().flat_map(|it| it.sent().map(move |sent| (it, sent)))
            {
                let (shapes, places) =
                    uses.entry((kinds.of_shape[number], state.threshold(column))).or_default();
                shapes.insert(number);
                places.push((state.code, column));
            }
        }
        let usual = layers.usual_shape();
        let mut uses = Vec::from_iter(uses);
        uses.sort_by_key(|((_, formula), (shapes, _))| {
            (!formula.is_zero(), !shapes.contains(&usual))
        });

        let (mut keys, mut meanings) =
            (BTreeMap::new(), vec![BTreeMap::new(); layers.shapes.len()]);
        let mut at_place = BTreeMap::new();
        for ((kind, formula), (shapes, places)) in uses {
            // The same wiring for several kinds takes no multiplexer.
            let wanted = places.iter().filter_map(|place| at_place.get(place).copied());
            let is_free = |key: &usize| shapes.iter().all(|&it| !meanings[it].contains_key(key));
            let key = wanted
                .filter(|_| !formula.is_zero())
                .chain(0..)
                .find(is_free)
                .expect("keys never end");
            shapes.iter().for_each(|&shape| _ = meanings[shape].insert(key, formula.clone()));
            places.into_iter().for_each(|place| _ = at_place.entry(place).or_insert(key));
            keys.insert((kind, formula), key);
        }
        let count = keys.values().max().map_or(0, |highest| highest + 1);
        let window_bits = (0..layers.length()).map(|at| layers.window_bits(at)).fold(1, usize::max);
        Self { keys, meanings, count, window_bits }
    }

    pub fn thresholds_bits(&self) -> usize {
        self.count * (self.window_bits + 1)
    }

    /// Those of a position, negated, from key 0 up.
    pub fn thresholds(&self, layers: &Layers, position: usize) -> impl Iterator<Item = String> {
        let (meanings, bits) = (&self.meanings[layers.shape_of[position]], self.window_bits + 1);
        let value =
            move |key| meanings.get(&key).map_or(BigUint::ZERO, |it| layers.value(position, it));
        (0..self.count).map(move |key| format!("-{bits}'d{}", bit_field(&value(key), 0, bits)))
    }

    pub fn write(&self, rtl: &Rtl, folded: &Folded) {
        let (layers, all) = (&folded.layers, 0..folded.layers.length());
        let usual = layers.usual_shape();
        let meaning =
            |(key, formula)| format!("\n  key {key}: {}", layers.shapes[usual].spell(formula));
        let purpose = format!(
            "One step of a folded encoder: it chooses a symbol, and subtracts its threshold. {}\n\n{}\n\n\
             Away from the codeword's ends, the thresholds are:{}",
            comparison::METHOD,
            layers.legend(),
            String::from_iter(self.meanings[usual].iter().map(meaning)),
        );
        let mut module = Draft::new(rtl, "enc_step", purpose);
        let (bits, keys, state_bits) =
            (self.window_bits, self.count, folded.state_bits(all.clone()));
        let rest_bits = folded.widest(all.clone(), |position| layers.scale.rest_bits(position));
        module.input("window", bits, "").input(
            "negated",
            self.thresholds_bits(),
            "the thresholds, by key",
        );
        let kind = module.receive("kind", folded.kinds.bits(), 0, "which states the position has");
        let state = module.receive("state", state_bits, 0, "");
        module.output("rest", rest_bits, "");
        let states = folded.kinds.states(layers, all);
        let names = layers.names("", states.iter().map(|(_, state)| state.code));
        module.net.name_values(state_bits, &names);
        module.body(part!("bounded/enc_step.v", bits: usize, rest_bits: usize, keys: usize));

        let net = &mut module.net;
        let key = |kind: usize, formula: &Formula| self.keys[&(kind, formula.clone())];
        let mut ways = vec![Vec::new(); keys];
        for &(own, it) in &states {
            let name = names.get(&it.code).cloned().unwrap_or(decimal(state_bits, it.code));
            let is_here =
                (kind.width > 0).then(|| format!("{kind} == {} && ", decimal(kind.width, own)));
            let sent = Vec::from_iter(it.sent().map(|(column, _)| key(own, &it.threshold(column))));
            for (rank, key) in sent.iter().enumerate() {
                let reaches = (rank > 0).then(|| format!(" && reached[{key}]"));
                let stops = sent.get(rank + 1).map(|next| format!(" && !reached[{next}]"));
                let tests = [is_here.clone(), Some(format!("state == {name}")), reaches, stops];
                ways[*key].push(String::from_iter(tests.into_iter().flatten()));
            }
        }
        net.comment("The symbol's own threshold is the last that the window reaches.");
        for (key, ways) in ways.iter().enumerate() {
            net.line(format!("    assign taken[{key}] = {};", ways.join("\n        || ")));
        }

        net.line("");
        let run = |own, it: &State| {
            comparison::run_of(it, |formula| format!("reached[{}]", key(own, formula)))
        };
        let runs = states.iter().map(|&(own, it)| (vec![own, it.code], run(own, it)));
        let above =
            Table::new("above", (1 << layers.column_bits()) - 1, Form::Select, &[&kind, &state]);
        let above = above.naming(1, &names).sparse(runs).place(net, Enable::Port);
        let symbol = comparison::length_of(net, "count", &above);
        net.comment(
            "The state after each symbol is known early, so the comparisons only choose among those.",
        );
        let after = |column: usize| {
            let sent = states.iter().filter_map(|&(own, it)| {
                Some((vec![own, it.code], it.sent().find(|sent| sent.0 == column)?.1))
            });
            let rows = Some(Vec::from_iter(sent)).filter(|rows| !rows.is_empty())?;
            let name = format!("after_{column}");
            let table = Table::new(name, state_bits, Form::Combinational, &[&kind, &state]);
            Some((column, table.naming(1, &names).numbers(rows, &names).place(net, Enable::Port)))
        };
        let choices = Vec::from_iter((0..=above.width).filter_map(after));
        let next = net.wire("following", &chosen(&above, &choices));
        module.drive("next", &next, "");
        module.drive("symbol", &symbol, "");
        module.finish();
    }
}

/// The value of the symbol at which the run of ones ends, by halving. `choices` are in the order of
/// their symbols.
fn chosen(run: &Signal, choices: &[(usize, Signal)]) -> Signal {
    let (lower, upper) = choices.split_at(choices.len() / 2);
    let (symbol, value) = &upper[0];
    if lower.is_empty() {
        return value.clone();
    }
    let (reaches, [upper, lower]) =
        (run.slice(symbol - 1, 1), [upper, lower].map(|half| chosen(run, half)));
    logic!(value.width, "({} ? {} : {})", reaches, upper, lower)
}
