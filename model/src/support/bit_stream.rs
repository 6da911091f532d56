//! Values of any width up to 32 bits, one after another in bytes, lowest bit first.

pub(crate) struct Reader<'a> {
    bytes: std::slice::Iter<'a, u8>,
    held: u64,
    count: usize,
}

pub(crate) struct Writer<'a> {
    bytes: &'a mut Vec<u8>,
    held: u64,
    count: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes: bytes.iter(), held: 0, count: 0 }
    }

    /// Bits past the end are zero.
    pub fn take(&mut self, width: usize) -> u32 {
        while self.count < width {
            self.held |= u64::from(self.bytes.next().copied().unwrap_or(0)) << self.count;
            self.count += 8;
        }
        let value = self.held & ((1 << width) - 1);
        (self.held, self.count) = (self.held >> width, self.count - width);
        value as u32
    }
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
