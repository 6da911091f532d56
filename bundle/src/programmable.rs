//! What a programmable core has of its own in its folder.

use std::collections::BTreeMap;

use locogen_hdl::{
    Module, Options, Promises, Timing,
    programmable::{Core, Request},
};
use locogen_model::{
    AnyCode, BadRequest,
    programmable::{Limits, map, monitor},
};
use locogen_testbench::{
    Script,
    programmable::{Part, Plan, bench_modules},
};
use serde::Serialize;

use crate::{Documented, Files, datasheet, firmware, manifest::Capacity};

#[derive(Serialize)]
struct Keys {
    programmable: Capacity,
    symbol_bits: usize,
    /// Each address, of slot 0 if the register is a slot's.
    registers: BTreeMap<&'static str, u32>,
    slot_stride: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    monitor: Option<MonitorKeys>,
}

#[derive(Serialize)]
struct MonitorKeys {
    /// The reader's own, of slot 0 if the register is a slot's.
    registers: BTreeMap<&'static str, u32>,
    count_stride: u32,
    answer_clocks: usize,
    quiet_clocks: usize,
}

impl MonitorKeys {
    fn new(answer_clocks: usize) -> Self {
        let own = monitor::OWN_REGISTERS.map(|register| (register.name, register.offset));
        let counts = monitor::SLOT_COUNTS.map(|count| (count.name, monitor::count_of(count, 0)));
        Self {
            registers: own.into_iter().chain(counts).collect(),
            count_stride: monitor::COUNT_STRIDE,
            answer_clocks,
            quiet_clocks: monitor::QUIET_CLOCKS,
        }
    }
}

impl Documented for Core {
    fn summary(&self) -> String {
        format!("Programmable LOCO encoder and decoder, m up to {}", self.request.limits.length)
    }

    fn shipped_bench(&self) -> (Vec<Module>, Vec<(String, String)>) {
        let plan = Plan::new(self, Part::Shipped, 1);
        let vectors = plan.scripts.iter().flat_map(Script::files).chain(plan.access_files());
        (bench_modules(self, "tb/"), vectors.collect())
    }

    fn asserted_code(&self) -> Option<&dyn AnyCode> {
        None
    }

    fn own_files(&self) -> Files {
        let mut files = Files::from_iter(firmware::driver(&self.request));
        files.insert("datasheet.md".into(), datasheet::programmable::text(self));
        files
    }

    fn format_version(&self) -> u64 {
        if self.request.monitor { 4 } else { 3 }
    }

    fn own_keys(&self) -> impl Serialize {
        let Request { limits, slots, monitor, .. } = self.request;
        let own = map::CORE_REGISTERS.map(|register| (register.name, register.offset));
        let of_slot = self.request.slot_registers().map(|it| (it.name, it.of_slot(0)));
        Keys {
            programmable: Capacity { limits, slots, image_version: Limits::IMAGE_VERSION, monitor },
            symbol_bits: limits.symbol_bits(),
            registers: own.into_iter().chain(of_slot).collect(),
            slot_stride: map::SLOT_STRIDE,
            monitor: self.request.answer_clocks().map(MonitorKeys::new),
        }
    }
}

impl Capacity {
    /// The core that a manifest describes, without its Verilog.
    pub fn core(
        self,
        options: Options,
        timing: Timing,
        promises: Promises,
    ) -> Result<Core, BadRequest> {
        if self.image_version != Limits::IMAGE_VERSION {
            locogen_model::refuse!(
                "its core takes images of version {}, and this locogen makes version {}; upgrade \
                 locogen",
                self.image_version,
                Limits::IMAGE_VERSION
            );
        }
        let Self { limits, slots, monitor, .. } = self;
        let request = Request { limits, slots, monitor, options };
        request.check()?;
        Ok(Core { request, timing, promises, modules: Vec::new() })
    }
}
