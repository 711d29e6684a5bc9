//! Reads a graph together with its node table and positions.

use std::ops::ControlFlow;

use glam::Vec3;

use super::node_table::Purpose;
use super::read::{decode, read_graph};
use super::{
    Input, Progress, ReadError, ReadOptions, Report, encoding, positions, warn_count, workbook,
};
use crate::graph::{Graph, GraphBuilder};

/// A graph and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The graph.
    pub graph: Graph,
    /// What was detected on the way.
    pub report: Report,
}

impl Loaded {
    /// Reads a graph, and joins a table of `nodes` and a file of `positions` to it by id.
    ///
    /// `on_progress` is called as the bytes of each input come in, and may break to cancel.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use springloom::{Input, Loaded, ReadOptions};
    ///
    /// let edges = Input::bytes("edges.csv", b"source,target\na,b\n");
    /// let nodes = Input::bytes("nodes.csv", b"id,label\na,Ann\nb,Bo\n");
    /// let options = ReadOptions::default();
    /// let loaded = Loaded::read(edges, Some(nodes), None, &options, &mut |_| ControlFlow::Continue(()))?;
    /// assert_eq!(loaded.graph.label(1), "Bo");
    /// # Ok::<(), springloom::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// If an input cannot be read, or is malformed or ambiguous. No path is opened here, so it is
    /// also an error if `options` has a path for `nodes` or `positions` and that input is `None`.
    pub fn read(
        graph: Input,
        nodes: Option<Input>,
        positions: Option<Input>,
        options: &ReadOptions,
        on_progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Self, ReadError> {
        for (option, is_missing) in [
            ("nodes", options.nodes.is_some() && nodes.is_none()),
            ("positions", options.positions.is_some() && positions.is_none()),
        ] {
            if is_missing {
                let cause =
                    format!("option `{option}` names a file, but its content was not given");
                return Err(ReadError::Options(cause));
            }
        }
        // A workbook's own node sheet is skipped if this option is set.
        let node_file = nodes.as_ref().map(|input| input.name.clone().into());
        let options = ReadOptions { nodes: node_file, ..options.clone() };
        Self::read_in_turn(Ok, graph, nodes, positions, &options, on_progress)
    }

    /// Calls `open` for each file only when its turn comes, since opening a named pipe waits for
    /// its writer.
    pub(crate) fn read_in_turn<'a, Name>(
        open: impl Fn(Name) -> Result<Input<'a>, ReadError>,
        graph: Name,
        nodes: Option<Name>,
        positions: Option<Name>,
        options: &ReadOptions,
        on_progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Self, ReadError> {
        let encoding = options.encoding.as_deref().map(encoding::named).transpose()?;
        let mut builder = GraphBuilder::new();
        let text = decode(open(graph)?, encoding, on_progress)?;
        let mut report = read_graph(text, options, &mut builder)?;
        if let Some(file) = nodes {
            let mut text = decode(open(file)?, encoding, on_progress)?;
            workbook::read_node_table(&mut text, Purpose::Nodes, &mut builder, &mut report)?;
            report.warnings.extend(text.encoding_warning());
        }
        if let Some(file) = positions {
            positions::read(
                decode(open(file)?, encoding, on_progress)?,
                &mut builder,
                &mut report,
            )?;
        }
        let graph = builder.build();
        warn_of_structure(&graph, &mut report.warnings);
        Ok(Self { graph, report })
    }

    /// Reads a position for each node of this graph from a table or another graph file. Returns
    /// the positions, with NaN for a node that has none, and the warnings.
    ///
    /// # Errors
    /// If `input` cannot be read, is malformed, or has no position for any node.
    pub fn read_positions(
        &self,
        input: Input,
        encoding: Option<&str>,
    ) -> Result<(Vec<[f32; 3]>, Vec<String>), ReadError> {
        let encoding = encoding.map(encoding::named).transpose()?;
        let node_count = self.graph.node_count();
        let mut builder = GraphBuilder::new();
        for node in 0..node_count {
            builder.node(self.graph.id(node));
        }
        let mut report = Report { warnings: Vec::new(), ..self.report.clone() };
        let mut ignore_progress = |_| ControlFlow::Continue(());
        positions::read(decode(input, encoding, &mut ignore_progress)?, &mut builder, &mut report)?;
        let positions = match builder.build().positions() {
            Some(positions) => positions.iter().map(Vec3::to_array).collect(),
            None => vec![[f32::NAN; 3]; node_count],
        };
        Ok((positions, report.warnings))
    }
}

fn warn_of_structure(graph: &Graph, warnings: &mut Vec<String>) {
    if graph.node_count() == 0 {
        warnings.push("the graph is empty".into());
    }
    warn_count(
        warnings,
        graph.merged_edge_count(),
        "edge",
        "repeated an earlier pair of nodes; the layout merges them",
    );
    warn_count(warnings, graph.self_loop_count(), "self loop", "will not act on the layout");
}
