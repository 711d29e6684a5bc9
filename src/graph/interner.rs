//! Numbers distinct strings in the order of their first appearance.

use std::hash::BuildHasher;

use foldhash::{HashMap, fast::RandomState};
use hashbrown::HashTable;

use super::texts::Texts;

const ABSENT: u32 = u32::MAX;
/// Numbers below this always index the direct table.
const MIN_REACH: u64 = 1 << 21;

/// Most large files name their nodes by small decimal numbers, which index a table directly.
#[derive(Clone, Debug, Default)]
pub(crate) struct Interner {
    texts: Texts,
    by_small_number: Vec<u32>,
    /// Numbers that were beyond the direct table's reach when they first appeared.
    by_large_number: HashMap<u64, u32>,
    by_text: HashTable<u32>,
    hasher: RandomState,
}

impl Interner {
    pub fn len(&self) -> usize {
        self.texts.len()
    }

    #[cfg(test)]
    pub(super) fn direct_table_len(&self) -> usize {
        self.by_small_number.len()
    }

    pub fn text(&self, index: usize) -> &str {
        self.texts.get(index)
    }

    pub fn find(&self, text: &str) -> Option<u32> {
        match canonical_number(text) {
            Some(number) => {
                self.find_small(number).or_else(|| self.by_large_number.get(&number).copied())
            }
            None => {
                let is_match = |&index: &u32| self.texts.get(index as usize) == text;
                self.by_text.find(self.hasher.hash_one(text), is_match).copied()
            }
        }
    }

    #[inline]
    fn find_small(&self, number: u64) -> Option<u32> {
        let index = *self.by_small_number.get(usize::try_from(number).ok()?)?;
        (index != ABSENT).then_some(index)
    }

    pub fn intern(&mut self, text: &str) -> u32 {
        match canonical_number(text) {
            Some(number) => self.find_small(number).unwrap_or_else(|| self.add_number(number)),
            None => self.intern_text(text),
        }
    }

    /// Interns the texts that [`canonical_number`] turned into `numbers`.
    pub fn intern_numbers(&mut self, numbers: &[u64], indices: &mut [u32]) {
        // No branch here depends on a loaded value, so the cache misses overlap.
        for (index, &number) in indices.iter_mut().zip(numbers) {
            *index = self.find_small(number).unwrap_or(ABSENT);
        }
        for (index, &number) in indices.iter_mut().zip(numbers) {
            if *index == ABSENT {
                *index = self.find_small(number).unwrap_or_else(|| self.add_number(number));
            }
        }
    }

    /// Interns many texts. Two passes let the cache misses of the look-ups overlap.
    pub(super) fn intern_texts(&mut self, batch: &Texts, indices: &mut [u32]) {
        for (place, index) in indices.iter_mut().enumerate() {
            let hash = self.hasher.hash_one(batch.get(place));
            *index = self.by_text.find(hash, |_| true).copied().unwrap_or(ABSENT);
        }
        for (place, index) in indices.iter_mut().enumerate() {
            if *index == ABSENT || self.texts.get(*index as usize) != batch.get(place) {
                *index = self.intern(batch.get(place));
            }
        }
    }

    fn add_number(&mut self, number: u64) -> u32 {
        // The table's size follows the count of ids, so that one huge id cannot inflate it.
        let reach = MIN_REACH + 8 * self.texts.len() as u64;
        if number >= reach {
            return *self
                .by_large_number
                .entry(number)
                .or_insert_with(|| self.texts.push_number(number));
        }
        let known = (number >= MIN_REACH).then(|| self.by_large_number.remove(&number)).flatten();
        let index = known.unwrap_or_else(|| self.texts.push_number(number));
        if number as usize >= self.by_small_number.len() {
            self.by_small_number.resize((number as usize + 1).next_multiple_of(256), ABSENT);
        }
        self.by_small_number[number as usize] = index;
        index
    }

    /// Interns by hash alone, so [`Self::find`] will miss a number.
    pub(super) fn intern_text(&mut self, text: &str) -> u32 {
        let Self { texts, by_text, hasher, .. } = self;
        let entry = by_text.entry(
            hasher.hash_one(text),
            |&index| texts.get(index as usize) == text,
            |&index| hasher.hash_one(texts.get(index as usize)),
        );
        *entry.or_insert_with(|| texts.push(text)).get()
    }
}

/// The value of a number in its shortest decimal form: `7`, but not `007` or `+7`.
#[inline]
pub(super) fn canonical_number(text: &str) -> Option<u64> {
    let digits = text.as_bytes();
    if digits.is_empty() || digits.len() > 19 || (digits[0] == b'0' && digits.len() > 1) {
        return None;
    }
    digits.iter().try_fold(0, |number: u64, digit| {
        digit.is_ascii_digit().then(|| number * 10 + u64::from(digit - b'0'))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_a_number_are_different_ids() {
        let mut interner = Interner::default();
        let indices = ["7", "007", "+7", "7.0", "7", "007"].map(|text| interner.intern(text));
        assert_eq!(indices, [0, 1, 2, 3, 0, 1]);
        assert_eq!((interner.find("007"), interner.find("07")), (Some(1), None));
    }

    #[test]
    fn a_huge_id_allocates_no_table() {
        let mut interner = Interner::default();
        for text in ["4000000000", "9999999999999999999", "99999999999999999999999"] {
            let index = interner.intern(text);
            assert_eq!(interner.text(index as usize), text);
        }
        assert!(interner.by_small_number.is_empty());
    }

    #[test]
    fn a_number_keeps_its_index_when_the_table_grows_past_it() {
        let mut interner = Interner::default();
        assert_eq!(interner.intern("2100000"), 0);
        for number in (0..1000).chain([2_100_001]) {
            interner.intern(&number.to_string());
        }
        assert_eq!((interner.find("2100000"), interner.intern("2100000")), (Some(0), 0));
    }
}
