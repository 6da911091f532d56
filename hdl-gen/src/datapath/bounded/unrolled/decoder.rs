//! The decoder: each position's state, then its threshold, then their sum.

use std::collections::HashSet;

use locogen_model::Classifier;

use super::{
    finder::{Finder, finders},
    stencil::{Stage, Stencil},
};
use crate::{
    Pipeline,
    datapath::{
        Decoded, Entry,
        bounded::{
            Layers,
            shape::{Formula, Shape, State, numbered},
        },
        common::{
            rows::{self, Addend},
            tree::Tree,
            waiting::{self, Scatter},
        },
    },
    machine::classifier,
    outline::{Parts, Probe},
    verilog::{Enable, Form, Instance, Names, Net, Rtl, Signal, Table, decimal, logic, width_for},
};

/// Two tables of a finder fit in a clock if they read so few bits, and have so few states.
const QUICK_COLUMN_BITS: usize = 6;
const QUICK_STATES: usize = 8;
/// With more, a table of thresholds is too slow to share a clock with the adders.
const QUICK_KEY_BITS: usize = 5;

/// What a column adds to the index in a state, or a part of that.
type Part = fn(&State, usize) -> Formula;
const WHOLE: [(&str, Part); 1] = [("", State::threshold)];
const SPLIT: [(&str, Part); 2] = [
    ("upper_", |state, column| state.threshold(column & !(1 << state.tracks))),
    ("lowest_", |state, column| match column >> state.tracks & 1 {
        0 => Formula::default(),
        _ => state.lower_half(column, state.tracks),
    }),
];

pub(super) struct Decoder {
    pipeline: Pipeline,
    /// By position, unless each hands its state to the next.
    finders: Option<Vec<Finder>>,
    /// The depth of the finders, and the clocks that they take.
    finding: Pipeline,
    found: usize,
    /// By shape.
    key_bits: Vec<usize>,
    /// Whether a symbol's lowest bit has a table of its own. Each key bit less halves a table.
    is_split: bool,
    /// Clocks from a key to its threshold.
    looking_up: usize,
    stencils: Vec<Stencil>,
    stencil_of: Vec<usize>,
}

/// The stages' results.
struct Terms {
    thresholds: Vec<Signal>,
    /// One of these is set if some column is not allowed.
    broken: Vec<Signal>,
    states: Vec<Probe>,
}

fn reach(finder: &Finder) -> usize {
    finder.first().map_or(0, Classifier::reach)
}

fn key_bits(shape: &Shape) -> usize {
    // A threshold is a set of weights with repeats, so it needs no map to be told from another.
    let mut thresholds = HashSet::new();
    for state in &shape.states {
        let mut weights = Vec::new();
        for columns in state.branches.chunks(1 << state.tracks) {
            if !thresholds.contains(&weights) {
                thresholds.insert(weights.clone());
            }
            weights.extend(columns.iter().filter_map(|it| it.weight));
            weights.sort_unstable();
        }
    }
    width_for(thresholds.len())
}

impl Decoder {
    pub fn new(layers: &Layers, pipeline: Pipeline) -> Self {
        let finders = finders(layers);
        let columns = finders.iter().flatten().map(reach).fold(1, usize::max);
        let is_quick = layers.modes() == 1
            && layers.shapes.iter().all(|shape| shape.states.len() <= QUICK_STATES)
            && columns * layers.column_bits() <= QUICK_COLUMN_BITS;
        let finding = if is_quick { pipeline.min(Pipeline::Medium) } else { pipeline };
        let kind = |position: usize| {
            let finder = finders.iter().flat_map(|finders| &finders[position]);
            (layers.shape_of[position], Vec::from_iter(finder.map(Classifier::layers)))
        };
        let (stencils, stencil_of) = Stencil::all("dec_stage", (0..layers.length()).map(kind));
        let found = classifier::latency(columns, finding);
        let key_bits = Vec::from_iter(layers.shapes.iter().map(key_bits));
        let has_wide_keys = key_bits.iter().any(|&bits| bits > QUICK_KEY_BITS);
        let is_split = has_wide_keys && finders.is_some() && pipeline == Pipeline::Deep;
        let looking_up = match finders.is_none() || has_wide_keys {
            true => 1 + usize::from(is_split),
            false => pipeline.register_from(Pipeline::Medium),
        };
        Self {
            pipeline,
            finders,
            finding,
            found,
            key_bits,
            is_split,
            looking_up,
            stencils,
            stencil_of,
        }
    }

    /// The clock at which a stage reads each column before its own, the earliest first.
    fn column_times(&self, finder: &Finder) -> impl Iterator<Item = usize> + use<> {
        let (columns, finding) = (reach(finder), self.finding);
        let start = self.found - classifier::latency(columns.max(1), finding);
        (0..columns).map(move |column| start + classifier::time_of(column, finding))
    }

    pub fn place(&self, net: &mut Net, layers: &Layers, entry: &Entry) -> Decoded {
        let codeword = net.capture("codeword", &entry.data);
        let columns = codeword.split(layers.column_bits());
        let terms = match &self.finders {
            Some(finders) => self.side_by_side(net, layers, finders, &columns, &entry.mode),
            None => self.in_turn(net, layers, columns, &entry.mode),
        };
        let sum_bits = rows::sum_bits(layers, |mode, position| layers.largest(mode, position));
        let mut tree = Tree::of_rows(self.pipeline, layers.modes(), sum_bits);
        let mut addends = Vec::new();
        for (position, threshold) in terms.thresholds.iter().enumerate().rev() {
            let piece = |mode| {
                let bits = layers.threshold_bits_in(mode, position);
                vec![(threshold.slice(0, bits), layers.scale.low(mode, position))]
            };
            if threshold.width > layers.threshold_bits(position) {
                net.ignore(&threshold.to_string(), &[threshold]);
            }
            let pieces = Vec::from_iter((0..layers.modes()).map(piece));
            let largest = (0..layers.modes()).map(|mode| layers.largest(mode, position)).collect();
            let sum = tree.list_by_mode(pieces.clone(), Parts::Position(position));
            addends.push(Addend { pieces, largest, sum });
        }
        let decoded = rows::add_up(net, layers, tree, addends, &entry.mode, &terms.broken);
        Decoded { states: terms.states, ..decoded }
    }

    /// A position's stage as far as its column and its results, which are returned too. The clock
    /// of the threshold is left to the caller.
    fn stage(
        &self,
        net: &mut Net,
        layers: &Layers,
        (position, en): (usize, Enable),
        column: &Signal,
    ) -> (Instance, [Signal; 2]) {
        let stencil = &self.stencils[self.stencil_of[position]];
        let (bits, enable) = (stencil.widest(|at| layers.threshold_bits(at)), net.enable(en));
        let keyed = column.time + 1;
        let threshold = net.declare(format!("term_{position}"), bits, keyed + self.looking_up);
        let broken = net.declare(format!("broken_{position}"), 1, keyed);
        let stage =
            (stencil.instance(net, layers, (position, bits), enable).port("column", column))
                .port("threshold", &threshold)
                .port("broken", &broken);
        (stage, [threshold, broken])
    }

    fn side_by_side(
        &self,
        net: &mut Net,
        layers: &Layers,
        finders: &[Finder],
        columns: &[Signal],
        mode: &Signal,
    ) -> Terms {
        // By position, its column in each clock until the state is found.
        let (mut late, mut thresholds, mut broken) = (Vec::new(), Vec::new(), Vec::new());
        for (position, finder) in finders.iter().enumerate() {
            net.comment(format!("Position {position}."));
            let (en, mut own) =
                (net.new_enable(format!("stage_{position}")), vec![columns[position].clone()]);
            for clock in 0..self.found {
                own.push(net.register(
                    &format!("column_{position}_at_{}", own[clock].time + 1),
                    &own[clock],
                    1,
                    en,
                ));
            }
            let (stage, [threshold, is_broken]) =
                self.stage(net, layers, (position, en), &own[self.found]);
            let earlier = (position - reach(finder)..position).zip(self.column_times(finder));
            let stage =
                earlier.fold(stage.port_if(mode.width > 0, "mode", mode), |stage, (at, time)| {
                    let column: &Vec<Signal> = &late[at];
                    stage.port(format!("before_{}", position - at), &column[time])
                });
            net.place(stage);
            late.push(own);
            thresholds.push(threshold);
            broken.push(is_broken);
        }
        Terms { thresholds, broken, states: Vec::new() }
    }

    /// The state passes from position to position. The columns wait for it, and the keys for the last.
    fn in_turn(
        &self,
        net: &mut Net,
        layers: &Layers,
        columns: Vec<Signal>,
        mode: &Signal,
    ) -> Terms {
        let start = layers.start(net, mode, layers.shape(0).state_bits()).at(columns[0].time);
        let (mut state, mut columns) =
            (net.wire("state_0", &start.lasting(1)), Scatter::new("columns", columns));
        let (mut keys, mut states, mut thresholds) = (Vec::new(), Vec::new(), Vec::new());
        let (mut broken, mut ends) = (None, Vec::new());
        for position in 0..layers.length() {
            net.comment(format!("Position {position}, at clock {}.", state.time));
            let (shape, en) = (layers.shape(position), net.new_enable(format!("stage_{position}")));
            let column = columns.take(net, position, state.time, en);
            let (stage, [threshold, here]) = self.stage(net, layers, (position, en), &column);
            let next = net.declare(format!("next_{position}"), shape.next_bits, state.time);
            let key = net.declare(
                format!("key_{position}"),
                self.key_bits[layers.shape_of[position]],
                here.time,
            );
            let end = net.declare(format!("key_{position}_late"), key.width, 0);
            net.place(
                stage
                    .port("state", &state)
                    .port("next", &next)
                    .port("key", &key)
                    .port("key_late", &end),
            );
            let earlier = broken
                .map(|it| net.carry(&format!("broken_before_{position}"), &it, here.time, en));
            broken = Some(earlier.map_or(here.clone(), |earlier| {
                net.wire(format!("broken_by_{position}"), &logic!(1, "{} | {}", earlier, here))
            }));
            states.push(state.probe());
            let ends_a_clock = (position + 1).is_multiple_of(self.pipeline.steps_in_a_clock());
            state =
                net.register(&format!("state_{}", position + 1), &next, ends_a_clock.into(), en);
            keys.push((key, en));
            ends.push(end);
            thresholds.push(threshold);
        }
        net.ignore("state", &[&state]);
        columns.finish(net);
        net.comment("The keys wait for the last one.");
        let time = keys[keys.len() - 1].0.time;
        let keys = waiting::gather(net, "waiting_keys", &keys, time);
        net.assign(&Signal::join(ends).to_string(), &keys);
        let looked_up = |it: Signal| Signal::new(it.to_string(), it.width, time + self.looking_up);
        Terms {
            thresholds: thresholds.into_iter().map(looked_up).collect(),
            broken: broken.into_iter().collect(),
            states,
        }
    }

    pub fn write(&self, rtl: &Rtl, layers: &Layers) {
        let source = match self.finders {
            Some(_) => {
                "The state comes from the columns just before it, so no stage waits for another."
            }
            None => {
                "It hands its state to the next stage. Its key may wait outside for the others."
            }
        };
        let purpose = format!(
            "A decoder stage: the threshold of the symbol at one position, which is what it adds to \
             the index. {source}"
        );
        for stencil in &self.stencils {
            let bits = stencil.widest(|position| layers.threshold_bits(position));
            self.write_stage(
                stencil.open(rtl, layers, &purpose, bits),
                layers,
                stencil.first(),
                bits,
            );
        }
    }

    fn write_stage(&self, mut stage: Stage, layers: &Layers, position: usize, bits: usize) {
        let (shape, port) = (stage.shape, Enable::Port);
        let state = match &self.finders {
            Some(finders) => self.find(&mut stage, layers, &finders[position]),
            None => stage.receive_state(),
        };
        let remark = format!("at clock {}: the stage's own", state.time);
        let column = stage.module.receive("column", shape.column_bits(), state.time, &remark);
        let mut by_column = |name: &str, bits, form, value: &dyn Fn(&State, usize) -> usize| {
            let rows = shape.states.iter().flat_map(|it| {
                (0..it.branches.len()).map(move |column| (vec![it.code, column], value(it, column)))
            });
            let table = Table::new(name, bits, form, &[&state, &column]).naming(0, &stage.names);
            stage.module.net.line("");
            table.numbers(rows, &Names::new()).place(&mut stage.module.net, port)
        };
        let broken = by_column("forbidden", 1, Form::Registered, &|it, at| {
            (!it.branches[at].is_allowed).into()
        });
        let mut keyed = |(name, part): &(&str, Part)| {
            let of_state = |it| (0..1 << shape.column_bits()).map(move |column| part(it, column));
            let formulas = numbered(shape.states.iter().flat_map(of_state)).into_items();
            let key_of =
                |it: &State, at| formulas.binary_search(&part(it, at)).expect("it is listed");
            let bits = width_for(formulas.len());
            (by_column(&format!("{name}key_read"), bits, Form::Registered, &key_of), formulas)
        };
        let parts = if self.is_split { &SPLIT[..] } else { &WHOLE };
        let mut keys = Vec::from_iter(parts.iter().map(&mut keyed));
        if self.finders.is_none() {
            let next = by_column("following", shape.next_bits, Form::Combinational, &|it, at| {
                it.branches[at].next
            });
            stage.module.drive("next", &next, "at clock 0");
            let key = &mut keys[0].0;
            stage.module.drive("key", key, "at clock 1");
            *key = stage.module.receive(
                "key_late",
                key.width,
                key.time,
                "the same, as late as need be",
            );
        }
        stage.module.net.comment("What each key stands for.");
        let form = if self.looking_up > 0 { Form::Registered } else { Form::Gates };
        let net = &mut stage.module.net;
        let look_up = |((key, formulas), (name, _)): (&(Signal, Vec<Formula>), &(&str, Part))| {
            let rows = formulas.iter().enumerate().map(|(key, it)| (vec![key], shape.spell(it)));
            Table::new(format!("{name}term"), bits, form, &[key]).sparse(rows).place(net, port)
        };
        let threshold = match &Vec::from_iter(keys.iter().zip(parts).map(look_up))[..] {
            [upper, lowest] => {
                net.register("term", &logic!(bits, "{} + {}", upper, lowest), 1, port)
            }
            whole => whole[0].clone(),
        };
        stage.close(&[("threshold", &threshold), ("broken", &broken)]);
    }

    fn find(&self, stage: &mut Stage, layers: &Layers, finder: &Finder) -> Signal {
        let (shape, times) = (stage.shape, Vec::from_iter(self.column_times(finder)));
        let spell = |state: &State| {
            stage.names.get(&state.code).cloned().unwrap_or(decimal(shape.state_bits(), state.code))
        };
        let of_mode = |mode| shape.states.iter().filter(move |state| state.mode == mode);
        let mode = stage.module.receive("mode", layers.mode_bits(), 0, "at clock 0");
        let receive = |(number, &time): (usize, &usize)| {
            let (back, bits) = (times.len() - number, shape.column_bits());
            stage.module.receive(&format!("before_{back}"), bits, time, &format!("at clock {time}"))
        };
        let columns = Vec::from_iter(times.iter().enumerate().map(receive));
        let net = &mut stage.module.net;
        let mode = net.delay(
            "mode_late",
            &mode,
            times.first().copied().unwrap_or(self.found),
            Enable::Port,
        );
        if finder.is_empty() {
            let only = |mode| {
                Signal::fixed(spell(of_mode(mode).next().expect("it has one")), shape.state_bits())
            };
            return net.wire(
                "state",
                &layers.by_mode(&mode, |mode, _| only(mode)).at(self.found).lasting(1),
            );
        }
        net.comment(
            "One table reads each column, and keeps only what the later ones need to know.",
        );
        let class = |mode, own| {
            spell(of_mode(mode).find(|state| state.own == own).expect("the state can precede it"))
        };
        let tables = classifier::Layers {
            modes: layers,
            pipeline: self.finding,
            name: "node",
            classifiers: finder,
            class_bits: shape.state_bits(),
            class: &class,
        };
        tables.place(net, &mode, &columns, &Signal::constant(0, 0))
    }
}
