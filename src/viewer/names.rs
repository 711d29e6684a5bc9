//! Finds nodes by a piece of their name or id.

use std::cmp::Reverse;
use std::sync::Arc;

use memchr::memmem;

use super::document::Document;
use super::jobs::{Queue, SharedRunner, Task};
use crate::graph::Graph;

/// Stands on both sides of every name, so that a whole name and a prefix are substrings too.
const BOUNDARY: char = '\0';

/// Every name and id in one folded text. The best-linked nodes come first, so the first hits of a
/// scan are the best, and it can stop there.
pub(super) struct NameIndex {
    text: String,
    nodes: Vec<u32>,
    /// Where the boundary before each node's first name is.
    starts: Vec<usize>,
}

impl NameIndex {
    pub fn new<'a>(graph: &'a Graph, name: impl Fn(usize) -> &'a str) -> Self {
        let mut nodes: Vec<_> = (0..graph.node_count() as u32).collect();
        nodes.sort_by_cached_key(|&node| Reverse(graph.adjacency().degree(node as usize)));
        let (mut text, mut starts) = (String::new(), Vec::with_capacity(nodes.len()));
        for node in nodes.iter().map(|&node| node as usize) {
            starts.push(text.len());
            let names = [name(node), graph.label(node), graph.id(node)];
            for (index, name) in names.iter().enumerate() {
                if !names[..index].contains(name) {
                    text.push(BOUNDARY);
                    fold(name, &mut text);
                }
            }
        }
        text.push(BOUNDARY);
        Self { text, nodes, starts }
    }

    /// At most `most` nodes: whole matches, then prefixes, then the others, each kind by degree.
    pub fn find(&self, query: &str, most: usize) -> Vec<u32> {
        let (mut piece, mut found) = (String::new(), Vec::new());
        fold(query, &mut piece);
        if piece.is_empty() {
            return found;
        }
        for needle in [format!("{BOUNDARY}{piece}{BOUNDARY}"), format!("{BOUNDARY}{piece}"), piece]
        {
            let (finder, mut from) = (memmem::Finder::new(&needle), 0);
            while found.len() < most
                && let Some(offset) = finder.find(&self.text.as_bytes()[from..])
            {
                let next = self.starts.partition_point(|&start| start <= from + offset);
                if !found.contains(&self.nodes[next - 1]) {
                    found.push(self.nodes[next - 1]);
                }
                from = self.starts.get(next).copied().unwrap_or(self.text.len());
            }
        }
        found
    }
}

/// Builds the index in the background.
#[derive(Default)]
pub(super) struct Indexer {
    /// The attribute that names the nodes in the index, once that is started.
    label: Option<Option<String>>,
    task: Task<NameIndex>,
    pub index: Option<NameIndex>,
}

impl Indexer {
    /// Starts on the names of `whole`, unless that has been done.
    pub fn prepare(&mut self, runner: &SharedRunner, whole: &Document) {
        if self.label.as_ref() == Some(&whole.label) {
            return;
        }
        let (graph, attribute) = (Arc::clone(&whole.graph), whole.label.clone());
        let task = Task::start(runner, Queue::Parallel, move || {
            let column = attribute.and_then(|name| graph.node_column(&name));
            let name = |node| column.and_then(|all| all.text(node)).unwrap_or(graph.id(node));
            Ok(NameIndex::new(&graph, name))
        });
        *self = Self { label: Some(whole.label.clone()), task, index: None };
    }

    pub fn collect(&mut self) {
        if let Some(index) = self.task.take() {
            self.index = index.ok();
        }
    }
}

/// Appends `name` without case, and with underscores as spaces.
fn fold(name: &str, text: &mut String) {
    for letter in name.trim().chars() {
        match letter {
            '_' | BOUNDARY => text.push(' '),
            _ if letter.is_ascii() => text.push(letter.to_ascii_lowercase()),
            // Going through upper case makes ß match ss, and ς match σ. İ leaves a dot to drop.
            _ => text.extend(
                letter.to_uppercase().flat_map(char::to_lowercase).filter(|&c| c != '\u{307}'),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_names_come_before_prefixes_and_substrings_and_hubs_first() {
        let names = ["hot_dog", "Dogma", "dog", "DOG", "doge", "Straße", "ΟΔΟΣ"];
        let graph = Graph::from_edges(7, vec![[0, 3], [0, 4], [0, 5], [0, 6]]);
        let index = NameIndex::new(&graph, |node| names[node]);
        assert_eq!(index.find(" dOg", 9), [3, 2, 4, 1, 0]);
        assert_eq!(index.find("dog", 3), [3, 2, 4]);
        for (query, node) in [("hot d", 0), ("STRASSE", 5), ("οδος", 6), ("2", 2)] {
            assert_eq!(index.find(query, 9), [node], "{query}");
        }
        for query in ["", " ", "cat", "dog\u{0}3"] {
            assert!(index.find(query, 9).is_empty(), "{query}");
        }
    }
}
