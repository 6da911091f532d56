//! An encoder stage that finds its symbol by [`Division`].

use super::{encoder::Design, stencil::Stage};
use crate::{
    Pipeline,
    datapath::bounded::{
        division::{Division, Quotient},
        shape::Shape,
    },
    verilog::{Enable::Port, Form, Signal},
};

/// The registers after each bit's weight, after its subtraction, and after the stage's results. In a
/// medium pipeline the next stage has time for those.
fn registers(pipeline: Pipeline) -> [usize; 3] {
    let [weighed, subtracted] =
        [Pipeline::Deep, Pipeline::Medium].map(|it| pipeline.register_from(it));
    [weighed, subtracted, usize::from(pipeline != Pipeline::Medium)]
}

pub(super) fn cycles(shape: &Shape, pipeline: Pipeline) -> usize {
    let [weighed, subtracted, finished] = registers(pipeline);
    shape.places().count() * (weighed + subtracted) + finished
}

/// Returns the rest, the next state and the symbol.
pub(super) fn write(
    stage: &mut Stage,
    design: &Design,
    window: &Signal,
    pipeline: Pipeline,
) -> [Signal; 3] {
    let (shape, [weighed, subtracted, finished]) = (stage.shape, registers(pipeline));
    let division = Division {
        suffix: "",
        fields: vec![stage.receive_state()],
        names: &stage.names,
        rows: shape.states.iter().map(|state| (vec![state.code], state)).collect(),
        negated: &|_, formula, _| shape.spell_negated(formula),
        weight_bits: design.weight_bits,
        rest_bits: (design.rest_bits, "REST_BITS"),
        clocks: [weighed, subtracted],
        en: Port,
    };
    let Quotient { symbol, rest, fields } = division.place(&mut stage.module.net, window);
    stage.module.net.line("");
    let next = stage.follow(&fields[0], &symbol, Form::Combinational);
    [("rest_late", rest), ("next_late", next), ("symbol_late", symbol)]
        .map(|(name, result)| stage.module.net.register(name, &result, finished, Port))
}
