//! The body of a module that wires others together. It puts in the registers that its signals'
//! clocks call for.

use std::collections::BTreeMap;

use super::{Block, Instance, MOST_VECTOR_BITS, Rtl, Signal, comment, logic, range, wrapped};
use crate::outline::Memory;

/// The localparams that stand for some values of a signal.
pub type Names = BTreeMap<usize, String>;

pub struct Net<'a> {
    pub rtl: &'a Rtl,
    lines: Vec<String>,
    enables: Vec<Asked>,
    /// Those that are bits of the port `en`, in their order.
    copies: Vec<usize>,
    /// Names for the values of signals with so many bits.
    pub(super) values: Vec<(usize, Names)>,
    /// Every memory of a delay line, named from this module.
    pub memories: Vec<Memory>,
    /// Whether a long delay is one deep memory. That spares logic, but block RAM is slow.
    pub uses_block_ram: bool,
    pub plenty: super::Plenty,
}

/// One copy of the pipeline's enable, for registers that lie near each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Enable {
    /// The module's own port `en`.
    Port,
    /// Its port `en_0` or the like, if it serves several stages.
    PortOf(usize),
    Copy(usize),
}

/// An enable, which is declared once something uses it.
struct Asked {
    name: String,
    /// `None` for a bit of the port.
    condition: Option<String>,
    is_declared: bool,
}

fn declaration(kind: &str, signal: &Signal) -> String {
    match signal.width {
        1 => format!("{kind} {signal}"),
        width => format!("{kind} {} {signal}", range(width)),
    }
}

impl<'a> Net<'a> {
    pub fn new(rtl: &'a Rtl) -> Self {
        Self {
            rtl,
            lines: Vec::new(),
            enables: Vec::new(),
            copies: Vec::new(),
            values: Vec::new(),
            memories: Vec::new(),
            uses_block_ram: false,
            plenty: super::Plenty::default(),
        }
    }

    pub fn text(&self) -> String {
        self.lines.join("\n")
    }

    pub fn line(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    /// Starts a paragraph.
    pub fn comment(&mut self, text: impl AsRef<str>) {
        self.line(format!("\n{}", comment(text.as_ref(), "    ")));
    }

    /// A copy of the enable, which is named `en_` and `user` once something uses it.
    pub fn new_enable(&mut self, user: impl std::fmt::Display) -> Enable {
        self.ask(format!("en_{user}"), None)
    }

    /// The same with no name, for a single user.
    pub fn plain_enable(&mut self) -> Enable {
        self.ask(String::new(), None)
    }

    /// The same for registers that move under a further condition.
    pub fn gated_enable(
        &mut self,
        user: impl std::fmt::Display,
        condition: impl Into<String>,
    ) -> Enable {
        self.ask(format!("en_{user}"), Some(condition.into()))
    }

    fn ask(&mut self, name: String, condition: Option<String>) -> Enable {
        self.enables.push(Asked { name, condition, is_declared: false });
        Enable::Copy(self.enables.len() - 1)
    }

    /// Lets the body use these names. The module declares those that it does.
    pub fn name_values(&mut self, bits: usize, names: &Names) {
        self.values.push((bits, names.clone()));
    }

    /// How many copies of the enable are in use. The module must have so many bits in `en`.
    pub fn enables(&self) -> usize {
        self.copies.len()
    }

    /// What each bit of `en` is.
    pub fn copies(&self) -> impl Iterator<Item = Enable> {
        self.copies.iter().map(|&number| Enable::Copy(number))
    }

    pub fn enable(&mut self, enable: Enable) -> String {
        match enable {
            Enable::Port => "en".into(),
            Enable::PortOf(stage) => format!("en_{stage}"),
            Enable::Copy(number) => {
                let asked = &mut self.enables[number];
                if !std::mem::replace(&mut asked.is_declared, true) {
                    let copy = format!("en[{}]", self.copies.len());
                    self.copies.extend(asked.condition.is_none().then_some(number));
                    let value = asked.condition.take().unwrap_or(copy);
                    match asked.name.clone() {
                        name if name.is_empty() => asked.name = value,
                        name => self.statement(format!("wire {name} = {value};")),
                    }
                }
                self.enables[number].name.clone()
            }
        }
    }

    /// The enable for logic that steps by itself, and so must be stopped while the core is idle.
    pub fn enable_while_busy(&mut self, enable: Enable) -> String {
        let enable = self.enable(enable);
        if self.rtl.period > 1 { format!("{enable} && busy") } else { enable }
    }

    /// Declares a wire that an instance drives.
    pub fn declare(&mut self, name: impl Into<String>, width: usize, time: usize) -> Signal {
        let signal = Signal::new(name, width, time);
        if width > 0 {
            self.line(format!("    {};", declaration("wire", &signal)));
        }
        signal
    }

    /// Gives an expression a name.
    pub fn wire(&mut self, name: impl Into<String>, value: &Signal) -> Signal {
        let signal = value.renamed(name);
        if value.width > 0 {
            self.statement(format!("{} = {value};", declaration("wire", &signal)));
        }
        signal
    }

    pub fn assign(&mut self, port: &str, value: &Signal) {
        if value.width > 0 {
            self.statement(format!("assign {port} = {value};"));
        }
    }

    /// Tells linters that nothing needs these signals.
    pub fn ignore(&mut self, name: &str, signals: &[&Signal]) {
        let present = signals.iter().filter(|signal| signal.width > 0);
        let parts: Vec<String> = present.map(|signal| signal.to_string()).collect();
        if !parts.is_empty() {
            self.statement(format!("wire unused_{name} = &{{{}}};", parts.join(", ")));
        }
    }

    pub fn statement(&mut self, text: impl AsRef<str>) {
        self.line(wrapped(text.as_ref()));
    }

    /// Starts an instance of one of the core's modules, with its clock and its enable.
    pub fn instance(&self, module: &str, name: impl Into<String>, enable: String) -> Instance {
        Instance::new(self.rtl.name_of(module), name).port("clk", "clk").port("en", enable)
    }

    /// The same for a block, which it adds to the core.
    pub fn block(&self, block: Block, name: impl Into<String>, enable: String) -> Instance {
        self.rtl.block(block);
        self.instance(block.suffix(self.rtl.period), name, enable)
    }

    pub fn place(&mut self, instance: Instance) {
        self.line(instance.to_string());
    }

    /// Registers a value from the ports. It loads only with a transfer, so that an idle core
    /// does not follow `tdata`.
    pub fn capture(&mut self, name: &str, value: &Signal) -> Signal {
        if value.width > 0 {
            self.line(format!("    {};", declaration("reg ", &value.renamed(name))));
            let value = value.at(self.rtl.taken);
            self.statement(format!("always @(posedge clk) if (take) {name} <= {value};"));
        }
        Signal::new(name, value.width, self.rtl.taken + 1).lasting(self.rtl.period)
    }

    /// A value that may change in every clock, at a later `time`.
    #[track_caller]
    pub fn delay(&mut self, name: &str, source: &Signal, time: usize, en: Enable) -> Signal {
        if time <= source.end() || source.width == 0 {
            return source.at(time);
        }
        self.register(name, source, time - source.time, en)
    }

    /// Cuts a path with so many registers, which may be none.
    pub fn register(&mut self, name: &str, source: &Signal, count: usize, en: Enable) -> Signal {
        if count == 0 || source.width == 0 {
            return source.at(source.time + if source.width == 0 { count } else { 0 });
        }
        let enable = self.enable(en);
        let declare = if count == 1 { Self::declare_register } else { Self::declare };
        let late = declare(self, name, source.width, source.time + count);
        match count {
            1 => self.statement(format!("always @(posedge clk) if ({enable}) {late} <= {source};")),
            _ => self.registers(&late, source, count, &enable),
        }
        late.lasting(source.lasts).skewed(source.chunk_bits)
    }

    /// Declares a register of a loop, as it is in the loop's first step.
    pub fn declare_register(
        &mut self,
        name: impl Into<String>,
        width: usize,
        time: usize,
    ) -> Signal {
        let signal = Signal::new(name, width, time);
        self.line(format!("    {};", declaration("reg ", &signal)));
        signal
    }

    /// Gives such a register its value for the next step.
    #[track_caller]
    pub fn update(&mut self, register: &Signal, value: &Signal, en: Enable) {
        let (enable, value) = (self.enable(en), value.at(register.time));
        self.statement(format!("always @(posedge clk) if ({enable}) {register} <= {value};"));
    }

    /// The same, but with `load`, a clock before the first step, it takes `first`.
    #[track_caller]
    pub fn feed(
        &mut self,
        register: &Signal,
        load: &Signal,
        [first, later]: [&Signal; 2],
        en: Enable,
    ) {
        let [load, first] = [load, first].map(|it| it.at(register.time - 1).in_step(1));
        self.update(register, &logic!(register.width, "{} ? {} : {}", load, first, later), en);
    }

    /// Drives `q` through so many registers. A line that would not fit in one vector is cut in two.
    pub(super) fn registers(&mut self, q: &Signal, d: &Signal, cycles: usize, enable: &str) {
        let most = MOST_VECTOR_BITS / d.width;
        if cycles > most {
            let halfway = self.declare(format!("{q}_early"), d.width, d.time);
            self.registers(&halfway, d, cycles - most, enable);
            return self.registers(q, &halfway, most, enable);
        }
        let instance = self.block(Block::Delay, format!("{q}_delay"), enable.into());
        let instance = instance.parameter("WIDTH", d.width).parameter("CYCLES", cycles);
        self.place(instance.port("d", d).port("q", q));
    }

    /// A transfer's value at a later `time`. It takes a register for each transfer in flight, not
    /// for each clock, and none while `source` still holds the value.
    pub fn carry(&mut self, name: &str, source: &Signal, time: usize, en: Enable) -> Signal {
        if time <= source.end() || source.width == 0 {
            return source.at(time);
        }
        let (from, period) = (source.end(), self.rtl.period);
        if source.width > source.chunk_bits && period > 1 {
            return self.delay(name, &source.at(from), time, en);
        }
        let steps = (time - from).div_ceil(period);
        let late = self.declare(name, source.width, from + (steps - 1) * period + 1);
        self.wait_whole(&late, &source.at(from), steps, en);
        late.lasting(period).skewed(source.chunk_bits).at(time)
    }

    /// Makes chunk k of a number k clocks late, for an adder with a cut carry chain.
    pub fn skew(&mut self, name: &str, source: &Signal, chunk_bits: usize, en: Enable) -> Signal {
        self.slant(name, source, chunk_bits, 0, en).skewed(chunk_bits)
    }

    /// Brings the chunks of a skewed number to the clock of the highest.
    pub fn unskew(&mut self, name: &str, source: &Signal, en: Enable) -> Signal {
        let cycles = source.width.div_ceil(source.chunk_bits) - 1;
        self.slant(name, source, source.chunk_bits, cycles, en).skewed(usize::MAX)
    }

    /// Delays the lowest chunk by `cycles`. From 0 the delay grows with each chunk, else it falls.
    fn slant(&mut self, name: &str, d: &Signal, chunk: usize, cycles: usize, en: Enable) -> Signal {
        if d.width <= chunk {
            return self.wire(name, d);
        }
        let q = self.declare(name, d.width, d.time + cycles);
        let enable = self.enable(en);
        let instance = (self.block(Block::Skew, format!("{name}_skew"), enable))
            .parameter("WIDTH", d.width)
            .parameter("CHUNK", chunk)
            .parameter("CYCLES", cycles)
            .parameter("SLOPE", if cycles == 0 { 1 } else { -1 });
        self.place(instance.port("d", d).port("q", &q));
        q.lasting(d.lasts)
    }

    /// Drives `sum` a clock after its operands, which have its width and its skew.
    pub fn add(&mut self, sum: &Signal, [a, b]: [&Signal; 2], enable: String) {
        let [a, b] = [a, b].map(|operand| operand.at(sum.time - 1).widened(sum.width));
        let instance = (self.block(Block::Adder, format!("{sum}_adder"), enable))
            .parameter("WIDTH", sum.width)
            .parameter_if(sum.chunk_bits < sum.width, "CHUNK", sum.chunk_bits);
        self.place(instance.port("a", a).port("b", b).port("sum", sum));
    }
}
