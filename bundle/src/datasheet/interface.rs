//! The ports of each top-level module, and the fields on them.

use locogen_hdl::{Direction, Options, Port, Role, Unit, verilog::range};

use super::markdown::{Row, table};

/// What a unit's input and output streams carry.
fn cargo(unit: &Unit, options: &Options) -> [&'static str; 2] {
    let has = |width: Option<usize>| width.is_some() || options.sector.is_some();
    let data = if has(options.bus_bytes) { "bytes" } else { "messages" };
    let coded = if has(options.columns_per_beat) { "columns" } else { "frames" };
    match unit.role {
        Role::Encoder => ["messages", "frames"],
        Role::Decoder => ["frames", "messages"],
        Role::Writer => [data, coded],
        _ => [coded, data],
    }
}

pub(super) fn purpose(unit: &Unit, options: &Options) -> String {
    cargo(unit, options).join(" into ")
}

/// With `closes_packets`, the encoder adds frames after a `tlast`.
pub(super) fn ports(unit: &Unit, options: &Options, closes_packets: bool) -> String {
    let row = |port: Port| {
        let direction = if port.direction == Direction::Input { "in" } else { "out" };
        let meaning = match closes_packets && port.name.ends_with("tlast") {
            true => "The last transfer of [a packet](#the-look-ahead)".into(),
            false => meaning(unit, options, &port.name),
        };
        vec![format!("`{}`", port.name), direction.into(), port.width.to_string(), meaning]
    };
    table(["Port", "Direction", "Bits", "Meaning"], unit.ports().into_iter().map(row))
}

pub(super) fn meaning(unit: &Unit, options: &Options, port: &str) -> String {
    if let Some(meaning) = options.sector.and(super::sectors::meaning(unit, port)) {
        return meaning.into();
    }
    let [input, output] = cargo(unit, options);
    let has_packets = unit.role.has_converters();
    match port {
        "clk" => "Clock; everything happens on its rising edge".into(),
        "s_axis_tlast" | "m_axis_tlast" if has_packets => "The last beat of a packet".into(),
        "s_axis_tid" if has_packets => "The packet's mode, read on its first beat".into(),
        "s_axis_tkeep" | "m_axis_tkeep" => "A 1 for each [byte](#bytes) in use".into(),
        "s_axis_tdata" => format!("The {input} going in"),
        "s_axis_tvalid" if unit.input.never_stalls => "A transfer goes in".into(),
        "m_axis_tvalid" if unit.input.never_stalls => {
            "A transfer comes out, for this clock only".into()
        }
        "s_axis_tvalid" => "The sender offers a transfer".into(),
        "s_axis_tready" => format!("The {} can take it", unit.role),
        "s_axis_tlast" => "A mark that travels with its transfer; tie it low if unused".into(),
        "s_axis_tid" => "The mode to work in".into(),
        "m_axis_tdata" => format!("The {output} coming out"),
        "m_axis_tvalid" => format!("The {} offers a transfer", unit.role),
        "m_axis_tready" => "The receiver can take it".into(),
        "m_axis_tlast" => "The mark that went in with this transfer".into(),
        "m_axis_tid" => "The mode that was used".into(),
        "m_axis_tuser" => match unit.role {
            Role::Writer => "A 1 for each [column](#columns) in use".into(),
            Role::Reader => "[The reader's flags](#the-readers-flags)".into(),
            _ => "[Error flags](#error-flags)".into(),
        },
        "irq" => "High while [an enabled event](#the-monitor) is not cleared".into(),
        _ => "[Reset](#reset)".into(),
    }
}

/// A wire for each stream signal, and the instance.
pub(super) fn instantiation(unit: &Unit) -> String {
    let (mut wires, mut connections) = (String::new(), Vec::new());
    for Port { name, width, direction } in unit.ports() {
        let wire = match name.split_once("_axis") {
            Some((side, signal)) => format!("{}_{side}{signal}", unit.role),
            None if name.starts_with("s_axil") || name == "irq" => format!("{}_{name}", unit.role),
            None => name.clone(),
        };
        if wire != name {
            let bits = if width > 1 { range(width) } else { String::new() };
            let note = if direction == Direction::Input { "// you drive this" } else { "" };
            wires += format!("wire {bits:8} {:18} {note}", format!("{wire};")).trim_end();
            wires += "\n";
        }
        connections.push(format!("    .{name:13} ({wire})"));
    }
    format!("{wires}\n{} {} (\n{}\n);", unit.module, unit.role, connections.join(",\n"))
}

/// Each field has its width, from the lowest up.
pub(super) fn layout(message: &[(usize, String)], frame: &[(usize, String)]) -> String {
    table(["Word", "Bits", "Field"], [fields("Message", message), fields("Frame", frame)].concat())
}

fn fields(word: &str, widths: &[(usize, String)]) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut low = 0;
    for (width, field) in widths.iter().filter(|(width, _)| *width > 0) {
        let word = if low == 0 { word } else { "" };
        let bits = locogen_hdl::verilog::slice("", low, width);
        rows.push(vec![word.into(), format!("`{bits}`"), field.clone()]);
        low += width;
    }
    rows
}
