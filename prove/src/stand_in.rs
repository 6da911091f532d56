//! An encoder or a decoder within a larger unit, replaced by what is proved of it. So its depth
//! costs nothing, and the unit's lemmas meet no behaviour that the real one rules out.

use anyhow::Result;
use locogen_hdl::{Direction, Module, Unit, outline::Intake};

use crate::{
    logic::{Bit, Word, number},
    names::{INPUT, OUTPUT, READY, VALID},
    shell::Priming,
    stream::{Backlog, Stream, Watch},
};

/// A register that only a stand-in has. The netlist checks its clock, as it does every register's.
const MARK: &str = "stand_in";

pub struct StandIn {
    pub unit: Unit,
    pub instance: String,
    /// The most transfers that it holds.
    pub capacity: usize,
    pub intake: Intake,
}

/// What a lemma assumes of a transfer that is offered and not taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Offers {
    /// It stays as it is.
    Held,
    /// Nothing, which spares the solver a register for each bit.
    Fleeting,
}

pub struct Inside {
    pub input: Stream,
    pub output: Stream,
    /// The input moves, and will give a transfer at the output.
    pub enters: Bit,
    pub backlog: Backlog,
}

impl StandIn {
    /// The modules with this one emptied.
    pub fn among(&self, modules: &[Module]) -> Vec<Module> {
        let (name, ports) = (&self.unit.module, self.unit.ports());
        let names = Vec::from_iter(ports.iter().map(|port| &port.name[..])).join(", ");
        let mut text = format!("module {name} ({names});\n");
        for port in &ports {
            let (top, name) = (port.width - 1, &port.name);
            text += &match port.direction {
                Direction::Input => format!("input wire [{top}:0] {name};\n"),
                Direction::Output => {
                    format!("output wire [{top}:0] {name};\nassign {name} = {}'bx;\n", port.width)
                }
            };
        }
        text += &format!("reg {MARK};\nalways @(posedge clk) {MARK} <= 1'b1;\nendmodule\n");
        let others = modules.iter().filter(|module| module.name != *name).cloned();
        others.chain([Module { name: name.clone(), text }]).collect()
    }

    pub fn signal(&self, name: &str) -> String {
        format!("{}.{name}", self.instance)
    }

    /// Lets it do anything that `reset`, `hold`, `slots`, `closing` and `no_overflow` allow: it is quiet after
    /// a reset, holds no more than fits, and offers a transfer only if it has one.
    pub fn enter(&self, watch: &Watch, offers: Offers) -> Result<Inside> {
        let (run, g) = (&watch.run, watch.run.g);
        run.subject.netlist.wire(&self.signal(MARK))?;
        let (input, output) = (self.signal(INPUT), self.signal(OUTPUT));
        let backlog =
            watch.backlog("transfers_in_core", self.capacity + self.intake.transfers_ahead());
        let may = |allowed| g.all([!watch.is_cleared(), g.or(watch.in_reset, allowed), g.input()]);

        let was_refused = g.register();
        let stays = match offers {
            Offers::Held => g.and(was_refused, !watch.in_reset),
            Offers::Fleeting => Bit::ZERO,
        };
        run.bind(&format!("{output}{VALID}"), 0, &[g.or(stays, may(!g.is(&backlog.held, 0)))])?;
        for (signal, width) in self.unit.output.payload() {
            let before = g.registers(width);
            let now = g.choose(stays, &before, &Word::from_iter((0..width).map(|_| g.input())));
            g.drive(&before, &now);
            run.bind(&format!("{output}{signal}"), 0, &now)?;
        }
        let output = watch.stream(&output)?;
        watch.update(&[was_refused], &[g.and(output.valid, !output.ready)]);

        let has_room = g.or(g.less(&backlog.held, &number(self.capacity)), output.moves);
        run.bind(&format!("{input}{READY}"), 0, &[may(has_room)])?;
        let input = watch.stream(&input)?;
        let (enters, added) = match self.intake {
            Intake::Closing(transfers) => {
                (input.moves, g.choose(input.ends_packet(watch)?, &number(transfers), &[]))
            }
            Intake::Priming(transfers) => {
                let ends = input.ends_packet(watch)?;
                let Priming { is_primed } = Priming::new(watch, transfers, input.moves, ends);
                (g.or(g.and(input.moves, is_primed), ends), Word::new())
            }
            _ => (input.moves, Word::new()),
        };
        backlog.count(watch, &g.add(&added, &[enters]), output.moves);
        Ok(Inside { input, output, enters, backlog })
    }
}
