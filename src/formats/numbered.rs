//! Helpers for formats whose header gives the number of nodes: Pajek, Matrix Market and METIS.
//!
//! Their nodes are created last, so that a false count in a header allocates nothing.

use std::fmt::Write;

use super::cell::{self, DecimalMark};
use super::check_size;
use crate::graph::GraphBuilder;

/// How many nodes a header may declare beyond those that its file could mention.
const MAX_UNMENTIONED_NODES: usize = 10_000_000;

/// A count or the number of a node.
#[inline]
pub(super) fn whole(word: &str) -> Result<usize, String> {
    word.parse().map_err(|_| match word {
        "" => "a number is missing; is the file cut off?".into(),
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("the number {} is too large", cell::quoted(word))
        }
        _ => format!("expected a whole number, but found {}", cell::quoted(word)),
    })
}

/// The index of the node that a file numbers from 1.
#[inline]
pub(super) fn index(word: &str) -> Result<u32, String> {
    let number = whole(word)?;
    check_size(number, 0)?;
    (number as u32).checked_sub(1).ok_or_else(|| "nodes are numbered from 1, not from 0".into())
}

#[inline]
pub(super) fn weight(word: &str) -> Result<f32, String> {
    let number = DecimalMark::Point.parse(word).filter(|number| !number.is_nan());
    let number =
        number.ok_or_else(|| format!("the value {} is not a number", cell::quoted(word)))?;
    Ok(cell::capped(number))
}

pub(super) fn check_declared(nodes: usize, mentions: usize) -> Result<(), String> {
    check_size(nodes, 0)?;
    if nodes > mentions + MAX_UNMENTIONED_NODES {
        return Err(format!(
            "it declares {nodes} nodes, and more than {MAX_UNMENTIONED_NODES} of them never appear"
        ));
    }
    Ok(())
}

pub(super) fn too_few_message(declared: usize, found: usize, things: &str) -> String {
    format!("it declares {declared} {things} but holds {found}; is it cut off?")
}

pub(super) fn add_nodes(builder: &mut GraphBuilder, prefix: &str, first: usize, count: usize) {
    let mut id = String::from(prefix);
    for number in first..first + count {
        id.truncate(prefix.len());
        write!(id, "{number}").expect("a string takes any text");
        builder.node(&id);
    }
}
