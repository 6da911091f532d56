//! Writes values of any width up to 32 bits, one after another in bytes, lowest bit first.

pub(crate) struct Writer<'a> {
    bytes: &'a mut Vec<u8>,
    held: u64,
    count: usize,
}

impl<'a> Writer<'a> {
    /// Replaces what `bytes` holds.
    #[inline]
    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        bytes.clear();
        Self { bytes, held: 0, count: 0 }
    }

    #[inline]
    pub fn put(&mut self, value: u32, width: usize) {
        self.held |= u64::from(value) << self.count;
        self.count += width;
        if self.count >= 32 {
            self.bytes.extend((self.held as u32).to_le_bytes());
            (self.held, self.count) = (self.held >> 32, self.count - 32);
        }
    }

    #[inline]
    pub fn finish(self) {
        self.bytes.extend(&self.held.to_le_bytes()[..self.count.div_ceil(8)]);
    }
}
