//! Where a lane's words lie in the ports, in which each is padded to whole bytes.

use super::Shell;
use crate::{
    request::FLAG_BITS,
    verilog::{decimal, join, slice, widen, wrapped_at},
};

/// Within the generate loop.
const INDENT: usize = 12;

impl Shell<'_> {
    /// The name and the width of each signal that a lane gives.
    pub(super) fn results(&self) -> Vec<(String, usize)> {
        let beside = [("mode".into(), self.mode_bits), ("flags".into(), self.flag_bits)];
        let all =
            [(self.lane.output.to_string(), self.lane.output.width)].into_iter().chain(beside);
        all.filter(|(_, width)| *width > 0).collect()
    }

    /// The same bits of each input word of lane k.
    fn inputs(&self, low: usize, width: usize) -> String {
        let (data, span) = (self.entry.data, self.unit.input.data / self.lanes);
        let part = |frame| match frame * span / self.lane.frames + low {
            0 => format!("{data}[{span}*k +: {width}]"),
            low => format!("{data}[{span}*k + {low} +: {width}]"),
        };
        join((0..self.lane.frames).map(part))
    }

    pub(super) fn lane_input(&self) -> String {
        let words = self.inputs(0, self.lane.input.width / self.lane.frames);
        wrapped_at(format!(".{}({words}),", self.lane.input), INDENT + 4)
    }

    pub(super) fn padding(&self) -> Option<String> {
        let used = self.lane.input.width / self.lane.frames;
        let spare = used.next_multiple_of(8) - used;
        (spare > 0).then(|| {
            wrapped_at(format!("wire unused_padding = &{};", self.inputs(used, spare)), INDENT)
        })
    }

    /// Drives lane k's part of the output ports.
    pub(super) fn lane_outputs(&self) -> String {
        let prefix = if self.rtl.stalls || self.rtl.period > 1 { "queued_" } else { "" };
        let valid = if self.rtl.stalls { "valids[k]" } else { "m_axis_tvalid" };
        let frames = self.lane.frames;
        let assign = |(name, width): (String, usize)| {
            let (own, source) = (width / frames, format!("{prefix}{name}"));
            let (port, stride) = match &name[..] {
                "mode" => ("tid", own),
                "flags" => ("tuser", FLAG_BITS),
                _ => ("tdata", own.next_multiple_of(8)),
            };
            let part =
                |frame| if frames > 1 { slice(&source, frame * own, own) } else { source.clone() };
            let (span, mut value) =
                (frames * stride, join((0..frames).map(|it| widen(part(it), own, stride))));
            if port != "tdata" {
                value = format!("{valid} ? {value} : {}", decimal(span, 0));
            }
            wrapped_at(format!("assign m_axis_{port}[{span}*k +: {span}] = {value};"), INDENT)
        };
        Vec::from_iter(self.results().into_iter().map(assign)).join("\n")
    }
}
