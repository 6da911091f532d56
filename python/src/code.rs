//! A code, its words and its bulk data.

use std::{ffi::OsString, path::PathBuf};

use locogen::{SymbolFormat, encode_stream, encode_symbols, salvage_stream, salvage_symbols};
use pyo3::{exceptions::PyValueError, prelude::*, pybacked::PyBackedBytes, types::PyByteArray};

use crate::{
    errors::{raise, refusal},
    requests::Keywords,
    worker,
};

#[pyclass(frozen, module = "locogen._native")]
pub struct Code(pub locogen::Code);

#[pyclass(module = "locogen._native")]
pub struct Encoder(locogen::Encoder);

#[pyclass(module = "locogen._native")]
pub struct Decoder(locogen::Decoder);

fn format_named(name: &str, raw: bool) -> PyResult<SymbolFormat> {
    let format = match name {
        "text" => Ok(SymbolFormat::Text),
        "fasta" => Ok(SymbolFormat::Fasta),
        "columns" => Ok(SymbolFormat::Columns),
        _ => Err(PyValueError::new_err(format!("{name:?} is not a format"))),
    }?;
    Ok(if raw { format.raw() } else { format })
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Self> {
        let request = keywords.code()?;
        worker::run(py, move |_| Ok(Self(request.build()?)))
    }

    #[staticmethod]
    fn from_flags(py: Python<'_>, flags: Vec<OsString>) -> PyResult<Self> {
        worker::run(py, |_| Ok(Self(locogen::cli::code_of(flags)?)))
    }

    #[staticmethod]
    fn derive(py: Python<'_>, rate: &str, keywords: Keywords<'_>) -> PyResult<Self> {
        let (request, rate) = (keywords.derive()?, rate.parse().map_err(refusal)?);
        worker::run(py, move |stop| Ok(Self(request.derive(&rate, stop)?)))
    }

    #[staticmethod]
    fn from_table_text(py: Python<'_>, text: String) -> PyResult<Self> {
        worker::run(py, move |_| Ok(Self(locogen::Code::from_table_text(&text)?)))
    }

    #[staticmethod]
    fn of_core(py: Python<'_>, folder: PathBuf) -> PyResult<Self> {
        worker::run(py, |_| Ok(Self(locogen::Code::of_core(folder)?)))
    }

    fn mode(&self, py: Python<'_>, mode: usize) -> PyResult<Self> {
        let code = self.0.clone();
        worker::run(py, move |_| Ok(Self(code.mode(mode)?)))
    }

    fn notes(&self) -> &[String] {
        self.0.notes()
    }

    fn flags(&self) -> String {
        self.0.to_string()
    }

    fn table_text(&self) -> Option<String> {
        self.0.table_text()
    }

    fn look_ahead(&self) -> usize {
        self.0.look_ahead()
    }

    fn symbols(&self) -> String {
        self.0.symbols()
    }

    fn length(&self) -> usize {
        self.0.length()
    }

    fn precision(&self) -> Option<usize> {
        self.0.precision()
    }

    fn modes(&self) -> usize {
        self.0.modes()
    }

    fn message_bits(&self) -> usize {
        self.0.message_bits()
    }

    fn frame_bits(&self) -> usize {
        self.0.frame_bits()
    }

    fn frame_symbols(&self) -> usize {
        self.0.frame_symbols()
    }

    fn info_json(&self, py: Python<'_>) -> PyResult<String> {
        let code = self.0.clone();
        worker::run(py, move |_| Ok(code.info_json()))
    }

    fn encoder(&self) -> Encoder {
        Encoder(self.0.encoder())
    }

    fn decoder(&self) -> Decoder {
        Decoder(self.0.decoder())
    }

    fn encode_symbols<'py>(
        &self,
        py: Python<'py>,
        format: &str,
        raw: bool,
        data: PyBackedBytes,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let (code, format) = (self.0.clone(), format_named(format, raw)?);
        let symbols =
            worker::convert(py, data, move |from, to| encode_symbols(&code, format, from, to))?;
        Ok(PyByteArray::new(py, &symbols))
    }

    fn decode_symbols(
        &self,
        py: Python<'_>,
        format: &str,
        raw: bool,
        symbols: PyBackedBytes,
    ) -> PyResult<Vec<u8>> {
        let (code, format) = (self.0.clone(), format_named(format, raw)?);
        worker::convert(py, symbols, move |from, to| salvage_symbols(&code, format, from, to))
    }

    fn encode_stream(&self, py: Python<'_>, data: PyBackedBytes) -> PyResult<Vec<u8>> {
        let code = self.0.clone();
        worker::convert(py, data, move |from, to| encode_stream(&code, from, to))
    }
}

#[pyfunction]
pub fn decode_stream(py: Python<'_>, coded: PyBackedBytes) -> PyResult<Vec<u8>> {
    // However short the file is, its code may take long to derive.
    worker::run(py, move |stop| stop.convert(&coded, |from, to| salvage_stream(from, to)))
}

#[pymethods]
impl Encoder {
    fn set_mode(&mut self, mode: usize) -> PyResult<()> {
        self.0.set_mode(mode).map_err(raise)
    }

    fn encode(&mut self, message: &[u8]) -> PyResult<Vec<u8>> {
        self.0.encode(message).map_err(raise)
    }

    fn finish(&mut self) -> Vec<Vec<u8>> {
        self.0.finish()
    }
}

#[pymethods]
impl Decoder {
    fn set_mode(&mut self, mode: usize) -> PyResult<()> {
        self.0.set_mode(mode).map_err(raise)
    }

    fn decode(&self, frame: &[u8]) -> PyResult<(Vec<u8>, u8)> {
        let decoded = self.0.decode(frame).map_err(raise)?;
        Ok((decoded.message, decoded.flags.bits()))
    }

    fn push(&mut self, frame: &[u8]) -> PyResult<Option<(Vec<u8>, u8)>> {
        Ok(self.0.push(frame).map_err(raise)?.map(|it| (it.message, it.flags.bits())))
    }

    fn finish(&mut self) -> Vec<u8> {
        self.0.finish().into_iter().map(locogen::Flags::bits).collect()
    }
}
