//! Which encoding some bytes are in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::ReadError;

pub(super) fn named(label: &str) -> Result<&'static Encoding, ReadError> {
    let mut spellings =
        [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")].into_iter();
    spellings.find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())).ok_or_else(
        || {
            ReadError::Options(format!(
                "{label:?} is no known encoding, such as utf-8, utf-16le or windows-1252"
            ))
        },
    )
}

/// The encoding that the start of a file declares by a byte-order mark or in XML, or UTF-16 if
/// every other byte tends to be zero.
pub(super) fn marked(start: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return Some(encoding);
    }
    if start.starts_with(b"<?xml") {
        return declared_in_xml(start);
    }
    let start = &start[..start.len().min(4096)];
    let zeros = |parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let is_wide = |high: usize, low: usize| high > start.len() / 16 && high > 4 * low;
    is_wide(odd, even).then_some(UTF_16LE).or(is_wide(even, odd).then_some(UTF_16BE))
}

/// A declaration of Unicode is ignored, since editors keep it when they save in another encoding.
fn declared_in_xml(start: &[u8]) -> Option<&'static Encoding> {
    let mut reader = quick_xml::Reader::from_str(start.utf8_chunks().next()?.valid());
    let quick_xml::events::Event::Decl(declaration) = reader.read_event().ok()? else {
        return None;
    };
    let encoding = named(&declaration.encoding()?.ok()?).ok()?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}

/// UTF-8 if most of what is not ASCII reads as that, else the likeliest legacy code page.
pub(super) fn guess(bytes: &[u8], is_whole_rest: bool) -> &'static Encoding {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if valid >= invalid {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, is_whole_rest);
    detector.guess(None, Utf8Detection::Deny)
}
