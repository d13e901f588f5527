use std::marker::PhantomData;
use std::path::Path;

use crate::error::{require_length, Result};
use crate::handle::{c_path, index, indices, Handle};
use crate::raw;

/// A dense matrix, which borrows its entries, or a sparse one, which has a copy. Indices count from 0.
#[derive(Debug)]
pub struct Matrix<'a> {
    pub(crate) handle: Handle<raw::orthant_matrix>,
    entries: PhantomData<&'a [f64]>,
}

impl<'a> Matrix<'a> {
    pub(crate) fn create(call: impl FnOnce(*mut *mut raw::orthant_matrix) -> i32) -> Result<Self> {
        Ok(Self { handle: Handle::create(raw::orthant_matrix_destroy, call)?, entries: PhantomData })
    }

    /// The values are listed column after column.
    pub fn dense(rows: usize, cols: usize, values: &'a [f64]) -> Result<Self> {
        require_length("values", values.len(), rows.saturating_mul(cols))?;
        Self::create(|out| unsafe {
            raw::orthant_matrix_borrow_dense(values.as_ptr(), index(rows), index(cols), index(rows.max(1)), out)
        })
    }

    /// Row i has the entries from `row_offsets[i]` up to `row_offsets[i + 1]`.
    pub fn from_csr(cols: usize, row_offsets: &[usize], columns: &[usize], values: &[f64]) -> Result<Self> {
        require_length("columns", columns.len(), values.len())?;
        let (rows, count) = (index(row_offsets.len()) - 1, index(values.len()));
        let (offsets, columns) = (indices(row_offsets), indices(columns));
        Self::create(|out| unsafe {
            raw::orthant_matrix_create_csr64(
                rows,
                index(cols),
                offsets.as_ptr(),
                columns.as_ptr(),
                values.as_ptr(),
                count,
                0,
                out,
            )
        })
    }

    /// From (row, column, value) in any order. Repeated entries are summed.
    pub fn from_entries(rows: usize, cols: usize, entries: &[(usize, usize, f64)]) -> Result<Self> {
        let i: Vec<i64> = entries.iter().map(|entry| index(entry.0)).collect();
        let j: Vec<i64> = entries.iter().map(|entry| index(entry.1)).collect();
        let values: Vec<f64> = entries.iter().map(|entry| entry.2).collect();
        let (rows, cols, count) = (index(rows), index(cols), index(values.len()));
        Self::create(|out| unsafe {
            raw::orthant_matrix_create_coo64(rows, cols, i.as_ptr(), j.as_ptr(), values.as_ptr(), count, 0, out)
        })
    }

    /// From a Matrix Market file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = c_path(path.as_ref())?;
        Self::create(|out| unsafe { raw::orthant_matrix_read(path.as_ptr(), out) })
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        let (mut rows, mut cols) = (0, 0);
        unsafe { raw::orthant_matrix_get_shape(self.as_raw(), &mut rows, &mut cols) };
        (rows as usize, cols as usize)
    }

    /// For the functions of [`raw`].
    pub fn as_raw(&self) -> *const raw::orthant_matrix {
        self.handle.address
    }
}
