//! The datasheet of a programmable core.

use askama::Template;
use locogen_hdl::{
    Direction, Options, Port, Role, Timing, Unit,
    programmable::{Core, Request, WRITE_CLOCKS},
    register_ports,
};
use locogen_model::programmable::{
    Limits,
    map::{self, Register, SlotState},
    monitor,
};

use super::{
    interface,
    markdown::{counted, table},
};

#[derive(Template)]
#[template(path = "programmable/datasheet.md", escape = "none")]
struct Datasheet<'a> {
    name: &'a str,
    request: &'a Request,
    options: &'a Options,
    limits: Limits,
    timing: Timing,
    units: Vec<Unit>,
}

pub(crate) fn text(core: &Core) -> String {
    let Core { request, timing, .. } = core;
    let (options, limits, units) = (&request.options, request.limits, request.units());
    let sheet = Datasheet { name: &options.name, request, options, limits, timing: *timing, units };
    format!("{sheet}\n")
}

fn direction(port: &Port) -> String {
    if port.direction == Direction::Input { "in" } else { "out" }.into()
}

/// `stride` leads from one slot's register to the next's.
fn row(register: Register, address: u32, stride: Option<u32>) -> Vec<String> {
    let each = stride.map_or(String::new(), |stride| format!(" + `{stride:#x}` K"));
    let Register { name, access, meaning, .. } = register;
    vec![
        format!("`{address:#05x}`{each}"),
        format!("`{name}`"),
        access.name().into(),
        meaning.into(),
    ]
}

impl Datasheet<'_> {
    /// The flags of a code that fits, or a stand-in for them.
    fn example(&self) -> String {
        let example = locogen_testbench::programmable::example_code(self.request);
        example.map_or("CODE".into(), |spec| spec.flags().join(" "))
    }

    fn ports(&self, unit: &Unit) -> String {
        let row = |port: Port| {
            let meaning = match (&port.name[..], unit.role) {
                ("m_axis_tuser", Role::Writer) => {
                    "The top bit: the slot is not in service. Any others: the columns in use".into()
                }
                (name, _) => interface::meaning(unit, self.options, name).replace("mode", "slot"),
            };
            vec![format!("`{}`", port.name), direction(&port), port.width.to_string(), meaning]
        };
        let own = unit.ports().into_iter().filter(|port| !register_ports().contains(port));
        table(["Port", "Direction", "Bits", "Meaning"], own.map(row))
    }

    fn bus(&self) -> String {
        let row =
            |port: Port| vec![format!("`{}`", port.name), direction(&port), port.width.to_string()];
        table(["Port", "Direction", "Bits"], register_ports().into_iter().map(row))
    }

    fn registers(&self) -> String {
        let core = map::CORE_REGISTERS.into_iter().zip(self.request.core_values());
        let core = core.chain([(map::RESERVED, 0)]).map(|(register, value)| {
            [row(register, register.offset, None), vec![format!("`{value:#010x}`")]].concat()
        });
        let slot = self.request.slot_registers().map(|register| {
            [row(register, register.of_slot(0), Some(map::SLOT_STRIDE)), vec![String::new()]]
                .concat()
        });
        table(["Address", "Register", "Access", "Meaning", "Value"], core.chain(slot))
    }

    fn monitor_registers(&self) -> String {
        let own = monitor::OWN_REGISTERS.map(|register| row(register, register.offset, None));
        let counts = monitor::SLOT_COUNTS
            .map(|count| row(count, monitor::count_of(count, 0), Some(monitor::COUNT_STRIDE)));
        table(["Address", "Register", "Access", "Meaning"], own.into_iter().chain(counts))
    }

    fn states(&self) -> String {
        let row = |state: SlotState| {
            vec![state.number().to_string(), format!("`{}`", state.name()), state.meaning().into()]
        };
        table(["`STATE`", "Name", "Meaning"], SlotState::ALL.map(row))
    }
}
