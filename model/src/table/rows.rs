//! The part of a table file that follows its constraint. docs/formats.md gives the format.

use std::fmt::{Display, Write};

use super::graph::{Edge, Graph, MAX_STATES, Size, Step};
use crate::{BadRequest, Constraint, Numbering, bits_for, refuse};

pub const MAX_STEPS: usize = 16;
pub const MAX_MESSAGE_BITS: usize = 12;
pub const MAX_WORD_BITS: usize = 16;
pub const MAX_ROWS: usize = 1 << 15;
const MAX_NAME: usize = 32;

/// An encoder with a name for each state.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rows {
    pub graph: Graph,
    /// By step.
    pub names: Vec<Vec<String>>,
    pub start: usize,
}

/// The line of each edge, by step.
pub(super) type Lines = Vec<Vec<u64>>;

/// Its line, its word and its next state's name.
type Row<'a> = (u64, Vec<u8>, &'a str);

/// A step as it was typed.
struct Typed<'a> {
    line: u64,
    size: Size,
    names: Numbering<&'a str>,
    rows: Vec<Vec<Option<Row<'a>>>>,
}

pub(super) fn at(line: u64, problem: impl Display) -> BadRequest {
    BadRequest::new(format!("line {line}: {problem}"))
}

impl Rows {
    /// Reads the numbered lines of `start`, the steps and the rows, each as its fields.
    pub(super) fn parse(
        constraint: &Constraint,
        lines: &[(u64, Vec<&str>)],
    ) -> Result<(Self, Lines), BadRequest> {
        let symbol_bits = bits_for(constraint.alphabet());
        let (mut start, mut steps) = (None, Vec::<Typed>::new());
        for &(line, ref fields) in lines {
            let is = |keyword: &str| fields[0].eq_ignore_ascii_case(keyword);
            let read = match (&fields[..], steps.last_mut()) {
                (&[_, name], _) if is("start") => match start.replace((line, name)) {
                    Some((first, _)) => Err(format!("line {first} has a start too; keep one")),
                    None => Ok(()),
                },
                (&[_, size], _) if is("step") => {
                    Typed::new(line, size, symbol_bits, steps.len()).map(|step| steps.push(step))
                }
                (&[state, message, word, next], Some(step)) => {
                    step.add(constraint, line, [state, message, word, next])
                }
                ([_, _, _, _], None) => {
                    Err("a row needs a step; put a line such as `step 1:2` above it".into())
                }
                _ => Err(format!(
                    "a row has a state, a message, a word and the next state, but this line has {} \
                     fields; start a comment with #",
                    fields.len()
                )),
            };
            read.map_err(|problem| at(line, problem))?;
        }
        if steps.is_empty() {
            refuse!("it has no step; add a line such as `step 1:2`, and its rows");
        }
        let count: usize = steps.iter().map(|step| step.rows.len() << step.size.bits).sum();
        if count > MAX_ROWS {
            refuse!("it needs {count} rows, and the limit is {MAX_ROWS}; use shorter steps");
        }
        if let Some(empty) = steps.iter().find(|step| step.rows.is_empty()) {
            return Err(at(empty.line, "this step has no rows; add them, or remove it"));
        }
        let Some((line, name)) = start else {
            refuse!("it has no start; add a line such as `start {}`", steps[0].names.items()[0]);
        };
        let start = steps[0].state(name, "the first step").map_err(|problem| at(line, problem))?;

        let (mut graph, mut lines) = (Graph { symbol_bits, polarity: None, steps: vec![] }, vec![]);
        for (number, step) in steps.iter().enumerate() {
            let (step, its_lines) = step.resolve(&graph, &steps[(number + 1) % steps.len()])?;
            graph.steps.push(step);
            lines.push(its_lines);
        }
        let names =
            steps.iter().map(|step| step.names.items().iter().map(|&it| it.into()).collect());
        Ok((Self { graph, names: names.collect(), start }, lines))
    }

    pub(super) fn text(&self, constraint: &Constraint) -> String {
        let mut text = format!("start {}\n", self.names[0][self.start]);
        for (number, step) in self.graph.steps.iter().enumerate() {
            let (names, next) = (&self.names[number], &self.names[self.graph.step_at(number, 1)]);
            let (width, bits) = (names.iter().map(String::len).max().unwrap_or(0), step.size.bits);
            text += &format!("\nstep {}\n", step.size);
            for (row, (from, edge)) in step.edges().enumerate() {
                let word = constraint.spell(&Vec::from_iter(self.graph.symbols(number, edge.word)));
                let (message, next) = (row % (1 << bits), &next[usize::from(edge.to)]);
                writeln!(text, "{:width$}  {message:0bits$b}  {word}  {next}", names[from])
                    .expect("it is a string");
            }
        }
        text
    }
}

impl<'a> Typed<'a> {
    fn new(line: u64, size: &str, symbol_bits: usize, earlier: usize) -> Result<Self, String> {
        let Ok(size @ Size { bits, symbols }) = size.parse() else {
            return Err("give a step's bits and symbols, as in `step 5:6`".into());
        };
        let most = MAX_WORD_BITS / symbol_bits;
        if bits > MAX_MESSAGE_BITS || symbols > most {
            return Err(format!(
                "a step has at most {MAX_MESSAGE_BITS} bits and {most} of these symbols; cut it in two"
            ));
        }
        if earlier == MAX_STEPS {
            return Err(format!("a table has at most {MAX_STEPS} steps; use a shorter frame"));
        }
        Ok(Self { line, size, names: Numbering::default(), rows: Vec::new() })
    }

    fn add(
        &mut self,
        constraint: &Constraint,
        line: u64,
        [state, message, word, next]: [&'a str; 4],
    ) -> Result<(), String> {
        let Size { bits, symbols } = self.size;
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "_+-.".contains(c);
        if state.len() > MAX_NAME || !state.chars().all(is_plain) {
            return Err(format!(
                "a state's name has at most {MAX_NAME} ASCII letters, digits or _ + - .; rename it"
            ));
        }
        if message.len() != bits || !message.chars().all(|c| "01".contains(c)) {
            return Err(format!(
                "the message must be {bits} binary digits, with any zeros in front"
            ));
        }
        let word: Option<Vec<_>> = word.chars().map(|name| constraint.symbol(name)).collect();
        let Some(word) = word.filter(|word| word.len() == symbols) else {
            return Err(format!(
                "the word must be {symbols} of the symbols {}, with any zeros in front",
                constraint.names()
            ));
        };
        let number = self.names.number(state);
        if number == MAX_STATES {
            return Err(format!("a step has at most {MAX_STATES} states; merge some"));
        }
        self.rows.resize_with(self.rows.len().max(number + 1), || vec![None; 1 << bits]);
        let place = usize::from_str_radix(message, 2).expect("it is binary");
        match self.rows[number][place].replace((line, word, next)) {
            Some((first, ..)) => {
                Err(format!("line {first} has state {state} and message {message} too; keep one"))
            }
            None => Ok(()),
        }
    }

    fn state(&self, name: &str, which: &str) -> Result<usize, String> {
        let names = self.names.items();
        names.iter().position(|&known| known == name).ok_or_else(|| {
            format!("{name:.MAX_NAME$} is no state of {which}; those are {}", names.join(", "))
        })
    }

    fn resolve(&self, graph: &Graph, next: &Self) -> Result<(Step, Vec<u64>), BadRequest> {
        let (mut states, mut lines, bits) = (Vec::new(), Vec::new(), self.size.bits);
        for (rows, name) in self.rows.iter().zip(self.names.items()) {
            let edge = |(message, row): (usize, &Option<Row>)| {
                let Some((line, word, to)) = row else {
                    let problem = format!(
                        "in this step, state {name} has no row for message {message:0bits$b}; add it"
                    );
                    return Err(at(self.line, problem));
                };
                let to = next.state(to, "the next step").map_err(|problem| at(*line, problem))?;
                lines.push(*line);
                Ok(Edge { word: graph.word(word), to: to as u8 })
            };
            states.push(rows.iter().enumerate().map(edge).collect::<Result<_, _>>()?);
        }
        Ok((Step { size: self.size, states }, lines))
    }
}
