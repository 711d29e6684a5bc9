//! The page's data as text: JSON, a zero byte and binary arrays, deflated and in base64.

use std::io::{self, BufWriter, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde::Serialize;

/// An array's offset in bytes, and its length in words.
pub(super) type Span = [usize; 2];

/// Arrays of 32-bit words. Each is stored as all its lowest bytes, then all its second bytes and so
/// on, which deflates better.
#[derive(Default)]
pub(super) struct Arrays {
    bytes: Vec<u8>,
    spans: Vec<Span>,
}

impl Arrays {
    /// An array that equals an earlier one is stored once.
    pub fn add(&mut self, words: impl Iterator<Item = u32> + Clone) -> Span {
        let plane = |byte: usize| words.clone().map(move |word| word.to_le_bytes()[byte]);
        let planes: Vec<u8> = (0..4).flat_map(plane).collect();
        let is_same = |&&[offset, length]: &&Span| self.bytes[offset..][..4 * length] == planes;
        if let Some(&earlier) = self.spans.iter().find(is_same) {
            return earlier;
        }
        let span = [self.bytes.len(), planes.len() / 4];
        self.spans.push(span);
        self.bytes.extend(planes);
        span
    }

    pub fn packed_with(&self, header: &impl Serialize) -> io::Result<String> {
        let mut out = BufWriter::new(ZlibEncoder::new(Vec::new(), Compression::default()));
        serde_json::to_writer(&mut out, header)?;
        out.write_all(&[0])?;
        out.write_all(&self.bytes)?;
        Ok(base64(&out.into_inner()?.finish()?))
    }
}

pub(super) const BASE64_DIGITS: &[u8; 64] =
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

pub(super) fn base64(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len().div_ceil(3) * 4);
    for chunk in bytes.chunks(3) {
        let mut group = [0; 4];
        group[1..=chunk.len()].copy_from_slice(chunk);
        let bits = u32::from_be_bytes(group) as usize;
        for place in 0..4 {
            let digit = BASE64_DIGITS[(bits >> (18 - 6 * place)) & 63];
            text.push(if place <= chunk.len() { digit.into() } else { '=' });
        }
    }
    text
}
