//! The top-level modules of a core and their AXI4-Stream ports.

use std::fmt;

use locogen_model::AnyCode;
use serde::{Deserialize, Serialize};

use crate::Options;

/// The bits of `m_axis_tuser` for each frame.
pub(crate) const FLAG_BITS: usize = 3;

/// The widths of one stream's signals. A width of 0 means that the signal is absent.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Bus {
    pub data: usize,
    pub keep: usize,
    pub id: usize,
    pub user: usize,
    /// It has no packets, and so no `tlast`.
    pub is_endless: bool,
    /// It has no `tready`.
    pub never_stalls: bool,
}

/// What a top-level module is for. Its name ends the module's, and is a key in the manifest.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Encoder,
    Decoder,
    Writer,
    Reader,
}

/// A module that users instantiate: one stream in, one stream out.
#[derive(Debug, Clone)]
pub struct Unit {
    pub role: Role,
    pub module: String,
    pub input: Bus,
    pub output: Bus,
    /// It is also an AXI4-Lite slave.
    pub has_registers: bool,
    /// It counts its sectors, and has the output `irq`.
    pub has_monitor: bool,
    reset: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Input,
    Output,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Port {
    pub name: String,
    pub direction: Direction,
    pub width: usize,
}

impl Port {
    /// Whether it is declared with a range, as some are even with one bit.
    pub fn is_vector(&self) -> bool {
        self.width > 1 || self.name.ends_with("tid") || self.name.ends_with("tkeep")
    }
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Encoder => "encoder",
            Self::Decoder => "decoder",
            Self::Writer => "writer",
            Self::Reader => "reader",
        }
    }

    /// The encoder or decoder that it is, or that lies within it.
    pub fn core(self) -> Self {
        match self {
            Self::Encoder | Self::Writer => Self::Encoder,
            Self::Decoder | Self::Reader => Self::Decoder,
        }
    }

    pub fn has_converters(self) -> bool {
        self != self.core()
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Bus {
    /// A word of `bits` for each lane, each padded to whole bytes and with its own mode.
    fn of_words(code: &dyn AnyCode, bits: usize, options: &Options) -> Self {
        let (lanes, is_bare) = (options.lanes, !options.handshake.is_full());
        Self {
            data: lanes * bits.next_multiple_of(8),
            id: lanes * code.mode_bits(),
            is_endless: is_bare,
            never_stalls: is_bare,
            ..Self::default()
        }
    }

    /// `valid`, and any `ready`.
    fn handshake(&self) -> &'static [&'static str] {
        if self.never_stalls { &["valid"] } else { &["valid", "ready"] }
    }

    /// The signals that travel with a transfer, from the lowest bits of [`Bus::bits`] up.
    pub fn payload(&self) -> Vec<(&'static str, usize)> {
        let all = [
            ("tdata", self.data),
            ("tkeep", self.keep),
            ("tlast", usize::from(!self.is_endless)),
            ("tid", self.id),
            ("tuser", self.user),
        ];
        all.into_iter().filter(|&(_, width)| width > 0).collect()
    }

    /// The width of all payload signals together.
    pub fn bits(&self) -> usize {
        self.payload().iter().map(|(_, width)| width).sum()
    }

    fn connections(&self, side: &str, vector: &str) -> Vec<String> {
        let mut low = 0;
        let connect = |(signal, width)| {
            low += width;
            format!(".{side}_axis_{signal}({})", crate::verilog::slice(vector, low - width, width))
        };
        self.payload().into_iter().map(connect).collect()
    }

    fn ports(&self, side: &str, forward: Direction, backward: Direction) -> Vec<Port> {
        let mut signals = self.payload();
        signals
            .splice(1..1, [("tvalid", 1), ("tready", 1)].into_iter().take(self.handshake().len()));
        let port = |(signal, width)| Port {
            name: format!("{side}_axis_{signal}"),
            direction: if signal == "tready" { backward } else { forward },
            width,
        };
        signals.into_iter().map(port).collect()
    }
}

impl Unit {
    pub fn encoder(code: &dyn AnyCode, options: &Options) -> Self {
        let input = Bus::of_words(code, code.message_bits(), options);
        let output = Bus::of_words(code, code.frame_bits(), options);
        Self::new(Role::Encoder, options, input, output)
    }

    pub fn decoder(code: &dyn AnyCode, options: &Options) -> Self {
        let encoder = Self::encoder(code, options);
        let output = Bus { user: FLAG_BITS * options.lanes, ..encoder.input };
        Self::new(Role::Decoder, options, encoder.output, output)
    }

    pub fn new(role: Role, options: &Options, input: Bus, output: Bus) -> Self {
        let module = format!("{}_{role}", options.name);
        let reset = options.reset.to_string();
        Self { role, module, input, output, has_registers: false, has_monitor: false, reset }
    }

    pub fn with_registers(self) -> Self {
        Self { has_registers: true, ..self }
    }

    pub fn ports(&self) -> Vec<Port> {
        use Direction::{Input, Output};
        let control =
            ["clk", &self.reset].map(|name| Port { name: name.into(), direction: Input, width: 1 });
        let irq = Port { name: "irq".into(), direction: Output, width: 1 };
        [
            control.into(),
            self.input.ports("s", Input, Output),
            self.output.ports("m", Output, Input),
            if self.has_registers { super::register_ports() } else { Vec::new() },
            Vec::from_iter(self.has_monitor.then_some(irq)),
        ]
        .concat()
    }

    /// Port connections that put each side's payload on a vector, and its handshake on the
    /// signals `{side}_valid` and `{side}_ready` after `prefix`. The vectors are `{side}_word`.
    pub fn connections(&self, prefix: &str) -> String {
        let side = |side: &str, bus: &Bus| {
            let connect = |signal| format!(".{side}_axis_t{signal}({prefix}{side}_{signal})");
            let mut all = bus.connections(side, &format!("{prefix}{side}_word"));
            all.extend(bus.handshake().iter().map(connect));
            all
        };
        side("s", &self.input)
            .into_iter()
            .chain(side("m", &self.output))
            .chain(self.has_registers.then(|| super::register_connections(prefix)))
            .chain(self.has_monitor.then(|| format!(".irq({prefix}irq)")))
            .collect::<Vec<_>>()
            .join(",\n        ")
    }
}
