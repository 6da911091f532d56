use crate::{Code, Error, request::DeriveRequest};

/// Searches for a finite-state table, as `locogen derive` does. [`CodeBuilder::table`] starts one.
///
/// ```no_run
/// let mfm = locogen::CodeBuilder::rll(1, Some(3), 0).table().look_ahead(0).derive("1:2")?;
/// std::fs::write("mfm.table", mfm.table_text().expect("it is a table"))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// [`CodeBuilder::table`]: crate::CodeBuilder::table
#[derive(Debug, Clone)]
#[must_use = "nothing is searched for until `derive` is called"]
pub struct TableBuilder {
    pub(crate) request: DeriveRequest,
    pub(crate) mistake: Option<locogen_model::BadRequest>,
}

impl TableBuilder {
    /// `--seed`: the same one gives the same table on every machine. By default 1.
    pub fn seed(mut self, seed: u64) -> Self {
        self.request.seed = Some(seed);
        self
    }

    /// `--look-ahead`: the most later frames that the decoder may need for a message.
    pub fn look_ahead(mut self, frames: usize) -> Self {
        self.request.look_ahead = Some(frames);
        self
    }

    /// The smallest code that it finds for a `--rate` such as `8:10` or `5:6+3:4`. It takes seconds,
    /// and a later release may find another, so keep its [`Code::table_text`].
    ///
    /// # Errors
    /// If the request is malformed, the rate is above the capacity, or nothing is found.
    pub fn derive(self, rate: &str) -> Result<Code, Error> {
        let rate = self.mistake.map_or_else(|| rate.parse(), Err).map_err(Error::request)?;
        self.request.derive(&rate, &())
    }
}
