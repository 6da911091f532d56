//! What all pictures are drawn with.

use std::fmt::Display;

use svg::{
    Document, Node,
    node::element::{Description, Path, Rectangle, Text},
};

pub const INK: &str = "#1f2933";
pub const MUTED: &str = "#66727f";
pub const BLUE: &str = "#1d4e89";
pub const PALE_BLUE: &str = "#dfeaf6";
pub const ORANGE: &str = "#c2570c";

/// A picture on a white card, which reads on a dark page too.
#[derive(Default)]
pub struct Canvas(Vec<Box<dyn Node>>);

impl Canvas {
    pub fn add(&mut self, element: impl Node) {
        self.0.push(Box::new(element));
    }

    /// `description` says in text what the picture shows.
    pub fn finish(self, corner: (i32, i32), size: (i32, i32), description: &str) -> String {
        let card = (Document::new().set("width", size.0).set("height", size.1))
            .set("viewBox", (corner.0, corner.1, size.0, size.1))
            .set("font-family", "Helvetica, Arial, sans-serif")
            .set("font-size", 12)
            .set("text-anchor", "middle")
            .set("fill", INK)
            .add(Description::new().add(svg::node::Text::new(format!("\n{description}\n"))))
            .add(rectangle(corner, size, "white").set("rx", 8));
        format!("{}\n", self.0.into_iter().fold(card, Document::add))
    }
}

/// It is centred on `x` and on `y`.
pub fn text((x, y): (i32, i32), colour: &str, text: impl Display) -> Text {
    Text::new(text.to_string()).set("x", x).set("y", y + 4).set("fill", colour)
}

pub fn stroke(path: impl Display, colour: &str, width: f64) -> Path {
    shape(path, "none").set("stroke", colour).set("stroke-width", width)
}

pub fn shape(path: impl Display, colour: &str) -> Path {
    Path::new().set("d", path.to_string()).set("fill", colour)
}

pub fn rectangle((x, y): (i32, i32), (width, height): (i32, i32), colour: &str) -> Rectangle {
    let placed = Rectangle::new().set("x", x).set("y", y);
    placed.set("width", width).set("height", height).set("fill", colour)
}
