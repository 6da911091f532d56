//! Which gates of an encoder or a decoder are its pipeline, and the runs that lemmas make of it.

use anyhow::Result;
use foldhash::HashMap;
use locogen_hdl::{
    Role,
    outline::{Control, Probe},
};

use crate::{
    logic::{Bit, Graph, Node, Word, number, resized},
    names,
    run::{Pace, Run},
    stream::Watch,
    subject::Subject,
};

pub struct Pipeline {
    pub subject: Subject,
    pub control: Control,
    /// The most clocks that a reset takes through registers.
    pub reset_lag: usize,
    /// The reset and the registers that only delay it. Each bit is high in reset.
    resets: Vec<Bit>,
    /// With a period of 1: for each output of a delay line's memory, its input and the clocks between.
    delays: HashMap<usize, (Bit, usize)>,
    /// For each node, whether it may change during a stall: all but the pipeline's registers.
    drifts: Vec<bool>,
    /// For each node, whether `s_axis_tdata` reaches it while the pipeline runs.
    carries_data: Vec<bool>,
}

impl Pipeline {
    /// `within` has the signals of a lane that lemmas speak of.
    pub fn new(subject: Subject, control: &Control, within: &[String]) -> Result<Self> {
        let control = control.clone();
        let mut delays = HashMap::default();
        for memory in control.memories.iter().filter(|_| control.period == 1) {
            let [d, q] = memory.words();
            for (q, d) in subject.netlist.wire(&q)?.iter().zip(subject.netlist.wire(&d)?) {
                delays.insert(q.node(), (d.inverted_if(q.is_inverted()), memory.depth));
            }
        }
        let by_lag = subject.netlist.delayed_copies(subject.in_reset()?);
        let mut pipeline = Self {
            subject,
            control,
            reset_lag: by_lag.len() - 1,
            resets: by_lag.concat(),
            delays,
            drifts: Vec::new(),
            carries_data: Vec::new(),
        };
        pipeline.trace_back(&pipeline.roots(within))?;
        Ok(pipeline)
    }

    pub fn role(&self) -> &'static str {
        self.subject.unit.role.name()
    }

    /// Where its results go, and the signals `within` each lane.
    fn roots(&self, within: &[String]) -> Vec<String> {
        let ports = self.subject.unit.ports().into_iter().map(|port| port.name);
        let mut roots = match self.control.queue_words {
            Some(_) => vec![names::S_READY.to_string()],
            None => ports.filter(|name| name.starts_with(names::OUTPUT)).collect(),
        };
        for lane in 0..self.control.lanes {
            let queue =
                [names::PUSHED_WORD, names::PUSH].map(|name| names::beside_lane(lane, name));
            roots.extend(self.control.queue_words.map(|_| queue).into_iter().flatten());
            roots.extend(within.iter().map(|signal| names::in_lane(lane, signal)));
        }
        roots
    }

    /// What the lanes give at `time` for a signal of the output, laid out as that signal is.
    pub fn handed_over(
        &self,
        run: &Run,
        (signal, width): (&str, usize),
        time: usize,
    ) -> Result<Word> {
        let port = match signal {
            names::LAST => return run.at(names::PUSHED_LAST, time),
            names::ID => names::MODE_OUT,
            names::USER => names::FLAGS,
            _ if self.subject.unit.role == Role::Encoder => names::FRAME,
            _ => names::MESSAGE,
        };
        let (lanes, frames, mut word) = (self.control.lanes, self.control.frames, Word::new());
        for lane in 0..lanes {
            let own = run.at(&names::in_lane(lane, port), time)?;
            word.extend(
                own.chunks(own.len() / frames).flat_map(|it| resized(it, width / lanes / frames)),
            );
        }
        Ok(word)
    }

    /// Whether a node is a register that a stall must hold.
    pub fn holds(&self, node: usize) -> bool {
        !self.drifts[node]
    }

    /// The pipeline is all that reaches the roots, other than through the enable and the reset.
    fn trace_back(&mut self, roots: &[String]) -> Result<()> {
        let (netlist, levels) = (&self.subject.netlist, self.pace(Bit::ONE)?.levels);
        let (nodes, mut open) = (&netlist.nodes, Vec::new());
        for root in roots {
            open.extend(netlist.wire(root)?.iter().map(|bit| bit.node()));
        }
        let (mut seen, mut readers) = (vec![false; nodes.len()], vec![Vec::new(); nodes.len()]);
        while let Some(node) = open.pop() {
            if !levels.contains_key(&node) && !std::mem::replace(&mut seen[node], true) {
                for source in netlist.sources(node) {
                    readers[source].push(node);
                    open.push(source);
                }
            }
        }
        let is_held = |node: usize| seen[node] && matches!(nodes[node], Node::Register(_));
        let stalls = self.control.queue_words.is_some();
        self.drifts = (0..nodes.len()).map(|node| stalls && !is_held(node)).collect();

        self.carries_data = vec![false; nodes.len()];
        open.extend(netlist.wire(names::S_DATA)?.iter().map(|bit| bit.node()));
        while let Some(node) = open.pop() {
            if !std::mem::replace(&mut self.carries_data[node], true) {
                open.extend(&readers[node]);
            }
        }
        Ok(())
    }

    /// Clocks out of reset, with all copies of the enable at one level.
    fn pace(&self, enable: Bit) -> Result<Pace<'_>> {
        let at = |level: Bit| move |bit: &Bit| (bit.node(), level.inverted_if(bit.is_inverted()));
        let mut levels: HashMap<usize, Bit> = self.resets.iter().map(at(Bit::ZERO)).collect();
        for copy in &self.control.enables {
            levels.extend(self.subject.netlist.wire(copy)?.iter().map(at(enable)));
        }
        let (drifts, carries_data) = (&self.drifts, &self.carries_data);
        Ok(Pace { levels, drifts, carries_data, ..Pace::default() })
    }

    /// The enabled clocks from one in phase 0 on. The registers start at any values that the
    /// property `control` allows, with the RAMs' addresses so many steps after reset if `step` is given.
    pub fn enabled<'a>(&'a self, g: &'a Graph, step: Option<usize>) -> Result<Run<'a>> {
        self.start_in_phase_0(Run::unrolled(g, &self.subject, self.pace(Bit::ONE)?), step)
    }

    /// The same with a transfer in the first, and each RAM as the delay that it is proved to be.
    pub fn with_transfer<'a>(&'a self, g: &'a Graph, step: Option<usize>) -> Result<Run<'a>> {
        let pace = Pace { delays: Some(&self.delays), ..self.pace(Bit::ONE)? };
        let run = self.start_in_phase_0(Run::unrolled(g, &self.subject, pace), step)?;
        run.bind(self.control.entry.valid, 0, &[Bit::ONE])?;
        Ok(run)
    }

    fn start_in_phase_0<'a>(&self, run: Run<'a>, step: Option<usize>) -> Result<Run<'a>> {
        if self.control.period > 1 {
            run.bind(names::PHASE, 0, &number(0))?;
        }
        for memory in &self.control.memories {
            let [read_at, write_at] = memory.pointers();
            let addresses = memory.addresses();
            if let Some(step) = step {
                run.bind(&write_at, 0, &number(addresses[step % addresses.len()][1]))?;
            }
            let written = run.copy_all(self.subject.netlist.wire(&write_at)?, 0);
            run.bind(&read_at, 0, &read_address(run.g, &addresses, &written))?;
        }
        Ok(run)
    }

    /// The last clock of a reset, those in which it reaches every register, and then from time 0
    /// the first enabled clocks.
    pub fn enabled_from_reset<'a>(&'a self, g: &'a Graph) -> Result<Run<'a>> {
        let start = -1 - self.reset_lag as isize;
        let run = Run::unrolled(g, &self.subject, Pace { start, ..self.pace(Bit::ONE)? });
        run.bind_bit(self.subject.in_reset()?, start, Bit::ONE);
        Ok(run)
    }

    /// Clocks in which the enable is low, from any values in the registers.
    pub fn stalled<'a>(&'a self, g: &'a Graph) -> Result<Run<'a>> {
        Ok(Run::unrolled(g, &self.subject, self.pace(Bit::ZERO)?))
    }

    /// Every clock from power-up. What comes from the depth of the pipeline is cut, so that the
    /// depth costs nothing.
    pub fn with_each_queue<'a>(&'a self, g: &'a Graph) -> Result<Watch<'a>> {
        let watch = Watch::new(g, &self.subject)?;
        self.cut_results(&watch).map(|()| watch)
    }

    /// The same after [`Pipeline::simplify`].
    pub fn watched<'a>(&'a self, g: &'a Graph) -> Result<Watch<'a>> {
        let watch = Watch::new(g, &self.subject)?;
        self.simplify(&watch).map(|()| watch)
    }

    /// Cuts the results, and lets the first lane's queue serve for all, which are in step with it.
    pub fn simplify(&self, watch: &Watch) -> Result<()> {
        self.cut_results(watch)?;
        let follow =
            |[twin, first]: &[String; 2]| watch.run.bind(twin, 0, &watch.run.at(first, 0)?);
        self.control.twins.iter().try_for_each(follow)
    }

    fn cut_results(&self, watch: &Watch) -> Result<()> {
        let cut = |signal: &String| watch.run.cut(&Probe::new(signal, 0)).map(drop);
        self.control.results.iter().try_for_each(cut)
    }
}

/// Where a memory with these pairs of addresses reads while it writes at `written`.
pub fn read_address(g: &Graph, addresses: &[[usize; 2]], written: &[Bit]) -> Word {
    g.select(addresses.iter().map(|&[read, write]| (g.is(written, write), number(read))))
}
