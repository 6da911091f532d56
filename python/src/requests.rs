//! Keywords as the library's requests. The Python files have checked each one's type, and `None`
//! keeps a default.

use std::{fmt::Display, str::FromStr};

use locogen::request::{
    BalanceRequest, CodeRequest, ConstraintRequest, CoreRequest, DeriveRequest, JointRequest,
    Levels, Precision, Rll, RoomRequest, SectorRequest,
};
use pyo3::prelude::*;

use crate::errors::refusal;

#[derive(FromPyObject)]
pub struct Keywords<'py>(Bound<'py, PyAny>);

impl<'py> Keywords<'py> {
    pub fn code(&self) -> PyResult<CodeRequest> {
        let rll = self.get::<Option<_>>("rll")?.map(|(least, most)| Rll::new(least, most));
        let mut constraint = ConstraintRequest {
            code: self.get("code")?,
            alphabet: self.get("alphabet")?,
            symbols: self.get("symbols")?,
            forbid: Vec::new(),
            forbid_file: self.get("forbid_file")?,
            forbid_column: self.get("forbid_column")?,
            rll: rll.transpose().map_err(refusal)?,
            both_strands: self.get("both_strands")?,
        };
        constraint.forbid_each(self.get::<Vec<String>>("forbid")?);
        let sums = BalanceRequest {
            balance: self.get("balance")?,
            levels: self.get::<Option<_>>("levels")?.map(Levels),
        };
        let joint = JointRequest { bridge: self.parsed("bridge")?, sums };
        let precision = match self.get("precision") {
            Ok(bits) => Some(Precision::Bits(bits)),
            Err(_) => self.parsed("precision")?,
        };
        Ok(CodeRequest {
            constraint,
            joint,
            length: self.get("length")?,
            precision,
            table: self.get("table")?,
        })
    }

    pub fn derive(&self) -> PyResult<DeriveRequest> {
        let CodeRequest { constraint, joint, .. } = self.code()?;
        let (seed, look_ahead) = (self.get("seed")?, self.get("look_ahead")?);
        Ok(DeriveRequest { seed, look_ahead, constraint, sums: joint.sums })
    }

    pub fn core(&self) -> PyResult<CoreRequest> {
        Ok(CoreRequest {
            name: self.get("name")?,
            reset: self.parsed("reset")?,
            cycles_per_frame: self.get("cycles_per_frame")?,
            lanes: self.get("lanes")?,
            pipeline: self.parsed("pipeline")?,
            handshake: self.parsed("handshake")?,
            target: self.parsed("target")?,
            timescale: self.get("timescale")?,
            bus_bytes: self.get("bus_bytes")?,
            columns_per_beat: self.get("columns_per_beat")?,
            sectors: SectorRequest {
                sector_bytes: self.get("sector_bytes")?,
                parity: self.get("parity")?,
                symbol_bits: self.get("symbol_bits")?,
            },
        })
    }

    pub fn room(&self) -> PyResult<RoomRequest> {
        Ok(RoomRequest {
            alphabet: self.get("alphabet")?,
            length: self.get("length")?,
            precision: self.get("precision")?,
            states: self.get("states")?,
            slots: self.get("slots")?,
            monitor: self.get("monitor")?,
        })
    }

    /// A keyword that is absent counts as `None`.
    fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<T> {
        self.0.call_method1("get", (name,))?.extract().map_err(Into::into)
    }

    fn parsed<T: FromStr<Err: Display>>(&self, name: &str) -> PyResult<Option<T>> {
        self.get::<Option<String>>(name)?.map(|text| text.parse().map_err(refusal)).transpose()
    }
}
