//! A PNG's pixel data, as one zlib stream of pieces that are filtered and compressed apart.
//!
//! Smooth lines hardly ever repeat. So after Paeth's filter, looking only for runs of one byte makes
//! files as small as a search for matches does, several times faster.

use std::io::{self, Write};

use zlib_rs::adler32::{adler32, adler32_combine};
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

const BYTES_PER_PIXEL: usize = 3;
const SUB_FILTER: u8 = 1;
const PAETH_FILTER: u8 = 4;
/// Deflate, with a window of 32 KiB.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// A block that is marked as the last one, and is empty.
const LAST_BLOCK: [u8; 2] = [0x03, 0x00];

/// Some rows, as deflate blocks that end on a byte.
pub(super) struct Piece {
    blocks: Vec<u8>,
    /// These two are of the filtered rows.
    checksum: u32,
    length: usize,
}

impl Piece {
    pub fn of(pixels: &[u8], row_length: usize) -> io::Result<Self> {
        // Negative bits leave out zlib's header and checksum.
        let config = DeflateConfig {
            window_bits: -15,
            mem_level: 9,
            strategy: Strategy::Rle,
            ..Default::default()
        };
        let mut deflate = Deflate::new_with_config(config);
        let mut piece = Self { blocks: Vec::new(), checksum: 1, length: 0 };
        let (mut filtered, mut room, mut above) = (vec![0; 1 + row_length], vec![0; 1 << 16], None);
        for row in pixels.chunks(row_length) {
            filter(row, above.replace(row), &mut filtered);
            (piece.checksum, piece.length) =
                (adler32(piece.checksum, &filtered), piece.length + filtered.len());
            piece.compress(&mut deflate, &filtered, DeflateFlush::NoFlush, &mut room)?;
        }
        piece.compress(&mut deflate, &[], DeflateFlush::SyncFlush, &mut room)?;
        Ok(piece)
    }

    fn compress(
        &mut self,
        deflate: &mut Deflate,
        mut input: &[u8],
        flush: DeflateFlush,
        room: &mut [u8],
    ) -> io::Result<()> {
        loop {
            let (read, written) = (deflate.total_in(), deflate.total_out());
            deflate
                .compress(input, room, flush)
                .map_err(|error| io::Error::other(error.as_str()))?;
            input = &input[(deflate.total_in() - read) as usize..];
            let output = &room[..(deflate.total_out() - written) as usize];
            self.blocks.extend_from_slice(output);
            if input.is_empty() && output.len() < room.len() {
                return Ok(());
            }
        }
    }
}

/// Writes the filter's number, and each byte less its prediction. A piece's first row cannot look up.
fn filter(row: &[u8], above: Option<&[u8]>, filtered: &mut [u8]) {
    let (start, rest) = filtered.split_at_mut(1 + BYTES_PER_PIXEL);
    let with_left = row[BYTES_PER_PIXEL..].iter().zip(row);
    start[0] = if above.is_some() { PAETH_FILTER } else { SUB_FILTER };
    for (byte, out) in start[1..].iter_mut().enumerate() {
        *out = row[byte].wrapping_sub(above.map_or(0, |above| above[byte]));
    }
    let Some(above) = above else {
        return rest
            .iter_mut()
            .zip(with_left)
            .for_each(|(out, (own, &left))| *out = own.wrapping_sub(left));
    };
    let with_corner = above[BYTES_PER_PIXEL..].iter().zip(above);
    for (out, ((own, &left), (&up, &corner))) in rest.iter_mut().zip(with_left.zip(with_corner)) {
        *out = own.wrapping_sub(paeth(left, up, corner));
    }
}

/// Whichever of the three is nearest to `left + up - corner`. It stays within bytes, to vectorise.
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let distance = |one: u8, other: u8| one.max(other) - one.min(other);
    let (to_left, to_up) = (distance(up, corner), distance(left, corner));
    let is_between = (left < corner) != (up < corner);
    let is_corner = is_between & (distance(to_left, to_up) < to_left.min(to_up));
    let nearer = if to_left <= to_up { left } else { up };
    if is_corner { corner } else { nearer }
}

/// Joins pieces, each in a chunk of its own.
pub(super) struct Stream<'a, W: Write> {
    writer: &'a mut png::Writer<W>,
    checksum: u32,
}

impl<'a, W: Write> Stream<'a, W> {
    pub fn begin(writer: &'a mut png::Writer<W>) -> io::Result<Self> {
        writer.write_chunk(png::chunk::IDAT, &ZLIB_HEADER)?;
        Ok(Self { writer, checksum: 1 })
    }

    pub fn append(&mut self, piece: &Piece) -> io::Result<()> {
        self.checksum = adler32_combine(self.checksum, piece.checksum, piece.length as u64);
        Ok(self.writer.write_chunk(png::chunk::IDAT, &piece.blocks)?)
    }

    pub fn finish(self) -> io::Result<()> {
        let end = [&LAST_BLOCK[..], &self.checksum.to_be_bytes()].concat();
        Ok(self.writer.write_chunk(png::chunk::IDAT, &end)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Random;

    #[test]
    fn noise_and_runs_come_back_from_any_number_of_pieces_with_a_valid_checksum() {
        let (width, height, mut random) = (700, 90, Random::new(1));
        // Few shades make ties in the filter, and all shades more output than one call has room for.
        for (shades, rows_per_piece) in [(1, 90), (4, 1), (4, 32), (256, 64)] {
            let pixels: Vec<u8> =
                (0..3 * width * height).map(|_| random.below(shades) as u8).collect();
            let mut file = Vec::new();
            let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
            encoder.set_color(png::ColorType::Rgb);
            let mut writer = encoder.write_header().unwrap();
            let mut stream = Stream::begin(&mut writer).unwrap();
            for rows in pixels.chunks(3 * width * rows_per_piece) {
                stream.append(&Piece::of(rows, 3 * width).unwrap()).unwrap();
            }
            stream.finish().unwrap();
            writer.finish().unwrap();
            assert!(crate::scene::export::tests::decoded(&file) == pixels, "{shades} shades");
        }
    }
}
