//! Why a simulation cannot start or go on.

use super::FARTHEST;

/// Why a simulation cannot start or go on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    /// A number in the settings is outside its limits.
    #[error("{name} must be {expected}, not {value}")]
    #[non_exhaustive]
    InvalidSetting {
        /// The setting's name.
        name: &'static str,
        /// What it was.
        value: f32,
        /// What it may be.
        expected: String,
    },
    /// The start is `given`, but the graph has no positions.
    #[error(
        "the start is `given`, but no node has a position; pass option `positions`, or choose another option `start`"
    )]
    NoPositions,
    /// Pins keep the given positions as they are, and one of those is beyond a billion.
    #[error(
        "with pinned nodes, no coordinate may be beyond ±{FARTHEST:e}, but one is {coordinate:e}"
    )]
    #[non_exhaustive]
    TooFar {
        /// How far it is from 0.
        coordinate: f32,
    },
    /// An attribute that should give a physical value is missing or does not.
    #[error("cannot take {purpose} from the attribute {name:?}: {cause}")]
    #[non_exhaustive]
    InvalidColumn {
        /// The attribute.
        name: String,
        /// What it was wanted for.
        purpose: &'static str,
        /// What is wrong with it.
        cause: String,
    },
    /// A custom law or cooling curve gave NaN.
    #[error("{function} is not a number near {at}")]
    #[non_exhaustive]
    NotANumber {
        /// Which function.
        function: &'static str,
        /// Its argument.
        at: f64,
    },
    /// No Vulkan, Metal or DirectX 12 adapter exists.
    #[error(
        "no GPU adapter found; install a Vulkan, Metal or DirectX 12 driver \
         (on Debian and Ubuntu: apt install mesa-vulkan-drivers libvulkan1)"
    )]
    NoAdapter,
    /// No adapter has the wanted name or number.
    #[error("no adapter matches {wanted:?}; there are: {available}")]
    #[non_exhaustive]
    UnknownAdapter {
        /// What was asked for.
        wanted: String,
        /// The adapters, numbered.
        available: String,
    },
    /// The graph needs a larger buffer than the device allows.
    #[error(
        "the graph is too large for {adapter}: it needs a buffer of {} MiB, and the limit is {} MiB",
        needed_bytes.div_ceil(1 << 20),
        limit_bytes >> 20
    )]
    #[non_exhaustive]
    TooLarge {
        /// The adapter's name.
        adapter: String,
        /// The largest buffer that the graph needs.
        needed_bytes: u64,
        /// The largest buffer that the device can bind.
        limit_bytes: u64,
    },
    /// The device could not be opened, ran out of memory, or was lost.
    #[error("the GPU ({adapter}) failed: {cause}")]
    #[non_exhaustive]
    Device {
        /// The adapter's name.
        adapter: String,
        /// What the driver said.
        cause: String,
    },
}
