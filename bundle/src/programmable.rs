//! What a programmable core has of its own in its folder.

use std::collections::BTreeMap;

use locogen_hdl::{
    Module, Options, Promises, Timing,
    programmable::{Core, Request},
};
use locogen_model::{
    AnyCode, BadRequest,
    programmable::{Limits, map},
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
        3
    }

    fn own_keys(&self) -> impl Serialize {
        let Request { limits, slots, .. } = self.request;
        let own = map::CORE_REGISTERS.map(|register| (register.name, register.offset));
        let of_slot = map::SLOT_REGISTERS.map(|register| (register.name, register.of_slot(0)));
        Keys {
            programmable: Capacity { limits, slots, image_version: Limits::IMAGE_VERSION },
            symbol_bits: limits.symbol_bits(),
            registers: own.into_iter().chain(of_slot).collect(),
            slot_stride: map::SLOT_STRIDE,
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
        let request = Request { limits: self.limits, slots: self.slots, options };
        request.check()?;
        Ok(Core { request, timing, promises, modules: Vec::new() })
    }
}
