//! Damages files byte by byte, token by token and line by line.

use std::ops::Range;

use crate::graph::Random;

/// Repeating what was repeated before would soon give gigabytes.
const MAX_REPEATED_BYTES: usize = 500;
const EXTREME_NUMBERS: &str = "0 1 2 3 -1 -0 +1 007 .5 1. 1,5 1e3 1e-45 3e38 -3e38 1e39 1e308 1e999 \
    NaN inf 255 256 65536 99999999 2147483648 4294967295 4294967296 9007199254740993 \
    9223372036854775807 -9223372036854775808 18446744073709551615 99999999999999999999";
/// Names that some reader or writer gives a meaning.
const MEANINGFUL_WORDS: &str = "id label Label name x y z pos color size width weight Weight value \
    source target key type directed undirected dir true false null graph node edge subgraph strict \
    nodes edges data attributes graphics parent edge_id springloom_id springloom_scale x_attribute";
const AWKWARD_PIECES: [&str; 31] = [
    "",
    " ",
    "\t",
    "\r",
    "\n",
    "\"",
    "'",
    "\\",
    "\\\\",
    "\\\"",
    "\\N",
    "\\n",
    "\\ud800",
    "\\u0000",
    "&amp;",
    "&#0;",
    "&#x110000;",
    "<b>",
    "=",
    "#",
    "%",
    ",",
    ";",
    ":",
    "{",
    "]",
    "é",
    "😀",
    "\u{a0}",
    "\u{feff}",
    "\u{1}",
];

pub(super) struct Mutator(pub Random);

impl Mutator {
    /// `original` with a few changes, some of which bring in parts of `donor`.
    pub fn mutant(&mut self, original: &[u8], donor: &[u8]) -> Vec<u8> {
        let mut bytes = original.to_vec();
        for _ in 0..self.pick(&[1, 1, 1, 2, 2, 3, 6]) {
            let (span, piece) = match self.0.below(8) {
                0 => self.change_bytes(&bytes),
                1 | 2 => self.rearrange(&bytes, donor, tokens),
                3 | 4 => self.rearrange(&bytes, donor, lines),
                _ => self.change_value(&bytes, donor),
            };
            bytes.splice(span, piece);
        }
        bytes
    }

    pub fn pick<T: Clone + Default>(&mut self, choices: &[T]) -> T {
        choices.get(self.0.below(choices.len())).cloned().unwrap_or_default()
    }

    fn word_of(&mut self, words: &'static str) -> &'static str {
        self.pick(&words.split(' ').collect::<Vec<_>>())
    }

    fn change_bytes(&mut self, bytes: &[u8]) -> (Range<usize>, Vec<u8>) {
        let start = self.0.below(bytes.len() + 1);
        let span = start..bytes.len().min(start + self.pick(&[0, 1, 1, 8]));
        match self.0.below(4) {
            0 => (start..bytes.len(), Vec::new()),
            1 => (span, vec![self.0.bits() as u8]),
            _ => (span, self.pick(&AWKWARD_PIECES).into()),
        }
    }

    /// Deletes, repeats, swaps or replaces a run of the parts that `split` finds.
    fn rearrange(
        &mut self,
        bytes: &[u8],
        donor: &[u8],
        split: fn(&[u8]) -> Vec<Range<usize>>,
    ) -> (Range<usize>, Vec<u8>) {
        let parts = split(bytes);
        let (run, other) = (self.run(&parts), self.run(&parts));
        let piece = match self.0.below(6) {
            0 | 1 => Vec::new(),
            2 if run.len() <= MAX_REPEATED_BYTES => {
                bytes[run.clone()].repeat(self.pick(&[2, 2, 2, 3, 5, 300]))
            }
            3 if run.end <= other.start => {
                let swapped = [other.clone(), run.end..other.start, run.clone()];
                return (run.start..other.end, swapped.map(|span| &bytes[span]).concat());
            }
            4 => [&bytes[run.clone()], &donor[self.run(&split(donor))]].concat(),
            _ => bytes[other].to_vec(),
        };
        (run, piece)
    }

    fn run(&mut self, parts: &[Range<usize>]) -> Range<usize> {
        let first = self.0.below(parts.len());
        let last = parts[first..].iter().take(self.pick(&[1, 1, 2, 4, 9])).next_back();
        last.map_or(0..0, |last| parts[first].start..last.end)
    }

    /// Replaces a number or a word, which mostly leaves the syntax intact.
    fn change_value(&mut self, bytes: &[u8], donor: &[u8]) -> (Range<usize>, Vec<u8>) {
        let span = self.pick(&words(bytes));
        let is_number = bytes[span.clone()].last().is_some_and(u8::is_ascii_digit);
        let piece = match self.0.below(6) {
            0 => bytes[self.pick(&words(bytes))].to_vec(),
            1 => donor[self.pick(&words(donor))].to_vec(),
            2 => [(); 2].map(|()| self.pick(&AWKWARD_PIECES)).concat().into(),
            3 => self.word_of(EXTREME_NUMBERS).into(),
            _ => self.word_of(if is_number { EXTREME_NUMBERS } else { MEANINGFUL_WORDS }).into(),
        };
        (span, piece)
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"._-".contains(&byte)
}

fn spans<'a>(parts: impl Iterator<Item = &'a [u8]>) -> Vec<Range<usize>> {
    let mut end = 0;
    let span = |part: &[u8]| {
        end += part.len();
        end - part.len()..end
    };
    parts.map(span).collect()
}

/// Words, numbers, and every other byte by itself.
pub(super) fn tokens(bytes: &[u8]) -> Vec<Range<usize>> {
    spans(bytes.chunk_by(|&one, &next| is_in_word(one) && is_in_word(next)))
}

fn words(bytes: &[u8]) -> Vec<Range<usize>> {
    tokens(bytes).into_iter().filter(|span| is_in_word(bytes[span.start])).collect()
}

fn lines(bytes: &[u8]) -> Vec<Range<usize>> {
    spans(bytes.split_inclusive(|&byte| byte == b'\n'))
}
