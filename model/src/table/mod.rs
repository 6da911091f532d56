//! Finite-state codes that a table defines. docs/formats.md gives the format and the rules.
//!
//! The `rows` make a `graph`, which `check` holds to its `rule`. The table has no decoder: `window`
//! finds how far one must look, and `reader` makes one.

mod analysis;
mod check;
mod coders;
mod function;
mod graph;
mod reader;
mod rows;
mod rule;
mod window;

use std::sync::Arc;

pub use analysis::TableInfo;
pub use function::{Function, weight_of};
pub use graph::{
    Edge, Graph, MAX_STATES, Polarity, STEPS_IN_TURN, Size, States, Step, Word, members,
};
use num_bigint::BigUint;
pub use reader::{Keys, Lookup, Reader};
pub use rows::{MAX_MESSAGE_BITS, MAX_ROWS, MAX_STEPS, MAX_WORD_BITS, Rows};
pub use rule::Rule;
use serde::{Deserialize, Serialize};
pub use window::{Likeness, MAX_REACH, Window};

use crate::{
    AnyCode, BadRequest, Balance, BatchDecoder, BatchEncoder, Codec, Constraint, Decoded, Mapping,
    Widths, bits, code::StoredRule, refuse,
};

/// The first word of a table file. Its version follows.
pub const MAGIC: &str = "locogen-table";
pub const FILE_VERSION: u64 = 1;

/// A table that has passed every check.
#[derive(Debug, Clone)]
pub struct TableCode {
    /// What `--table` is given for it.
    pub file: String,
    rule: Rule,
    rows: Rows,
    relative: Option<Relative>,
    windows: Vec<Window>,
    reader: Reader,
    start_sum: Option<i64>,
    tables: Arc<coders::Tables>,
}

/// The same encoder in relative symbols, with half the states.
#[derive(Debug, Clone)]
pub struct Relative {
    pub graph: Graph,
    /// Each state of the table's first step, as one of this graph's and a sign.
    pub states: Vec<(usize, bool)>,
}

/// A table as coded files and manifests hold it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredTable {
    constraint: StoredRule,
    /// The file's lines from `start` on.
    table: Vec<String>,
}

impl TableCode {
    /// Reads the numbered lines of `start`, the steps and the rows, each as its fields.
    pub fn parse(rule: Rule, lines: &[(u64, Vec<&str>)]) -> Result<Self, BadRequest> {
        let (rows, lines) = Rows::parse(rule.constraint(), lines)?;
        let start_sum = check::check(&rule, &rows, &lines)?;
        let windows = rows.graph.windows().map_err(|(step, edges)| {
            let [one, other] = edges.map(|edge| lines[step][edge]);
            rows::at(
                one.max(other),
                format!(
                    "line {} sends the same word for another message, and the {MAX_REACH} words \
                     on each side need not tell which it was. A decoder would have to follow the \
                     state, and one error could spoil all that follows; change one of these rows",
                    one.min(other)
                ),
            )
        })?;
        let relative = rows.graph.without_polarity().and_then(|(graph, states)| {
            let own = graph.windows().ok().filter(|all| all.iter().all(|it| it.behind == 0))?;
            (own == windows).then_some(Relative { graph, states })
        });
        let read = relative.as_ref().map_or(&rows.graph, |it| &it.graph);
        let reader = Reader::new(read, &windows)?;

        let steps = rows.graph.steps.len();
        let reach = |(step, window): (usize, &Window)| {
            [window.behind.saturating_sub(step).div_ceil(steps), (step + window.ahead) / steps]
        };
        let widest = |[a, b]: [usize; 2], [c, d]: [usize; 2]| [a.max(c), b.max(d)];
        let frames = windows.iter().enumerate().map(reach).fold([0; 2], widest);
        let Some(lead_in) = rows.graph.lead_in(rows.start, frames[0]) else {
            refuse!(
                "its decoder needs the words before a frame, but none lead to the start; start in \
                 a state that recurs"
            );
        };
        let sizes = rows.graph.steps.iter().map(|step| step.size);
        let (frame_symbols, uncoded_tracks) =
            (sizes.clone().map(|it| it.symbols).sum(), rule.uncoded_tracks());
        let widths = Widths {
            message_bits: sizes.map(|size| size.bits).sum::<usize>()
                + uncoded_tracks * frame_symbols,
            frame_symbols,
            column_bits: rows.graph.symbol_bits + uncoded_tracks,
            uncoded_tracks,
        };
        let tables =
            coders::Tables::new(&rows, read.clone(), &reader, widths, frames, lead_in).into();
        Ok(Self {
            file: "code.table".into(),
            rule,
            rows,
            relative,
            windows,
            reader,
            start_sum,
            tables,
        })
    }

    /// Checks rows that a program made.
    pub fn new(rule: Rule, rows: &Rows) -> Result<Self, BadRequest> {
        let text = rows.text(rule.constraint());
        Self::of_lines(rule, text.lines())
    }

    fn of_lines<'a>(rule: Rule, lines: impl Iterator<Item = &'a str>) -> Result<Self, BadRequest> {
        let lines = (1..).zip(lines.map(|line| Vec::from_iter(line.split_whitespace())));
        Self::parse(rule, &Vec::from_iter(lines.filter(|(_, fields)| !fields.is_empty())))
    }

    /// Its table file, with `comment` in the second line.
    pub fn text(&self, comment: Option<&str>) -> String {
        let comment = comment.map(|text| format!("# {text}\n")).unwrap_or_default();
        let settings =
            self.rule.settings().into_iter().map(|(key, value)| format!("{key} {value}\n"));
        let rows = self.rows.text(self.rule.constraint());
        format!("{MAGIC} {FILE_VERSION}\n{comment}{}{rows}", String::from_iter(settings))
    }

    /// With its constraint as it was given.
    pub fn stored(&self) -> StoredTable {
        let text = self.rows.text(self.rule.constraint());
        let lines = text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" "));
        let table = lines.filter(|line| !line.is_empty()).collect();
        StoredTable { constraint: StoredRule::of(self.rule.spec()), table }
    }

    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    pub fn rows(&self) -> &Rows {
        &self.rows
    }

    pub fn relative(&self) -> Option<&Relative> {
        self.relative.as_ref()
    }

    /// The graph whose words the reader takes: the relative one, if there is one.
    pub fn read_graph(&self) -> &Graph {
        self.relative().map_or(&self.rows.graph, |relative| &relative.graph)
    }

    pub fn reader(&self) -> &Reader {
        &self.reader
    }

    /// The words that count as sent before the first frame, for a decoder that looks behind.
    pub fn lead_in(&self) -> &[Word] {
        &self.tables.lead_in
    }

    /// What the encoder's and the decoder's functions weigh, in tables of four inputs.
    pub fn weights(&self) -> [usize; 2] {
        let graph = self.read_graph();
        [graph.encoder_weight() + graph.maps_weight(1), self.reader.weight()]
            .map(|own| own + graph.signs_weight())
    }
}

impl StoredTable {
    pub fn code(&self) -> Result<TableCode, BadRequest> {
        let rule = Rule::new(&self.constraint.spec()?)?;
        TableCode::of_lines(rule, self.table.iter().map(String::as_str))
    }
}

impl AnyCode for TableCode {
    fn mode_count(&self) -> usize {
        1
    }

    fn name(&self, _: usize) -> &'static str {
        "table"
    }

    fn widths(&self, _: usize) -> Widths {
        self.tables.widths
    }

    fn constraint(&self, _: usize) -> &Constraint {
        self.rule.constraint()
    }

    fn balance(&self, _: usize) -> Option<Balance<'_>> {
        let (levels, bound) = self.rule.levels().zip(self.rule.balance())?;
        Some(Balance { levels, bound, start: self.start_sum?, ends_frames_at_zero: false })
    }

    fn look_ahead(&self) -> usize {
        self.tables.frames[1]
    }

    fn look_behind(&self) -> usize {
        self.tables.frames[0]
    }

    fn flags(&self) -> Vec<String> {
        vec!["--table".into(), self.file.clone()]
    }

    fn info(&self) -> serde_json::Value {
        serde_json::to_value(self.figures()).expect("its keys are text")
    }

    fn mapping(&self) -> Mapping {
        let constraint = StoredRule::of(&self.rule.spec().mapping());
        Mapping::Table(StoredTable { constraint, ..self.stored() })
    }

    fn alone(&self, mode: usize) -> Result<Arc<dyn AnyCode>, BadRequest> {
        <dyn AnyCode>::checked(self, mode).map(|_| Arc::new(self.clone()) as _)
    }

    fn reset_state(&self) -> Vec<u8> {
        vec![self.rows.start as u8]
    }

    fn encode_frame(&self, state: &mut Vec<u8>, _: usize, message: &BigUint) -> Vec<u8> {
        let (mut encoder, mut coded) =
            (coders::Encoder::new(&self.tables, state[0].into()), Vec::new());
        encoder.encode(&message.to_bytes_le(), 1, &mut coded);
        state[0] = encoder.state as u8;
        bits::columns(&coded, self.tables.widths.column_bits, self.tables.widths.frame_symbols)
    }

    fn decode_after(&self, _: usize, before: &[u8], columns: &[u8]) -> Decoded {
        let Widths { column_bits, frame_symbols, .. } = self.tables.widths;
        let (mut decoder, mut message) = (coders::Decoder::new(&self.tables), Vec::new());
        decoder.pass(&bits::pack(before, column_bits), before.len() / frame_symbols);
        let flags = decoder.decode(&bits::pack(columns, column_bits), 1, &mut message).pop();
        Decoded { message: BigUint::from_bytes_le(&message), flags: flags.unwrap_or_default().1 }
    }

    fn batch_encoder(&self) -> Option<Box<dyn BatchEncoder>> {
        Some(Box::new(coders::Encoder::new(&self.tables, self.rows.start)))
    }

    fn batch_decoder(&self) -> Option<Box<dyn BatchDecoder>> {
        Some(Box::new(coders::Decoder::new(&self.tables)))
    }

    fn loco(&self) -> Option<&Codec> {
        None
    }

    fn table(&self) -> Option<&TableCode> {
        Some(self)
    }
}
