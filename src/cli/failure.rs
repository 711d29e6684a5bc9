//! Telling a wrong call from a failure.

use springloom::{Error, ReadError};

/// A mistake in the call that only shows after parsing.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct UsageError(pub String);

/// Whether `error` lies in the call, whatever the files hold.
pub(super) fn is_usage(error: &anyhow::Error) -> bool {
    error.is::<UsageError>()
        || matches!(error.downcast_ref(), Some(ReadError::Options(_)))
        || matches!(error.downcast_ref(), Some(Error::InvalidArgument(_) | Error::Generate(_)))
}

pub(super) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<std::io::Error>());
    causes.any(|cause| cause.kind() == std::io::ErrorKind::BrokenPipe)
}
