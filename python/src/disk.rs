use locogen::Disk;
use pyo3::{prelude::*, pybacked::PyBackedBytes, types::PyByteArray};

use crate::{code::Code, errors::raise, worker};

/// `None` keeps the default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    density: f64,
    detector: String,
    llr: bool,
    noise: Option<f64>,
    wear: Option<f64>,
    grain: Option<f64>,
    pw50_cross: Option<f64>,
    pw50_down: Option<f64>,
    /// 0 is `auto`.
    head_columns: Option<usize>,
    seed: Option<u64>,
}

/// The columns as read, then the samples and the ratios as 32-bit floats.
#[pyfunction]
pub fn read_back<'py>(
    py: Python<'py>,
    columns: PyBackedBytes,
    code: Option<&Code>,
    options: Options,
) -> PyResult<[Bound<'py, PyByteArray>; 3]> {
    let detector = options.detector.parse().map_err(raise)?;
    let mut disk = Disk::new(options.density).detector(detector).llr(options.llr);
    let settings = [
        (options.noise, Disk::noise as fn(Disk, f64) -> Disk),
        (options.wear, Disk::wear),
        (options.grain, Disk::grain),
        (options.pw50_cross, Disk::pw50_cross),
        (options.pw50_down, Disk::pw50_down),
    ];
    for (value, set) in settings {
        disk = value.into_iter().fold(disk, set);
    }
    disk = options.seed.into_iter().fold(disk, Disk::seed);
    if let Some(columns) = options.head_columns {
        disk = disk.head_columns((columns > 0).then_some(columns));
    }
    if let Some(Code(code)) = code {
        disk = disk.code(code);
    }
    let arrays = worker::run(py, move |stop| {
        let read = disk.read_back(columns.iter().copied().take_while(|_| !stop.is_set()))?;
        Ok([read.columns, bytes_of(read.samples), bytes_of(read.llr)])
    })?;
    Ok(arrays.map(|bytes| PyByteArray::new(py, &bytes)))
}

fn bytes_of(rows: Vec<[f32; 3]>) -> Vec<u8> {
    rows.into_iter().flatten().flat_map(f32::to_ne_bytes).collect()
}
