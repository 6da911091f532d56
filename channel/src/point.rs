//! What was measured for one code at one place in a sweep.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use crate::{
    Detector, Ecc, Geometry, Rate, block::Tally, scheme::label, sector::Damage,
    simulation::Simulation, sweep::Place,
};

#[derive(Debug, Clone, PartialEq)]
pub struct Point {
    pub code: &'static str,
    pub precision: Option<usize>,
    pub length: usize,
    pub bridge_symbols: usize,
    pub normalized_rate: f64,
    /// The sweep's density and energy, which are those of a new head and of unscaled cells.
    pub density: f64,
    pub energy: f64,
    pub wear: f64,
    pub detector: Detector,
    /// The disk as simulated.
    pub geometry: Geometry,
    pub frames: u64,
    pub fer: Rate,
    pub ber: Rate,
    pub middle_fer: Rate,
    pub middle_ber: Rate,
    pub message_ber: Rate,
    /// Shares of the middle track's errors. All three are 0 if it had none.
    pub pis_share: f64,
    pub ipis_share: f64,
    pub other_share: f64,
    pub ecc: Ecc,
    /// For each width of symbol that the sector may have.
    pub(crate) damage: Vec<Damage>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tracks {
    All,
    Middle,
}

impl Tracks {
    pub const BOTH: [Self; 2] = [Self::All, Self::Middle];

    pub fn name(self) -> &'static str {
        match self {
            Self::All => "all tracks",
            Self::Middle => "middle track",
        }
    }

    pub fn fer(self, point: &Point) -> Rate {
        if self == Self::All { point.fer } else { point.middle_fer }
    }

    pub fn ber(self, point: &Point) -> Rate {
        if self == Self::All { point.ber } else { point.middle_ber }
    }
}

impl Point {
    pub(crate) fn new(simulation: &Simulation, place: Place, tally: Tally) -> Self {
        let Place { density, energy, wear } = place;
        let (&Simulation { sweep, scheme, .. }, frames) = (simulation, tally.frames);
        let damage = sweep.sector.map(|it| Damage::all(it, scheme, tally.wrong_symbols));
        let damage = damage.unwrap_or_default();
        let protections = sweep.sector.map(|it| Damage::protect(&damage, it, scheme, density));
        let (outside, inside) = protections.map(|[outside, inside]| (outside, inside)).unzip();
        let soft = sweep.soft.then(|| tally.doubt.bound(density, scheme.normalized_rate()));
        let middle_errors = tally.middle_bits.errors;
        let share = |errors: u64| errors as f64 / middle_errors.max(1) as f64;
        // An error that was not seen could have cost a whole message.
        let message_trials = if tally.message_bits.errors == 0 { 1 } else { scheme.message_bits() };
        Self {
            code: scheme.name(),
            precision: scheme.precision(),
            length: scheme.length(),
            bridge_symbols: scheme.frame_columns() - scheme.length(),
            normalized_rate: scheme.normalized_rate(),
            density,
            energy,
            wear,
            detector: sweep.detector,
            geometry: simulation.geometry,
            frames,
            fer: tally.bad_frames.rate(frames, 1),
            ber: tally.bits.rate(frames, scheme.frame_bits()),
            middle_fer: tally.bad_middle_frames.rate(frames, 1),
            middle_ber: tally.middle_bits.rate(frames, scheme.frame_columns()),
            message_ber: tally.message_bits.rate(frames, message_trials),
            pis_share: share(tally.plus),
            ipis_share: share(tally.incomplete_plus),
            other_share: share(middle_errors - tally.plus - tally.incomplete_plus),
            ecc: Ecc { outside, inside, soft },
            damage,
        }
    }

    /// Tells the schemes of a sweep apart, as in `ot` and `ot P=7`.
    pub fn label(&self) -> String {
        label(self.code, self.precision)
    }

    /// The keys of the JSON form, from which the CSV form takes its columns.
    pub(crate) fn fields(&self) -> Map<String, Value> {
        let Geometry { cell, head, grain, outer_margin, noise, .. } = self.geometry;
        let plain = [
            ("code", json!(self.code)),
            ("length", json!(self.length)),
            ("normalized_rate", json!(self.normalized_rate)),
            ("density", json!(self.density)),
            ("energy", json!(self.energy)),
            ("track_width", json!(cell.cross)),
            ("bit_period", json!(cell.down)),
            ("pw50_cross", json!(head.cross)),
            ("pw50_down", json!(head.down)),
            ("grain", json!(grain)),
            ("outer_margin", json!(outer_margin)),
            ("frames", json!(self.frames)),
            ("pis_share", json!(self.pis_share)),
            ("ipis_share", json!(self.ipis_share)),
            ("other_share", json!(self.other_share)),
        ];
        let rates = [
            ("fer", self.fer),
            ("ber", self.ber),
            ("middle_fer", self.middle_fer),
            ("middle_ber", self.middle_ber),
            ("message_ber", self.message_ber),
        ];
        let mut fields: Map<_, _> = plain.into_iter().map(|(key, it)| (key.into(), it)).collect();
        for (key, rate) in rates {
            fields.insert(key.into(), json!(rate.value));
            fields.insert(format!("{key}_low"), json!(rate.low));
            fields.insert(format!("{key}_high"), json!(rate.high));
            fields.insert(format!("{key}_errors"), json!(rate.errors));
        }
        fields.insert("precision".into(), json!(self.precision));
        let has_ecc = self.ecc.inside.is_some() || self.ecc.soft.is_some();
        fields.extend(has_ecc.then(|| ("ecc".into(), json!(self.ecc))));
        fields.insert("detector".into(), json!(self.detector));
        fields.insert("noise".into(), json!(noise));
        fields.insert("wear".into(), json!(self.wear));
        fields.insert("bridge_symbols".into(), json!(self.bridge_symbols));
        fields.insert("head_columns".into(), json!(self.geometry.head_columns()));
        fields
    }
}

impl Serialize for Point {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.fields().serialize(serializer)
    }
}
