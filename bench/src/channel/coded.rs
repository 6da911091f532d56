//! The paper's results for coded data, beside ours.

use anyhow::Result;
use locogen_channel::{
    Effort, Outcome, Point, Rate, Reconfiguration, Sweep, Swept,
    Tracks::{self, All, Middle},
    charts,
    text::{figure, percent},
};
use locogen_plot::Figure;

use super::{DENSITY, ENERGY, sweep};
use crate::page::Page;

/// The default, and a value that was chosen to match the paper's all-track gains.
const OUTER_MARGINS: [f64; 2] = [0.0, 0.2];
const OURS: &str = "ours | ours, `--outer-margin 0.2`";

const DENSITIES: [f64; 12] = [0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 1.0, 1.1, 1.2, 1.3, 1.45, 1.6];
const ENERGIES: [f64; 8] = [78.0, 130.0, 220.0, 395.0, 600.0, 888.6, 1600.0, 3000.0];

/// A kind of error rate, and its name.
type Kind = (&'static str, fn(Tracks, &Point) -> Rate);
const FER: Kind = ("FER", Tracks::fer);
const BER: Kind = ("BER", Tracks::ber);

/// The place in the sweep, the rival code, and the paper's gains in FER and in BER.
const PAPER_ORDERS: [(Swept, f64, &str, Tracks, [f64; 2]); 6] = [
    (DENSITY, 0.9, "none", Middle, [2.44, 2.53]),
    (DENSITY, 0.9, "op", Middle, [1.90, 1.92]),
    (ENERGY, 888.6, "none", Middle, [1.30, 1.43]),
    (ENERGY, 888.6, "op", Middle, [1.28, 1.32]),
    (DENSITY, 0.8, "none", All, [1.15, 1.23]),
    (ENERGY, 888.6, "none", All, [0.30, 0.46]),
];

/// The error rate, and the paper's gain over uncoded data there in per cent.
const PAPER_SHIFTS: [(Swept, Kind, f64, Tracks, u32); 8] = [
    (DENSITY, FER, 2e-2, Middle, 50),
    (DENSITY, BER, 1e-3, Middle, 50),
    (ENERGY, FER, 0.2, Middle, 87),
    (ENERGY, BER, 1.8e-2, Middle, 83),
    (DENSITY, FER, 2e-2, All, 15),
    (DENSITY, BER, 3.6e-4, All, 17),
    (ENERGY, FER, 0.28, All, 38),
    (ENERGY, BER, 9.2e-3, All, 52),
];

/// Both sweeps of uncoded data, OP and OT at one outer margin.
struct Runs {
    by_density: Vec<Point>,
    by_energy: Vec<Point>,
}

impl Runs {
    fn new(outer_margin: f64) -> Result<Self> {
        let run =
            |swept, values| Sweep { outer_margin, ..sweep(swept, "none,op,ot", values)? }.run();
        Ok(Self { by_density: run(DENSITY, &DENSITIES)?, by_energy: run(ENERGY, &ENERGIES)? })
    }

    fn curve(&self, swept: Swept, code: &str, kind: Kind, tracks: Tracks) -> Vec<(f64, Rate)> {
        let points = if swept == DENSITY { &self.by_density } else { &self.by_energy };
        let own = points.iter().filter(|point| point.code == code);
        own.map(|point| (swept.value(point), kind.1(tracks, point))).collect()
    }

    /// Orders of magnitude, with the range that the ends of both intervals give.
    fn orders(&self, swept: Swept, at: f64, rival: &str, kind: Kind, tracks: Tracks) -> String {
        let [rival, ot] = [rival, "ot"].map(|code| {
            let mut curve = self.curve(swept, code, kind, tracks).into_iter();
            curve.find(|(value, _)| *value == at).expect("it is in the sweep").1
        });
        let spread = (rival.high / ot.low).log10() - (rival.low / ot.high).log10();
        format!("{:.2} ±{:.2}", (rival.value / ot.value).log10(), spread / 2.0)
    }

    /// How much more density, or how much less energy, gives OT the same rate as uncoded data.
    fn shift(&self, swept: Swept, kind: Kind, level: f64, tracks: Tracks) -> String {
        match ["none", "ot"].map(|code| place_of(level, &self.curve(swept, code, kind, tracks))) {
            [Some(uncoded), Some(ot)] => {
                let gain = if swept == DENSITY { ot / uncoded - 1.0 } else { 1.0 - ot / uncoded };
                format!("{:.0}%", 100.0 * gain)
            }
            _ => "not reached".into(),
        }
    }
}

/// Where a curve passes `level`, if it is straight between points on logarithmic axes.
fn place_of(level: f64, curve: &[(f64, Rate)]) -> Option<f64> {
    curve.windows(2).find_map(|pair| {
        let [(from, first), (to, second)] = [pair[0], pair[1]];
        let share = (level / first.value).ln() / (second.value / first.value).ln();
        (share > 0.0 && share <= 1.0).then(|| from * (to / from).powf(share))
    })
}

pub fn gains(page: &mut Page) -> Result<()> {
    let runs = [Runs::new(OUTER_MARGINS[0])?, Runs::new(OUTER_MARGINS[1])?];
    let cells = |tracks, cell: &dyn Fn(&Runs) -> String| match tracks {
        Middle => format!("{} | the same", cell(&runs[0])),
        All => runs.each_ref().map(cell).join(" | "),
    };

    let mut rows = Vec::new();
    for (swept, at, rival, tracks, paper) in PAPER_ORDERS {
        for (kind, paper) in [FER, BER].into_iter().zip(paper) {
            let ours = cells(tracks, &|runs| runs.orders(swept, at, rival, kind, tracks));
            let (rate, place) = (format!("{}, {}", kind.0, tracks.name()), swept.name());
            rows.push(format!("{rate} | `{rival}` | {place} {at} | {paper:.2} | {ours}"));
        }
    }
    page.table("orders", &format!("rate | over | at | paper | {OURS}"), &rows)?;

    let rows = PAPER_SHIFTS.map(|(swept, kind, level, tracks, paper)| {
        let ours = cells(tracks, &|runs| runs.shift(swept, kind, level, tracks));
        format!("{} {level}, {} | {} | {paper}% | {ours}", kind.0, tracks.name(), swept.name())
    });
    page.table("shifts", &format!("at | gain in | paper | {OURS}"), &rows)?;

    let panel = |title, swept, points: &[Point], rate: fn(&Point) -> Rate| {
        charts::rates(title, swept, points, &["none", "op", "ot"], &rate)
    };
    let [plain, protected] = &runs;
    let panels = [
        panel("Bit errors, middle track, m = 23", DENSITY, &plain.by_density, |at| at.middle_ber),
        panel("Bit errors, middle track, m = 14", ENERGY, &plain.by_energy, |at| at.middle_ber),
        panel("Bit errors, all tracks", DENSITY, &plain.by_density, |at| at.ber),
        panel("The same, outer margin 0.2", DENSITY, &protected.by_density, |at| at.ber),
        panel("Message bit errors", DENSITY, &plain.by_density, |at| at.message_ber),
        panel("The same, outer margin 0.2", DENSITY, &protected.by_density, |at| at.message_ber),
    ];
    page.picture("rates", Figure::new(panels).to_svg());
    Ok(())
}

pub fn clean_frames(page: &mut Page) -> Result<()> {
    let effort = Effort { frames: Some(10_000), ..Effort::default() };
    let mut rows = Vec::new();
    for density in [0.5, 0.6, 0.7, 0.75] {
        let sweep = Sweep { effort, ..sweep(DENSITY, "ot", &[density])? };
        let [plain, protected] =
            OUTER_MARGINS.map(|outer_margin| Sweep { outer_margin, ..sweep.clone() }.run());
        let (plain, protected) = (&plain?[0], &protected?[0]);
        let [middle, all, protected] =
            [plain.middle_fer, plain.fer, protected.fer].map(|it| it.errors);
        rows.push(format!("{density} | {middle} | {all} | {protected}"));
    }
    let heading = "density | middle track | all tracks | all tracks, `--outer-margin 0.2`";
    page.table("clean frames", heading, &rows)
}

pub fn switching(page: &mut Page) -> Result<()> {
    let densities = [0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6];
    let (mut rows, mut panels) = (Vec::new(), Vec::new());
    for (swept, values, limit, paper) in
        [(DENSITY, &densities[..], 1e-3, 1.1), (ENERGY, &ENERGIES[..], 5e-3, 400.0)]
    {
        for outer_margin in OUTER_MARGINS {
            let sweep =
                Sweep { outer_margin, equal_energy: false, ..sweep(swept, "op,ot", values)? };
            let points = sweep.run()?;
            let found = Reconfiguration::find(&sweep, &points, limit)?;
            let cases = if outer_margin == 0.0 {
                panels.extend(charts::reconfiguration(swept, &points, &found).pop());
                vec![(Middle, ""), (All, "")]
            } else {
                vec![(All, ", `--outer-margin 0.2`")]
            };
            for (tracks, flag) in cases {
                let switch = found.on(tracks);
                let [op, ot] = [switch.op, switch.ot].map(|reach| match reach.outcome {
                    Outcome::Crosses => figure(reach.until),
                    other => format!("{other:?}"),
                });
                let (place, saved) = (swept.name(), percent(switch.capacity_saved));
                let case = format!("{limit:e}, {}{flag}", tracks.name());
                rows.push(format!("{place} | {case} | {paper} | {op} | {ot} | {saved}"));
            }
        }
    }
    page.picture("reconfiguration", Figure::new(panels).to_svg());
    let heading =
        "sweep | BER limit | paper's switch | `op` lasts to | `ot` lasts to | capacity saved";
    page.table("switching", heading, &rows)
}
