//! A fast path for the rows that large files consist of: two whole numbers, and perhaps a weight.
//!
//! It decides nothing. It stops at the first line that is anything else, and the scanner goes on.

use super::columns::Columns;
use crate::formats::cell::{self, DecimalMark};
use crate::formats::table::{BLANKS, Taken};

/// Every number of this many digits fits in a `u64`.
const MAX_DIGITS: usize = 19;
/// Keeps a batch in the cache even where detection has widened the window.
pub(super) const BATCH_ROWS: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(super) struct PlainRows {
    /// Either may stand between two cells.
    delimiters: [u8; 2],
    has_weights: bool,
}

impl PlainRows {
    /// `None` if such rows would mean anything but an edge from the first number to the second.
    pub fn new(columns: &Columns, delimiter: u8, weight_mark: DecimalMark) -> Option<Self> {
        let has_weights = columns.weight.is_some();
        let could_repeat_header =
            columns.header_row.is_some_and(|header| cell::is_number(header.cell(0)));
        let applies = b" \t,;|".contains(&delimiter)
            && columns.ends == [0, 1]
            && columns.dictionary.is_none()
            && (!has_weights || (columns.weight == Some(2) && weight_mark == DecimalMark::Point))
            && !could_repeat_header;
        let delimiters = [delimiter, if delimiter == BLANKS { b'\t' } else { delimiter }];
        applies.then_some(Self { delimiters, has_weights })
    }

    /// Fills the empty vectors with the plain rows at the start of `text`, up to [`BATCH_ROWS`].
    pub fn parse(self, text: &str, ends: &mut Vec<[u64; 2]>, weights: &mut Vec<f32>) -> Taken {
        let mut rest = text.as_bytes();
        while ends.len() < BATCH_ROWS
            && let Some((pair, weight, after)) = self.row(rest)
        {
            ends.push(pair);
            if self.has_weights {
                weights.push(weight);
            }
            rest = after;
        }
        Taken { bytes: text.len() - rest.len(), lines: ends.len() }
    }

    #[inline]
    fn row(self, bytes: &[u8]) -> Option<([u64; 2], f32, &[u8])> {
        let (source, rest) = whole_number(bytes)?;
        let (target, rest) = whole_number(self.after_delimiter(rest)?)?;
        let (weight, rest) =
            if self.has_weights { weight(self.after_delimiter(rest)?)? } else { (1.0, rest) };
        match rest {
            [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => {
                Some(([source, target], weight, rest))
            }
            _ => None,
        }
    }

    #[inline]
    fn after_delimiter(self, bytes: &[u8]) -> Option<&[u8]> {
        let (&first, rest) = bytes.split_first()?;
        (first == self.delimiters[0] || first == self.delimiters[1]).then_some(rest)
    }
}

/// The number at the start and the bytes after it, unless it has a leading zero or is too long.
///
/// It takes eight digits at once, since a branch for each would be mispredicted at most cells' ends.
#[inline(always)]
fn whole_number(bytes: &[u8]) -> Option<(u64, &[u8])> {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let word = bytes.first_chunk().copied().unwrap_or_else(|| padded(bytes));
    let digits = u64::from_le_bytes(word) ^ (EACH_BYTE * u64::from(b'0'));
    // Adding 0x76 sets the top bit of a byte above 9. A carry reaches only bytes after the first such.
    let non_digits = (digits.wrapping_add(EACH_BYTE * 0x76) | digits) & (EACH_BYTE * 0x80);
    let mut length = non_digits.trailing_zeros() as usize / 8;
    if length == 0 || (word[0] == b'0' && length > 1) {
        return None;
    }
    // Neighbours merge into pairs, fours and eights, with zeros in place of the missing digits.
    let digits = digits << (64 - 8 * length);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    let mut number = (fours & 0xffff) * 10_000 + (fours >> 32);
    if non_digits == 0 {
        while let Some(digit @ b'0'..=b'9') = bytes.get(length) {
            if length == MAX_DIGITS {
                return None;
            }
            number = number * 10 + u64::from(digit - b'0');
            length += 1;
        }
    }
    Some((number, &bytes[length..]))
}

#[cold]
fn padded(bytes: &[u8]) -> [u8; 8] {
    std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))
}

/// The weight at the start and the bytes after it, unless it would deserve a warning.
fn weight(bytes: &[u8]) -> Option<(f32, &[u8])> {
    let is_numeric = |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E');
    let (text, rest) = bytes.split_at(bytes.iter().position(|byte| !is_numeric(byte))?);
    let weight = str::from_utf8(text).ok()?.parse::<f64>().ok()? as f32;
    weight.is_finite().then_some((weight, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_end_at_the_first_other_byte() {
        for length in 1..=MAX_DIGITS {
            for digits in [&"9876543210123456789"[..length], &"9".repeat(length)] {
                for byte in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
                    let rest = [byte, b'7'];
                    let text = [digits.as_bytes(), &rest].concat();
                    assert_eq!(whole_number(&text), Some((digits.parse().unwrap(), &rest[..])));
                }
            }
        }
        assert_eq!(whole_number(b"0"), Some((0, &[][..])));
        for text in ["", "x1", "07", "-1", "10000000000000000000"] {
            assert_eq!(whole_number(text.as_bytes()), None, "{text}");
        }
    }
}
