//! What the user can ask for. Keys, the panel, the canvas and the cards return these, and
//! `Viewer::apply` carries them out.

use std::num::NonZeroU32;
use std::path::PathBuf;

use glam::Vec3;

use super::opening::Source;
use super::storage::Purpose;
use crate::{Settings, Style};

/// Node numbers are those of the graph that is shown, unless noted.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    FocusSearch,
    ToggleHelp,
    Select(Vec<u32>),
    SelectAll,
    SelectNeighbours,
    /// Selects a node of the whole graph and flies there, or adds it to the part that is shown.
    Visit(u32),
    GoTo,
    Fit,

    /// Moves nodes to these places, and holds them there until they are released.
    Drag(Vec<(usize, Vec3)>),
    Release(Vec<usize>),
    TogglePins,
    RemoveOverlaps,

    Isolate,
    Expand,
    Remove,
    ShowWhole,

    Tune(Box<Settings>),
    Restyle(Box<Style>),
    TogglePause,
    Step,
    Restart,
    Reheat,
    Shake,
    UseGpu(bool),

    SetVsync(bool),
    SetTicksPerFrame(Option<NonZeroU32>),
    SetRecordsTrace(bool),
    ToggleRecording,
    ShowMeasures(bool),

    AskForPath(Purpose),
    AskForGenerator,
    AskForExportSize,
    /// A graph and perhaps its node table, in either order.
    OpenFiles(Vec<PathBuf>),
    Open(Source),
    Save,
    /// Saves or exports. Asks before replacing a file, unless the user has agreed already.
    Write {
        purpose: Purpose,
        path: PathBuf,
        may_replace: bool,
    },
    CopyCommand,
    Close,
    /// Closes, or opens the next graph, without saving.
    Discard,
    CancelDialog,
    CancelLoading,
}
