//! SystemVerilog assertions that users bind into their own simulation.

mod frames;

use askama::Template;
use locogen_hdl::{Bus, Options, Port, Reset, Role, Unit};
use locogen_model::AnyCode;

use crate::Files;

#[derive(Template)]
#[template(path = "assertions/stream_rules.sv", escape = "none")]
struct StreamRules<'a> {
    name: &'a str,
    reset: Reset,
}

#[derive(Template)]
#[template(path = "assertions/line_rules.sv", escape = "none")]
struct LineRules<'a> {
    name: &'a str,
    reset: Reset,
    period: usize,
}

#[derive(Template)]
#[template(path = "assertions/unit.sv", escape = "none")]
struct Checks<'a> {
    name: &'a str,
    reset: Reset,
    unit: &'a Unit,
    /// If its output is held to the constraint.
    columns: Option<Columns>,
}

/// How a transfer holds columns, in the terms of the frame rules' ports.
struct Columns {
    lanes: usize,
    modes: Option<String>,
    count: String,
}

#[derive(Template)]
#[template(path = "assertions/bind.sv", escape = "none")]
struct Bind<'a> {
    units: &'a [Unit],
}

/// `code` is `None` for a programmable core, whose patterns are not known yet.
pub(crate) fn files(
    options: &Options,
    units: &[Unit],
    code: Option<&dyn AnyCode>,
    period: usize,
) -> Files {
    let (name, reset) = (&options.name[..], options.reset);
    let frame_rules = code.and_then(|code| frames::rules(options, code));
    let stream_rules = match options.handshake.is_full() {
        true => StreamRules { name, reset }.to_string(),
        false => LineRules { name, reset, period }.to_string(),
    };
    let mut modules = vec![("stream_rules".into(), stream_rules)];
    modules.extend(units.iter().map(|unit| {
        let is_held = frame_rules.is_some() && unit.role.core() == Role::Encoder;
        let columns = is_held.then(|| Columns::of(unit, options));
        (format!("{}_checks", unit.role), Checks { name, reset, unit, columns }.to_string())
    }));
    modules.extend(frame_rules.map(|text| ("frame_rules".into(), text)));

    let timescale = options.timescale_directive();
    let file = |(module, text): (String, String)| {
        let text = format!("{timescale}`default_nettype none\n\n{text}\n\n`default_nettype wire\n");
        (format!("{name}_{module}.sv"), text)
    };
    let mut files = Vec::from_iter(modules.into_iter().map(file));
    files.push((format!("{name}_bind.sv"), format!("{}\n", Bind { units })));
    let list = files.iter().map(|(file, _)| format!("{file}\n")).collect();
    files.push((format!("{name}_assertions.f"), list));
    files.into_iter().map(|(file, text)| (format!("assertions/{file}"), text)).collect()
}

impl Columns {
    fn of(unit: &Unit, options: &Options) -> Self {
        // A writer of sectors always sends beats.
        let beat = options.columns_per_beat.or(options.sector.map(|_| 1));
        let (lanes, count) = match beat.filter(|_| unit.role == Role::Writer) {
            None => (options.lanes, "0".into()),
            Some(_) if unit.output.user > 0 => (1, "$countones(m_axis_tuser)".into()),
            Some(columns) => (1, columns.to_string()),
        };
        let modes = (unit.output.id > 0).then(|| match unit.role {
            Role::Writer if lanes > 1 => format!("{{{lanes}{{m_axis_tid}}}}"),
            _ => "m_axis_tid".into(),
        });
        Self { lanes, modes, count }
    }
}

impl Checks<'_> {
    fn sides(&self) -> [(&str, &Bus); 2] {
        [("s", &self.unit.input), ("m", &self.unit.output)]
    }

    fn ports(&self) -> Vec<Port> {
        let mut streams_only = self.unit.clone();
        (streams_only.has_registers, streams_only.has_monitor) = (false, false);
        streams_only.ports()
    }
}

fn range(port: &Port) -> String {
    let range = port.is_vector().then(|| format!("[{}:0]", port.width - 1));
    format!("{:<8}", range.unwrap_or_default())
}

fn payload(side: &str, bus: &Bus) -> String {
    let signals = bus.payload().into_iter().map(|(signal, _)| format!("{side}_axis_{signal}"));
    format!("{{{}}}", Vec::from_iter(signals).join(", "))
}

/// The condition that holds outside reset.
fn released(reset: Reset) -> String {
    let active = reset.active();
    active.strip_prefix('!').map_or_else(|| format!("!{active}"), String::from)
}
