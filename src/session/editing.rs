//! Changing a session's graph, by the ids of its nodes.

use std::fmt::Display;

use super::edits::EdgeChange;
use super::error::Error;
use super::running::Session;
use crate::physics::{FARTHEST, MAX_AMOUNT, MIN_LENGTH};

/// Changing the graph.
impl Session {
    /// Adds a node, unless there is one with this id. It starts among its neighbours.
    pub fn add_node(&mut self, id: impl Display) {
        self.edits.find_or_add(&self.graph, id.to_string());
    }

    /// Links two nodes unless they are linked, and adds either if it is new.
    pub fn add_edge(&mut self, source: impl Display, target: impl Display) {
        let ends = [source.to_string(), target.to_string()]
            .map(|id| self.edits.find_or_add(&self.graph, id));
        if ends[0] != ends[1] && !self.edits.are_linked(&self.graph, ends) {
            self.edits.edge(ends).added = Some(ends);
        }
    }

    /// Removes a node and its edges.
    ///
    /// # Errors
    /// If there is no such node.
    pub fn remove_node(&mut self, id: impl Display) -> Result<(), Error> {
        self.find(id).map(|node| self.edits.remove_node(&self.graph, node))
    }

    /// Removes every edge between two nodes.
    ///
    /// # Errors
    /// If there is none.
    pub fn remove_edge(&mut self, one: impl Display, other: impl Display) -> Result<(), Error> {
        self.edge(one, other)
            .map(|edge| *edge = EdgeChange { is_removed: true, ..EdgeChange::default() })
    }

    /// Sets the factor on a node's charge.
    ///
    /// # Errors
    /// If there is no such node, or the factor is not from 0 to a million.
    pub fn set_charge(&mut self, id: impl Display, charge: f32) -> Result<(), Error> {
        let charge = checked("a charge", charge)?;
        self.find(id).map(|node| self.edits.node(node).charge = Some(charge))
    }

    /// Sets the factor on the pull between two linked nodes.
    ///
    /// # Errors
    /// If they are not linked, or the factor is not from 0 to a million.
    pub fn set_stiffness(
        &mut self,
        one: impl Display,
        other: impl Display,
        stiffness: f32,
    ) -> Result<(), Error> {
        let stiffness = checked("a stiffness", stiffness)?;
        self.edge(one, other).map(|edge| edge.stiffness = Some(stiffness))
    }

    /// Sets the factor on the rest length between two linked nodes.
    ///
    /// # Errors
    /// If they are not linked, or the factor is not from 0 to a million.
    pub fn set_length(
        &mut self,
        one: impl Display,
        other: impl Display,
        length: f32,
    ) -> Result<(), Error> {
        let length = checked("a length", length)?.max(MIN_LENGTH);
        self.edge(one, other).map(|edge| edge.length = Some(length))
    }

    /// Puts a node at `position` and keeps it there.
    ///
    /// # Errors
    /// If there is no such node, or a coordinate is not within a billion of 0.
    pub fn pin(&mut self, id: impl Display, position: [f32; 3]) -> Result<(), Error> {
        if !position.iter().all(|coordinate| coordinate.abs() <= FARTHEST) {
            return Err(Error::InvalidArgument(format!(
                "a position must be within ±{FARTHEST:e}, not {position:?}"
            )));
        }
        self.find(id).map(|node| self.edits.set_pin(node, true).position = Some(position.into()))
    }

    /// Lets a pinned node move again.
    ///
    /// # Errors
    /// If there is no such node.
    pub fn unpin(&mut self, id: impl Display) -> Result<(), Error> {
        self.find(id).map(|node| _ = self.edits.set_pin(node, false))
    }

    fn find(&self, id: impl Display) -> Result<u32, Error> {
        let id = id.to_string();
        self.edits.find(&self.graph, &id).ok_or(Error::UnknownNode(id))
    }

    fn edge(&mut self, one: impl Display, other: impl Display) -> Result<&mut EdgeChange, Error> {
        let (one, other) = (one.to_string(), other.to_string());
        let ends = self
            .edits
            .find(&self.graph, &one)
            .zip(self.edits.find(&self.graph, &other))
            .map(<[u32; 2]>::from);
        let ends = ends.filter(|&ends| self.edits.are_linked(&self.graph, ends));
        Ok(self.edits.edge(ends.ok_or(Error::UnknownEdge(one, other))?))
    }

    pub(crate) fn has_edits(&self) -> bool {
        self.edits.has_fresh()
    }
}

fn checked(what: &str, factor: f32) -> Result<f32, Error> {
    let refusal =
        || Error::InvalidArgument(format!("{what} must be from 0 to {MAX_AMOUNT}, not {factor}"));
    (0.0..=MAX_AMOUNT).contains(&factor).then_some(factor).ok_or_else(refusal)
}
