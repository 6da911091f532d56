use std::{fmt, path::Path, sync::Arc};

use locogen_hdl::AnyCore;
use locogen_host::text::decode_text;
use locogen_model::{AnyCode, BadRequest, Codec};
use locogen_symbols::ColumnNames;

use crate::{
    CodeBuilder, Decoder, Encoder, Error, info,
    request::{CodeRequest, table},
};

/// A LOCO code, which is a constraint at a codeword length, or a finite-state table. It is cheap to
/// clone. [`CodeBuilder`] has every option.
///
/// It displays as the command-line flags that choose it, such as `--code ot -m 23`.
#[derive(Clone)]
pub struct Code {
    pub(crate) any: Arc<dyn AnyCode>,
    pub(crate) notes: Arc<[String]>,
}

impl Code {
    /// `ot`, `op`, `os`, `st`, `ot-all`, `checker` or `none`, with codewords of `length` symbols.
    ///
    /// A list such as `op,ot` gives a code with several modes, numbered from 0.
    ///
    /// # Errors
    /// If a name is unknown or the length is out of range.
    pub fn built_in(names: &str, length: usize) -> Result<Self, Error> {
        CodeBuilder::built_in(names, length).build()
    }

    /// Your own constraint. `symbols` holds one letter or digit for each symbol, in lexicographic
    /// order, and the `forbidden` patterns are written with them. `?` is any symbol, and over
    /// the four bases IUPAC letters stand for several.
    ///
    /// ```
    /// let code = locogen::Code::custom("01", ["010", "101"], 40)?;
    /// assert_eq!(code.to_string(), "--alphabet 2 --forbid 010,101 -m 40");
    /// # Ok::<(), locogen::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the constraint is malformed, too large or carries no data, or the length is out of range.
    pub fn custom(
        symbols: &str,
        forbidden: impl IntoIterator<Item = impl AsRef<str>>,
        length: usize,
    ) -> Result<Self, Error> {
        CodeBuilder::custom(symbols, forbidden, length).build()
    }

    /// The finite-state code in a table file, as `--table` reads it.
    ///
    /// # Errors
    /// If the file cannot be read, breaks its constraint or has no decoder. The error names the line.
    pub fn from_table(file: impl AsRef<Path>) -> Result<Self, Error> {
        CodeRequest { table: Some(file.as_ref().into()), ..CodeRequest::default() }.build()
    }

    /// The same from the file's text.
    ///
    /// ```
    /// let mfm = locogen::Code::from_table_text(include_str!("../examples/tables/mfm.table"))?;
    /// assert_eq!((mfm.message_bits(), mfm.frame_bits(), mfm.look_ahead()), (1, 2, 0));
    /// # Ok::<(), locogen::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Code::from_table`].
    pub fn from_table_text(text: &str) -> Result<Self, Error> {
        let (text, mut notes) = (decode_text(text.as_bytes()), Vec::new());
        let table = table::parse(&text, Path::new(""), |note| notes.push(note));
        Ok(Self { any: Arc::new(table.map_err(Error::request)?), notes: notes.into() })
    }

    /// The table file of a finite-state code, or `None` for a LOCO code.
    pub fn table_text(&self) -> Option<String> {
        Some(self.any.table()?.text(None))
    }

    /// How many later frames a decoder must see for a message. It is 0 for a LOCO code.
    pub fn look_ahead(&self) -> usize {
        self.any.look_ahead()
    }

    /// The code of the core in a folder that `locogen generate` wrote.
    ///
    /// # Errors
    /// If the folder holds no core, or a programmable one.
    pub fn of_core(folder: impl AsRef<Path>) -> Result<Self, Error> {
        match locogen_bundle::load(folder.as_ref()).map_err(Error::of_folder)? {
            AnyCore::Fixed(core) => Ok(Self { any: Arc::new(core.codec), notes: Arc::default() }),
            AnyCore::Table(mut core) => {
                core.codec.file =
                    folder.as_ref().join(core.options.table_file()).display().to_string();
                Ok(Self { any: Arc::new(core.codec), notes: Arc::default() })
            }
            AnyCore::Programmable(_) => Err(Error::request(format_args!(
                "the core in {} is programmable, and has no code of its own; give the code that is \
                 loaded into it",
                folder.as_ref().display()
            ))),
        }
    }

    /// The same constraint and length, with its counts rounded down to `bits` significant bits.
    ///
    /// Cores are then smaller, and one wrong bit spoils few message bits. The mapping from
    /// messages to frames is another, so both ends need the same precision.
    ///
    /// ```
    /// let exact = locogen::Code::built_in("ot", 23)?;
    /// let bounded = exact.with_precision(7)?;
    /// assert_eq!(bounded.message_bits(), exact.message_bits());
    /// assert_eq!(bounded.to_string(), "--code ot -m 23 --precision 7");
    /// # Ok::<(), locogen::Error>(())
    /// ```
    ///
    /// # Errors
    /// If so few bits leave no index bit. The error names a precision that works.
    pub fn with_precision(&self, bits: usize) -> Result<Self, Error> {
        let spec = self.loco("a precision")?.spec().clone().with_precision(bits);
        self.with(Codec::new(&spec).map(|codec| Arc::new(codec) as _))
    }

    /// The same with the least precision that loses no message bit in any mode, as
    /// `--precision auto` gives.
    #[must_use]
    pub fn with_auto_precision(&self) -> Self {
        let Some(codec) = self.any.loco() else { return self.clone() };
        self.with_precision(codec.lossless_precision()).expect("it keeps every index bit")
    }

    fn with(&self, any: Result<Arc<dyn AnyCode>, BadRequest>) -> Result<Self, Error> {
        Ok(Self { any: any.map_err(Error::request)?, notes: self.notes.clone() })
    }

    /// What the command would remark on, such as the column of a table that the patterns came from.
    ///
    /// ```
    /// let code = locogen::CodeBuilder::built_in("ot", 8).forbid(["020"]).build()?;
    /// assert_eq!(code.notes(), ["ot keeps these patterns out already"]);
    /// # Ok::<(), locogen::Error>(())
    /// ```
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// For a `user` that no other kind of code can serve.
    pub(crate) fn loco(&self, user: &str) -> Result<&Codec, Error> {
        self.any.loco().ok_or_else(|| {
            Error::request(format_args!(
                "only a LOCO code can have {user}; give its length with -m"
            ))
        })
    }

    /// The code, for a `user` that cannot tell modes apart.
    pub(crate) fn single(&self, user: &str) -> Result<&dyn AnyCode, Error> {
        match self.modes() {
            1 => Ok(&*self.any),
            _ => {
                Err(Error::request(format_args!("{user} has one mode; pick it with `Code::mode`")))
            }
        }
    }

    /// What `locogen info --json` prints: capacity, counts, rate, runs and the rest.
    pub fn info_json(&self) -> String {
        info::json(&*self.any, &[])
    }

    /// The name of each column in text, by its number.
    pub fn symbols(&self) -> String {
        ColumnNames::of(&*self.any).all().into()
    }

    /// The columns of a frame, with its bridge. With several modes, those of the longest.
    pub fn frame_symbols(&self) -> usize {
        self.any.widest(|widths| widths.frame_symbols)
    }

    /// The codeword length m, in symbols.
    pub fn length(&self) -> usize {
        self.any.loco().map_or(self.frame_symbols(), |codec| codec.spec().length)
    }

    /// The significant bits of a weight, or `None` if the counts are exact.
    pub fn precision(&self) -> Option<usize> {
        self.any.loco()?.spec().precision
    }

    /// The bits of a message, without padding. With several modes, those of the longest.
    pub fn message_bits(&self) -> usize {
        self.any.message_bits()
    }

    /// The bits of a frame, without padding. With several modes, those of the longest.
    pub fn frame_bits(&self) -> usize {
        self.any.frame_bits()
    }

    /// The number of modes: 1, unless a list of codes was given.
    pub fn modes(&self) -> usize {
        self.any.mode_count()
    }

    /// The code of one mode alone.
    ///
    /// # Errors
    /// If there is no such mode.
    pub fn mode(&self, mode: usize) -> Result<Self, Error> {
        self.with(self.any.alone(mode))
    }

    /// An encoder in mode 0, in the state that reset leaves a core's encoder in.
    pub fn encoder(&self) -> Encoder {
        Encoder::new(self)
    }

    /// A decoder in mode 0.
    pub fn decoder(&self) -> Decoder {
        Decoder::new(self)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.any.flags().join(" "))
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Code({self})")
    }
}
