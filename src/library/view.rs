//! The window, on a graph built in code.

use super::Error;
use crate::graph::Graph;
use crate::physics::Settings;
use crate::viewer::{Opening, Options, Viewer};

/// Opens the window on `graph`, and returns when it is closed. The window system allows one
/// call in a process.
///
/// ```no_run
/// springloom::view(springloom::Graph::from_pairs([("a", "b")]), springloom::Settings::default())?;
/// # Ok::<(), springloom::Error>(())
/// ```
///
/// # Errors
/// If a setting is beyond its limits, or there is no display or no adapter to draw with.
///
/// # Panics
/// If this is not the main thread.
pub fn view(graph: Graph, settings: Settings) -> Result<(), Error> {
    settings.validate()?;
    let mut opening = Opening::from(graph);
    opening.view.settings = settings;
    let options = Options {
        title: "Graph".into(),
        vsync: true,
        uses_system_dialogs: true,
        ..Options::default()
    };
    // The window shows its warnings itself.
    Viewer::new(options)
        .and_then(|viewer| viewer.run(Box::new(|_| Ok(opening)), |_| ()))
        .map_err(|error| Error::Window(error.into()))
}
