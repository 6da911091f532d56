//! An idle core is quiet: no data register toggles, whatever its inputs do.

use std::collections::{BTreeMap, BTreeSet};

use locogen_hdl::Unit;

use crate::{Folder, generated, manifest_of, sources};

/// The phase and the RAM addresses hold nothing of a transfer.
fn counts_clocks(path: &str) -> bool {
    [".phase", ".read_at", ".write_at"].iter().any(|name| path.ends_with(name))
}

/// Several lanes at full speed have one rank of registers that follows the ports.
fn follows_the_ports(path: &str) -> bool {
    path.ends_with("_at_port")
}

/// Sends a unit random words, and then offers none while they keep changing. Clock 1600 is long
/// after the last word has left.
fn bench(unit: &Unit) -> String {
    let (module, ports) = (&unit.module, unit.connections(""));
    let (inputs, outputs) = (unit.input.bits(), unit.output.bits());
    format!(
        r#"module idle;
        reg clk = 0;
        always #1 clk = !clk;
        integer clock = 0, received = 0;
        reg [{inputs}-1:0] s_word;
        wire [{outputs}-1:0] m_word;
        wire s_valid = clock < 400, m_ready = 1;
        wire s_ready, m_valid;
        {module} unit (.clk(clk), .rst(clock == 0), {ports});
        always @(posedge clk) begin
            clock <= clock + 1;
            received <= received + (m_valid === 1);
            s_word <= {{$random, $random, $random, $random}};
            if (clock == 1600) $dumpvars(0, unit);
            if (clock == 1700 && received > 10) $display("done");
            if (clock == 1700) $finish;
        end
        endmodule"#
    )
}

/// The registers, by their paths, that change after a waveform's first values.
fn changing_registers(waveform: &str) -> BTreeSet<String> {
    let (definitions, values) = waveform.split_once("$enddefinitions").unwrap();
    let (mut scopes, mut registers) = (Vec::new(), BTreeMap::new());
    for line in definitions.lines() {
        match Vec::from_iter(line.split_whitespace())[..] {
            ["$scope", kind, name, ..] => scopes.push((kind, name)),
            ["$upscope", ..] => drop(scopes.pop()),
            // A function's variables are no registers.
            ["$var", "reg", _, code, name, ..] if scopes.iter().all(|s| s.0 != "function") => {
                let path = scopes.iter().map(|scope| scope.1).chain([name]);
                registers.insert(code, Vec::from_iter(path).join("."));
            }
            _ => {}
        }
    }
    let changes = values.split_once("$dumpvars").unwrap().1.split_once("\n$end\n").unwrap().1;
    let changes = changes.lines().filter(|line| !line.starts_with('#'));
    let codes = changes.map(|line| line.split_once(' ').map_or(&line[1..], |(_, code)| code));
    codes.filter_map(|code| registers.get(code).cloned()).collect()
}

/// A `reg` that a `case` sets without a clock is a multiplexer, and may follow the phase.
fn is_multiplexer(verilog: &str, path: &str) -> bool {
    let name = path.rsplit('.').next().unwrap();
    verilog.contains(&format!(": {name} = ")) && !verilog.contains(&format!("{name} <="))
}

fn toggling_while_idle(folder: &Folder) -> Vec<String> {
    let read = |path: &String| folder.text(&format!("core/{path}"));
    let verilog: String = sources(folder).iter().map(read).collect();
    let lanes = manifest_of(folder)["options"]["lanes"].as_u64().unwrap();
    let mut toggling = Vec::new();
    for unit in locogen_bundle::load(&folder.path("core")).unwrap().units() {
        folder.write("core/idle.v", bench(&unit));
        let simulate = "iverilog -s idle -c x.f idle.v && vvp a.out";
        assert!(folder.tool("core", "sh", &["-c", simulate]).text().contains("done"));
        let registers = changing_registers(&folder.text("core/dump.vcd")).into_iter();
        let may_follow = |path: &str| lanes > 1 && follows_the_ports(path);
        let data = registers
            .filter(|path| !counts_clocks(path) && !may_follow(path))
            .filter(|path| !is_multiplexer(&verilog, path));
        toggling.extend(data.map(|path| path.replace("idle.unit", unit.role.name())));
    }
    toggling
}

#[test]
fn no_data_register_toggles() {
    let noisy = [
        "--code st -m 6",
        "--code st,op -m 4 --precision 3 --lanes 2 --pipeline short",
        "--code st,op -m 4 --cycles-per-frame 4 --bus-bytes 3 --columns-per-beat 4",
        "--code st -m 7 --precision 3 --cycles-per-frame 4 --bus-bytes 1",
        "--code st -m 4 --precision 3 --pipeline medium --columns-per-beat 3",
        "--code st -m 4 --bridge none --pipeline medium",
        "--alphabet 2 --forbid 000,111 -m 6 --balance 2 --cycles-per-frame 3",
        "@ot --lanes 2 --bus-bytes 1",
        "@rll-1-7",
    ]
    .map(|flags| (flags, toggling_while_idle(&generated(flags))));
    assert!(noisy.iter().all(|(_, registers)| registers.is_empty()), "{noisy:#?}");
}

#[test]
fn a_register_that_follows_an_idle_input_is_found() {
    let folder = generated("--code st -m 2");
    folder.edit("core/rtl/x_enc_lane.v", " && offered", "");
    let toggling = toggling_while_idle(&folder);
    assert!(toggling.contains(&"encoder.lane[0].path.index".into()), "{toggling:?}");
    assert!(toggling.iter().all(|path| path.starts_with("encoder.")), "{toggling:?}");
}
