//! Giving a graph whole attributes, and reading them back.

use std::fmt::{Debug, Write};

use super::error::Error;
use super::graphs::check_count;
use crate::graph::{Column, ColumnKind, Graph};

/// An attribute's value, or none, for each node or for each of [`Graph::edges`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum AttributeValues<'a> {
    /// Whole numbers. Pictures colour a few distinct ones as categories.
    Integers(Vec<Option<i64>>),
    /// Any numbers. One that is not finite is no value.
    Numbers(Vec<Option<f64>>),
    /// True or false.
    Booleans(Vec<Option<bool>>),
    /// Texts, even where they spell numbers. An empty one is no value.
    Texts(Vec<Option<&'a str>>),
}

impl<'a> AttributeValues<'a> {
    fn of(column: &'a Column, row_count: usize) -> Self {
        let texts = (0..row_count).map(|row| column.text(row));
        match column.kind() {
            ColumnKind::Integer => Self::Integers(texts.map(|text| text?.parse().ok()).collect()),
            ColumnKind::Number => {
                Self::Numbers((0..row_count).map(|row| column.number(row)).collect())
            }
            ColumnKind::Boolean => {
                Self::Booleans(texts.map(|text| Some(text?.eq_ignore_ascii_case("true"))).collect())
            }
            ColumnKind::Text => Self::Texts(texts.collect()),
        }
    }

    fn to_column(&self, name: &str, row_count: usize, owners: &str) -> Result<Column, Error> {
        let mut column = Column::new(name);
        let count = match self {
            Self::Integers(values) => fill(&mut column, values.iter().copied()),
            Self::Booleans(values) => fill(&mut column, values.iter().copied()),
            Self::Numbers(values) => {
                fill(&mut column, values.iter().map(|value| value.filter(|it| it.is_finite())))
            }
            Self::Texts(texts) => {
                column.widen(ColumnKind::Text);
                for (row, text) in texts.iter().enumerate() {
                    column.set(row, text.unwrap_or_default());
                }
                texts.len()
            }
        };
        check_count(count, &format!("values of {name:?}"), row_count, owners).map(|()| column)
    }
}

/// Returns the number of rows. `Debug` keeps the point in `1.0`, so that it is no whole number.
fn fill(column: &mut Column, values: impl ExactSizeIterator<Item = Option<impl Debug>>) -> usize {
    let (count, mut text) = (values.len(), String::new());
    for (row, value) in values.enumerate() {
        let Some(value) = value else { continue };
        text.clear();
        // Writing to a string cannot fail.
        let _ = write!(text, "{value:?}");
        column.set(row, &text);
    }
    count
}

/// Whole attributes.
///
/// ```
/// use springloom::{AttributeValues, Graph};
///
/// let names = AttributeValues::Texts(vec![Some("Ann"), None]);
/// let graph = Graph::from_pairs([(1, 2)]).with_node_attribute("name", &names)?;
/// assert_eq!((graph.label(0), graph.label(1)), ("Ann", "2"));
/// assert_eq!(graph.node_attributes().next(), Some(("name", names)));
/// # Ok::<(), springloom::Error>(())
/// ```
impl Graph {
    /// The same graph with a node attribute, in place of any other of its name.
    ///
    /// # Errors
    /// If there are more or fewer values than nodes.
    pub fn with_node_attribute(
        mut self,
        name: &str,
        values: &AttributeValues,
    ) -> Result<Self, Error> {
        self.set_node_column(values.to_column(name, self.node_count(), "nodes")?);
        Ok(self)
    }

    /// The same graph with an edge attribute, in place of any other of its name.
    ///
    /// # Errors
    /// If there are more or fewer values than [`Self::edges`].
    pub fn with_edge_attribute(
        mut self,
        name: &str,
        values: &AttributeValues,
    ) -> Result<Self, Error> {
        self.set_edge_column(values.to_column(name, self.edges().len(), "edges")?);
        Ok(self)
    }

    /// The name and the values of each node attribute.
    pub fn node_attributes(&self) -> impl Iterator<Item = (&str, AttributeValues<'_>)> {
        named_values(self.node_columns(), self.node_count())
    }

    /// The name and the values of each edge attribute. [`Self::weights`] are not among them.
    pub fn edge_attributes(&self) -> impl Iterator<Item = (&str, AttributeValues<'_>)> {
        named_values(self.edge_columns(), self.edges().len())
    }
}

fn named_values(
    columns: &[Column],
    row_count: usize,
) -> impl Iterator<Item = (&str, AttributeValues<'_>)> {
    columns.iter().map(move |column| (column.name(), AttributeValues::of(column, row_count)))
}

#[cfg(test)]
mod tests {
    use super::AttributeValues::{Booleans, Integers, Numbers, Texts};
    use super::*;

    fn path() -> Graph {
        Graph::from_arrays(3, vec![[0, 1], [1, 2], [2, 1]], None).unwrap()
    }

    #[test]
    fn attributes_come_back_with_their_kinds() {
        for values in [
            Integers(vec![Some(i64::MIN), None, Some(7)]),
            Numbers(vec![Some(1.0), Some(1e300), None]),
            Booleans(vec![None, Some(true), Some(false)]),
            Texts(vec![Some("7"), Some("8"), None]),
        ] {
            let graph = path().with_node_attribute("a", &values).unwrap();
            let graph = graph.with_edge_attribute("b", &values).unwrap();
            assert_eq!(Vec::from_iter(graph.node_attributes()), [("a", values.clone())]);
            assert_eq!(Vec::from_iter(graph.edge_attributes()), [("b", values)]);
        }
    }

    #[test]
    fn an_attribute_replaces_its_namesake_and_leaves_clones_alone() {
        let first = path().with_node_attribute("a", &Integers(vec![Some(1); 3])).unwrap();
        let numbers = Numbers(vec![Some(f64::NAN), Some(f64::INFINITY), Some(0.5)]);
        let second = first.clone().with_node_attribute("a", &numbers).unwrap();
        let expected = Numbers(vec![None, None, Some(0.5)]);
        assert_eq!(Vec::from_iter(second.node_attributes()), [("a", expected)]);
        assert_eq!(first.attribute(0, "a"), Some("1"));
    }

    #[test]
    fn ids_direction_and_positions_are_kept() {
        let graph = path().with_ids(["b", "7", "a"]).unwrap().with_direction(true);
        let graph = graph.with_positions(&[[1.0; 3], [f32::INFINITY, 0.0, 0.0], [2.0; 3]]).unwrap();
        assert_eq!((graph.find("7"), graph.find("0"), graph.is_directed()), (Some(1), None, true));
        assert!(graph.stored_positions().unwrap()[1].iter().all(|value| value.is_nan()));
        assert_eq!((graph.components(), graph.facts().positioned_nodes), (&[0; 3][..], 2));
    }

    #[test]
    fn wrong_counts_and_repeated_ids_are_refused() {
        for (outcome, message) in [
            (path().with_ids(["a", "b"]), "there are 2 ids for 3 nodes"),
            (path().with_ids(["a", "b", "a"]), "two nodes have the id \"a\""),
            (path().with_positions(&[]), "there are 0 positions for 3 nodes"),
            (
                path().with_edge_attribute("a", &Texts(vec![None; 4])),
                "there are 4 values of \"a\" for 3 edges",
            ),
        ] {
            assert_eq!(outcome.unwrap_err().to_string(), message);
        }
    }
}
