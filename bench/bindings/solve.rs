//! Times `solve` through the crate: solve SIZE RUNS. It prints the JSON of the C++ programs.

use orthant::{Matrix, Options};

fn main() -> orthant::Result<()> {
    let argument = |position| std::env::args().nth(position).and_then(|text| text.parse::<usize>().ok());
    let (n, runs) = argument(1).zip(argument(2)).expect("a size and a number of runs");
    let entry = |i: usize, j: usize| ((i * (i + j) * j + i) as f64).sin();
    let a: Vec<f64> = (0..n * n).map(|k| entry(k % n + 1, k / n + 1)).collect();
    let b = vec![1.0; n];
    let solve = || orthant::solve(&Matrix::dense(n, n, &a)?, &b, &Options::new()).map(|solution| solution.x);

    let mut x = solve()?;
    let start = std::time::Instant::now();
    for _ in 0..runs {
        x = solve()?;
    }
    let seconds = start.elapsed().as_secs_f64() / runs as f64;
    let residuals = (0..n).map(|i| (0..n).map(|j| a[i + j * n] * x[j]).sum::<f64>() - 1.0);
    let error = largest(residuals) / (n as f64 * largest(x.iter().copied()));
    println!(r#"{{"benchmarks": [{{"real_time": {seconds:e}, "error": {error:e}}}]}}"#);
    Ok(())
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.map(f64::abs).fold(0.0, f64::max)
}
