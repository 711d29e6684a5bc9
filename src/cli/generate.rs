//! `springloom generate`.

use std::path::PathBuf;

use springloom::{Graph, GraphKind};

use super::console::Console;
use super::destinations;
use super::values::one_of;

#[derive(Debug, clap::Args)]
pub(super) struct GenerateArgs {
    /// The family of graphs
    #[arg(value_parser = one_of(GraphKind::CHOICES, GraphKind::named), ignore_case = true)]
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
    Graph::check_extension(output.extension().as_deref())?;
    let graph = console
        .while_busy("generating", || Graph::generate_with_edges(kind, nodes, edges, seed))?;
    for loss in
        console.while_writing(std::slice::from_ref(&output), || graph.save(&arguments.output))?
    {
        console.warn(format_args!("{output}: {loss}"));
    }
    let edges = graph.edge_count();
    if console.json {
        return console.print_json(&serde_json::json!({ "nodes": nodes, "edges": edges }));
    }
    console.note(format_args!("wrote {nodes} nodes and {edges} edges to {output}"));
    Ok(())
}
