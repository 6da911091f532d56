//! Asks ABC whether a bit can ever be high.

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use foldhash::HashMap;
use locogen_host::{Scratch, Tool};

use super::{Bit, Node, Values, aiger::Aiger, chance};

const MOST_REGISTERS_FOR_DIAGRAMS: usize = 48;
const TIME_FOR_DIAGRAMS: Duration = Duration::from_secs(60);

/// The answer that a sound core gives. It only chooses the engine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hope {
    Never,
    Reached,
}

pub enum Answer {
    Never,
    /// It is high in the last of these clocks.
    Reached(Values),
    /// Time ran out. It is low in this many clocks from power-up.
    Undecided {
        clocks: usize,
    },
}

/// An answer in terms of an AIGER file.
#[derive(Clone)]
enum Reply {
    Never,
    /// The inputs' values, clock after clock.
    Reached(Vec<bool>),
    Undecided(usize),
}

/// It stays locked while its question is being answered.
type Slot = Arc<Mutex<Option<Reply>>>;

pub struct Solver {
    time_limit: Duration,
    /// Lanes, and the bits of a queue, ask the same questions.
    replies: Mutex<HashMap<Vec<u8>, Slot>>,
}

impl Solver {
    pub fn new(time_limit: Duration) -> Self {
        Self { time_limit, replies: Mutex::default() }
    }

    pub fn reach(&self, nodes: &[Node], goal: Bit, hope: Hope) -> Result<Answer> {
        if goal.node() == Bit::ZERO.node() {
            let always = || Answer::Reached(Values::simulate(nodes, &[], &[]));
            return Ok(if goal == Bit::ONE { always() } else { Answer::Never });
        }
        let aiger = Aiger::new(nodes, goal);
        let mut replies = self.replies.lock().expect("no job panics");
        let slot = Arc::clone(replies.entry(aiger.bytes()).or_default());
        drop(replies);
        let mut slot = slot.lock().expect("no job panics");
        let reply = match &*slot {
            Some(reply) => reply,
            None => slot.insert(self.ask(&aiger, hope)?),
        };
        Ok(match reply {
            Reply::Never => Answer::Never,
            Reply::Undecided(clocks) => Answer::Undecided { clocks: *clocks },
            Reply::Reached(inputs) => {
                let values = Values::simulate(nodes, &aiger.inputs, inputs);
                let holds = values.get(values.clocks() - 1, goal);
                ensure!(holds, "ABC gave a trace that does not replay; try another version of it");
                Answer::Reached(values)
            }
        })
    }

    fn ask(&self, aiger: &Aiger, hope: Hope) -> Result<Reply> {
        if hope == Hope::Reached
            && let Some(inputs) = chance::stumble_on(aiger)
        {
            return Ok(Reply::Reached(inputs));
        }
        if aiger.registers.is_empty() {
            return run(aiger, "dsat", self.time_limit);
        }
        // Decision diagrams find a queue's invariant far sooner than pdr does, but give no trace.
        if hope == Hope::Never && aiger.registers.len() <= MOST_REGISTERS_FOR_DIAGRAMS {
            let time_limit = self.time_limit.min(TIME_FOR_DIAGRAMS);
            if let Ok(Reply::Never) = run(aiger, "&get; &reachy", time_limit) {
                return Ok(Reply::Never);
            }
        }
        // Only if pdr stops by itself does it tell how deep it got. It counts CPU time, so it
        // needs slack on a busy machine.
        let pdr = |options: &str| {
            let engine = format!("pdr {options} -T {}", self.time_limit.as_secs().max(1));
            run(aiger, &engine, 4 * self.time_limit + Duration::from_secs(60))
        };
        // With -nct it first leaves out the registers that do not matter, such as a converter's
        // data. On rare circuits that ends in a failed assertion of ABC's.
        if hope == Hope::Never { pdr("-nct").or_else(|_| pdr("")) } else { pdr("") }
    }
}

fn run(aiger: &Aiger, engine: &str, time_limit: Duration) -> Result<Reply> {
    let folder = Scratch::new()?;
    folder.write("goal.aig", aiger.bytes())?;
    let script = format!("read_aiger goal.aig; {engine}; write_status status");
    let abc = Tool::ABC.command(folder.path())?.args(["-s", "-c", &script]);
    let finished = abc.time_limit(time_limit).attempt()?;
    if finished.timed_out {
        return Ok(Reply::Undecided(0));
    }
    let output = finished.into_output()?;
    let reply =
        folder.read("status").ok().and_then(|status| Reply::parse(&status, aiger.registers.len()));
    reply.with_context(|| {
        format!("cannot read ABC's answer; `locogen doctor` checks the tools\n{}", output.trim())
    })
}

impl Reply {
    fn parse(status: &str, registers: usize) -> Option<Self> {
        let mut lines = status.lines();
        let words: Vec<&str> = lines.next()?.split_whitespace().collect();
        let bits = lines.flat_map(str::chars).map(|bit| bit == '1');
        match words[..] {
            ["snl_UNSAT", ..] => Some(Self::Never),
            ["snl_SAT", ..] => Some(Self::Reached(bits.skip(registers).collect())),
            ["snl_UNK", frames, ..] => {
                Some(Self::Undecided(frames.parse().ok().filter(|_| registers > 0).unwrap_or(0)))
            }
            _ => None,
        }
    }
}
