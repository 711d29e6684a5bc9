//! `springloom info`.

use std::path::PathBuf;

use serde::Serialize;

use super::{Console, input::InputArgs};
use crate::formats::Loaded;
use crate::graph::{Column, Components};

#[derive(Debug, clap::Args)]
pub(super) struct InfoArgs {
    /// A graph file, or - for standard input
    graph: PathBuf,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Serialize)]
struct Summary<'a> {
    format: &'static str,
    compression: Option<&'static str>,
    encoding: &'static str,
    /// Role to column, such as `source` to `from`.
    columns: serde_json::Map<String, serde_json::Value>,
    directed: bool,
    weighted: bool,
    nodes: usize,
    edges: usize,
    components: usize,
    largest_component: u32,
    self_loops: usize,
    merged_edges: usize,
    positioned_nodes: usize,
    label: Option<&'a str>,
    node_attributes: Vec<Attribute<'a>>,
    edge_attributes: Vec<Attribute<'a>>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Attribute<'a> {
    name: &'a str,
    kind: &'static str,
}

pub(super) fn run(arguments: &InfoArgs, console: Console) -> anyhow::Result<()> {
    let loaded = arguments.input.load(&arguments.graph, console)?;
    let summary = Summary::new(&loaded);
    if console.json {
        return console.print_json(&summary);
    }
    let columns = loaded.report.columns.iter().map(|(role, column)| format!("{role} = {column}"));
    let compression = summary.compression.map(str::to_owned);
    let rows = [
        ("format", list([summary.format.to_owned()].into_iter().chain(compression))),
        ("encoding", summary.encoding.to_owned()),
        ("columns", list(columns)),
        ("directed", if summary.directed { "yes" } else { "no" }.to_owned()),
        ("nodes", summary.nodes.to_string()),
        ("edges", summary.edges.to_string()),
        ("components", format!("{} (largest: {})", summary.components, summary.largest_component)),
        ("self loops", summary.self_loops.to_string()),
        ("merged edges", summary.merged_edges.to_string()),
        ("positions", summary.positioned_nodes.to_string()),
        ("label", summary.label.unwrap_or("the id").to_owned()),
        ("node attributes", list(summary.node_attributes.iter().map(Attribute::describe))),
        ("edge attributes", list(summary.edge_attributes.iter().map(Attribute::describe))),
        ("warnings", summary.warnings.len().to_string()),
    ];
    Ok(rows
        .iter()
        .try_for_each(|(name, value)| console.print(format_args!("{name:<16} {value}")))?)
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.reduce(|list, item| format!("{list}, {item}")).unwrap_or_else(|| "none".to_owned())
}

impl<'a> Summary<'a> {
    fn new(Loaded { graph, report }: &'a Loaded) -> Self {
        let components = Components::new(graph.adjacency());
        let columns = report.columns.iter();
        let positions = graph.positions().unwrap_or_default();
        Self {
            format: report.format.name(),
            compression: report.compression,
            encoding: report.encoding,
            columns: columns.map(|(role, name)| (role.to_string(), name.as_str().into())).collect(),
            directed: graph.is_directed(),
            weighted: graph.weights().is_some(),
            nodes: graph.node_count(),
            edges: graph.edge_count(),
            components: components.count(),
            largest_component: components.sizes.first().copied().unwrap_or(0),
            self_loops: graph.self_loop_count(),
            merged_edges: graph.merged_edge_count(),
            positioned_nodes: positions.iter().filter(|position| position.is_finite()).count(),
            label: graph.label_column().map(Column::name),
            node_attributes: graph.node_columns().iter().map(Attribute::new).collect(),
            edge_attributes: graph.edge_columns().iter().map(Attribute::new).collect(),
            warnings: &report.warnings,
        }
    }
}

impl<'a> Attribute<'a> {
    fn new(column: &'a Column) -> Self {
        Self { name: column.name(), kind: column.kind().name() }
    }

    fn describe(&self) -> String {
        format!("{} ({})", self.name, self.kind)
    }
}
