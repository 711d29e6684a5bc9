//! `springloom info`.

use std::path::PathBuf;

use serde::Serialize;
use springloom::{AttributeFacts, GraphFacts, Loaded};

use super::console::{Console, with_flags};
use super::input::InputArgs;

#[derive(Debug, clap::Args)]
pub(super) struct InfoArgs {
    /// A graph file, or - for standard input
    graph: PathBuf,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Serialize)]
struct Summary {
    format: &'static str,
    compression: Option<&'static str>,
    encoding: &'static str,
    /// Role to column, such as `source` to `from`.
    columns: serde_json::Map<String, serde_json::Value>,
    directed: bool,
    weighted: bool,
    nodes: usize,
    edges: usize,
    #[serde(flatten)]
    facts: GraphFacts,
    warnings: Vec<String>,
}

pub(super) fn run(arguments: &InfoArgs, console: Console) -> anyhow::Result<()> {
    let loaded = arguments.input.load(&arguments.graph, console)?;
    let summary = Summary::new(&loaded);
    if console.json {
        return console.print_json(&summary);
    }
    let columns = loaded.report.columns.iter().map(|(role, column)| format!("{role} = {column}"));
    let compression = summary.compression.map(str::to_owned);
    let facts = &summary.facts;
    let describe = |AttributeFacts { name, kind, .. }: &AttributeFacts| format!("{name} ({kind})");
    let rows = [
        ("format", list([summary.format.to_owned()].into_iter().chain(compression))),
        ("encoding", summary.encoding.to_owned()),
        ("columns", list(columns)),
        ("directed", if summary.directed { "yes" } else { "no" }.to_owned()),
        ("nodes", summary.nodes.to_string()),
        ("edges", summary.edges.to_string()),
        ("components", format!("{} (largest: {})", facts.components, facts.largest_component)),
        ("self loops", facts.self_loops.to_string()),
        ("merged edges", facts.merged_edges.to_string()),
        ("positions", facts.positioned_nodes.to_string()),
        ("label", facts.label.as_deref().unwrap_or("the id").to_owned()),
        ("node attributes", list(facts.node_attributes.iter().map(describe))),
        ("edge attributes", list(facts.edge_attributes.iter().map(describe))),
        ("warnings", summary.warnings.len().to_string()),
    ];
    Ok(rows
        .iter()
        .try_for_each(|(name, value)| console.print(format_args!("{name:<16} {value}")))?)
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.reduce(|list, item| format!("{list}, {item}")).unwrap_or_else(|| "none".to_owned())
}

impl Summary {
    fn new(Loaded { graph, report, .. }: &Loaded) -> Self {
        let columns = report.columns.iter();
        Self {
            format: report.format.name(),
            compression: report.compression,
            encoding: report.encoding,
            columns: columns.map(|(role, name)| (role.to_string(), name.as_str().into())).collect(),
            directed: graph.is_directed(),
            weighted: graph.weights().is_some(),
            nodes: graph.node_count(),
            edges: graph.edge_count(),
            facts: graph.facts(),
            warnings: report.warnings.iter().map(|warning| with_flags(warning)).collect(),
        }
    }
}
