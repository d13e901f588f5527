//! Numerical linear algebra, optimisation and model fitting.
//!
//! A request that cannot be met is an [`Error`]. How a solve ended is not: read it from its [`Report`].
#![warn(missing_docs)]

mod error;
mod handle;
mod linear;
mod matrix;
mod model;
mod optimization;
mod options;
#[rustfmt::skip]
pub mod raw;
mod report;

pub use error::{Error, Result};
pub use linear::{eigs, least_squares, solve, symmetric_eigen, Eigenpairs};
pub use matrix::Matrix;
pub use model::Model;
pub use optimization::{minimize, minimize_with_gradient, optimize, QuadraticProgram};
pub use options::{Options, Value};
pub use report::{Report, Solution};
