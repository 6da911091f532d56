//! An encoder stage that finds its symbol by [comparison].

use super::{encoder::Design, stencil::Stage};
use crate::{
    Pipeline,
    datapath::bounded::{comparison, shape::Shape},
    verilog::{Enable::Port, Form, Names, Signal, Table, logic, part, range, width_for},
};

/// With more, a table by state is too slow to share a clock of a deep pipeline with other logic.
const MOST_QUICK_STATES: usize = 8;

/// The registers after the comparisons, after the symbol, and after each large table.
fn registers(shape: &Shape, pipeline: Pipeline) -> [usize; 3] {
    let deep = pipeline.register_from(Pipeline::Deep);
    let large = deep * usize::from(shape.states.len() > MOST_QUICK_STATES);
    [deep, pipeline.register_from(Pipeline::Medium), large]
}

pub(super) fn cycles(shape: &Shape, pipeline: Pipeline) -> usize {
    let [compared, chosen, large] = registers(shape, pipeline);
    compared + chosen + 3 * large + 1
}

/// Returns the rest, the next state and the symbol.
pub(super) fn write(
    stage: &mut Stage,
    design: &Design,
    window: &Signal,
    pipeline: Pipeline,
) -> [Signal; 3] {
    let (shape, state) = (stage.shape, stage.receive_state());
    let (thresholds, [compared, chosen, large]) =
        (shape.sent_thresholds(), registers(shape, pipeline));
    let key_of = |formula: &_| thresholds.items().binary_search(formula).expect("it is sent");
    let net = &mut stage.module.net;

    net.comment("1. Compare with every threshold but 0.");
    let (bits, formulas) =
        (window.width, Vec::from_iter(thresholds.items().iter().map(|it| shape.spell(it))));
    let reaching = net.declare("reaching", formulas.len(), window.time);
    net.line(part!("bounded/compare.v", bits: usize, formulas: [String]));
    let reached = net.register("reached", &reaching, compared, Port);
    net.ignore("zero", &[&reached.slice(0, 1)]);

    net.comment("2. The state picks its own comparisons, and their count is the symbol.");
    let state = net.delay("state_compared", &state, reached.time, Port);
    let run = |of| {
        comparison::run_of(of, |formula| {
            reached.at(state.time).slice(key_of(formula), 1).to_string()
        })
    };
    let runs = shape.states.iter().map(|state| (vec![state.code], run(state)));
    let above = Table::new("above", (1 << shape.column_bits()) - 1, Form::Select, &[&state]);
    let above = above.naming(0, &stage.names).sparse(runs).place(net, Port);
    let above = net.register("sorted", &above, large, Port);
    let symbol = comparison::length_of(net, "count", &above);
    let symbol = net.register("chosen", &symbol, chosen, Port);
    let state = net.delay("state_chosen", &state, symbol.time, Port);

    net.comment(
        "3. Subtract its threshold. A short key names that, so each bit is a small function.",
    );
    let form = if large == 0 && chosen > 0 { Form::Gates } else { Form::taking(large) };
    let keys = shape.states.iter().flat_map(|it| {
        it.sent().map(|(column, _)| (vec![it.code, column], key_of(&it.threshold(column))))
    });
    let key = Table::new("key", width_for(formulas.len()), form, &[&state, &symbol]);
    let key = key.naming(0, &stage.names).numbers(keys, &Names::new()).place(net, Port);
    let addends = thresholds.items().iter().map(|formula| shape.spell_negated(formula));
    let addends = addends.enumerate().map(|(key, addend)| (vec![key], addend));
    let addend = Table::new("addend", bits, form, &[&key]).sparse(addends).place(net, Port);
    net.ignore("addend", &[&addend]);
    let [augend, addend] = [window, &addend].map(|it| it.slice(0, design.rest_bits));
    let augend = net.delay("augend", &augend, addend.time, Port);
    let rest =
        net.register("difference", &logic!(design.rest_bits, "{} + {}", augend, addend), 1, Port);

    net.line("");
    let next = stage.follow(&state, &symbol, form);
    let [next, symbol] = [("next_late", next), ("symbol_late", symbol)]
        .map(|(name, it)| stage.module.net.delay(name, &it, rest.time, Port));
    [rest, next, symbol]
}
