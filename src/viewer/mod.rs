//! The window's contents: a picture of the layout in motion, a panel of sliders, and timings.
//!
//! The panel, the canvas and the cards read the `State` and return `Action`s, which [`Viewer`]
//! applies. It exchanges `Command`s and `Report`s with the `worker`, which drives the session.
//! [`Painter`] draws the frames.
//!
//! Nothing here blocks, spawns a thread, reads a clock or opens a path. A front end supplies those
//! through [`Runner`], [`Storage`] and [`Link`].

pub(crate) mod accessibility;
mod action;
mod canvas;
mod cards;
mod controller;
mod document;
mod draw_timer;
mod files;
mod growing;
mod jobs;
mod keys;
mod labels;
mod measuring;
mod messages;
mod names;
mod opening;
mod pace;
mod painter;
mod panel;
mod restyle;
mod selection;
mod state;
mod storage;
mod style;
#[cfg(test)]
mod tests;
mod text;
mod timeline;
mod unfolding;
mod widgets;
mod worker;

pub(crate) use controller::Viewer;
pub(crate) use draw_timer::WallClock;
pub(crate) use jobs::{Job, Queue, Runner};
pub(crate) use messages::{Command, Report};
pub(crate) use opening::{Loader, OnProgress};
pub use opening::{Opening, Source};
pub(crate) use painter::Painter;
pub(crate) use storage::{Purpose, Storage};
pub(crate) use worker::{Link, serve};
