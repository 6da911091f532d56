use std::sync::Arc;

use locogen::SymbolFormat::Columns;
use pyo3::{prelude::*, pybacked::PyBackedBytes, types::PyByteArray};

use crate::{code::Code, errors::raise, worker};

/// The columns that are read between two looks at whether to stop.
const BATCH_COLUMNS: usize = 1 << 16;

#[pyclass(frozen, module = "locogen._native")]
pub struct Sectors(Arc<locogen::Sectors>);

/// The fields of `Sector` in Python.
type Sector = (Vec<u8>, usize, bool, usize);

#[pymethods]
impl Sectors {
    #[new]
    fn new(
        py: Python<'_>,
        code: &Code,
        size: usize,
        parity: usize,
        symbol_bits: Option<usize>,
    ) -> PyResult<Self> {
        let code = code.0.clone();
        worker::run(py, move |_| {
            let least = locogen::Sectors::new(&code, size, parity)?;
            Ok(Self(Arc::new(match symbol_bits {
                Some(bits) => least.with_symbol_bits(bits)?,
                None => least,
            })))
        })
    }

    fn symbol_bits(&self) -> usize {
        self.0.symbol_bits()
    }

    fn columns(&self, mode: usize) -> PyResult<usize> {
        self.0.columns(mode).map_err(raise)
    }

    fn info_json(&self, py: Python<'_>) -> PyResult<String> {
        let sectors = self.0.clone();
        worker::run(py, move |_| Ok(sectors.info_json()))
    }

    fn encode<'py>(
        &self,
        py: Python<'py>,
        mode: usize,
        data: PyBackedBytes,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let sectors = self.0.clone();
        let columns =
            worker::convert(py, data, move |from, to| sectors.encode(mode, Columns, from, to))?;
        Ok(PyByteArray::new(py, &columns))
    }

    fn decode(&self, py: Python<'_>, columns: PyBackedBytes) -> PyResult<Vec<u8>> {
        let sectors = self.0.clone();
        worker::convert(py, columns, move |from, to| sectors.salvage(Columns, from, to))
    }

    fn read(&self, py: Python<'_>, columns: PyBackedBytes) -> PyResult<Vec<Sector>> {
        let sectors = self.0.clone();
        worker::run_on(py, columns.len(), move |stop| {
            let (mut reader, mut found) = (sectors.reader(), Vec::new());
            for batch in columns.chunks(BATCH_COLUMNS).take_while(|_| !stop.is_set()) {
                found.extend(reader.read(batch)?);
            }
            let found = found.into_iter().chain(reader.finish());
            Ok(found.map(|it| (it.bytes, it.mode, it.is_good, it.corrected)).collect())
        })
    }
}
