//! Line and scatter charts as SVG text. No font needs to be installed.
//!
//! This crate is a part of `locogen` and has no stable interface of its own.
//!
//! ```
//! use locogen_plot::{Axis, Figure, Panel, Series};
//!
//! let panel = Panel::new("Bit errors", Axis::linear("density"), Axis::log("rate"))
//!     .series(Series::line("uncoded", [(0.8, 1e-3), (1.1, 2e-2)]))
//!     .series(Series::scatter("coded", [(0.8, 1e-6), (1.1, 4e-4)]))
//!     .horizontal_guide(1e-3, "limit");
//! assert!(Figure::new([panel]).to_svg().starts_with("<svg"));
//! ```

mod axis;
mod draw;

pub use axis::Axis;

/// Panels on a grid, each with its own axes and legend.
#[derive(Debug, Clone)]
pub struct Figure {
    panels: Vec<Panel>,
    columns: usize,
    panel_size: (u32, u32),
}

/// One pair of axes and what is drawn on them.
#[derive(Debug, Clone)]
pub struct Panel {
    title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
    horizontal_guides: Vec<(f64, String)>,
    vertical_guides: Vec<(f64, String)>,
}

/// Points of one colour.
///
/// A point that its axes cannot show (not finite, not positive on a log axis, or outside a fixed
/// range) is left out, and the line breaks there.
#[derive(Debug, Clone)]
pub struct Series {
    name: String,
    points: Vec<(f64, f64)>,
    error_bars: Vec<(f64, f64, f64)>,
    labels: Vec<String>,
    stroke: Option<Stroke>,
    marker: Marker,
    colour: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stroke {
    Solid,
    Dashed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    None,
    Dot,
    Ring,
    Square,
    /// Hollow, and the usual sign of an upper bound.
    DownTriangle,
    /// The same for a lower bound.
    UpTriangle,
}

impl Figure {
    /// Two panels to a row, unless [`Figure::columns`] says otherwise.
    pub fn new(panels: impl IntoIterator<Item = Panel>) -> Self {
        Self { panels: panels.into_iter().collect(), columns: 2, panel_size: (460, 330) }
    }

    pub fn columns(self, columns: usize) -> Self {
        Self { columns, ..self }
    }

    /// The size of each panel in pixels, without its legend. The least is 200 by 150.
    pub fn panel_size(self, width: u32, height: u32) -> Self {
        Self { panel_size: (width.max(200), height.max(150)), ..self }
    }

    /// The same figure always gives the same text.
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        draw::figure(self, &mut svg).expect("drawing into a string does not fail");
        svg
    }
}

impl Panel {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            series: Vec::new(),
            horizontal_guides: Vec::new(),
            vertical_guides: Vec::new(),
        }
    }

    pub fn series(self, series: Series) -> Self {
        self.all_series([series])
    }

    pub fn all_series(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    /// A labelled grey line across the panel, such as a limit.
    pub fn horizontal_guide(mut self, y: f64, label: impl Into<String>) -> Self {
        self.horizontal_guides.push((y, label.into()));
        self
    }

    pub fn vertical_guide(mut self, x: f64, label: impl Into<String>) -> Self {
        self.vertical_guides.push((x, label.into()));
        self
    }
}

impl Series {
    /// Dots joined in the order given. An empty name keeps the series out of the legend.
    pub fn line(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { stroke: Some(Stroke::Solid), ..Self::scatter(name, points) }
    }

    /// Dots alone. An empty name keeps the series out of the legend.
    pub fn scatter(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self {
            name: name.into(),
            points: points.into_iter().collect(),
            error_bars: Vec::new(),
            labels: Vec::new(),
            stroke: None,
            marker: Marker::Dot,
            colour: None,
        }
    }

    pub fn dashed(self) -> Self {
        Self { stroke: Some(Stroke::Dashed), ..self }
    }

    pub fn marker(self, marker: Marker) -> Self {
        Self { marker, ..self }
    }

    /// A place in the palette. By default it is the series' place in its panel.
    pub fn colour(self, place: usize) -> Self {
        Self { colour: Some(place), ..self }
    }

    /// Vertical bars, each given as `(x, low, high)`.
    pub fn error_bars(self, bars: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self { error_bars: bars.into_iter().collect(), ..self }
    }

    /// Text to write above the points, in their order.
    pub fn labels(self, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { labels: labels.into_iter().map(Into::into).collect(), ..self }
    }
}
