//! Positions for a graph that is already read, from a table or from another graph file.

use super::node_table::Purpose;
use super::read::read_graph;
use super::text::Text;
use super::{Format, ReadError, ReadOptions, Report, detect, warn_count, workbook};
use crate::graph::GraphBuilder;

/// Places the nodes of `builder` that `text` has a position for.
pub(super) fn read(
    mut text: Text,
    builder: &mut GraphBuilder,
    report: &mut Report,
) -> Result<(), ReadError> {
    let options = ReadOptions::default();
    if !detect::detect(&text, &options).is_ok_and(has_positions) {
        workbook::read_node_table(&mut text, Purpose::Positions, builder, report)?;
        report.warnings.extend(text.encoding_warning());
        return Ok(());
    }
    let (file, mut other) = (text.name.clone(), GraphBuilder::new());
    report.warnings.extend(read_graph(text, &options, &mut other)?.warnings);
    let other = other.build();
    let (mut placed, mut foreign) = (0, 0);
    for (node, &position) in other.positions().unwrap_or_default().iter().enumerate() {
        match builder.find(other.id(node)) {
            Some(node) if position.is_finite() => {
                builder.set_position(node, position);
                placed += 1;
            }
            Some(_) => {}
            None => foreign += 1,
        }
    }
    if placed == 0 && builder.node_count() > 0 {
        return Err(file.fault(None, "it stores no position for any node of the graph"));
    }
    let predicate = format!("of {} named no node of the graph", file.0);
    warn_count(&mut report.warnings, foreign, "id", &predicate);
    Ok(())
}

fn has_positions(format: Format) -> bool {
    use Format::{Dot, Gexf, Gml, GraphMl, Json, Pajek};
    matches!(format, Dot | Gexf | Gml | GraphMl | Json | Pajek)
}
