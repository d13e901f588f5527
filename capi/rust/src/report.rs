use std::ffi::CStr;
use std::os::raw::c_char;
use std::ptr;

use crate::error::{c_text, check, Result};
use crate::handle::{index, Handle};
use crate::raw;

/// What a call found, by the names of the manual's reference.
#[derive(Debug)]
pub struct Report {
    handle: Handle<raw::orthant_result>,
}

/// The best point, and how the solve ended.
#[derive(Debug)]
#[non_exhaustive]
pub struct Solution {
    /// It is the answer only if the report says so.
    pub x: Vec<f64>,
    /// The status and the measures that were checked.
    pub report: Report,
}

impl Solution {
    pub(crate) fn create(call: impl FnOnce(*mut *mut raw::orthant_result) -> i32) -> Result<Self> {
        let report = Report::create(call)?;
        Ok(Self { x: report.array("x")?, report })
    }
}

impl Report {
    pub(crate) fn create(call: impl FnOnce(*mut *mut raw::orthant_result) -> i32) -> Result<Self> {
        Ok(Self { handle: Handle::create(raw::orthant_result_destroy, call)? })
    }

    /// Calls a getter of the library with the result, the name and the place for the answer.
    fn get<T>(
        &self,
        name: &str,
        mut answer: T,
        getter: impl FnOnce(*const raw::orthant_result, *const c_char, &mut T) -> i32,
    ) -> Result<T> {
        check(getter(self.handle.address, c_text(name)?.as_ptr(), &mut answer))?;
        Ok(answer)
    }

    /// Whether the answer passed its check.
    pub fn converged(&self) -> bool {
        self.integer("status") == Ok(raw::ORTHANT_STATUS_CONVERGED.into())
    }

    /// Some values exist only for some methods.
    pub fn has(&self, name: &str) -> bool {
        self.get(name, 0, |result, name, found| unsafe { raw::orthant_result_has(result, name, found) }) == Ok(1)
    }

    /// Such as "iterations".
    pub fn integer(&self, name: &str) -> Result<i64> {
        self.get(name, 0, |result, name, value| unsafe { raw::orthant_result_get_integer(result, name, value) })
    }

    /// Such as "objective".
    pub fn real(&self, name: &str) -> Result<f64> {
        self.get(name, 0.0, |result, name, value| unsafe { raw::orthant_result_get_real(result, name, value) })
    }

    /// Such as "status" or "method".
    pub fn text(&self, name: &str) -> Result<String> {
        let text = self
            .get(name, ptr::null(), |result, name, text| unsafe { raw::orthant_result_get_text(result, name, text) })?;
        Ok(unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned())
    }

    /// Such as "warnings".
    pub fn texts(&self, name: &str) -> Result<Vec<String>> {
        let item = |position| {
            let text = self.get(name, ptr::null(), |result, name, text| unsafe {
                raw::orthant_result_get_item(result, name, index(position), text)
            })?;
            Ok(unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned())
        };
        (0..self.shape(name)?.0).map(item).collect()
    }

    /// The rows and columns of an array.
    pub fn shape(&self, name: &str) -> Result<(usize, usize)> {
        let (rows, cols) = self.get(name, (0, 0), |result, name, (rows, cols)| unsafe {
            raw::orthant_result_get_shape(result, name, rows, cols)
        })?;
        Ok((rows as usize, cols as usize))
    }

    /// A vector, or a matrix column after column.
    pub fn array(&self, name: &str) -> Result<Vec<f64>> {
        let (rows, cols) = self.shape(name)?;
        self.get(name, vec![0.0; rows * cols], |result, name, values| unsafe {
            raw::orthant_result_get_array(result, name, values.as_mut_ptr(), index(values.len()))
        })
    }

    /// Such as "labels", counted from 0.
    pub fn indices(&self, name: &str) -> Result<Vec<usize>> {
        let wide = self.get(name, vec![0; self.shape(name)?.0], |result, name, values| unsafe {
            raw::orthant_result_get_indices(result, name, values.as_mut_ptr(), index(values.len()), 0)
        })?;
        Ok(wide.into_iter().map(|position| position as usize).collect())
    }
}
