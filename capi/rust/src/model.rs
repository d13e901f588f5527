use std::path::Path;
use std::ptr;

use crate::error::{c_text, check};
use crate::handle::{c_path, index, Handle};
use crate::{raw, Matrix, Options, Report, Result};

/// A fitted model of any kind. A method that does not suit the kind gives an error.
#[derive(Debug)]
pub struct Model {
    handle: Handle<raw::orthant_model>,
}

/// `None` is a user or item that was never seen.
fn position(known: Option<usize>) -> i64 {
    known.map_or(-1, |position| i64::try_from(position).unwrap_or(i64::MAX))
}

impl Model {
    /// `kind` is such as "lasso" or "kmeans". x has a row for each sample, and y is empty if the kind has no target.
    pub fn fit(kind: &str, x: &Matrix, y: &[f64], options: &Options) -> Result<(Self, Report)> {
        let (kind, mut handle) = (c_text(kind)?, Handle::empty(raw::orthant_model_destroy));
        let report = Report::create(|out| unsafe {
            raw::orthant_fit(
                kind.as_ptr(),
                x.as_raw(),
                y.as_ptr(),
                index(y.len()),
                options.as_raw(),
                &mut handle.address,
                out,
            )
        })?;
        Ok((Self { handle }, report))
    }

    /// All that the model says of these samples: "predictions", "probabilities", "scores" or "labels".
    pub fn apply(&self, x: &Matrix) -> Result<Report> {
        Report::create(|out| unsafe { raw::orthant_predict(self.as_raw(), x.as_raw(), ptr::null(), 0, out) })
    }

    /// The values or classes of a regression or classifier.
    pub fn predict(&self, x: &Matrix) -> Result<Vec<f64>> {
        self.apply(x)?.array("predictions")
    }

    /// Of a completion or recommender, for pairs of user and item. `None` is one that was never seen.
    pub fn predict_entries(&self, pairs: &[(Option<usize>, Option<usize>)]) -> Result<Vec<f64>> {
        let (users, items): (Vec<i64>, Vec<i64>) =
            pairs.iter().map(|pair| (position(pair.0), position(pair.1))).unzip();
        Report::create(|out| unsafe {
            raw::orthant_predict_entries(self.as_raw(), users.as_ptr(), items.as_ptr(), index(pairs.len()), 0, out)
        })?
        .array("predictions")
    }

    /// The best items that the user has not rated, with their predicted ratings.
    pub fn recommend(&self, user: Option<usize>, count: usize) -> Result<Vec<(usize, f64)>> {
        let best = Report::create(|out| unsafe {
            raw::orthant_recommend(self.as_raw(), position(user), position(Some(count)), 0, out)
        })?;
        Ok(best.indices("items")?.into_iter().zip(best.array("ratings")?).collect())
    }

    /// Each sample's cluster in a hierarchical model.
    pub fn cut_tree(&self, options: &Options) -> Result<Vec<usize>> {
        Report::create(|out| unsafe { raw::orthant_cut_tree(self.as_raw(), options.as_raw(), out) })?.indices("labels")
    }

    /// Its members, such as "coefficients" and "intercepts".
    pub fn describe(&self) -> Result<Report> {
        Report::create(|out| unsafe { raw::orthant_model_describe(self.as_raw(), out) })
    }

    /// From a JSON file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = c_path(path.as_ref())?;
        Ok(Self {
            handle: Handle::create(raw::orthant_model_destroy, |out| unsafe {
                raw::orthant_model_read(path.as_ptr(), out)
            })?,
        })
    }

    /// To a JSON file.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        check(unsafe { raw::orthant_model_write(self.as_raw(), c_path(path.as_ref())?.as_ptr()) })
    }

    /// For the functions of [`raw`].
    pub fn as_raw(&self) -> *const raw::orthant_model {
        self.handle.address
    }
}
