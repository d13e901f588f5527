use std::ffi::{CStr, CString};
use std::fmt;

use crate::raw;

/// A request that cannot be met.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// One of the `ORTHANT_ERROR_` constants of [`raw`].
    pub code: i32,
    /// It names the argument, the value and the remedy.
    pub message: String,
}

/// The result of a call that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

pub(crate) fn check(code: i32) -> Result<()> {
    if code == raw::ORTHANT_OK {
        return Ok(());
    }
    // SAFETY: the text is this thread's, and lasts until its next error.
    let message = unsafe { CStr::from_ptr(raw::orthant_last_error()) }.to_string_lossy().into_owned();
    Err(Error { code, message })
}

/// For the lengths that C takes on trust.
pub(crate) fn require_length(name: &str, length: usize, wanted: usize) -> Result<()> {
    if length == wanted {
        return Ok(());
    }
    let message = format!("{name} has {length} entries, but should have {wanted}");
    Err(Error { code: raw::ORTHANT_ERROR_SIZE_MISMATCH, message })
}

pub(crate) fn c_text(text: impl Into<Vec<u8>>) -> Result<CString> {
    CString::new(text)
        .map_err(|_| Error { code: raw::ORTHANT_ERROR_INVALID_ARGUMENT, message: "a text holds a zero byte".into() })
}
