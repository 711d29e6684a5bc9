//! The text of a label.

use crate::graph::Graph;
use crate::scene::Attribute;

/// The text of a node's label: its value of the attribute `name`, or else its label in the graph.
pub(crate) fn label_text(graph: &Graph, name: Option<&str>, node: usize) -> String {
    match name.and_then(|name| Attribute::of_nodes(graph, name, "label").ok()) {
        Some(attribute) => one_line(&attribute.text(node).unwrap_or_default()),
        None => one_line(graph.label(node)),
    }
}

/// `text` on one line, and cut short if it is very long.
pub(crate) fn one_line(text: &str) -> String {
    const MAX_CHARACTERS: usize = 48;
    let words = text.split(|it: char| it.is_whitespace() || it.is_control());
    let spaced =
        words.filter(|word| !word.is_empty()).flat_map(|word| " ".chars().chain(word.chars()));
    let mut line: Vec<_> = spaced.skip(1).take(MAX_CHARACTERS + 1).collect();
    if line.len() > MAX_CHARACTERS {
        line.splice(MAX_CHARACTERS - 1.., ['…']);
    }
    line.into_iter().collect()
}
