//! The grain picture, the fit, and the uncoded error profiles.

use anyhow::Result;
use locogen_channel::{
    Effort, Sweep, Swept, charts, grain_picture,
    text::{figure, percent},
};
use locogen_plot::{Figure, Marker, Series};

use super::{DENSITY, ENERGY, sweep};
use crate::page::Page;

/// A place in a sweep, with the PIS share that the paper gives there, and the IPIS share if any.
type Shares = (f64, f64, Option<f64>);

const PAPER_BY_DENSITY: [Shares; 3] =
    [(0.8, 0.951, None), (1.1, 0.785, Some(0.215)), (1.6, 0.472, Some(0.506))];
const PAPER_BY_ENERGY: [Shares; 3] =
    [(78.0, 0.264, Some(0.499)), (395.0, 0.659, Some(0.325)), (2000.0, 0.98, None)];

fn long_sweep(swept: Swept, values: &[f64]) -> Result<Sweep> {
    let effort = Effort { frames: Some(200_000), errors: 20_000, ..Effort::default() };
    Ok(Sweep { effort, ..sweep(swept, "none", values)? })
}

pub fn grains(page: &mut Page) -> Result<()> {
    page.picture("grains", grain_picture(&sweep(DENSITY, "none", &[1.6])?)?);
    Ok(())
}

pub fn fit(page: &mut Page) -> Result<()> {
    let densities = PAPER_BY_DENSITY.map(|(density, ..)| density);
    let paper = PAPER_BY_DENSITY.map(|(_, pis, _)| pis);
    let mut rows = vec![format!("paper | {} | ", paper.map(percent).join(" | "))];
    for grain in [6.0, 6.75, 7.0, 7.25, 8.0] {
        let points = Sweep { grain, ..long_sweep(DENSITY, &densities)? }.run()?;
        let ours = [0, 1, 2].map(|at| points[at].pis_share);
        let squares: f64 = ours.iter().zip(paper).map(|(ours, paper)| (ours - paper).powi(2)).sum();
        let miss = 100.0 * (squares / 3.0).sqrt();
        rows.push(format!("{grain} nm | {} | {miss:.1}", ours.map(percent).join(" | ")));
    }
    page.table("fit", "grain size | density 0.8 | 1.1 | 1.6 | RMS miss, points", &rows)
}

pub fn profile(page: &mut Page) -> Result<()> {
    let densities = [0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6];
    let energies = [78.0, 130.0, 220.0, 395.0, 700.0, 1200.0, 2000.0, 3000.0];
    let (mut panels, mut rows) = (Vec::new(), Vec::new());
    for (swept, values, paper) in
        [(DENSITY, &densities[..], PAPER_BY_DENSITY), (ENERGY, &energies[..], PAPER_BY_ENERGY)]
    {
        let sweep = long_sweep(swept, values)?;
        let points = sweep.run()?;
        let pis = paper.map(|(at, pis, _)| (at, 100.0 * pis));
        let ipis = paper.iter().filter_map(|&(at, _, ipis)| Some((at, 100.0 * ipis?)));
        let ringed = [
            Series::scatter("the paper's plus isolation", pis).colour(0),
            Series::scatter("its incomplete plus", ipis).colour(1),
        ];
        let panel = charts::error_profile(&sweep, &points).remove(0);
        panels.push(panel.all_series(ringed.map(|series| series.marker(Marker::Ring))));

        for (at, pis, ipis) in paper.into_iter().filter(|_| swept == ENERGY) {
            let ours = points.iter().find(|point| point.energy == at).expect("it is in the sweep");
            rows.push(format!(
                "{} | {} | {} | {} | {}",
                figure(at),
                percent(pis),
                percent(ours.pis_share),
                ipis.map_or("not given".into(), percent),
                percent(ours.ipis_share),
            ));
        }
    }
    page.picture("profile", Figure::new(panels).to_svg());
    page.table(
        "energy profile",
        "energy, nm² | PIS, paper | PIS, ours | IPIS, paper | IPIS, ours",
        &rows,
    )
}
