//! Copies the gates of a unit that a lemma looks at, and no others, into the lemma's graph.

use std::cell::RefCell;

use anyhow::{Result, ensure};
use foldhash::HashMap;
use locogen_hdl::outline::{Piece, Probe};

use crate::{
    graph::{Bit, Graph, Node, Word, field, number, resized},
    names,
    subject::Subject,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Time 0 is any clock, with any values in the registers.
    Unrolled,
    /// The clock in reset has this time, which is below 0.
    UnrolledFromReset { in_reset: isize },
    /// Registers stay registers, so time 0 stands for every clock. The bit is low in the first.
    Endless { started: Bit },
}

/// A value for a trace to show.
#[derive(Clone)]
pub struct Sample {
    pub name: String,
    pub time: usize,
    pub value: Word,
}

pub struct Run<'a> {
    pub g: &'a Graph,
    pub subject: &'a Subject,
    kind: Kind,
    /// The nodes that have one value at all times.
    fixed: HashMap<usize, Bit>,
    /// Whether a delay line's memory stands for the plain delay that it is proved to be.
    skips_memories: bool,
    copies: RefCell<HashMap<(usize, isize), Bit>>,
    samples: RefCell<Vec<Sample>>,
}

impl<'a> Run<'a> {
    fn new(g: &'a Graph, subject: &'a Subject, kind: Kind, fixed: HashMap<usize, Bit>) -> Self {
        Self {
            g,
            subject,
            kind,
            fixed,
            skips_memories: false,
            copies: RefCell::default(),
            samples: RefCell::default(),
        }
    }

    /// The enabled clocks from one in phase 0 on. The registers start at any values that the
    /// property "control" allows, with the RAMs about to write at `address` if it is given.
    pub fn enabled(g: &'a Graph, subject: &'a Subject, address: Option<usize>) -> Result<Self> {
        let run = Self::new(g, subject, Kind::Unrolled, subject.levels(Bit::ONE)?);
        if subject.period > 1 {
            run.bind(names::PHASE, 0, &number(0))?;
        }
        for memory in &subject.control.memories {
            let [read_at, write_at] = memory.pointers();
            if let Some(address) = address {
                run.bind(&write_at, 0, &number(address))?;
            }
            let written = run.copy_all(subject.netlist.wire(&write_at)?, 0);
            run.bind(&read_at, 0, &g.add(&written, &number(memory.ahead())))?;
        }
        Ok(run)
    }

    /// The same, with a transfer in the first.
    pub fn with_transfer(
        g: &'a Graph,
        subject: &'a Subject,
        address: Option<usize>,
    ) -> Result<Self> {
        let run = Self { skips_memories: true, ..Self::enabled(g, subject, address)? };
        run.bind(names::S_VALID, 0, &[Bit::ONE])?;
        Ok(run)
    }

    /// The first enabled clocks after a reset. If lanes get it late, a clock lies between in which
    /// only their enables may be high.
    pub fn enabled_from_reset(g: &'a Graph, subject: &'a Subject) -> Result<Self> {
        let in_reset = if subject.control.late_resets.is_empty() { -1 } else { -2 };
        let kind = Kind::UnrolledFromReset { in_reset };
        let run = Self::new(g, subject, kind, subject.levels(Bit::ONE)?);
        let port = subject.netlist.wire(&subject.reset.to_string())?[0];
        run.bind_bit(port, in_reset, subject.reset_level());
        for between in in_reset + 1..0 {
            for enable in subject.control.enables.iter().filter(|en| !subject.is_reset_late(en)) {
                for &bit in subject.netlist.wire(enable)? {
                    run.bind_bit(bit, between, Bit::ZERO);
                }
            }
        }
        Ok(run)
    }

    /// Clocks in which the enable is low, from any values in the registers.
    pub fn stalled(g: &'a Graph, subject: &'a Subject) -> Result<Self> {
        Ok(Self::new(g, subject, Kind::Unrolled, subject.levels(Bit::ZERO)?))
    }

    /// Every clock from power-up, with a reset in the first and in any later ones. The bit is high
    /// in reset.
    pub fn endless(g: &'a Graph, subject: &'a Subject) -> Result<(Self, Bit)> {
        let started = g.past(Bit::ONE);
        let run = Self::new(g, subject, Kind::Endless { started }, HashMap::default());
        let (port, in_reset) = (subject.reset.to_string(), g.or(!started, g.input()));
        run.bind(&port, 0, &[!g.xor(in_reset, subject.reset_level())])?;
        run.at(&port, 0)?;
        Ok((run, in_reset))
    }

    /// Gives a signal a value, in place of what drives it. Bits already in use stay as they are.
    pub fn bind(&self, signal: &str, time: usize, value: &[Bit]) -> Result<()> {
        let bits = self.subject.netlist.wire(signal)?;
        for (&bit, value) in bits.iter().zip(resized(value, bits.len())) {
            self.bind_bit(bit, time as isize, value);
        }
        Ok(())
    }

    fn bind_bit(&self, bit: Bit, time: isize, value: Bit) {
        if bit.node() != Bit::ZERO.node() {
            let value = value.inverted_if(bit.is_inverted());
            self.copies.borrow_mut().entry((bit.node(), time)).or_insert(value);
        }
    }

    /// Lets the solver choose a signal's value. What holds for every value holds for the real one.
    pub fn cut(&self, probe: &Probe) -> Result<Word> {
        for (place, &bit) in self.subject.netlist.wire(&probe.signal)?.iter().enumerate() {
            self.bind_bit(bit, (probe.time + place / probe.chunk_bits) as isize, self.g.input());
        }
        self.read(probe)
    }

    pub fn read(&self, probe: &Probe) -> Result<Word> {
        let chunks = self.subject.netlist.wire(&probe.signal)?.chunks(probe.chunk_bits);
        let late = |(chunk, bits)| self.copy_all(bits, probe.time + chunk);
        let value: Word = chunks.enumerate().flat_map(late).collect();
        self.show(&probe.signal, probe.time, &value);
        Ok(value)
    }

    /// A number that is made of parts of signals.
    pub fn read_pieces(&self, pieces: &[Piece]) -> Result<Word> {
        let mut number = Word::new();
        for Piece { probe, bits, place } in pieces {
            ensure!(number.len() <= *place, "the outline's pieces of {} overlap", probe.signal);
            number.resize(*place, Bit::ZERO);
            number.extend(field(&self.read(probe)?, bits.start, bits.len()));
        }
        Ok(number)
    }

    /// Some bits of a signal that is not skewed.
    pub fn read_field(&self, probe: &Probe, low: usize, width: usize) -> Result<Word> {
        let bits = field(self.subject.netlist.wire(&probe.signal)?, low, width);
        let value = self.copy_all(&bits, probe.time);
        self.show(&format!("{}_from_bit_{low}", probe.signal), probe.time, &value);
        Ok(value)
    }

    pub fn at(&self, signal: &str, time: usize) -> Result<Word> {
        self.read(&Probe::new(signal, time))
    }

    pub fn bit(&self, signal: &str, time: usize) -> Result<Bit> {
        Ok(self.at(signal, time)?[0])
    }

    /// Whether a signal has the value `expected`, which a trace shows beside it.
    pub fn has(&self, probe: &Probe, expected: &[Bit]) -> Result<Bit> {
        self.show(&format!("{}_expected", probe.signal), probe.time, expected);
        Ok(self.g.equal(&self.read(probe)?, expected))
    }

    pub fn show(&self, name: &str, time: usize, value: &[Bit]) {
        let name = format!("{}.{name}", self.subject.unit.role);
        self.samples.borrow_mut().push(Sample { name, time, value: value.to_vec() });
    }

    pub fn samples(&self) -> Vec<Sample> {
        self.samples.borrow().clone()
    }

    /// Copies bits of the netlist at a time, with all that they depend on.
    pub fn copy_all(&self, bits: &[Bit], time: usize) -> Word {
        let mut undriven = Vec::new();
        let word = bits.iter().map(|&bit| self.copy(bit, time as isize, &mut undriven)).collect();
        while let Some((register, next)) = undriven.pop() {
            self.g.drive(&[register], &[self.copy(next, 0, &mut undriven)]);
        }
        word
    }

    fn copy(&self, bit: Bit, time: isize, undriven: &mut Vec<(Bit, Bit)>) -> Bit {
        let mut open = vec![(bit.node(), time)];
        while let Some(&(node, time)) = open.last() {
            let known = self.known(Bit::of_node(node), time);
            match known.or_else(|_| self.build(node, time, undriven)) {
                Ok(copy) => {
                    self.copies.borrow_mut().insert((node, time), copy);
                    open.pop();
                }
                Err(missing) => open.push(missing),
            }
        }
        self.known(bit, time).expect("it has just been copied")
    }

    /// The copy of a bit, or the node and time that are still to be copied.
    fn known(&self, bit: Bit, time: isize) -> Result<Bit, (usize, isize)> {
        let fixed = self.fixed.get(&bit.node()).filter(|_| time >= 0).copied();
        let copy = fixed.or_else(|| self.copies.borrow().get(&(bit.node(), time)).copied());
        copy.map(|copy| copy.inverted_if(bit.is_inverted())).ok_or((bit.node(), time))
    }

    fn build(
        &self,
        node: usize,
        time: isize,
        undriven: &mut Vec<(Bit, Bit)>,
    ) -> Result<Bit, (usize, isize)> {
        let (g, subject) = (self.g, self.subject);
        let first_time = match self.kind {
            Kind::UnrolledFromReset { in_reset } => in_reset,
            _ => 0,
        };
        let delayed = subject.delayed.get(&node).filter(|_| self.skips_memories);
        if let Some(&(source, clocks)) = delayed.filter(|(_, clocks)| time >= *clocks as isize) {
            return self.known(source, time - clocks as isize);
        }
        Ok(match (subject.netlist.nodes[node], self.kind) {
            (Node::Zero, _) => Bit::ZERO,
            (Node::And(a, b), _) => {
                // A select line that turns out to be constant spares the copy of its other side.
                let is_data = subject.carries_data.get(a.node()) == Some(&true);
                let (first, second) = if is_data { (b, a) } else { (a, b) };
                match self.known(first, time)? {
                    Bit::ZERO => Bit::ZERO,
                    first => g.and(first, self.known(second, time)?),
                }
            }
            (Node::Register(next), Kind::Endless { started }) => {
                let register = g.register();
                undriven.push((register, next));
                g.mux(started, register, g.input())
            }
            // Any other register may change in the stalls between two enabled clocks.
            (Node::Register(next), _) if time > first_time && subject.in_pipeline[node] => {
                self.known(next, time - 1)?
            }
            (Node::Register(_) | Node::Input, _) => g.input(),
        })
    }
}
