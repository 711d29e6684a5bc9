//! The names of the formats that are read.

use crate::setting::named_choice;

named_choice! {
    /// The formats that graphs are read from.
    Format {
        /// GraphML, also from yEd.
        GraphMl = "graphml",
        /// GEXF 1.1 to 1.3 (Gephi).
        Gexf = "gexf",
        /// The JSON of d3, NetworkX, graphology, Gephi Lite or Cytoscape.js.
        Json = "json",
        /// Graphviz DOT.
        Dot = "dot" | "gv",
        /// GML (yEd, Cytoscape, igraph, NetworkX, OGDF).
        Gml = "gml",
        /// A Pajek network or project.
        Pajek = "pajek" | "net" | "paj",
        /// A sparse or dense matrix in the Matrix Market format.
        MatrixMarket = "mtx" | "matrix-market",
        /// The text format of the Rome graphs: nodes, a line `#`, edges.
        Rome = "rome",
        /// The trivial graph format: nodes with labels, a line `#`, edges.
        Tgf = "tgf",
        /// METIS: the counts, then each node's neighbours on a line.
        Metis = "metis",
        /// Cytoscape's simple interaction format.
        Sif = "sif",
        /// A workbook with an edge table or a matrix, and perhaps a node table.
        Xlsx = "xlsx",
        /// A table with a row and a column for each node.
        AdjacencyMatrix = "matrix",
        /// An edge on each line, separated by spaces or tabs (SNAP, KONECT, NetworkX).
        EdgeList = "edgelist" | "edge-list" | "snap" | "konect" | "txt",
        /// An edge table with a delimiter between its cells (CSV, TSV).
        Csv = "csv" | "tsv",
    }
}
