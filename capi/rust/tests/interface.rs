use std::panic::{catch_unwind, AssertUnwindSafe};
use std::thread;

use orthant::{raw, Matrix, Model, Options, QuadraticProgram, Result};

const SPD: [f64; 4] = [4.0, 1.0, 1.0, 3.0];
const B: [f64; 2] = [6.0, 7.0];

#[track_caller]
fn assert_near(x: &[f64], wanted: &[f64]) {
    assert!(x.len() == wanted.len() && x.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-5), "{x:?}");
}

#[test]
fn threads_share_a_matrix_and_options() -> Result<()> {
    let (a, options) = (Matrix::dense(2, 2, &SPD)?, Options::new().with("method", "lu")?);
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_near(&orthant::solve(&a, &B, &options).unwrap().x, &[1.0, 2.0]));
        }
    });
    Ok(())
}

#[test]
fn bad_input_is_an_error_that_names_it() -> Result<()> {
    let a = Matrix::dense(2, 2, &SPD)?;
    assert_eq!(orthant::solve(&a, &[1.0], &Options::new()).unwrap_err().code, raw::ORTHANT_ERROR_SIZE_MISMATCH);
    assert!(Options::new().with("tolerence", 1e-3).unwrap_err().to_string().contains("tolerance"));
    assert!(Options::new().with("method", "c\0g").is_err());
    assert!(Matrix::dense(2, 3, &SPD).is_err() && Matrix::dense(usize::MAX, 2, &SPD).is_err());
    assert!(Matrix::dense(usize::MAX, 0, &[]).is_err() && Matrix::from_csr(2, &[], &[], &[]).is_err());
    assert!(Matrix::from_csr(2, &[0, 9], &[0], &[1.0]).is_err() && Matrix::from_csr(2, &[0, 2], &[0], &B).is_err());
    assert!(Matrix::from_entries(2, 2, &[(usize::MAX, 0, 1.0)]).is_err());
    assert_eq!(Matrix::read("no such file").unwrap_err().code, raw::ORTHANT_ERROR_FILE_ACCESS);
    Ok(())
}

#[test]
fn a_limit_is_a_status() -> Result<()> {
    let options = Options::new().with("method", "cg")?.with("preconditioner", "none")?.with("max_iterations", 1)?;
    let report = orthant::solve(&Matrix::dense(2, 2, &SPD)?, &B, &options)?.report;
    assert!(!report.converged() && !report.has("ordering") && report.real("method").is_err());
    assert_eq!((report.text("status")?.as_str(), report.integer("iterations")?), ("iteration_limit", 1));
    Ok(())
}

#[test]
fn the_largest_eigenpair() -> Result<()> {
    let a = Matrix::from_entries(3, 3, &[(0, 0, 1.0), (1, 1, 2.0), (2, 2, 4.0), (2, 2, 5.0)])?;
    let found = orthant::eigs(&a, &Options::new().with("count", 1)?)?;
    assert!(found.report.converged() && a.shape() == (3, 3));
    assert_near(&[found.values[0], found.vectors[2].abs()], &[9.0, 1.0]);
    let bare = orthant::symmetric_eigen(&a, &Options::new().with("vectors", false)?)?;
    assert_near(&bare.values, &[1.0, 2.0, 9.0]);
    assert!(bare.vectors.is_empty());
    Ok(())
}

#[test]
fn a_closure_gives_gradients_and_keeps_its_state() -> Result<()> {
    let mut gradients = 0;
    let bowl = |x: &[f64], gradient: Option<&mut [f64]>| {
        if let Some(gradient) = gradient {
            gradients += 1;
            gradient.copy_from_slice(&[x[0] - 3.0, x[1] - 4.0]);
        }
        ((x[0] - 3.0).powi(2) + (x[1] - 4.0).powi(2)) / 2.0
    };
    let found = orthant::minimize_with_gradient(bowl, &[0.0; 2], &Options::new().with("upper", &[1.0, 9.0])?)?;
    assert_near(&found.x, &[1.0, 4.0]);
    assert_eq!(found.report.integer("gradient_evaluations")?, gradients);
    Ok(())
}

#[test]
fn a_panic_comes_back_whole_and_ends_the_calls() {
    let mut calls = 0;
    let fragile = |x: &[f64]| {
        calls += 1;
        if calls == 3 {
            std::panic::panic_any(42);
        }
        x[0].cosh()
    };
    let caught = catch_unwind(AssertUnwindSafe(|| orthant::minimize(fragile, &[2.0], &Options::new()).is_ok()));
    assert_eq!((caught.unwrap_err().downcast_ref(), calls), (Some(&42), 3));
}

#[test]
fn a_linear_program() -> Result<()> {
    let program = QuadraticProgram { c: &B, constant: 1.0, upper: &[1.0, 2.0], maximize: true, ..Default::default() };
    assert_near(&[orthant::optimize(&program, &Options::new())?.report.real("objective")?], &[21.0]);
    let unbounded = orthant::optimize(&QuadraticProgram { upper: &[], ..program }, &Options::new())?;
    assert_eq!(unbounded.report.text("status")?, "dual_infeasible");
    Ok(())
}

#[test]
fn models_are_stored_and_know_their_kind() -> Result<()> {
    let (points, defaults) = (Matrix::dense(4, 1, &[0.0, 0.0, 10.0, 10.0])?, Options::new());
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("model.json");
    Model::fit("svm", &points, &[3.0, 3.0, 5.0, 5.0], &defaults)?.0.write(&path)?;
    let model = Model::read(&path)?;
    assert_eq!(model.predict(&points)?, [3.0, 3.0, 5.0, 5.0]);
    assert_near(&model.describe()?.array("coefficients")?, &[0.2]);
    assert!(model.cut_tree(&defaults).unwrap_err().message.contains("svm"));
    assert_eq!(Model::fit("hierarchical", &points, &[], &defaults)?.0.cut_tree(&defaults)?, [0, 0, 1, 1]);
    let (_, report) = Model::fit("kmeans", &points, &[], &Options::new().with("clusters", 3)?)?;
    assert!(report.texts("warnings")?[0].contains("2 distinct"));

    let ratings = Matrix::from_csr(3, &[0, 3, 5], &[0, 1, 2, 0, 1], &[5.0, 1.0, 5.0, 4.0, 2.0])?;
    let (model, _) = Model::fit("recommender", &ratings, &[], &Options::new().with("method", "user_user")?)?;
    assert_eq!(model.recommend(Some(1), usize::MAX)?, [(2, 5.0)]);
    assert_near(&model.predict_entries(&[(Some(1), Some(2)), (None, None)])?, &[5.0, 3.4]);
    Ok(())
}
