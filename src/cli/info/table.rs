//! A table code's summary.

use locogen_model::table::TableCode;

use super::{page::Page, text::counted};

pub fn describe(table: &TableCode, full: bool) -> String {
    let (mut page, info, [encoder, decoder]) = (Page::new(full), table.figures(), table.weights());
    page.heading(&format!("Table code in {}", table.file));
    let per_symbol =
        |bits, normalized| format!("{bits:.4} bits a symbol, normalized {normalized:.4}");
    let share = 100.0 * info.normalized_rate / info.normalized_capacity;
    let states = Vec::from_iter(info.states_by_step.iter().map(usize::to_string));
    let mut rows = vec![
        ("capacity", per_symbol(info.capacity, info.normalized_capacity)),
        (
            "rate",
            format!("{} ({share:.1}% of capacity)", per_symbol(info.rate, info.normalized_rate)),
        ),
        ("message", counted(info.message_bits, "bit")),
        (
            "frame",
            format!(
                "{} ({})",
                counted(info.frame_symbols, "symbol"),
                counted(info.frame_bits, "bit")
            ),
        ),
        ("steps", info.steps.join(" + ")),
        ("states", states.join(" + ")),
        ("look-ahead", counted(info.look_ahead, "frame")),
    ];
    rows.extend(
        (info.look_behind > 0).then(|| ("look-behind", counted(info.look_behind, "frame"))),
    );
    rows.extend([
        ("longest run", info.max_run.map_or("unbounded".into(), |run| counted(run, "symbol"))),
        ("a wrong bit", format!("spoils {:.1} message bits on average", info.mean_wrong_bits)),
        (
            "a wrong symbol",
            format!("spoils at most {}", counted(info.max_wrong_bits, "message bit")),
        ),
        (
            "size",
            format!("about {encoder} LUTs in the encoder's tables, and {decoder} in the decoder's"),
        ),
    ]);
    let sum = |(bound, start)| format!("from -{bound} to {bound}, if it starts at {start}");
    rows.extend(info.balance.zip(info.start_sum).map(|it| ("running sum", sum(it))));
    page.table([""; 0], rows.len(), |_, row| vec![rows[row].0.into(), rows[row].1.clone()]);
    page.heading(&format!(
        "Forbidden patterns ({}) over the symbols {}",
        info.patterns.len(),
        info.symbols
    ));
    if !info.patterns.is_empty() {
        page.list(&info.patterns);
    }
    page.finish()
}
