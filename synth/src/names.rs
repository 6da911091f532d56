//! What the Verilog calls the register or memory that a cell of a netlist is a part of.
//!
//! Yosys gives a net all the names that it had in any module, moves the register of a table from
//! its output to its address, and names a ROM after the pass that made it. So the registers and
//! memories are listed from the design as it was read, and looked for among a cell's nets.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use anyhow::Result;
use locogen_hdl::verilog::attribute::UNGROUP;
use locogen_host::Scratch;
use serde_json::Value;

use crate::netlist::{Cell, Netlist};

/// For the start of a script.
pub(crate) const KEEP_SOURCE: &str = "design -save source";
const DECLARED: &str = "declared.txt";

/// For the end of that script, where it cannot change what was made of the design.
pub(crate) fn list_declared(top: &str) -> String {
    format!(
        "design -load source\nhierarchy -top {top}\nproc\n{UNGROUP}\nflatten\n\
         select -write {DECLARED} {top}/t:$*dff* %x:+[Q] w:* %i {top}/m:*"
    )
}

pub(crate) struct Names {
    cells: BTreeMap<String, Cell>,
    declared: BTreeSet<String>,
    /// By bit: the wires that it is a part of, each with its place if that is a vector.
    wires: BTreeMap<u64, Vec<(String, Option<i64>)>>,
    /// By bit: the cells that read it.
    readers: BTreeMap<u64, Vec<String>>,
}

impl Names {
    /// `module` in the JSON `file` is the listed design, with `prefix` before its names. `others`
    /// are its further registers.
    pub fn read(
        folder: &Scratch,
        [file, module, prefix]: [&str; 3],
        others: &[&str],
    ) -> Result<Self> {
        let Netlist { cells, netnames } = Netlist::read(folder, file, module)?;
        let listed = folder.read(DECLARED)?;
        let names = listed.lines().filter_map(|line| line.split_once('/'));
        let names = names.filter(|(_, name)| !name.contains('$'));
        let declared = names.map(|(_, name)| format!("{prefix}{name}"));
        let declared = declared.chain(others.iter().map(|&name| name.into())).collect();

        let (mut wires, mut readers) = (BTreeMap::new(), BTreeMap::new());
        for (name, net) in netnames.into_iter().filter(|(name, _)| !name.contains('$')) {
            for (place, bit) in (net.offset..).zip(&net.bits) {
                let Some(bit) = bit.as_u64() else { continue };
                let wire = (name.clone(), (net.bits.len() > 1).then_some(place));
                wires.entry(bit).or_insert_with(Vec::new).push(wire);
            }
        }
        for (name, cell) in &cells {
            for bit in cell.bits("input") {
                readers.entry(bit).or_insert_with(Vec::new).push(name.clone());
            }
        }
        Ok(Self { cells, declared, wires, readers })
    }

    pub fn has(&self, cell: &str) -> bool {
        self.cells.contains_key(cell)
    }

    /// A LUT stands for the flip-flop that it feeds, as in an iCE40's logic cell.
    pub fn of(&self, name: &str) -> Option<String> {
        let mut cell = self.cells.get(name)?;
        if let Some(memory) = self.declared_start(name).filter(|_| !cell.is_flip_flop()) {
            return Some(memory.into());
        }
        if !cell.has_state() {
            let output = cell.bits("output").next()?;
            let stores =
                |next: &&Cell| next.connections.get("D") == Some(&vec![Value::from(output)]);
            cell = self.readers_of(output).filter(|next| next.is_flip_flop()).find(stores)?;
        }
        let own = || cell.bits("output").flat_map(|bit| self.wires_of(bit));
        let shortest = |(name, _): &&(String, _)| name.len();
        let declared = own().filter(|(name, _)| self.is_declared(name)).min_by_key(shortest);
        let shown = |(name, place): &(String, Option<i64>)| match place {
            Some(place) if cell.is_flip_flop() => format!("{name}[{place}]"),
            _ => name.clone(),
        };
        let wire = || own().min_by_key(shortest).map(shown);
        declared.map(shown).or_else(|| self.register_behind(cell)).or_else(wire)
    }

    /// The nearest register that has become logic behind `cell`, which then does its job.
    fn register_behind(&self, cell: &Cell) -> Option<String> {
        let mut waiting = VecDeque::from_iter(cell.bits("output"));
        let mut seen = BTreeSet::from_iter(waiting.iter().copied());
        while let Some(bit) = waiting.pop_front() {
            let declared = self.wires_of(bit).filter(|(name, _)| self.is_declared(name));
            if let Some((name, _)) = declared.min_by_key(|(name, _)| name.len()) {
                return Some(name.clone());
            }
            let logic = self.readers_of(bit).filter(|next| !next.is_flip_flop());
            waiting
                .extend(logic.flat_map(|next| next.bits("output")).filter(|&it| seen.insert(it)));
        }
        None
    }

    fn wires_of(&self, bit: u64) -> impl Iterator<Item = &(String, Option<i64>)> {
        self.wires.get(&bit).into_iter().flatten()
    }

    fn readers_of(&self, bit: u64) -> impl Iterator<Item = &Cell> {
        self.readers.get(&bit).into_iter().flatten().map(|name| &self.cells[name])
    }

    /// A memory that became flip-flops has a wire for each word.
    fn is_declared(&self, wire: &str) -> bool {
        let memory = wire.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
        self.declared.contains(wire) || memory.is_some_and(|(name, _)| self.declared.contains(name))
    }

    /// A memory's cells have numbers after its name.
    fn declared_start<'a>(&self, cell: &'a str) -> Option<&'a str> {
        cell.match_indices('.').map(|(at, _)| &cell[..at]).find(|it| self.declared.contains(*it))
    }
}
