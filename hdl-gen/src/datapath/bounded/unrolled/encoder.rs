//! The chain of encoder stages, and the choice of their method.

use super::{
    comparing, dividing,
    nonrestoring::NonRestoring,
    stencil::{Stage, Stencil},
};
use crate::{
    Pipeline,
    datapath::{
        Encoded, Entry,
        bounded::{Layers, comparison, division, shape::Shape},
        common::waiting,
    },
    outline::Probe,
    verilog::{Enable, Form, Net, Plenty, Rtl, Signal, Table},
};

/// With exact counts, a wider window makes comparators too dear.
const WIDEST_EXACT_COMPARED: usize = 16;

pub(super) struct Encoder {
    pipeline: Pipeline,
    stages: Vec<Design>,
    /// By position.
    design_of: Vec<usize>,
}

/// One module. It has the widths of its widest position, and synthesis drops what another spares.
pub(super) struct Design {
    pub stencil: Stencil,
    method: Method,
    pub window_bits: usize,
    pub rest_bits: usize,
    /// Of the weights, and of all sums of them.
    pub weight_bits: usize,
}

enum Method {
    Comparing,
    Dividing,
    /// It hands a debt to the next stage, so all stages have it or none.
    NonRestoring(NonRestoring),
}

impl Encoder {
    pub fn new(layers: &Layers, pipeline: Pipeline) -> Self {
        let has_debts = NonRestoring::suits(layers, pipeline);
        let is_narrow = |position| {
            layers.codec.spec().precision.is_some()
                || layers.window_bits(position) <= WIDEST_EXACT_COMPARED
        };
        let has_few_thresholds = |shape: &Shape| {
            (2..=comparison::MOST_THRESHOLDS).contains(&shape.sent_thresholds().items().len())
        };
        let may_compare = has_few_thresholds(layers.usual());
        let kind = |position: usize| {
            let before = position.checked_sub(1).map(|before| layers.shape_of[before]);
            (layers.shape_of[position], before.filter(|_| has_debts), is_narrow(position))
        };
        let (stencils, design_of) = Stencil::all("enc_stage", (0..layers.length()).map(kind));
        let design = |stencil: Stencil| {
            let shape = layers.shape(stencil.first());
            let window_bits = stencil.widest(|position| layers.window_bits(position));
            let rest_bits = stencil.widest(|position| layers.scale.rest_bits(position));
            let compares = may_compare
                && is_narrow(stencil.first())
                && shape.places().count() > 1
                && has_few_thresholds(shape);
            let (method, least) = match has_debts {
                true => {
                    let method = NonRestoring::new(layers, stencil.first());
                    let bits = method.sum_bits(rest_bits);
                    (Method::NonRestoring(method), bits)
                }
                false if compares => (Method::Comparing, 0),
                false => (Method::Dividing, rest_bits + shape.places().count()),
            };
            Design { stencil, method, window_bits, rest_bits, weight_bits: window_bits.max(least) }
        };
        Self { pipeline, stages: stencils.into_iter().map(design).collect(), design_of }
    }

    fn cycles(&self, layers: &Layers, design: &Design) -> usize {
        let shape = layers.shape(design.stencil.first());
        match design.method {
            Method::Comparing => comparing::cycles(shape, self.pipeline),
            Method::Dividing => dividing::cycles(shape, self.pipeline),
            Method::NonRestoring(_) => shape.places().count(),
        }
    }

    pub fn place(&self, net: &mut Net, layers: &Layers, entry: &Entry) -> Encoded {
        let (scale, designs) = (layers.scale, self.design_of.iter().map(|&it| &self.stages[it]));
        let (index, mut mode) = (net.capture("index", &entry.data), entry.mode.clone());
        let mut joining = scale.scatter(net, &index, &mode);
        // Where the bits join depends on the mode, and that takes a clock of its own.
        let deep = self.pipeline.register_from(Pipeline::Deep);
        let joined = |position| usize::from(scale.joins_by_mode(position)) * deep;
        let clocks =
            designs.clone().enumerate().map(|(at, it)| joined(at) + self.cycles(layers, it));
        // In a longer pipeline, small memories for the bits that wait would outgrow the stages.
        // Block RAM slows only a deep one down, which therefore does without it for longer.
        net.plenty = Plenty::FlipFlops;
        net.uses_block_ram = clocks.sum::<usize>() > waiting::LONG_WAIT / (2 - deep);

        let start = layers.start(net, &mode, layers.shape(0).state_bits());
        let (mut rest, mut state) = (index.slice(0, 0), start.at(index.time));
        let (mut symbols, mut steps) = (Vec::new(), Vec::new());
        for (position, design) in designs.enumerate() {
            let (time, name) = (state.time + joined(position), format!("stage_{position}"));
            net.comment(format!("Position {position}, from clock {time}."));
            let en = net.new_enable(&name);
            let bits = joining.take(net, position, state.time, en);
            mode = net.carry(&format!("mode_{position}"), &mode, state.time, en);
            let window = scale.window(position, [&mode, &rest, &bits], design.window_bits);
            let window = window.at(state.time).lasting(1);
            let window = net.delay(&format!("window_{position}"), &window, time, en);
            let before = net.delay(&format!("state_{position}_late"), &state, time, en);
            if position > 0 && rest.width > scale.kept_bits(position - 1) {
                net.ignore(&format!("rest_{position}"), &[&rest]);
            }

            let (enable, end) = (net.enable(en), time + self.cycles(layers, design));
            let stage =
                design.stencil.instance(net, layers, (position, design.weight_bits), enable);
            let (stage, next_bits) = match &design.method {
                Method::NonRestoring(method) => {
                    (method.configure(stage, layers, position, design), method.next_bits())
                }
                _ => (stage, layers.shape(position).next_bits),
            };
            rest = net.declare(format!("rest_{}", position + 1), design.rest_bits, end);
            state = net.declare(format!("state_{}", position + 1), next_bits, end);
            let symbol = net.declare(format!("symbol_{position}"), layers.column_bits(), end);
            let own_bits = scale.rest_bits(position);
            let is_narrower = own_bits < design.rest_bits;
            let has_sign = !matches!(design.method, Method::Comparing);
            net.place(
                (stage.parameter_if(is_narrower && has_sign, "REST_BITS", own_bits))
                    .port("window", window)
                    .port("state", before)
                    .port("rest", &rest)
                    .port("next", &state)
                    .port("symbol", &symbol),
            );
            let probe = |port| Probe::new(format!("{name}.{port}"), time);
            let mut step = layers.step(position, [probe("window"), probe("state"), symbol.probe()]);
            if let Method::NonRestoring(method) = &design.method {
                method.add_debt(&mut step, layers, position);
            }
            steps.push(step);
            symbols.push((symbol, en));
        }
        net.ignore("results", &[&rest, &state, &mode]);
        joining.finish(net);
        Encoded { symbols, steps }
    }

    pub fn write(&self, rtl: &Rtl, layers: &Layers) {
        for design in &self.stages {
            let method = match design.method {
                Method::Comparing => comparison::METHOD,
                Method::Dividing => division::METHOD,
                Method::NonRestoring(_) => NonRestoring::METHOD,
            };
            let purpose = format!(
                "An encoder stage: it chooses the symbol at one position of the codeword.\n\n\
                 The residual is what is left of the index. The thresholds here are multiples of a \
                 power of two, so only the residual's bits above that matter: the window. {method}"
            );
            let mut stage = design.stencil.open(rtl, layers, &purpose, design.weight_bits);
            if !matches!(design.method, Method::Comparing) {
                let remark = "bits that can be left of the window; those above them mean nothing";
                stage.module.parameter("REST_BITS", design.rest_bits, remark);
            }
            let window = stage.module.receive("window", design.window_bits, 0, "at clock 0");
            let [rest, next, symbol] = match &design.method {
                Method::Comparing => comparing::write(&mut stage, design, &window, self.pipeline),
                Method::Dividing => dividing::write(&mut stage, design, &window, self.pipeline),
                Method::NonRestoring(method) => method.write(&mut stage, layers, design, &window),
            };
            let time = stage.close(&[("rest", &rest), ("next", &next), ("symbol", &symbol)]);
            assert_eq!(time, self.cycles(layers, design), "the lane counts on a stage's clocks");
        }
    }
}

impl Stage<'_> {
    pub(super) fn receive_state(&mut self) -> Signal {
        self.module.receive("state", self.shape.state_bits(), 0, "at clock 0")
    }

    /// The state after a symbol that the encoder sends.
    pub(super) fn follow(&mut self, state: &Signal, symbol: &Signal, form: Form) -> Signal {
        let states = self.shape.states.iter();
        let rows =
            states.flat_map(|it| it.sent().map(|(column, next)| (vec![it.code, column], next)));
        let table = Table::new("following", self.shape.next_bits, form, &[state, symbol]);
        let table = table.naming(0, &self.names).numbers(rows, &self.next_names);
        table.place(&mut self.module.net, Enable::Port)
    }
}
