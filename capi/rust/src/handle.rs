use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr;

use crate::error::{c_text, check, Result};

type Destroy<T> = unsafe extern "C" fn(*mut T) -> i32;

/// Owns an object of the library, or nothing.
#[derive(Debug)]
pub(crate) struct Handle<T> {
    pub(crate) address: *mut T,
    destroy: Destroy<T>,
}

// SAFETY: threads may share a handle as long as none changes it, and whatever changes one takes `&mut self`.
unsafe impl<T> Send for Handle<T> {}
unsafe impl<T> Sync for Handle<T> {}

impl<T> Handle<T> {
    pub(crate) fn empty(destroy: Destroy<T>) -> Self {
        Self { address: ptr::null_mut(), destroy }
    }

    /// `call` is a C function that creates the object in the place that it is given.
    pub(crate) fn create(destroy: Destroy<T>, call: impl FnOnce(*mut *mut T) -> i32) -> Result<Self> {
        let mut handle = Self::empty(destroy);
        check(call(&mut handle.address))?;
        Ok(handle)
    }
}

impl<T> Drop for Handle<T> {
    fn drop(&mut self) {
        // SAFETY: the object is owned, and null is accepted.
        unsafe { (self.destroy)(self.address) };
    }
}

/// A size beyond 63 bits becomes a negative one, which the library refuses.
pub(crate) fn index(size: usize) -> i64 {
    size as i64
}

pub(crate) fn indices(positions: &[usize]) -> Vec<i64> {
    positions.iter().map(|&position| index(position)).collect()
}

pub(crate) fn c_path(path: &Path) -> Result<CString> {
    c_text(path.as_os_str().as_bytes())
}
