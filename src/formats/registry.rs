//! Which module recognises and reads each [`Format`].
//!
//! A new format needs a variant of [`Format`], a module, and a row in each of the two tables here.

use super::text::Text;
use super::{
    Format, ReadError, ReadOptions, Report, adjacency_matrix, dot, edge_table, gexf, gml, graphml,
    json, matrix_market, metis, pajek, rome, sif, tgf, workbook,
};
use crate::graph::GraphBuilder;

/// Takes the first whole lines of a text, and its extension in lower case, which may be empty.
type Recogniser = fn(&str, &str) -> bool;

/// Tried in this order, so the more distinctive formats come first. Workbooks and tables are
/// absent: a workbook is known by its bytes, and a table is whatever nothing else recognises.
const RECOGNISERS: &[(Format, Recogniser)] = &[
    (Format::GraphMl, graphml::recognises),
    (Format::Gexf, gexf::recognises),
    (Format::Json, json::recognises),
    (Format::Dot, dot::recognises),
    (Format::Gml, gml::recognises),
    (Format::Pajek, pajek::recognises),
    (Format::MatrixMarket, matrix_market::recognises),
    (Format::Rome, rome::recognises),
    (Format::Tgf, tgf::recognises),
    (Format::Metis, metis::recognises),
    (Format::Sif, sif::recognises),
];

pub(super) fn recognise(start: &str, extension: &str) -> Option<Format> {
    let found = RECOGNISERS.iter().find(|(_, recognises)| recognises(start, extension));
    found.map(|&(format, _)| format)
}

pub(super) fn read(
    format: Format,
    text: &mut Text,
    options: &ReadOptions,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let read = match format {
        Format::GraphMl => graphml::read,
        Format::Gexf => gexf::read,
        Format::Json => json::read,
        Format::Dot => dot::read,
        Format::Gml => gml::read,
        Format::Pajek => pajek::read,
        Format::MatrixMarket => matrix_market::read,
        Format::Rome => rome::read,
        Format::Tgf => tgf::read,
        Format::Metis => metis::read,
        Format::Sif => sif::read,
        Format::Xlsx => workbook::read,
        Format::AdjacencyMatrix => adjacency_matrix::read,
        Format::EdgeList | Format::Csv => edge_table::read,
    };
    read(text, options, builder, report)
}
