//! Lays a figure out and hands it to plotters.

use plotters::{
    coord::Shift,
    element::DashedPathElement,
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use crate::{Figure, Marker, Panel, Series, Stroke, axis::Scale};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;
type Pixel = (i32, i32);

/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
const PALETTE: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(153, 153, 153),
];
const GRID: RGBColor = RGBColor(228, 228, 228);
const GUIDE: RGBColor = RGBColor(90, 90, 90);
const FONT: &str = "sans-serif";
const TEXT_SIZE: u32 = 15;
/// A generous guess, since the viewer chooses the font.
const LETTER_WIDTH: i32 = 7;
const LEGEND_ROW: i32 = 18;
const LEGEND_LEFT: i32 = 40;
const LEGEND_SAMPLE: i32 = 24;

pub fn figure(figure: &Figure, svg: &mut String) -> Drawn {
    let (width, height) = figure.panel_size;
    let columns = figure.columns.min(figure.panels.len()).max(1);
    let rows = figure.panels.len().div_ceil(columns).max(1);
    let legends: Vec<_> = figure.panels.iter().map(|panel| legend(panel, width as i32)).collect();
    let lowest_entry = legends.iter().flatten().map(|(_, (_, y))| y + LEGEND_ROW).max();
    let cell_height = height + lowest_entry.unwrap_or(0) as u32;

    let size = (width * columns as u32, cell_height * rows as u32);
    let root = SVGBackend::with_string(svg, size).into_drawing_area();
    root.fill(&WHITE)?;
    let cells = root.split_evenly((rows, columns));
    for ((panel, legend), cell) in figure.panels.iter().zip(legends).zip(cells) {
        let (above, below) = cell.split_vertically(height);
        chart(panel, &above, &root)?;
        for (place, (x, y)) in legend {
            let series = &panel.series[place];
            let colour = colour(series, place);
            stroke(&below, series.stroke, vec![(x, y), (x + LEGEND_SAMPLE, y)], colour, 2)?;
            marker(&below, series.marker, (x + LEGEND_SAMPLE / 2, y), colour)?;
            text(&below, &series.name, (x + LEGEND_SAMPLE + 5, y), HPos::Left, BLACK)?;
        }
    }
    root.present()
}

/// Where the entry of each named series starts. The legend lies below the chart, and hides no data.
fn legend(panel: &Panel, width: i32) -> Vec<(usize, Pixel)> {
    let (mut x, mut y) = (LEGEND_LEFT, LEGEND_ROW / 3);
    let named = panel.series.iter().enumerate().filter(|(_, series)| !series.name.is_empty());
    let entries = named.map(|(place, series)| {
        let needed = LEGEND_SAMPLE + 16 + LETTER_WIDTH * series.name.chars().count() as i32;
        if x + needed > width && x > LEGEND_LEFT {
            (x, y) = (LEGEND_LEFT, y + LEGEND_ROW);
        }
        x += needed;
        (place, (x - needed, y))
    });
    entries.collect()
}

fn scales(panel: &Panel) -> (Scale, Scale) {
    let points = || panel.series.iter().flat_map(|series| &series.points);
    let bars = panel.series.iter().flat_map(|series| &series.error_bars);
    let xs = points().map(|point| point.0).chain(panel.vertical_guides.iter().map(|at| at.0));
    let ys = points().map(|point| point.1).chain(panel.horizontal_guides.iter().map(|at| at.0));
    (panel.x.fit(xs), panel.y.fit(ys.chain(bars.flat_map(|&(_, low, high)| [low, high]))))
}

fn chart(panel: &Panel, area: &Area, root: &Area) -> Drawn {
    let (x_scale, y_scale) = scales(panel);
    let mut chart = ChartBuilder::on(area)
        .caption(printable(&panel.title), (FONT, TEXT_SIZE + 3))
        .margin(10)
        .margin_right(18)
        .x_label_area_size(40)
        .y_label_area_size(62)
        .build_cartesian_2d(x_scale.clone(), y_scale.clone())?;
    chart
        .configure_mesh()
        .bold_line_style(GRID)
        .label_style((FONT, TEXT_SIZE))
        .x_desc(printable(&panel.x.label))
        .y_desc(printable(&panel.y.label))
        .draw()?;
    let pixel = |&(x, y): &(f64, f64)| {
        (x_scale.shows(x) && y_scale.shows(y)).then(|| chart.backend_coord(&(x, y)))
    };

    let (xs, ys) = (x_scale.range(), y_scale.range());
    for (y, label) in &panel.horizontal_guides {
        if let (Some(left), Some(right)) = (pixel(&(xs.start, *y)), pixel(&(xs.end, *y))) {
            stroke(root, Some(Stroke::Dashed), vec![left, right], GUIDE, 1)?;
            text(root, label, (left.0 + 5, left.1 - 9), HPos::Left, GUIDE)?;
        }
    }
    for (x, label) in &panel.vertical_guides {
        if let (Some(bottom), Some(top)) = (pixel(&(*x, ys.start)), pixel(&(*x, ys.end))) {
            stroke(root, Some(Stroke::Dashed), vec![bottom, top], GUIDE, 1)?;
            let across = chart.plotting_area().get_x_axis_pixel_range();
            let on_the_left = 2 * bottom.0 < across.start + across.end;
            let (shift, anchor) = if on_the_left { (5, HPos::Left) } else { (-5, HPos::Right) };
            text(root, label, (bottom.0 + shift, bottom.1 - 10), anchor, GUIDE)?;
        }
    }

    for (place, series) in panel.series.iter().enumerate() {
        let colour = colour(series, place);
        for &(x, low, high) in &series.error_bars {
            let ends = [low, high].map(|y| pixel(&(x, y_scale.clamp(y))));
            // A shorter bar would hide behind its marker.
            if let [Some(low), Some(high)] = ends
                && low.1.abs_diff(high.1) > 6
            {
                stroke(root, Some(Stroke::Solid), vec![low, high], colour, 1)?;
            }
        }
        let pixels: Vec<Option<Pixel>> = series.points.iter().map(pixel).collect();
        for run in pixels.split(Option::is_none).filter(|run| run.len() > 1) {
            stroke(root, series.stroke, run.iter().flatten().copied().collect(), colour, 2)?;
        }
        for &at in pixels.iter().flatten() {
            marker(root, series.marker, at, colour)?;
        }
        for (at, label) in pixels.iter().zip(&series.labels) {
            if let Some((x, y)) = *at {
                text(root, label, (x, y - 12), HPos::Center, colour)?;
            }
        }
    }
    Ok(())
}

fn colour(series: &Series, place: usize) -> RGBColor {
    PALETTE[series.colour.unwrap_or(place) % PALETTE.len()]
}

fn stroke(
    area: &Area,
    stroke: Option<Stroke>,
    path: Vec<Pixel>,
    colour: RGBColor,
    width: u32,
) -> Drawn {
    let style = colour.stroke_width(width);
    match stroke {
        None => Ok(()),
        Some(Stroke::Solid) => area.draw(&PathElement::new(path, style)),
        Some(Stroke::Dashed) => area.draw(&DashedPathElement::new(path, 9, 6, style)),
    }
}

fn marker(area: &Area, marker: Marker, (x, y): Pixel, colour: RGBColor) -> Drawn {
    match marker {
        Marker::None => Ok(()),
        Marker::Dot => area.draw(&Circle::new((x, y), 3, colour.filled())),
        Marker::Ring => area.draw(&Circle::new((x, y), 5, colour.stroke_width(2))),
        Marker::Square => {
            area.draw(&Rectangle::new([(x - 3, y - 3), (x + 3, y + 3)], colour.filled()))
        }
        Marker::DownTriangle | Marker::UpTriangle => {
            let down = if marker == Marker::DownTriangle { 1 } else { -1 };
            let (tip, base) = (y + 5 * down, y - 4 * down);
            let corners = [(x, tip), (x - 5, base), (x + 5, base), (x, tip)];
            area.draw(&PathElement::new(corners, colour))
        }
    }
}

fn text(area: &Area, text: &str, at: Pixel, anchor: HPos, colour: RGBColor) -> Drawn {
    if text.is_empty() {
        return Ok(());
    }
    let style = (FONT, TEXT_SIZE).into_font().color(&colour).pos(Pos::new(anchor, VPos::Center));
    area.draw_text(&printable(text), &style, at)
}

/// Plotters escapes markup, but XML has no way to write these characters.
fn printable(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}
