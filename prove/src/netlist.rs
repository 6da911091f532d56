//! A unit's Verilog as gates and registers, with the names of its wires. Yosys does the reading.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use foldhash::{HashMap, HashMapExt};
use locogen_hdl::Module;
use locogen_host::{Scratch, Tool};

use crate::graph::{Bit, Graph, Node, Word};

/// Nothing here optimizes, so every wire keeps its name and no undefined value gets chosen.
const TO_GATES: &str = "proc; memory_collect; memory_map; async2sync; techmap; dffunmap; flatten";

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
    pub fn of(modules: &[Module], top: &str) -> Result<Self> {
        let folder = Scratch::new()?;
        let mut script = String::new();
        for module in modules {
            folder.write(module.path(), &module.text)?;
            script += &format!("read_verilog -defer {}\n", module.path());
        }
        script +=
            &format!("hierarchy -check -top {top}\n{TO_GATES}\nwrite_blif -impltf gates.blif\n");
        folder.write("gates.ys", script)?;
        Tool::YOSYS.command(folder.path())?.args(["-q", "-s", "gates.ys"]).run()?;
        Self::from_blif(&folder.read("gates.blif")?).with_context(|| format!("cannot prove {top}"))
    }

    fn from_blif(text: &str) -> Result<Self> {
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
            let on_clk = reader.net(&g, clock)? == reader.net(&g, "clk")?;
            ensure!(on_clk, "{net} is not clocked by clk; restore it, or generate the core again");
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
