//! Positions for a graph that is already read, from a table or from another graph file.

use std::ops::ControlFlow;
use std::path::Path;

use glam::Vec3;

use super::{Format, Loaded, Purpose, ReadError, ReadOptions, Report, Text};
use super::{detect, encoding, read_graph, tally, workbook};
use crate::graph::GraphBuilder;

/// The position that `path` gives each node of `loaded`, or else NaN, and the warnings.
pub(crate) fn read_positions(
    path: &Path,
    encoding: Option<&str>,
    Loaded { graph, report }: &Loaded,
) -> Result<(Vec<Vec3>, Vec<String>), ReadError> {
    let encoding = encoding.map(encoding::named).transpose()?;
    let mut go_on = |_| ControlFlow::Continue(());
    let mut text = Text::open(path, encoding, &mut go_on)?;
    let extension = text.extension().map(String::from);
    let (options, mut builder) = (ReadOptions::default(), GraphBuilder::new());
    let mut warnings =
        if detect::detect(&text, extension.as_deref(), &options).is_ok_and(has_positions) {
            read_graph(text, extension.as_deref(), &options, &mut builder)?.warnings
        } else {
            for node in 0..graph.node_count() {
                builder.node(graph.id(node));
            }
            let mut report = Report { warnings: Vec::new(), ..report.clone() };
            workbook::read_node_table(&mut text, Purpose::Positions, &mut builder, &mut report)?;
            report.warnings.into_iter().chain(text.encoding_warning()).collect()
        };
    let placed = builder.build();
    let (mut positions, mut foreign) = (vec![Vec3::NAN; graph.node_count()], 0);
    for (other, &position) in placed.positions().unwrap_or_default().iter().enumerate() {
        match graph.find(placed.id(other)) {
            Some(node) => positions[node] = position,
            None => foreign += 1,
        }
    }
    tally(
        &mut warnings,
        foreign,
        "id",
        &format!("of {} named no node of the graph", path.display()),
    );
    Ok((positions, warnings))
}

fn has_positions(format: Format) -> bool {
    use Format::{Dot, Gexf, Gml, GraphMl, Json, Pajek};
    matches!(format, Dot | Gexf | Gml | GraphMl | Json | Pajek)
}
