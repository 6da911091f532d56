//! What a core with a fixed code has of its own in its folder.

use std::{collections::BTreeMap, ops::Range};

use locogen_hdl::{Core, Module};
use locogen_model::{
    AnyCode, Code, Description, Spec,
    table::{StoredTable, TableCode, TableInfo},
};
use locogen_testbench::{Exercised, Script, bench_modules, shipped};
use serde::Serialize;

use crate::{Documented, Files, datasheet};

#[derive(Serialize)]
struct Keys<'a> {
    #[serde(flatten)]
    description: Description,
    spec: &'a Spec,
    layouts: Vec<Layout>,
}

#[derive(Serialize)]
struct TableKeys {
    #[serde(flatten)]
    figures: TableInfo,
    table: StoredTable,
}

/// Where one mode's fields lie in a lane's `tdata`.
#[derive(Serialize)]
struct Layout {
    mode: usize,
    code: &'static str,
    column_bits: usize,
    message: BTreeMap<&'static str, Field>,
    frame: BTreeMap<&'static str, Field>,
}

#[derive(Serialize)]
struct Field {
    offset: usize,
    width: usize,
}

impl Layout {
    fn new(mode: usize, code: &Code) -> Self {
        let layout = code.layout();
        let column_bits = code.column_bits();
        let field = |range: Range<usize>, unit: usize| Field {
            offset: range.start * unit,
            width: range.len() * unit,
        };
        let message =
            [("index", layout.index), ("bridge", layout.label), ("uncoded", layout.uncoded)];
        let frame = [("bridge", layout.joint), ("codeword", layout.codeword)];
        Self {
            mode,
            code: code.name(),
            column_bits,
            message: message.map(|(name, bits)| (name, field(bits, 1))).into(),
            frame: frame.map(|(name, columns)| (name, field(columns, column_bits))).into(),
        }
    }
}

impl Documented for Core {
    fn summary(&self) -> String {
        let Spec { source, length, .. } = self.codec.spec();
        let further = source.further().map_or("", |_| " with further patterns");
        format!("LOCO encoder and decoder for the {} code{further}, m = {length}", source.name())
    }

    fn shipped_bench(&self) -> (Vec<Module>, Vec<(String, String)>) {
        shipped_bench(self)
    }

    fn asserted_code(&self) -> Option<&dyn AnyCode> {
        Some(&self.codec)
    }

    fn own_files(&self) -> Files {
        datasheet::loco::files(self)
    }

    fn format_version(&self) -> u64 {
        match (self.options.handshake.is_full(), &self.sectors) {
            (false, _) => 4,
            (_, Some(_)) => 3,
            _ => self.codec.spec().format_version().into(),
        }
    }

    fn own_keys(&self) -> impl Serialize {
        let modes = self.codec.modes().iter().enumerate();
        let layouts = modes.map(|(mode, code)| Layout::new(mode, code)).collect();
        Keys { description: self.codec.description(), spec: self.codec.spec(), layouts }
    }
}

impl Documented for Core<TableCode> {
    fn summary(&self) -> String {
        let (widths, source) = (self.codec.widths(0), self.codec.rule().source());
        let (bits, symbols) = (widths.message_bits, widths.frame_symbols);
        format!(
            "Table encoder and decoder for the {} constraint, {bits} bits in {symbols} columns",
            source.name()
        )
    }

    fn shipped_bench(&self) -> (Vec<Module>, Vec<(String, String)>) {
        shipped_bench(self)
    }

    fn asserted_code(&self) -> Option<&dyn AnyCode> {
        Some(&self.codec)
    }

    fn own_files(&self) -> Files {
        let mut files = datasheet::table::files(self);
        files.insert(self.options.table_file(), self.codec.text(None));
        files
    }

    fn format_version(&self) -> u64 {
        4
    }

    fn own_keys(&self) -> impl Serialize {
        TableKeys { figures: self.codec.figures(), table: self.codec.stored() }
    }
}

fn shipped_bench(core: &Core<impl Exercised>) -> (Vec<Module>, Vec<(String, String)>) {
    (bench_modules(core, "tb/").into(), shipped(core).iter().flat_map(Script::files).collect())
}
