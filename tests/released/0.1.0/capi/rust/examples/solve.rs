fn main() -> orthant::Result<()> {
    let a = orthant::Matrix::dense(2, 2, &[4.0, 1.0, 1.0, 3.0])?;
    let solution = orthant::solve(&a, &[6.0, 7.0], &Default::default())?;
    assert!(solution.report.converged() && (solution.x[1] - 2.0).abs() < 1e-12);
    Ok(())
}
