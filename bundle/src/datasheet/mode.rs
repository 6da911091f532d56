//! One mode's part of the datasheet: its code's derivation, and a worked frame.

use askama::Template;
use locogen_model::{BigUint, BuiltIn, Code, Codec, Info, Signal, bit_field};

use super::{
    bridged::Bridged,
    direct::Direct,
    example::Example,
    markdown::{ROW_CHARACTERS, Row, decimal, hex, table, words},
    pictures::{self, StateDiagram},
    title::title,
};

#[derive(Template)]
#[template(path = "datasheet_mode.md", escape = "none")]
pub(super) struct Mode<'a> {
    codec: &'a Codec,
    number: usize,
    pub code: &'a Code,
    pub info: Info,
    bridged: Option<Bridged<'a>>,
    signal: Signal,
    example: Example,
    diagram: StateDiagram<'a>,
}

impl<'a> Mode<'a> {
    pub fn new(codec: &'a Codec, number: usize) -> Self {
        let code = &codec.modes()[number];
        let example = Example::new(codec, number);
        let (bridged, signal) = (Bridged::new(code), codec.signal(number));
        let diagram = StateDiagram::new(code, &example.constraint_states);
        Self { codec, number, code, info: code.info(), bridged, signal, example, diagram }
    }

    pub fn heading(&self) -> String {
        match self.codec.modes().len() {
            1 => title(self.code),
            _ => format!("Mode {}: {}", self.number, title(self.code)),
        }
    }

    pub fn pictures(&self) -> [(String, String); 4] {
        [
            (self.picture("states"), self.diagram.draw()),
            (self.picture("frame"), pictures::tracks(self.code, &self.example)),
            (self.picture("runs"), pictures::runs(&self.signal)),
            (self.picture("spectrum"), pictures::spectrum(&self.signal)),
        ]
    }

    fn picture(&self, subject: &str) -> String {
        format!("img/{subject}-{}.svg", self.code.name())
    }

    fn guarantee(&self) -> &'static str {
        match self.code.kind() {
            Some(BuiltIn::None) if self.code.further().is_none() => "Nothing is forbidden.",
            Some(BuiltIn::Os) => {
                "No bit of the middle track differs from all eight bits around it."
            }
            Some(BuiltIn::Op) => {
                "No bit of the middle track differs from all four of its nearest neighbours."
            }
            Some(BuiltIn::Ot) => {
                "No bit of the middle track differs from three or more of its four nearest neighbours."
            }
            Some(BuiltIn::St) => {
                "No bit of the middle track differs from three or more of its four nearest \
                 neighbours, whatever the uncoded lower track holds."
            }
            Some(BuiltIn::OtAll) => {
                "No bit of any track differs from three or more of its nearest neighbours on the \
                 three tracks."
            }
            Some(BuiltIn::Checker) => {
                "No two columns of two neighbouring tracks form a checkerboard."
            }
            _ => "The stream holds no forbidden pattern, within a frame or across frames.",
        }
    }

    fn symbol_values(&self) -> String {
        let pair = |(value, name)| format!("`{name}` = {value}");
        self.code.constraint().names().chars().enumerate().map(pair).collect::<Vec<_>>().join(", ")
    }

    fn patterns(&self) -> String {
        words(&self.code.constraint().spelled_patterns(), 6 * ROW_CHARACTERS)
    }

    fn example_words(&self) -> String {
        let Example { before, worked, after, .. } = &self.example;
        let rows = [("A", before), ("B", worked), ("C", after)].map(|(name, frame)| {
            vec![
                name.into(),
                hex(self.codec.message_bits().next_multiple_of(8), &frame.message),
                hex(self.codec.frame_bits().next_multiple_of(8), &self.code.pack(&frame.columns)),
            ]
        });
        table(["", "Message", "Frame"], rows)
    }

    fn worked_index(&self) -> BigUint {
        bit_field(&self.example.worked.message, 0, self.info.index_bits)
    }

    fn worked_symbols(&self) -> String {
        match &self.bridged {
            Some(bridged) => bridged.worked_symbols(&self.example),
            None => self.direct().worked_symbols(&self.example),
        }
    }

    fn direct(&self) -> Direct<'a> {
        Direct { code: self.code }
    }

    fn symbols(&self) -> String {
        let row = |label: &str, cells: Row| [vec![label.into()], cells].concat();
        let shares = self.code.symbol_shares().into_iter().map(|it| format!("{:.1}", 100.0 * it));
        let levels = self.code.levels().filter(|levels| !levels.toggles());
        let levels =
            levels.map(|it| row("Level", it.values().iter().map(i32::to_string).collect()));
        let names = self.code.constraint().names();
        let header = row("Symbol", names.chars().map(|name| format!("`{name}`")).collect());
        table(header, levels.into_iter().chain([row("Share, %", shares.collect())]))
    }

    /// What the pictures' runs and spectrum are of.
    fn measured(&self) -> &'static str {
        match self.code.levels() {
            None => "the runs of one symbol, and the spectrum of the middle track as −1 and +1",
            Some(levels) if levels.toggles() => {
                "the runs and the spectrum of the waveform that each 1 turns over"
            }
            Some(_) => "the runs of one symbol, and the spectrum of the levels",
        }
    }
}
