//! A module without parameters: a list of ports around a [`Net`].

use askama::Template;

use crate::{net::Net, signal::Signal, verilog::range_if_wide};

#[derive(Template)]
#[template(path = "module.v", escape = "none")]
pub(crate) struct Wiring<'a> {
    pub net: Net<'a>,
    suffix: &'a str,
    pub purpose: String,
    /// Declarations that go before the net.
    pub preamble: String,
    /// Each port's declaration and its remark.
    ports: Vec<(String, String)>,
}

impl<'a> Wiring<'a> {
    pub fn new(net: Net<'a>, suffix: &'a str, purpose: impl Into<String>) -> Self {
        let mut module = Self::combinational(net, suffix, purpose);
        module.control("clk", "");
        module
    }

    pub fn combinational(net: Net<'a>, suffix: &'a str, purpose: impl Into<String>) -> Self {
        Self { net, suffix, purpose: purpose.into(), preamble: String::new(), ports: Vec::new() }
    }

    /// An input of one bit that belongs to no transfer.
    pub fn control(&mut self, name: impl ToString, remark: &str) {
        self.port("input", "", name.to_string(), remark);
    }

    pub fn input(&mut self, name: &str, width: usize, time: usize, remark: &str) -> Signal {
        if width > 0 {
            self.port("input", &range_if_wide(width), name.into(), remark);
        }
        Signal::new(name, width, time)
    }

    pub fn output(&mut self, name: &str, value: &Signal, remark: &str) {
        if value.width > 0 {
            self.port("output", &range_if_wide(value.width), name.into(), remark);
            self.net.assign(name, value);
        }
    }

    fn port(&mut self, direction: &str, range: &str, name: String, remark: &str) {
        self.ports.push((format!("    {direction} wire {range} {name}"), remark.into()));
    }

    fn port_list(&self) -> String {
        let line = |(number, (port, remark)): (usize, &(String, String))| {
            let comma = if number + 1 < self.ports.len() { "," } else { "" };
            format!("{port}{comma}{}{remark}", if remark.is_empty() { "" } else { " // " })
        };
        self.ports.iter().enumerate().map(line).collect::<Vec<_>>().join("\n")
    }

    /// Adds it to the core.
    pub fn finish(&self) {
        self.net.w.module(self.suffix, self);
    }
}
