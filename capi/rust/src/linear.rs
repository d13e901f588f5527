use std::ptr;

use crate::handle::index;
use crate::{raw, Matrix, Options, Report, Result, Solution};

/// Eigenvalues with their vectors.
#[derive(Debug)]
#[non_exhaustive]
pub struct Eigenpairs {
    /// For an unsymmetric matrix, the real parts; the report has "imaginary_parts" and "imaginary_vectors".
    pub values: Vec<f64>,
    /// One after the other; none if the option "vectors" is false.
    pub vectors: Vec<f64>,
    /// Only that of [`eigs`] has a status.
    pub report: Report,
}

impl Eigenpairs {
    fn of(report: Report) -> Result<Self> {
        let vectors = if report.has("vectors") { report.array("vectors")? } else { Vec::new() };
        Ok(Self { values: report.array("values")?, vectors, report })
    }
}

/// A x = b for a square A.
pub fn solve(a: &Matrix, b: &[f64], options: &Options) -> Result<Solution> {
    let rows = index(b.len());
    Solution::create(|out| unsafe {
        raw::orthant_solve(a.as_raw(), b.as_ptr(), rows, 1, rows.max(1), options.as_raw(), out)
    })
}

/// The shortest x that minimises |A x - b|.
pub fn least_squares(a: &Matrix, b: &[f64], options: &Options) -> Result<Solution> {
    let rows = index(b.len());
    Solution::create(|out| unsafe {
        raw::orthant_least_squares(a.as_raw(), b.as_ptr(), rows, 1, rows.max(1), options.as_raw(), out)
    })
}

/// A few eigenpairs of a large matrix.
pub fn eigs(a: &Matrix, options: &Options) -> Result<Eigenpairs> {
    Eigenpairs::of(Report::create(|out| unsafe { raw::orthant_eigs(a.as_raw(), options.as_raw(), out) })?)
}

/// All the eigenpairs of a symmetric matrix, rising.
pub fn symmetric_eigen(a: &Matrix, options: &Options) -> Result<Eigenpairs> {
    Eigenpairs::of(Report::create(|out| unsafe {
        raw::orthant_symmetric_eigen(a.as_raw(), ptr::null(), options.as_raw(), out)
    })?)
}
