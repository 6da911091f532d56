//! A frame each clock: a stage for each position, and a module for each shape of stage.

mod comparing;
mod decoder;
mod dividing;
mod encoder;
mod finder;
mod groups;
mod nonrestoring;
mod stencil;

use super::Layers;
use crate::{
    Pipeline,
    datapath::{Datapath, Decoded, Encoded, Entry},
    verilog::{Net, Rtl},
};
use decoder::Decoder;
use encoder::Encoder;

pub(super) struct Unrolled<'a> {
    layers: Layers<'a>,
    pipeline: Pipeline,
    encoder: Encoder,
    decoder: Decoder,
}

impl<'a> Unrolled<'a> {
    pub fn new(layers: Layers<'a>, pipeline: Pipeline) -> Self {
        let (encoder, decoder) = (Encoder::new(&layers, pipeline), Decoder::new(&layers, pipeline));
        Self { layers, pipeline, encoder, decoder }
    }
}

impl Datapath for Unrolled<'_> {
    fn period(&self) -> usize {
        1
    }

    fn pipeline(&self) -> Pipeline {
        self.pipeline
    }

    fn encode(&self, net: &mut Net, entry: &Entry) -> Encoded {
        self.encoder.place(net, &self.layers, entry)
    }

    fn decode(&self, net: &mut Net, entry: &Entry) -> Decoded {
        self.decoder.place(net, &self.layers, entry)
    }

    fn write_modules(&self, rtl: &Rtl) {
        self.encoder.write(rtl, &self.layers);
        self.decoder.write(rtl, &self.layers);
    }
}
