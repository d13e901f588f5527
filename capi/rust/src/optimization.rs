use std::any::Any;
use std::os::raw::c_void;
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};
use std::{ptr, slice};

use crate::error::{c_text, check};
use crate::handle::{index, Handle};
use crate::{raw, Matrix, Options, Result, Solution};

type Function<'a> = dyn FnMut(&[f64], Option<&mut [f64]>) -> f64 + 'a;

struct Objective<'a> {
    function: &'a mut Function<'a>,
    panic: Option<Box<dyn Any + Send>>,
}

/// A panic must not unwind through C. It ends the solve, and goes on from there.
unsafe extern "C" fn evaluate(user: *mut c_void, x: *const f64, n: i64, value: *mut f64, gradient: *mut f64) -> i32 {
    let objective = &mut *user.cast::<Objective>();
    let x = if n > 0 { slice::from_raw_parts(x, n as usize) } else { &[] };
    let gradient = (!gradient.is_null()).then(|| {
        ptr::write_bytes(gradient, 0, x.len()); // a slice may not cover memory that was never written
        slice::from_raw_parts_mut(gradient, x.len())
    });
    match catch_unwind(AssertUnwindSafe(|| (objective.function)(x, gradient))) {
        Ok(found) => value.write(found),
        Err(panic) => objective.panic = Some(panic),
    }
    objective.panic.is_some().into()
}

fn run(mut objective: Objective, has_gradient: bool, x0: &[f64], options: &Options) -> Result<Solution> {
    let user = ptr::addr_of_mut!(objective).cast();
    let handle = Handle::create(raw::orthant_objective_destroy, |out| unsafe {
        raw::orthant_objective_create(Some(evaluate), has_gradient.into(), user, out)
    })?;
    let solution = Solution::create(|out| unsafe {
        raw::orthant_minimize(handle.address, x0.as_ptr(), index(x0.len()), options.as_raw(), out)
    });
    objective.panic.map_or(solution, |panic| resume_unwind(panic))
}

/// Minimises f from x0, with finite differences. Infinity or NaN means that x is outside its domain.
pub fn minimize(mut f: impl FnMut(&[f64]) -> f64, x0: &[f64], options: &Options) -> Result<Solution> {
    run(Objective { function: &mut |x, _| f(x), panic: None }, false, x0, options)
}

/// The same for an f that also fills in the gradient, when it is given a place for one.
pub fn minimize_with_gradient(
    mut f: impl FnMut(&[f64], Option<&mut [f64]>) -> f64,
    x0: &[f64],
    options: &Options,
) -> Result<Solution> {
    run(Objective { function: &mut f, panic: None }, true, x0, options)
}

/// Minimise x^T Q x / 2 + c^T x + constant, subject to row_lower <= A x <= row_upper and lower <= x <= upper.
/// An empty slice bounds nothing, and neither does an infinite entry.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, Default)]
pub struct QuadraticProgram<'a> {
    pub q: Option<&'a Matrix<'a>>,
    pub c: &'a [f64],
    pub constant: f64,
    pub a: Option<&'a Matrix<'a>>,
    pub row_lower: &'a [f64],
    pub row_upper: &'a [f64],
    pub lower: &'a [f64],
    pub upper: &'a [f64],
    pub maximize: bool,
}

/// Solves a linear or convex quadratic program.
pub fn optimize(program: &QuadraticProgram, options: &Options) -> Result<Solution> {
    let QuadraticProgram { q, c, constant, a, row_lower, row_upper, lower, upper, maximize } = *program;
    let handle = Handle::create(raw::orthant_program_destroy, |out| unsafe {
        raw::orthant_program_create(c.as_ptr(), index(c.len()), out)
    })?;
    for (name, matrix) in [("q", q), ("a", a)] {
        let matrix = matrix.map_or(ptr::null(), Matrix::as_raw);
        check(unsafe { raw::orthant_program_set_matrix(handle.address, c_text(name)?.as_ptr(), matrix) })?;
    }
    for (name, values) in [("row_lower", row_lower), ("row_upper", row_upper), ("lower", lower), ("upper", upper)] {
        check(unsafe {
            raw::orthant_program_set_array(handle.address, c_text(name)?.as_ptr(), values.as_ptr(), index(values.len()))
        })?;
    }
    check(unsafe { raw::orthant_program_set_constant(handle.address, constant) })?;
    check(unsafe { raw::orthant_program_set_maximize(handle.address, maximize.into()) })?;
    Solution::create(|out| unsafe { raw::orthant_optimize(handle.address, options.as_raw(), out) })
}
