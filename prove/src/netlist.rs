//! A unit's Verilog as gates and registers, with the names of its wires. Yosys does the reading.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use foldhash::{HashMap, HashMapExt};
use locogen_hdl::Module;
use locogen_host::{Scratch, Sources};

use crate::{
    arrays,
    graph::{Bit, Graph, Node, Word},
};

/// Each X becomes an undriven net before any pass could choose a value for it. Nothing here removes
/// a wire, so all keep their names.
const TO_GATES: &str = "\
    proc -noopt; opt_expr -keepdc t:$meminit*; memory_collect; memory_map; async2sync; dffunmap
    techmap -max_iter 1 -map undefined.v; setundef -anyseq; delete t:$anyseq
    opt_expr -keepdc; techmap; dffunmap; flatten";

pub struct Netlist {
    /// Registers start at any value. An undriven or undefined bit is an input.
    pub nodes: Vec<Node>,
    wires: BTreeMap<String, Word>,
}

/// One `.names` of a BLIF file: a sum of products.
struct Gate<'a> {
    operands: Vec<&'a str>,
    products: Vec<&'a str>,
}

#[derive(Default)]
struct Reader<'a> {
    gates: HashMap<&'a str, Gate<'a>>,
    /// `None` while a net's operands are being worked out.
    nets: HashMap<&'a str, Option<Bit>>,
}

impl Netlist {
    pub fn of(modules: &[Module], top: &str, clock: &str) -> Result<Self> {
        let folder = Scratch::new()?;
        let texts =
            modules.iter().map(|module| (module.path(), arrays::with_spare_words(&module.text)));
        folder.write("undefined.v", include_str!("undefined.v"))?;
        let commands =
            format!("hierarchy -check -top {top}\n{TO_GATES}\nwrite_blif -impltf gates.blif");
        Sources::write(&folder, texts)?.run_yosys("gates", &commands)?;
        Self::from_blif(&folder.read("gates.blif")?, clock)
            .with_context(|| format!("cannot prove {top}"))
    }

    fn from_blif(text: &str, port: &str) -> Result<Self> {
        let (g, mut reader) = (Graph::new(), Reader::default());
        let (mut registers, mut named, mut gate) = (Vec::new(), Vec::new(), "");
        reader.nets.extend([("$false", Some(Bit::ZERO)), ("$true", Some(Bit::ONE))]);
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                [] | [".model" | ".outputs" | ".end", ..] => {}
                [".inputs", ref nets @ ..] => {
                    reader.nets.extend(nets.iter().map(|&net| (net, Some(g.input()))));
                    named.extend(nets);
                }
                [".names", ref operands @ .., net] => {
                    reader.check_undriven(net)?;
                    let operands = operands.to_vec();
                    reader.gates.insert(net, Gate { operands, products: Vec::new() });
                    named.push(net);
                    gate = net;
                }
                [".latch", next, net, "re", clock, _] => {
                    reader.check_undriven(net)?;
                    let register = g.register();
                    reader.nets.insert(net, Some(register));
                    registers.push((net, register, next, clock));
                    named.push(net);
                }
                [product, "1"] if let Some(gate) = reader.gates.get_mut(gate) => {
                    gate.products.push(product)
                }
                _ => bail!("it has a part that is no gate and no rising-edge register: {line}"),
            }
        }
        for (net, register, next, clock) in registers {
            let on_clk = reader.net(&g, clock)? == reader.net(&g, port)?;
            ensure!(
                on_clk,
                "{net} is not clocked by {port}; restore it, or generate the core again"
            );
            g.drive(&[register], &[reader.net(&g, next)?]);
        }

        let mut places: HashMap<&str, BTreeMap<usize, Bit>> = HashMap::new();
        for net in named.into_iter().filter(|net| !net.contains('$')) {
            let indexed = net.strip_suffix(']').and_then(|net| net.rsplit_once('['));
            let indexed = indexed.and_then(|(wire, place)| Some((wire, place.parse().ok()?)));
            let (wire, place) = indexed.unwrap_or((net, 0));
            places.entry(wire).or_default().insert(place, reader.net(&g, net)?);
        }
        let is_whole = |bits: &BTreeMap<usize, Bit>| bits.keys().copied().eq(0..bits.len());
        let whole = places.into_iter().filter(|(_, bits)| is_whole(bits));
        let wires = whole.map(|(wire, bits)| (wire.into(), bits.into_values().collect())).collect();
        Ok(Self { nodes: g.into_nodes(), wires })
    }

    pub fn wire(&self, name: &str) -> Result<&[Bit]> {
        self.wires.get(name).map(Vec::as_slice).with_context(|| {
            format!(
                "the proof needs the signal {name}, which the Verilog does not drive; \
                 restore it, or generate the core again with this version of locogen"
            )
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.wires.keys().map(String::as_str)
    }

    /// What a node's value is made of, in this clock or the one before.
    pub fn sources(&self, node: usize) -> impl Iterator<Item = usize> + use<> {
        let sources = match self.nodes[node] {
            Node::And(a, b) => [Some(a), Some(b)],
            Node::Register(next) => [Some(next), None],
            Node::Zero | Node::Input => [None, None],
        };
        sources.into_iter().flatten().map(Bit::node)
    }
}

impl<'a> Reader<'a> {
    fn check_undriven(&self, net: &str) -> Result<()> {
        let is_driven = self.gates.contains_key(net) || self.nets.contains_key(net);
        ensure!(!is_driven, "{net} has two drivers; remove one, or generate the core again");
        Ok(())
    }

    fn net(&mut self, g: &Graph, wanted: &'a str) -> Result<Bit> {
        let mut open = vec![(wanted, false)];
        while let Some((net, has_operands)) = open.pop() {
            match (self.nets.get(net), self.gates.get(net)) {
                (_, Some(gate)) if has_operands => {
                    let operands: Word =
                        gate.operands.iter().map(|net| self.known(g, net)).collect();
                    let product = |product: &&str| {
                        let used = product.chars().zip(&operands).filter(|(sign, _)| *sign != '-');
                        g.all(used.map(|(sign, bit)| bit.inverted_if(sign == '0')))
                    };
                    self.nets.insert(net, Some(g.any(gate.products.iter().map(product))));
                }
                (Some(None), _) => {
                    bail!("{net} is in a loop without a register; generate the core again")
                }
                (None, Some(gate)) => {
                    self.nets.insert(net, None);
                    open.push((net, true));
                    open.extend(gate.operands.iter().map(|&operand| (operand, false)));
                }
                _ => {}
            }
        }
        Ok(self.known(g, wanted))
    }

    fn known(&self, g: &Graph, net: &str) -> Bit {
        self.nets.get(net).copied().flatten().unwrap_or_else(|| g.input())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trace::Values;

    /// The values of `y` for each `i` from 0 to 7, in the second clock, with `x` where it is free.
    /// All bits of `zeros` are 0 and all of `ones` are 1.
    fn values(body: &str) -> String {
        let text = format!(
            "module t (input wire clk, input wire [2:0] i, input wire [3:0] ones, output wire y);
             wire [3:0] zeros = ~ones; {body} endmodule"
        );
        let netlist = Netlist::of(&[Module { name: "t".into(), text }], "t", "clk").unwrap();
        let wire = |name| netlist.wire(name).unwrap();
        let is_input = |&node: &usize| matches!(netlist.nodes[node], Node::Input);
        let inputs: Vec<usize> = (0..netlist.nodes.len()).filter(is_input).collect();
        let value = |i: usize, free: bool| {
            let level = |&node: &usize| match wire("i").iter().position(|bit| bit.node() == node) {
                Some(place) => i >> place & 1 == 1,
                None => free || wire("ones").contains(&Bit::of_node(node)),
            };
            let chosen = inputs.iter().map(level).collect::<Vec<_>>().repeat(2);
            Values::simulate(&netlist.nodes, &inputs, &chosen).get(1, wire("y")[0])
        };
        let digit = |i| match (value(i, false), value(i, true)) {
            (false, false) => '0',
            (true, true) => '1',
            _ => 'x',
        };
        (0..8).map(digit).collect()
    }

    /// The expected values are those of IEEE 1364.
    #[test]
    fn each_x_is_free_and_nothing_else_is() {
        let array = "wire a [0:1]; assign a[0] = ones[0]; assign a[1] = zeros[0];";
        let written = "always @(posedge clk) m[i] <= ones[0];";
        for (body, expected) in [
            ("wire [1:0] v = {zeros[0], ones[0]}; assign y = v[i];", "10xxxxxx"),
            ("wire [5:2] v = zeros; assign y = v[i];", "xx0000xx"),
            ("localparam [2:0] V = 3'b101; assign y = V[i];", "101xxxxx"),
            ("wire [1:0] v = ones[i +: 2]; assign y = &v;", "111xxxxx"),
            ("wire [1:0] v = ones[i -: 2]; assign y = &v;", "x111xxxx"),
            ("assign y = i[2] ? ones[4] : ones[3];", "1111xxxx"),
            (&format!("{array} assign y = a[i];"), "10xxxxxx"),
            (&format!("{array} assign y = a[i - 1];"), "x10xxxxx"),
            (&format!("{array} assign y = a[i + 3'd1];"), "0xxxxxx1"),
            (&format!("{array} wire [1:0] v = {{i[0], a[a[i[0]]]}}; assign y = v[0];"), "01010101"),
            (
                "wire [1:0] b = {i[0], ones[0]}, a [3:1]; /* a[ */ genvar k;
                 for (k = 1; k < 4; k = k + 1) begin : g assign a[k] = b; end
                 assign y = a[i][0];",
                "x111xxxx",
            ),
            // A spare word of a memory is a register. It starts at 0 here, and anywhere in a proof.
            (&format!("reg m [0:3]; {written} assign y = m[i];"), "11110000"),
            (&format!("reg m [0:4]; {written} assign y = m[i];"), "11111000"),
            (&format!("(* mem2reg *) reg m [0:3]; {written} assign y = m[0];"), "10000000"),
            ("reg m [0:1]; initial begin m[0] = 0; m[1] = 1; end assign y = m[i];", "01xxxxxx"),
            ("assign y = i[0] ? 1'bx : ones[0];", "1x1x1x1x"),
            ("assign y = i[0] ? 1'bz : ones[0];", "1x1x1x1x"),
            ("wire [3:0] v = 4'bxx11 >> i; assign y = v[0];", "11xx0000"),
            ("wire open; assign y = i[0] ? open : ones[0];", "1x1x1x1x"),
            (
                "reg r; always @* case (i) 0: r = 1; default: r = 1'bx; endcase assign y = r;",
                "1xxxxxxx",
            ),
            ("wire [3:0] v = ones / i; assign y = v[1];", "x1101111"),
            ("wire [3:0] v = ones % i; assign y = v[0];", "x0101011"),
        ] {
            assert_eq!(values(body), expected, "{body}");
        }
    }
}
