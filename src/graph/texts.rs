//! Many short strings in one allocation.

#[derive(Clone, Debug, Default)]
pub(super) struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Appends `text` and returns its index.
    pub fn push(&mut self, text: &str) -> u32 {
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
        (self.ends.len() - 1) as u32
    }

    pub fn push_number(&mut self, number: u64) -> u32 {
        self.push(itoa::Buffer::new().format(number))
    }

    pub fn clear(&mut self) {
        self.joined.clear();
        self.ends.clear();
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.joined[start..self.ends[index]]
    }
}
