//! Figures for how good a drawing is: a graph and positions in, numbers out.

mod crossings;
mod stress;

pub(crate) use crossings::for_each_crossing;
pub(crate) use stress::stress;
