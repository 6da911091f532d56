//! The folder of a programmable core, and what its manifest has in place of a code.

use std::collections::BTreeMap;

use locogen_hdl::{
    Latency, Options, Port, Promises, Timing,
    programmable::{Core, Request},
};
use locogen_model::{
    BadRequest, Padding,
    programmable::{Limits, map},
};
use locogen_testbench::{
    Script,
    programmable::{Part, Plan, bench_modules},
};
use serde::{Deserialize, Serialize};

use crate::{Files, contents, datasheet, firmware, manifest};

/// The first version of the manifest that can describe such a core.
pub(crate) const FORMAT_VERSION: u64 = 3;

/// The manifest's key `programmable`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Capacity {
    #[serde(flatten)]
    limits: Limits,
    slots: usize,
    image_version: u32,
}

#[derive(Serialize)]
struct Written<'a> {
    format_version: u64,
    name: &'a str,
    command: String,
    programmable: Capacity,
    symbol_bits: usize,
    options: &'a Options,
    period: usize,
    latency: Latency,
    promises: Promises,
    /// Each address, of slot 0 if the register is a slot's.
    registers: BTreeMap<&'static str, u32>,
    slot_stride: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    padding_version: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sector: Option<locogen_hdl::sector::Summary>,
    modules: BTreeMap<&'static str, String>,
    ports: BTreeMap<&'static str, Vec<Port>>,
}

/// Everything that `generate --programmable` writes.
pub fn programmable_files(core: &Core) -> Files {
    let (request, options) = (&core.request, &core.request.options);
    let plan = Plan::new(core, Part::Shipped, 1);
    let vectors = plan.scripts.iter().flat_map(Script::files).chain(plan.access_files());
    let summary =
        format!("Programmable LOCO encoder and decoder, m up to {}", request.limits.length);
    let mut files = contents::shared(
        options,
        (&summary, None),
        (&core.modules, &request.units()),
        (&bench_modules(core, "tb/"), vectors),
    );
    files.extend(firmware::driver(request));
    files.insert("datasheet.md".into(), datasheet::programmable::text(core));
    let text = manifest::sealed(written(core), &files);
    files.insert(manifest::FILE_NAME.into(), text);
    files
}

fn written(core: &Core) -> Written<'_> {
    let Request { limits, slots, options } = &core.request;
    let units = core.request.units();
    let own = map::CORE_REGISTERS.map(|register| (register.name, register.offset));
    let of_slot = map::SLOT_REGISTERS.map(|register| (register.name, register.of_slot(0)));
    Written {
        format_version: FORMAT_VERSION,
        name: &options.name,
        command: core.request.command(),
        programmable: Capacity {
            limits: *limits,
            slots: *slots,
            image_version: Limits::IMAGE_VERSION,
        },
        symbol_bits: limits.symbol_bits(),
        options,
        period: core.timing.period,
        latency: core.timing.latency,
        promises: core.promises,
        registers: own.into_iter().chain(of_slot).collect(),
        slot_stride: map::SLOT_STRIDE,
        padding_version: options
            .bus_bytes
            .filter(|_| core.request.has_converters())
            .map(|_| Padding::FORMAT_VERSION),
        sector: core.request.sectors().map(|plan| plan.summary()),
        modules: units.iter().map(|unit| (unit.role.name(), unit.module.clone())).collect(),
        ports: units.iter().map(|unit| (unit.role.name(), unit.ports())).collect(),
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
