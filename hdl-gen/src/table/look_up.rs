//! A module whose bits are the model's functions.

use locogen_model::{
    BadRequest, BigUint, refuse,
    table::{Function, Lookup, TableCode},
};

use crate::verilog::{Draft, Instance, MOST_VECTOR_BITS, Net, Rtl, Signal, hex, join, range};

/// Of a literal, so that it fits in a line.
const PIECE_BITS: usize = 256;

/// The most inputs of any.
fn widest(functions: &[Function]) -> usize {
    functions.iter().map(|function| function.inputs.len()).max().unwrap_or(0)
}

/// Each bit's table is one constant.
pub(super) fn check(table: &TableCode) -> Result<(), BadRequest> {
    fn widest_within(lookup: &Lookup) -> usize {
        lookup.classes.iter().map(widest_within).fold(widest(&lookup.functions), usize::max)
    }
    let (graph, reader) = (table.read_graph(), table.reader());
    let encoder = (0..graph.steps.len()).map(|step| widest(&graph.encoder(step)));
    let decoder = reader.messages.iter().chain([&reader.flag]).map(widest_within);
    match encoder.chain(decoder).max().filter(|inputs| 1 << inputs > MOST_VECTOR_BITS) {
        Some(inputs) => refuse!(
            "a bit of this core would depend on {inputs} others, and the limit is {}; choose a table \
             with shorter steps or fewer states",
            MOST_VECTOR_BITS.ilog2()
        ),
        None => Ok(()),
    }
}

/// The ports' names and widths, from the lowest bits of the key and of the value up.
pub(super) struct LookUp {
    /// The most inputs of any bit.
    pub widest: usize,
    suffix: String,
    inputs: Vec<&'static str>,
    outputs: Vec<(&'static str, usize)>,
}

impl LookUp {
    /// Adds the module.
    pub fn new(
        rtl: &Rtl,
        (suffix, purpose): (String, String),
        inputs: &[(&'static str, usize)],
        outputs: &[(&'static str, usize)],
        functions: &[Function],
    ) -> Self {
        let purpose =
            format!("{purpose}\nEach bit is a table over just the inputs that it depends on.");
        let mut module = Draft::new(rtl, &suffix, purpose);
        let ports =
            Vec::from_iter(inputs.iter().map(|&(name, width)| module.receive(name, width, 0, "")));
        let key = Vec::from_iter(ports.iter().flat_map(|port| port.split(1)));
        let is_used = |bit: &usize| functions.iter().any(|function| function.inputs.contains(bit));
        let spare = (0..key.len()).filter(|bit| !is_used(bit)).map(|bit| key[bit].clone());
        module.net.ignore("inputs", &[&Signal::bundle(spare)]);

        let (widest, mut functions) = (widest(functions), functions.iter());
        for &(port, width) in outputs {
            module.output(port, width, "");
            for (bit, function) in functions.by_ref().take(width).enumerate() {
                let name = format!("{}_{bit}", port.to_uppercase());
                let value = value(&mut module.net, &name, function, &key);
                module.net.statement(format!("assign {port}[{bit}] = {value};"));
            }
        }
        module.finish();
        Self {
            widest,
            suffix,
            inputs: inputs.iter().map(|port| port.0).collect(),
            outputs: outputs.into(),
        }
    }

    /// Places an instance. Each output's wire has the port's name, and then `tag`.
    pub fn place(&self, net: &mut Net, tag: &str, inputs: &[Signal]) -> Vec<Signal> {
        let time = Signal::join(inputs.iter().cloned()).time;
        let declare =
            |&(port, width): &(&str, usize)| net.declare(format!("{port}_{tag}"), width, time);
        let outputs = Vec::from_iter(self.outputs.iter().map(declare));
        let ports =
            self.inputs.iter().zip(inputs).chain(self.outputs.iter().map(|it| &it.0).zip(&outputs));
        let instance = Instance::new(net.rtl.name_of(&self.suffix), format!("find_{}", outputs[0]));
        net.place(
            ports.fold(instance, |it, (port, signal)| it.port_if(signal.width > 0, port, signal)),
        );
        outputs
    }
}

/// The expression for a function of the key's bits, after any table that it needs.
fn value(net: &mut Net, name: &str, function: &Function, key: &[Signal]) -> String {
    let address = Signal::bundle(function.inputs.iter().map(|&input| key[input].clone()));
    match function.values[..] {
        [value] => format!("1'b{}", u8::from(value)),
        [false, true] => address.to_string(),
        [true, false] => format!("!{address}"),
        ref values => {
            let piece = |values: &[bool]| {
                let digits = Vec::from_iter(values.iter().map(|&value| u8::from(value)));
                hex(values.len(), &BigUint::from_radix_le(&digits, 2).expect("they are bits"))
            };
            let table = join(values.chunks(PIECE_BITS).map(piece));
            net.statement(format!("localparam {} {name} = {table};", range(values.len())));
            format!("{name}[{address}]")
        }
    }
}
