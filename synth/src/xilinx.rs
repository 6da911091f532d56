//! Yosys alone, for the area on a Xilinx 7-series device. No tool of ours can time it.

use anyhow::Result;
use locogen_hdl::verilog::{NO_DELAY_RAM, attribute::UNGROUP};
use locogen_host::Scratch;

use crate::{Measurement, Subject, recipe::Recipe};

pub(crate) fn recipe(subject: &Subject) -> Recipe {
    let top = &subject.top;
    let map = format!(
        "hierarchy -top {top}\n{UNGROUP}\nsynth_xilinx -flatten -noiopad -noclkbuf -top {top}"
    );
    let mut recipe = Recipe::bare(subject, &map);
    recipe.define(NO_DELAY_RAM);
    recipe
}

pub(crate) fn measure(subject: &Subject) -> Result<Measurement> {
    let netlist = recipe(subject).synthesize(subject, Scratch::new()?)?;
    let block_rams = netlist.count("RAMB");
    Ok(Measurement {
        luts: Some(netlist.count("LUT") + netlist.count("INV")),
        flip_flops: Some(netlist.count("FD")),
        shift_registers: Some(netlist.count("SRL")),
        lut_rams: Some(netlist.count("RAM") - block_rams),
        block_rams: Some(block_rams),
        carry_cells: Some(netlist.count("CARRY")),
        fits: true,
        ..Measurement::default()
    })
}
