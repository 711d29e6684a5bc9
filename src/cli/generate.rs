//! `springloom generate`.

use std::path::PathBuf;

use super::values::one_of;
use super::{Console, UsageError, destinations};
use crate::formats::{self, Drawing};
use crate::graph::{GraphKind, generate};

#[derive(Debug, clap::Args)]
pub(super) struct GenerateArgs {
    /// The family of graphs
    #[arg(value_parser = one_of(GraphKind::DESCRIBED), ignore_case = true)]
    kind: GraphKind,
    /// How many nodes
    #[arg(long, value_name = "N")]
    nodes: usize,
    /// How many edges, where the kind leaves a choice [default: three per node]
    #[arg(long, value_name = "M")]
    edges: Option<usize>,
    /// The same seed gives the same graph
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// An edge table (.csv, .tsv) or an edge list (.txt, .edges, or - for standard output); or, with
    /// the nodes' attributes, .json, .gexf, .graphml, .gml or .dot. Add .gz to compress
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

pub(super) fn run(arguments: &GenerateArgs, console: Console) -> anyhow::Result<()> {
    let &GenerateArgs { kind, nodes, edges, seed, .. } = arguments;
    let output = destinations::check_writable(&arguments.output, console)?;
    formats::check_format(&output, false).map_err(UsageError)?;
    let graph =
        generate(kind, nodes, edges, seed).map_err(|error| UsageError(error.to_string()))?;
    let drawing = Drawing { graph: &graph, positions: None, dimensions: 2 };
    for loss in formats::write(&output, &drawing)? {
        console.warn(format_args!("{output}: {loss}"));
    }
    let edges = graph.edge_count();
    if console.json {
        return console.print_json(&serde_json::json!({ "nodes": nodes, "edges": edges }));
    }
    console.note(format_args!("wrote {nodes} nodes and {edges} edges to {output}"));
    Ok(())
}
