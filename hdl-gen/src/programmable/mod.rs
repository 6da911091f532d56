//! A core whose codes are loaded into RAM. Its Verilog depends only on its limits.

/// Renders a module's template, which can use the [`Context`] and the variables that are listed.
macro_rules! body {
    ($path:literal, $c:ident $(, $name:ident: $kind:ty)*) => {{
        #[derive(askama::Template)]
        #[template(path = $path, escape = "none")]
        struct Body<'a> {
            c: Context<'a>,
            $($name: $kind,)*
        }
        Body { c: $c, $($name),* }
    }};
}

mod context;
mod converters;
mod modules;
mod monitor;
mod schedule;
mod sectors;

use locogen_model::{
    BadRequest, Codec,
    programmable::{Extras, Image, Limits, map},
    refuse,
};

pub use self::schedule::RESULT_TO_PORT;
use self::{context::Context, schedule::Schedule};
use crate::{
    Bus, Hardware, Latency, Module, Options, Pipeline, Promises, Role, Timing, Unit, limits,
    request::FLAG_BITS,
    sector,
    verilog::{Rtl, width_for},
};

/// The clocks from one write to the next, for a master that keeps up.
pub const WRITE_CLOCKS: usize = 6;
const MAX_TABLE_ENTRIES: usize = 1 << 22;
const DEFAULT_NAME: &str = "loco_programmable";

/// What a user asks for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Request {
    pub limits: Limits,
    pub slots: usize,
    /// The reader counts its sectors, and no command waits without a bound.
    pub monitor: bool,
    pub options: Options,
}

#[derive(Debug, Clone)]
pub struct Core {
    pub request: Request,
    pub timing: Timing,
    pub promises: Promises,
    pub modules: Vec<Module>,
}

impl Core {
    /// Its modules with every table, but no queue, made an instance of a module that has the ports
    /// of the RAM, `attribute` before it and `body` in it.
    pub fn with_other_tables(&self, attribute: &str, body: &str) -> Vec<Module> {
        let name = &self.request.options.name;
        let (ram, table) = (format!("{name}_ram "), format!("{name}_table "));
        let text = format!(
            "{attribute}\nmodule {table}#(parameter WIDTH = 1, parameter ADDRESS_BITS = 1) (\n\
             input wire clk, write, read, input wire [ADDRESS_BITS-1:0] write_at, read_at,\n\
             input wire [WIDTH-1:0] d, output wire [WIDTH-1:0] q);\n{body}\nendmodule\n"
        );
        let replace = |module: &Module| match module.name.ends_with("_stage") {
            true => Module { text: module.text.replace(&ram, &table), name: module.name.clone() },
            false => module.clone(),
        };
        let stand_in = Module { name: table.trim_end().into(), text };
        self.modules.iter().map(replace).chain([stand_in]).collect()
    }
}

impl Hardware for Core {
    fn options(&self) -> &Options {
        &self.request.options
    }

    fn command(&self) -> String {
        self.request.command()
    }

    fn timing(&self) -> Timing {
        self.timing
    }

    fn promises(&self) -> Promises {
        self.promises
    }

    fn current_promises(&self) -> Promises {
        Promises::PROGRAMMABLE
    }

    fn modules(&self) -> &[Module] {
        &self.modules
    }

    fn modules_mut(&mut self) -> &mut Vec<Module> {
        &mut self.modules
    }

    fn sector_summary(&self) -> Option<sector::Summary> {
        self.request.sectors().map(|plan| plan.summary())
    }

    fn units(&self) -> Vec<Unit> {
        self.request.units()
    }

    // Those of a code with no constraint.
    fn payload_bits_per_clock(&self, unit: &Unit) -> f64 {
        let request = &self.request;
        if let Some(plan) = request.sectors().filter(|_| unit.role.has_converters()) {
            return plan.bits_per_clock();
        }
        let bytes = request.options.bus_bytes.map(|bytes| 8 * bytes);
        let columns =
            request.options.columns_per_beat.map(|count| count * request.limits.symbol_bits());
        let buses = bytes.into_iter().chain(columns).filter(|_| unit.role.has_converters());
        let own = request.limits.word_bits() as f64 / self.timing.period as f64;
        buses.fold(own, |least, bits| least.min(bits as f64))
    }

    fn without_tables(&self, unit: &Unit) -> Option<(Vec<Module>, usize)> {
        Some((self.with_other_tables("(* blackbox *)", ""), self.request.table_bits(unit.role)))
    }
}

impl Request {
    /// Two slots, and a symbol each clock.
    pub fn new(limits: Limits) -> Self {
        let options = Options { cycles_per_frame: limits.length, ..Options::named(DEFAULT_NAME) };
        Self { limits, slots: 2, monitor: false, options }
    }

    pub fn check(&self) -> Result<(), BadRequest> {
        let Self { limits, slots, monitor, options } = self;
        limits.check()?;
        options.check()?;
        if !(1..=map::MAX_SLOTS).contains(slots) {
            refuse!("{slots} slots cannot be built; choose from 1 to {}", map::MAX_SLOTS);
        }
        if options.lanes > 1 {
            refuse!(
                "a programmable core has one lane; for more speed, lower --cycles-per-frame or \
                 use several cores"
            );
        }
        if let Some(request) = options.sector {
            sector::Extremes::new(*limits, request)?;
        } else if *monitor {
            refuse!("the monitor counts sectors; add --sector-bytes and --parity, or leave it out");
        }
        if !options.handshake.is_full() {
            refuse!(
                "a programmable core stalls while a code is loaded; leave out --handshake none"
            );
        }
        if options.pipeline != Pipeline::Deep {
            refuse!("a programmable core has one depth; leave out --pipeline");
        }
        if let Some(columns) = options.columns_per_beat.filter(|&columns| columns > limits.length) {
            refuse!(
                "a beat of {columns} columns is wider than a frame; choose at most {}",
                limits.length
            );
        }
        let entries = slots * limits.length * limits.states * limits.alphabet;
        if entries > MAX_TABLE_ENTRIES {
            refuse!(
                "these tables would have {entries} entries, and the limit is {MAX_TABLE_ENTRIES}; \
                 lower --slots, -m, --states or --alphabet"
            );
        }
        Ok(())
    }

    /// The command that generates this core, without its output folder.
    pub fn command(&self) -> String {
        let settings = |request: &Self| {
            let own =
                request.limits.flags().into_iter().chain([format!("--slots {}", request.slots)]);
            let monitor = request.monitor.then(|| "--monitor".into());
            own.chain(request.options.settings()).chain(monitor).collect::<Vec<_>>()
        };
        let usual = settings(&Self { limits: Limits::default(), ..Self::new(self.limits) });
        let changed = settings(self).into_iter().filter(|setting| !usual.contains(setting));
        changed.fold("locogen generate --programmable".into(), |words, flag| words + " " + &flag)
    }

    pub fn timing(&self) -> Timing {
        let schedule = Schedule::new(self);
        let [encoder, decoder] =
            [Role::Encoder, Role::Decoder].map(|role| schedule.pace(role).latency());
        Timing { period: schedule.period, latency: Latency { encoder, decoder } }
    }

    pub fn extras(&self) -> Extras {
        self.extremes().map_or(Extras::default(), |extremes| extremes.extras())
    }

    /// The values of the registers that describe the core.
    pub fn core_values(&self) -> [u32; 5] {
        let header = self.limits.header(self.extras().signature);
        map::core_values(header, self.slots, self.timing().period)
    }

    /// The shortest code that it takes: a beat of columns holds the end of at most one frame.
    pub fn shortest(&self) -> usize {
        self.options.columns_per_beat.unwrap_or(1)
    }

    /// What loads a codec's first code, or why it does not fit.
    pub fn image(&self, codec: &Codec) -> Result<Image, BadRequest> {
        let code = &codec.modes()[0];
        let words = self.sectors().map(|plan| Ok(plan.extra_words(&plan.format_of(codec)?)));
        let words: Result<_, BadRequest> = words.unwrap_or(Ok(Vec::new()));
        // A code that passes a limit is told so first.
        let image = Image::new(
            self.limits,
            code,
            self.extras().signature,
            words.as_deref().unwrap_or(&[]),
        )?;
        words?;
        if code.length() < self.shortest() {
            refuse!(
                "a frame of {0} symbols is shorter than this core's beat of {1} columns; choose \
                 -m {1} or more, or generate a core with --columns-per-beat {0}",
                code.length(),
                self.shortest()
            );
        }
        Ok(image)
    }

    /// The writes of an image that has the most states at every position but the first.
    pub fn most_writes(&self) -> usize {
        let Limits { length, states, .. } = self.limits;
        let entries = (1 + (length - 1) * states) << self.limits.symbol_bits();
        Image::SIZES_AT + 1 + self.extras().words + length + entries + 2
    }

    /// What an encoder takes for these writes from a master that keeps up. A decoder takes less.
    pub fn load_clocks(&self, writes: usize) -> usize {
        WRITE_CLOCKS * writes + self.timing().latency.encoder + self.counting_clocks()
    }

    /// The most clocks for which a core with sectors holds up the write after an image's sizes.
    pub fn counting_clocks(&self) -> usize {
        self.sectors().map_or(0, |plan| plan.counting_clocks())
    }

    /// The bits in a unit's RAMs that hold the codes.
    pub fn table_bits(&self, role: Role) -> usize {
        Context::new(&Rtl::new(&self.options, "", 1), self).table_bits(role)
    }

    /// The register writes that put a codec's only code in service in `slot`.
    pub fn writes(&self, codec: &Codec, slot: usize) -> Result<Vec<map::Write>, BadRequest> {
        if codec.modes().len() > 1 {
            refuse!("a slot holds one code; load each code into a slot of its own");
        }
        if slot >= self.slots {
            refuse!(
                "the core has no slot {slot}; choose from 0 to {}, or generate one with more --slots",
                self.slots - 1
            );
        }
        Ok(self.image(codec)?.writes(slot))
    }

    /// The encoder or the decoder.
    pub fn unit(&self, role: Role) -> Unit {
        let (data, id) = (self.limits.word_bits().next_multiple_of(8), width_for(self.slots));
        let words = Bus { data, id, ..Bus::default() };
        let user = if role == Role::Encoder { 1 } else { FLAG_BITS };
        Unit::new(role, &self.options, words, Bus { user, ..words }).with_registers()
    }

    /// Every top-level module.
    pub fn units(&self) -> Vec<Unit> {
        let converters = self.has_converters().then(|| [self.writer(), self.reader()]);
        let converters = converters.or_else(|| Some(self.sector_units(&self.sectors()?)));
        let core = [Role::Encoder, Role::Decoder].map(|role| self.unit(role));
        core.into_iter().chain(converters.into_iter().flatten()).collect()
    }

    pub fn generate(self) -> Result<Core, BadRequest> {
        self.check()?;
        let timing = self.timing();
        let rtl = Rtl::new(&self.options, &self.command(), timing.period);
        let c = Context::new(&rtl, &self);
        c.top(Role::Encoder);
        c.top(Role::Decoder);
        if self.has_converters() {
            c.writer_and_reader();
        } else if let Some(plan) = self.sectors() {
            c.sector_writer_and_reader(&plan);
        }
        let modules = rtl.into_modules();
        limits::check_programmable(&self, limits::elaborated_words(&modules, &self.units()))?;
        Ok(Core { modules, timing, promises: Promises::PROGRAMMABLE, request: self })
    }
}
