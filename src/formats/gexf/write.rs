//! Writes GEXF 1.2, the latest version that both Gephi and NetworkX read.

use std::io::{self, Write};

use crate::formats::Drawing;
use crate::formats::written_columns::{direction_marks, written_names};
use crate::formats::xml::{DECLARATION, Escaped, type_name, typed_value};
use crate::graph::{Column, colour};

const ROOT: &str = r#"<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">"#;

pub(in crate::formats) fn write(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let graph = drawing.graph;
    let marks = direction_marks(graph);
    let sizes =
        Column::named_exactly(graph.node_columns(), "size").filter(|column| column.is_numeric());
    let nodes = Class::new(
        graph.node_columns(),
        graph.node_count(),
        [graph.label_column(), sizes],
        &["label", "viz", "x", "y", "z"],
    );
    let edges = Class::new(
        graph.edge_columns(),
        graph.edges().len(),
        [Column::named_exactly(graph.edge_columns(), "label"), marks],
        &["label", "weight", "id", "key", "directed"],
    );
    let direction = |is_directed| if is_directed { "directed" } else { "undirected" };
    writeln!(out, "{DECLARATION}\n{ROOT}")?;
    writeln!(out, r#"  <graph defaultedgetype="{}">"#, direction(graph.is_directed()))?;
    nodes.declare(out, "node")?;
    edges.declare(out, "edge")?;

    writeln!(out, "    <nodes>")?;
    for node in 0..graph.node_count() {
        write!(out, r#"      <node id="{}""#, Escaped(graph.id(node)))?;
        nodes.values(out, node)?;
        if let Some(position) = drawing.position(node) {
            let (x, y, z) = (position.x, position.y, position.z);
            let z = if drawing.dimensions == 3 { z } else { 0.0 };
            write!(out, r#"<viz:position x="{x}" y="{y}" z="{z}"/>"#)?;
        }
        if let Some(size) = sizes.and_then(|sizes| sizes.text(node)) {
            write!(out, r#"<viz:size value="{size}"/>"#)?;
        }
        writeln!(out, "</node>")?;
    }
    writeln!(out, "    </nodes>\n    <edges>")?;
    for (row, ends) in graph.edges().iter().enumerate() {
        let [source, target] = ends.map(|end| Escaped(graph.id(end as usize)));
        write!(out, r#"      <edge id="{row}" source="{source}" target="{target}""#)?;
        if marks.is_some_and(|marks| marks.text(row).is_some()) {
            write!(out, r#" type="{}""#, direction(!graph.is_directed()))?;
        }
        if let Some(weights) = graph.weights() {
            write!(out, r#" weight="{}""#, weights[row])?;
        }
        edges.values(out, row)?;
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "    </edges>\n  </graph>\n</gexf>")
}

/// The columns of nodes, or those of edges.
struct Class<'a> {
    labels: Option<&'a Column>,
    colours: Option<&'a Column>,
    attributes: Vec<(String, &'a Column)>,
}

impl<'a> Class<'a> {
    fn new(
        columns: &'a [Column],
        row_count: usize,
        [labels, written_elsewhere]: [Option<&'a Column>; 2],
        reserved: &[&str],
    ) -> Self {
        let colours = Column::named_exactly(columns, "color").filter(|column| {
            (0..row_count).filter_map(|row| column.text(row)).all(|it| colour::parse(it).is_some())
        });
        // A label that comes from a column such as `name` stays an attribute too.
        let plain_labels = labels.filter(|column| column.name().eq_ignore_ascii_case("label"));
        let built_in = [plain_labels, colours, written_elsewhere];
        let others = columns
            .iter()
            .filter(|column| !built_in.iter().flatten().any(|it| it.name() == column.name()));
        Self { labels, colours, attributes: written_names(others, reserved, |name| name.into()) }
    }

    fn declare(&self, out: &mut dyn Write, class: &str) -> io::Result<()> {
        if self.attributes.is_empty() {
            return Ok(());
        }
        writeln!(out, r#"    <attributes class="{class}" mode="static">"#)?;
        for (id, (name, column)) in self.attributes.iter().enumerate() {
            let (title, kind) = (Escaped(name), type_name(column));
            writeln!(out, r#"      <attribute id="{id}" title="{title}" type="{kind}"/>"#)?;
        }
        writeln!(out, "    </attributes>")
    }

    /// Ends the start tag with the label, and goes on with the attributes and the colour.
    fn values(&self, out: &mut dyn Write, row: usize) -> io::Result<()> {
        match self.labels.and_then(|labels| labels.text(row)) {
            Some(label) => write!(out, r#" label="{}">"#, Escaped(label))?,
            None => write!(out, ">")?,
        }
        let values = self.attributes.iter().map(|(_, column)| typed_value(column, row));
        let mut values = values.enumerate().filter_map(|(id, it)| Some((id, it?))).peekable();
        if values.peek().is_some() {
            write!(out, "<attvalues>")?;
            for (id, value) in values {
                write!(out, r#"<attvalue for="{id}" value="{}"/>"#, Escaped(&value))?;
            }
            write!(out, "</attvalues>")?;
        }
        if let Some([red, green, blue, alpha]) =
            self.colours.and_then(|colours| colour::parse(colours.text(row)?))
        {
            let opacity = f32::from(alpha) / 255.0;
            write!(out, r#"<viz:color r="{red}" g="{green}" b="{blue}" a="{opacity}"/>"#)?;
        }
        Ok(())
    }
}
