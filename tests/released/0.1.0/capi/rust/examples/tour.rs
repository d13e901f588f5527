use orthant::{Matrix, Model, Options, QuadraticProgram};

fn expect(x: &[f64], wanted: &[f64]) {
    println!("{x:.4?}");
    assert!(x.len() == wanted.len() && x.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-4));
}

fn main() -> orthant::Result<()> {
    let defaults = Options::new();

    // [4 1; 1 3] in compressed rows
    let a = Matrix::from_csr(2, &[0, 2, 4], &[0, 1, 0, 1], &[4.0, 1.0, 1.0, 3.0])?;
    expect(&orthant::solve(&a, &[6.0, 7.0], &Options::new().with("method", "cg")?)?.x, &[1.0, 2.0]);

    let (line, heights) = ([1.0, 1.0, 1.0, 0.0, 1.0, 2.0], [1.0, 3.0, 5.0]);
    expect(&orthant::least_squares(&Matrix::dense(3, 2, &line)?, &heights, &defaults)?.x, &[1.0, 2.0]);

    let root = 5f64.sqrt();
    expect(&orthant::symmetric_eigen(&a, &defaults)?.values, &[(7.0 - root) / 2.0, (7.0 + root) / 2.0]);

    let rosenbrock = |x: &[f64]| 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2);
    expect(&orthant::minimize(rosenbrock, &[-1.2, 1.0], &defaults)?.x, &[1.0, 1.0]);

    // The least x^T A x / 2 with x[0] + x[1] >= 5
    let sum = Matrix::dense(1, 2, &[1.0, 1.0])?;
    let program =
        QuadraticProgram { q: Some(&a), c: &[0.0; 2], a: Some(&sum), row_lower: &[5.0], ..Default::default() };
    expect(&orthant::optimize(&program, &defaults)?.x, &[2.0, 3.0]);

    let (model, _report) = Model::fit("linear", &Matrix::dense(3, 1, &line[3..])?, &heights, &defaults)?;
    expect(&model.predict(&Matrix::dense(1, 1, &[10.0])?)?, &[21.0]);
    Ok(())
}
