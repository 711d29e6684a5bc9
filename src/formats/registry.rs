//! The table of the formats that are read.
//!
//! A format is a row here and a module with two functions. `recognises(start, extension)` sees the
//! first whole lines of the text and the extension in lower case, which may be empty.
//! `read(text, options, builder, report)` fills the builder.

use super::text::Text;
use super::{ReadError, ReadOptions, Report};
use crate::choice::named_choice;
use crate::graph::GraphBuilder;

macro_rules! formats {
    ($($variant:ident, $module:ident, [$name:literal $(, $alias:literal)*], $about:literal;)*) => {
        named_choice! {
            /// The formats that graphs are read from.
            Format {$(
                #[doc = $about]
                $variant = $name $(| $alias)*,
            )*}
        }

        impl Format {
            /// The first format that claims a text.
            pub(super) fn recognised(start: &str, extension: &str) -> Option<Self> {
                $(if super::$module::recognises(start, extension) {
                    return Some(Self::$variant);
                })*
                None
            }

            pub(super) fn read(
                self,
                text: &mut Text,
                options: &ReadOptions,
                builder: &mut GraphBuilder,
                report: &mut Report,
            ) -> Result<(), ReadError> {
                match self {
                    $(Self::$variant => super::$module::read(text, options, builder, report),)*
                }
            }
        }
    };
}

// Variant, module, name and aliases, description. Detection asks from the top, so a format stands
// above those that are less particular.
formats! {
    GraphMl, graphml, ["graphml"], "GraphML, also from yEd.";
    Gexf, gexf, ["gexf"], "GEXF 1.1 to 1.3 (Gephi).";
    Json, json, ["json"], "The JSON of d3, NetworkX, graphology, Gephi Lite or Cytoscape.js.";
    Dot, dot, ["dot", "gv"], "Graphviz DOT.";
    Gml, gml, ["gml"], "GML (yEd, Cytoscape, igraph, NetworkX, OGDF).";
    Pajek, pajek, ["pajek", "net", "paj"], "A Pajek network or project.";
    MatrixMarket, matrix_market, ["mtx", "matrix-market"], "A sparse or dense matrix in the Matrix Market format.";
    Rome, rome, ["rome"], "The text format of the Rome graphs: nodes, a line `#`, edges.";
    Tgf, tgf, ["tgf"], "The trivial graph format: nodes with labels, a line `#`, edges.";
    Metis, metis, ["metis"], "METIS: the counts, then each node's neighbours on a line.";
    Sif, sif, ["sif"], "Cytoscape's simple interaction format.";
    Xlsx, workbook, ["xlsx"], "A workbook with an edge table or a matrix, and perhaps a node table.";
    AdjacencyMatrix, adjacency_matrix, ["matrix"], "A table with a row and a column for each node.";
    EdgeList, edge_table, ["edgelist", "edge-list", "snap", "konect", "txt"], "An edge on each line, separated by spaces or tabs (SNAP, KONECT, NetworkX).";
    Csv, edge_table, ["csv", "tsv"], "An edge table with a delimiter between its cells (CSV, TSV).";
}
