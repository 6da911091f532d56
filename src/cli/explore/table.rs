//! The candidates as a table and as CSV.

use super::{
    candidates::{Candidate, Exploration},
    cost::Cost,
};
use crate::cli::info::page::Page;

const CSV_HEADER: &str = "length,message_bits,frame_symbols,rate,normalized_rate,gap,adder_bits,\
    period,encoder_latency,decoder_latency";
const CSV_COST_HEADER: &str = ",area,block_rams,fmax_mhz,payload_gbps,fits,pareto,best_value";

pub fn csv(exploration: &Exploration) -> String {
    let line = |candidate: &Candidate| {
        let Candidate { length, message_bits, frame_symbols, rate, normalized_rate, .. } =
            candidate;
        let Candidate { gap, adder_bits, period, latency, cost, .. } = candidate;
        let cost = cost.as_ref().map_or(String::new(), |cost| {
            let Cost { area, block_rams, fits, pareto, best_value, .. } = cost;
            let [mhz, gbps] = [cost.fmax_mhz, cost.payload_gbps]
                .map(|value| value.map_or(String::new(), |value| value.to_string()));
            format!(",{area},{block_rams},{mhz},{gbps},{fits},{pareto},{best_value}")
        });
        let precision = match (exploration.has_bounded(), candidate.precision) {
            (true, Some(bits)) => format!(",{bits}"),
            (true, None) => ",".into(),
            (false, _) => String::new(),
        };
        format!(
            "{length},{message_bits},{frame_symbols},{rate:.6},{normalized_rate:.6},{gap:.6},\
             {adder_bits},{period},{},{}{cost}{precision}\n",
            latency.encoder, latency.decoder
        )
    };
    let more = if exploration.flow.is_some() { CSV_COST_HEADER } else { "" };
    let last = if exploration.has_bounded() { ",precision" } else { "" };
    format!(
        "{CSV_HEADER}{more}{last}\n{}",
        exploration.candidates.iter().map(line).collect::<String>()
    )
}

pub fn text(exploration: &Exploration) -> String {
    let Exploration { code, capacity, normalized_capacity, max_length, candidates, .. } =
        exploration;
    let mut page = Page::new(true);
    page.heading(&format!("Lengths worth building for {code}, up to m = {max_length}"));
    let whose = (exploration.rated_mode)
        .map_or(String::new(), |mode| format!("Rates are those of {mode}, the lowest. "));
    page.paragraph(&format!(
        "{whose}The capacity is {capacity:.4} bits a symbol, or {normalized_capacity:.4} \
         normalized. Message and adder are in bits. enc and dec are the latencies of the \
         encoder and the decoder, in clocks."
    ));
    let mut header = vec!["m", "message", "rate", "normalized", "gap %", "adder", "enc", "dec"];
    if exploration.has_bounded() {
        header.insert(1, "P");
    }
    if let Some(flow) = &exploration.flow {
        page.paragraph(&format!(
            "Area and speed are those of both together, on {} {}.",
            flow.target, flow.device
        ));
        header.extend([flow.area_unit, "RAMs", "MHz", "Gb/s"]);
    }
    page.gap();
    page.table(header, candidates.len(), |_, number| row(exploration, &candidates[number]));
    if exploration.flow.is_some() {
        page.gap();
        page.paragraph("*  no other core is as good in rate, area and clock rate at once");
        page.paragraph("** best value: it also gives the most rate at some price of area");
    }
    page.finish()
}

fn row(exploration: &Exploration, candidate: &Candidate) -> Vec<String> {
    let mut cells = vec![
        candidate.length.to_string(),
        candidate.message_bits.to_string(),
        format!("{:.5}", candidate.rate),
        format!("{:.5}", candidate.normalized_rate),
        format!("{:.3}", 100.0 * candidate.gap),
        candidate.adder_bits.to_string(),
        candidate.latency.encoder.to_string(),
        candidate.latency.decoder.to_string(),
    ];
    if exploration.has_bounded() {
        cells.insert(1, candidate.precision.map_or("exact".into(), |bits| bits.to_string()));
    }
    if let Some(cost) = &candidate.cost {
        let mark = match cost {
            Cost { fits: false, .. } => "does not fit",
            Cost { best_value: true, .. } => "**",
            Cost { pareto: true, .. } => "*",
            _ => "",
        };
        cells.extend([
            format!("{:.0}", cost.area),
            cost.block_rams.to_string(),
            cost.fmax_mhz.map_or("-".into(), |mhz| format!("{mhz:.1}")),
            cost.payload_gbps.map_or("-".into(), |gbps| format!("{gbps:.2}")),
            mark.into(),
        ]);
    }
    cells
}
