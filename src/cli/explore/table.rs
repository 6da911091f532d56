//! The candidates and the choices as tables, and the candidates as CSV.

use super::{
    candidates::{Candidate, Exploration},
    choices::{Choice, Kind},
    cost::Cost,
    least_rate::LeastRate,
};
use crate::cli::info::page::Page;

/// Above a comparison, more would only bury it.
const FIRST_LENGTHS: usize = 5;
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
    let mut page = Page::new(true);
    lengths(&mut page, exploration);
    let (Some(least), Some(smallest)) = (exploration.least, exploration.choices.first()) else {
        return page.finish();
    };
    choices(&mut page, exploration, least);
    page.heading("To build the first:");
    page.finish() + &String::from_iter(smallest.commands.iter().map(|it| format!("  {it}\n")))
}

fn choices(page: &mut Page, Exploration { choices, flow, .. }: &Exploration, least: LeastRate) {
    page.heading(&format!(
        "The smallest codes with {:.4} bits a symbol or more, which is {:.4} normalized",
        least.rate, least.normalized
    ));
    let mut header = vec!["kind", "frame", "P", "rate", "bits a clock", "enc", "dec"];
    match flow {
        Some(flow) => {
            page.paragraph(&format!("Both together, on {} {}.", flow.target, flow.device));
            header.extend([flow.area_unit, "RAMs", "MHz", "Gb/s"]);
        }
        None => {
            page.paragraph("LUTs are a rough estimate for both together; --target measures them.");
            header.push("LUTs");
        }
    }
    page.gap();
    page.table(header, choices.len(), |_, number| choice_row(&choices[number]));
    if choices[0].kind == Kind::Table {
        page.gap();
        page.paragraph(
            "A table core is smaller still with --handshake none, and faster with --lanes.",
        );
    }
}

fn choice_row(choice: &Choice) -> Vec<String> {
    let mut cells = vec![
        choice.kind.name().into(),
        format!("{}:{}", choice.message_bits, choice.frame_symbols),
        choice.precision.map_or("-".into(), |bits| bits.to_string()),
        format!("{:.4}", choice.rate),
        format!("{:.2}", choice.bits_per_clock()),
        choice.latency.encoder.to_string(),
        choice.latency.decoder.to_string(),
    ];
    match &choice.cost {
        Some(cost) => cells.extend(cost_cells(cost, "")),
        None => cells.push(choice.estimated_luts.to_string()),
    }
    cells
}

fn lengths(page: &mut Page, exploration: &Exploration) {
    let Exploration { code, capacity, normalized_capacity, max_length, candidates, .. } =
        exploration;
    page.heading(&format!("Lengths worth building for {code}, up to m = {max_length}"));
    let whose = (exploration.rated_mode)
        .map_or(String::new(), |mode| format!("Rates are those of {mode}, the lowest. "));
    page.paragraph(&format!(
        "{whose}The capacity is {capacity:.4} bits a symbol, or {normalized_capacity:.4} \
         normalized. Message and adder are in bits. enc and dec are the latencies of the \
         encoder and the decoder, in clocks."
    ));
    if candidates.is_empty() {
        return page.paragraph("None has this rate.");
    }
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
    let is_an_aside =
        exploration.is_open_ended && exploration.flow.is_none() && !exploration.choices.is_empty();
    let shown = if is_an_aside { FIRST_LENGTHS.min(candidates.len()) } else { candidates.len() };
    page.table(header, shown, |_, number| row(exploration, &candidates[number]));
    if shown < candidates.len() {
        page.paragraph(&format!(
            "and {} more, which --max-length {max_length} lists",
            candidates.len() - shown
        ));
    }
    if exploration.flow.is_some() {
        page.gap();
        page.paragraph("*  no other core is as good in rate, area and clock rate at once");
        page.paragraph("** best value: it also gives the most rate at some price of area");
    }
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
            Cost { best_value: true, .. } => "**",
            Cost { pareto: true, .. } => "*",
            _ => "",
        };
        cells.extend(cost_cells(cost, mark));
    }
    cells
}

fn cost_cells(cost: &Cost, mark: &str) -> [String; 5] {
    [
        format!("{:.0}", cost.area),
        cost.block_rams.to_string(),
        cost.fmax_mhz.map_or("-".into(), |mhz| format!("{mhz:.1}")),
        cost.payload_gbps.map_or("-".into(), |gbps| format!("{gbps:.2}")),
        if cost.fits { mark } else { "does not fit" }.into(),
    ]
}
