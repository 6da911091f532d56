//! What a core of fixed LOCO codes has of its own in its folder.

use std::{collections::BTreeMap, ops::Range};

use locogen_hdl::{Core, Module};
use locogen_model::{Code, Codec, Description, Spec};
use locogen_testbench::{Script, bench_modules, shipped};
use serde::Serialize;

use crate::{Documented, Files, datasheet};

#[derive(Serialize)]
struct Keys<'a> {
    #[serde(flatten)]
    description: Description,
    spec: &'a Spec,
    layouts: Vec<Layout>,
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
        (bench_modules(self, "tb/").into(), shipped(self).iter().flat_map(Script::files).collect())
    }

    fn asserted_code(&self) -> Option<&Codec> {
        Some(&self.codec)
    }

    fn own_files(&self) -> Files {
        datasheet::files(self)
    }

    fn format_version(&self) -> u64 {
        if self.sectors.is_some() { 3 } else { self.codec.spec().format_version().into() }
    }

    fn own_keys(&self) -> impl Serialize {
        let modes = self.codec.modes().iter().enumerate();
        let layouts = modes.map(|(mode, code)| Layout::new(mode, code)).collect();
        Keys { description: self.codec.description(), spec: self.codec.spec(), layouts }
    }
}
