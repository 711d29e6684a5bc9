//! The steps that every graph file goes through: decoding, detection, its reader and the checks.

use encoding_rs::Encoding;

use super::bytes::{Bytes, OnProgress};
use super::text::{FileName, Text};
use super::{Input, ReadError, ReadOptions, Report, detect, dot, encoding, registry, review, tgf};
use crate::graph::GraphBuilder;

/// Decompresses and decodes `input`. A `chosen` encoding overrides one that the file declares.
pub(super) fn decode<'a>(
    input: Input<'a>,
    chosen: Option<&'static Encoding>,
    on_progress: OnProgress<'a>,
) -> Result<Text<'a>, ReadError> {
    let name = FileName(input.name.clone());
    let bytes = Bytes::new(input, on_progress).map_err(|error| name.io_error(error))?;
    Text::new(name, bytes, |start| {
        chosen.or_else(|| encoding::marked(start)).or_else(|| dot::declared_encoding(start))
    })
}

pub(super) fn read_graph(
    mut text: Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
) -> Result<Report, ReadError> {
    tgf::look_ahead(&mut text)?;
    let mut report = Report {
        format: detect::detect(&text, options)?,
        compression: text.compression(),
        encoding: text.encoding(),
        columns: Vec::new(),
        warnings: Vec::new(),
        saved_view: None,
    };
    registry::read(report.format, &mut text, options, builder, &mut report)?;
    review::extension(text.extension(), options, builder, &mut report)
        .and_then(|()| review::options(options, builder, &mut report))
        .map_err(|cause| text.name.fault(None, cause))?;
    // The first byte that is not ASCII, which decides the encoding, may come late in the file.
    report.encoding = text.encoding();
    report.warnings.extend(text.encoding_warning());
    Ok(report)
}
