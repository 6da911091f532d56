//! A module while it is being written.

use std::{collections::HashMap, fmt::Display};

use super::{
    Bit, Net, Rtl, Signal, Width, comment,
    layout::{in_columns, listed, squeezed},
    range, wrapped,
};
use crate::{Direction, Port};

/// A port with no bits is left out, so callers need not ask whether a core has modes, say.
pub struct Draft<'a> {
    /// The body.
    pub net: Net<'a>,
    suffix: String,
    pub attribute: Option<&'static str>,
    /// The comment above the module. Each line is a paragraph.
    pub purpose: String,
    /// Declarations that go before the body, but are known only after it.
    pub preamble: String,
    parameters: Vec<Declared<2>>,
    ports: Vec<Declared<3>>,
}

/// A line of the module's head.
struct Declared<const CELLS: usize> {
    cells: [String; CELLS],
    remark: String,
}

impl<'a> Draft<'a> {
    /// Its name is the core's, an underscore and `suffix`.
    pub fn new(rtl: &'a Rtl, suffix: &str, purpose: impl Into<String>) -> Self {
        Self {
            net: Net::new(rtl),
            suffix: suffix.into(),
            attribute: None,
            purpose: purpose.into(),
            preamble: String::new(),
            parameters: Vec::new(),
            ports: Vec::new(),
        }
    }

    /// With the port `clk`.
    pub fn clocked(rtl: &'a Rtl, suffix: &str, purpose: impl Into<String>) -> Self {
        let mut module = Self::new(rtl, suffix, purpose);
        module.input("clk", Bit, "");
        module
    }

    /// A part of a pipeline, with the ports `clk` and `en`.
    pub fn pipelined(rtl: &'a Rtl, suffix: &str, purpose: impl Into<String>) -> Self {
        let mut module = Self::clocked(rtl, suffix, purpose);
        module.input("en", Bit, "");
        module
    }

    /// A module that users instantiate, with the ports that the manifest lists for it.
    pub fn top(rtl: &'a Rtl, suffix: &str, purpose: impl Into<String>, ports: &[Port]) -> Self {
        let mut module = Self::new(rtl, suffix, purpose);
        module.ports(ports);
        module
    }

    pub fn ports(&mut self, ports: &[Port]) -> &mut Self {
        for port @ Port { name, direction, width } in ports {
            let width: &dyn Width = if port.is_vector() { width } else { &Bit };
            match direction {
                Direction::Input => self.input(name, width, ""),
                Direction::Output => self.output(name, width, ""),
            };
        }
        self
    }

    pub fn parameter(&mut self, name: &str, default: impl Display, remark: &str) -> &mut Self {
        let cells = [format!("parameter {name}"), format!("= {default}")];
        self.parameters.push(Declared { cells, remark: remark.into() });
        self
    }

    /// The core's kind of reset.
    pub fn reset(&mut self) -> &mut Self {
        self.input(self.net.rtl.reset, Bit, "")
    }

    pub fn input(&mut self, name: impl Display, width: impl Width, remark: &str) -> &mut Self {
        self.port("input  wire", name, width, remark)
    }

    pub fn output(&mut self, name: impl Display, width: impl Width, remark: &str) -> &mut Self {
        self.port("output wire", name, width, remark)
    }

    /// An output that the body assigns in an `always` block.
    pub fn register(&mut self, name: impl Display, width: impl Width, remark: &str) -> &mut Self {
        self.port("output reg", name, width, remark)
    }

    /// An input that holds a transfer's value at `time`, for the net to wire on.
    pub fn receive(&mut self, name: &str, width: usize, time: usize, remark: &str) -> Signal {
        self.input(name, narrowest(&width), remark);
        Signal::new(name, width, time)
    }

    /// An output that has the value of one of the net's signals.
    pub fn drive(&mut self, name: &str, value: &Signal, remark: &str) {
        self.output(name, narrowest(&value.width), remark).net.assign(name, value);
    }

    /// Adds a template, or any other text, to the body.
    pub fn body(&mut self, text: impl Display) -> &mut Self {
        self.net.line(text.to_string());
        self
    }

    /// Adds it to the core, and returns its full name.
    pub fn finish(&self) -> String {
        let name = self.net.rtl.name_of(&self.suffix);
        if self.net.rtl.detail == super::Detail::Timing {
            return name;
        }
        let parameters = match &self.parameters[..] {
            [] => String::new(),
            all => format!("#(\n{}\n) ", in_columns(&Declared::rows::<3>(all))),
        };
        let (purpose, ports) = (comment(&self.purpose, ""), Declared::rows::<4>(&self.ports));
        let attribute = self.attribute.map_or(String::new(), |it| format!("{it}\n"));
        let head = format!(
            "{purpose}\n{attribute}module {name} {parameters}(\n{}\n);",
            in_columns(&ports)
        );
        let body = format!("{}\n{}", self.preamble, self.net.text());
        let body = self.named_constants(&head, &body) + &body;
        self.net.rtl.add(&name, format!("{}\n{}\nendmodule\n", squeezed(&head), squeezed(&body)));
        name
    }

    /// Declares the names of values that the body uses, and tells linters of parameters that it
    /// does not.
    fn named_constants(&self, head: &str, body: &str) -> String {
        if self.parameters.is_empty() && self.net.values.is_empty() {
            return String::new();
        }
        let code = head.lines().chain(body.lines()).filter_map(|line| line.split("//").next());
        let mut uses = HashMap::<&str, usize>::new();
        let words =
            code.flat_map(|line| line.split(|c: char| c != '_' && !c.is_ascii_alphanumeric()));
        words.for_each(|word| *uses.entry(word).or_default() += 1);
        let names = self.parameters.iter().filter_map(|it| it.cells[0].rsplit(' ').next());
        let unused = Vec::from_iter(names.filter(|name| uses[name] == 1));
        let ignored = (!unused.is_empty())
            .then(|| wrapped(format!("wire unused_parameters = &{{{}}};", unused.join(", "))));
        let declared = self.net.values.iter().filter_map(|(bits, names)| {
            let used = names.iter().filter(|(_, name)| uses.contains_key(&name[..]));
            let each = Vec::from_iter(used.map(|(value, name)| format!("{name} = {value}")));
            (!each.is_empty()).then(|| listed(&format!("localparam {}", range(bits)), &each))
        });
        declared.chain(ignored).map(|line| line + "\n").collect()
    }

    fn port(
        &mut self,
        kind: &str,
        name: impl Display,
        width: impl Width,
        remark: &str,
    ) -> &mut Self {
        self.ports.extend(width.range().map(|range| Declared {
            cells: [kind.into(), range, name.to_string()],
            remark: remark.into(),
        }));
        self
    }
}

/// A signal of one bit is no vector.
fn narrowest(width: &usize) -> &dyn Width {
    if *width == 1 { &Bit } else { width }
}

impl<const CELLS: usize> Declared<CELLS> {
    /// The cells of each line with their comma, and the remark in a last column.
    fn rows<const COLUMNS: usize>(all: &[Self]) -> Vec<[String; COLUMNS]> {
        let row = |(number, Self { cells, remark }): (usize, &Self)| {
            std::array::from_fn(|column| match cells.get(column) {
                Some(last) if column + 1 == CELLS && number + 1 < all.len() => format!("{last},"),
                Some(cell) => cell.clone(),
                None if remark.is_empty() => String::new(),
                None => format!(" // {remark}"),
            })
        };
        all.iter().enumerate().map(row).collect()
    }
}

#[cfg(test)]
mod tests {
    use locogen_model::Spec;

    use super::*;
    use crate::{Options, verilog::Block};

    fn rtl() -> Rtl {
        let options = Options::default_for(&Spec::built_in("ot", 4).unwrap());
        Rtl::new(&Options { name: "x".into(), ..options }, "", 1)
    }

    #[test]
    fn ports_line_up_and_those_without_bits_are_left_out() {
        let rtl = rtl();
        let mut module = Draft::clocked(&rtl, "m", "Why.\n\n  a  b");
        module.parameter("N", 1, "bits").input("mode", 0, "").register("q", "N", "out");
        module.body("\n    x; \n\n\n    y;\n").finish();
        let expected = "// Why.\n//\n//   a  b\nmodule x_m #(\n    parameter N = 1  // bits\n) (\n    \
            input  wire         clk,\n    output reg  [N-1:0] q     // out\n);\n    x;\n\n    y;\nendmodule\n";
        let text = &rtl.into_modules()[0].text;
        assert!(text.contains(expected), "{text}");
    }

    #[test]
    fn the_same_module_may_be_written_twice() {
        let rtl = rtl();
        let names = [(); 2].map(|()| Draft::clocked(&rtl, "m", "Why.").finish());
        assert_eq!((names, rtl.into_modules().len()), (["x_m".into(), "x_m".into()], 1));
    }

    #[test]
    #[should_panic(expected = "two different modules are named x_delay")]
    fn another_module_of_the_same_name_stops_the_generator() {
        let rtl = rtl();
        Draft::clocked(&rtl, "delay", "Not the block.").finish();
        rtl.block(Block::Delay);
        rtl.into_modules();
    }
}
