//! What a user may choose of a run of `verify`.

use std::time::Duration;

use serde::Serialize;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Simulator {
    #[default]
    Verilator,
    /// Four-state, and far slower.
    Icarus,
}

#[derive(Debug, Clone)]
pub struct Settings {
    pub simulator: Simulator,
    /// Simulate the gates that Yosys makes of the Verilog.
    pub netlist: bool,
    pub seed: u64,
    /// Random frames, on top of the directed checks.
    pub frames: Option<u64>,
    /// Run a failure again to record its waveform.
    pub waveform: bool,
    /// A simulator that makes no clock for this long is ended.
    pub clock_timeout: Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            simulator: Simulator::Verilator,
            netlist: false,
            seed: 1,
            frames: None,
            waveform: true,
            clock_timeout: Duration::from_secs(30),
        }
    }
}

impl Settings {
    /// Whether a clock takes so long that the open-ended checks should take few samples.
    pub fn is_slow(&self) -> bool {
        self.netlist || self.simulator == Simulator::Icarus
    }

    pub fn random_frames(&self) -> u64 {
        self.frames.unwrap_or(if self.is_slow() { 500 } else { 20_000 })
    }
}
