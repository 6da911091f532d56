//! The Verilog of a block: an instance of the core, and the modules that it needs.

use std::collections::{BTreeMap, BTreeSet};

use locogen::{Code, Core, Pipeline};
use rust_hdl_core::prelude::{Verilog, Wrapper};

use crate::Error;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Encoder,
    Decoder,
}

/// One half of a core.
#[derive(Debug, Clone)]
pub struct Half {
    core: Core,
    role: Role,
    /// The bits of the block's `s_axis_tdata` and `m_axis_tdata`.
    widths: [usize; 2],
}

impl Half {
    /// `declared` holds the block's `MESSAGE` and `FRAME`.
    pub fn new(
        code: &Code,
        role: Role,
        declared: [usize; 2],
        cycles_per_frame: usize,
        depth: Pipeline,
    ) -> Result<Self, Error> {
        if code.modes() > 1 {
            return Err(Error(format!(
                "a block has one mode; pick one of `{code}` with `Code::mode`"
            )));
        }
        if code.table_text().is_some() {
            return Err(Error(
                "a block takes a LOCO code; for a table, use the Verilog of `locogen generate`"
                    .into(),
            ));
        }
        let (message, frame) = (code.message_bits(), code.frame_bits());
        if declared != [message, frame] {
            return Err(Error(format!(
                "`{code}` has messages of {message} bits and frames of {frame}, but the block is \
                 {role:?}<{}, {}>; declare it as {role:?}<{message}, {frame}>",
                declared[0], declared[1]
            )));
        }
        // Blocks share module names only if they are the same in every way.
        let mut request =
            format!("{code} {role:?} {cycles_per_frame} {}", env!("CARGO_PKG_VERSION"));
        request.extend((depth != Pipeline::Deep).then(|| format!(" {depth:?}")));
        let flags = code.to_string();
        let kind = flags.strip_prefix("--code ").and_then(|rest| rest.split(' ').next());
        let name = format!(
            "loco_{}_m{}_{:08x}",
            kind.unwrap_or("custom").replace('-', "_"),
            code.length(),
            crc32fast::hash(request.as_bytes())
        );
        let core = Core::builder(code).name(name).cycles_per_frame(cycles_per_frame);
        let core = core.pipeline(depth).generate();
        let widths = if role == Role::Encoder { [message, frame] } else { [frame, message] };
        Ok(Self { core: core.map_err(|error| Error(error.to_string()))?, role, widths })
    }

    pub fn period(&self) -> usize {
        self.core.period()
    }

    pub fn latency(&self) -> usize {
        match self.role {
            Role::Encoder => self.core.encoder_latency(),
            Role::Decoder => self.core.decoder_latency(),
        }
    }

    pub fn verilog(&self) -> Verilog {
        // rust-hdl repeats `cores` for each instance of a block.
        let guard = self.core.name().to_uppercase();
        let cores = format!("\n`ifndef {guard}\n`define {guard}\n{}`endif\n", self.modules());
        Verilog::Wrapper(Wrapper { code: self.instance(), cores })
    }

    fn top(&self) -> String {
        format!("{}_{}", self.core.name(), format!("{:?}", self.role).to_lowercase())
    }

    fn instance(&self) -> String {
        let [input, output] = self.widths;
        let padded_input = match input.next_multiple_of(8) - input {
            0 => "s_axis_tdata".into(),
            padding => format!("{{{padding}'d0, s_axis_tdata}}"),
        };
        let flags = (self.role == Role::Decoder).then_some("m_axis_tuser");
        let direct: String = ["s", "m"]
            .iter()
            .flat_map(|side| {
                ["tvalid", "tready", "tlast"].map(|port| format!("{side}_axis_{port}"))
            })
            .chain(flags.map(String::from))
            .map(|port| format!(",\n    .{port}({port})"))
            .collect();
        format!(
            "// rust-hdl designs start from initial values, so the first clock resets the core.\n\
             reg started = 1'b0;\n\
             always @(posedge clock) started <= 1'b1;\n\
             wire [{}:0] padded;\n\
             assign m_axis_tdata = padded[{}:0];\n\
             {} core (\n    .clk(clock),\n    .rst(reset || !started),\n    \
             .s_axis_tdata({padded_input}),\n    .m_axis_tdata(padded){direct}\n);\n",
            output.next_multiple_of(8) - 1,
            output - 1,
            self.top(),
        )
    }

    /// The top module and all below it. An instance's line starts with its module's name.
    fn modules(&self) -> String {
        let texts: BTreeMap<&str, &str> = self.core.modules().collect();
        let top = self.top();
        let (mut needed, mut waiting) = (BTreeSet::new(), vec![&top[..]]);
        while let Some(name) = waiting.pop() {
            if needed.insert(name) {
                let starts = texts[name].lines().filter_map(|line| line.split_whitespace().next());
                waiting.extend(starts.filter(|word| texts.contains_key(word)));
            }
        }
        needed.into_iter().map(|name| texts[name]).collect::<Vec<_>>().join("\n")
    }
}
