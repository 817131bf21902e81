//! Line numbers for a reader that moves forwards.

pub(super) struct Lines<'t> {
    text: &'t [u8],
    offset: usize,
    line: u32,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    /// The line of this byte, or of the furthest byte asked for so far.
    pub fn at(&mut self, offset: usize) -> u32 {
        let offset = offset.min(self.text.len());
        if offset > self.offset {
            let passed = memchr::memchr_iter(b'\n', &self.text[self.offset..offset]).count();
            (self.offset, self.line) = (offset, self.line.saturating_add(passed as u32));
        }
        self.line
    }
}
