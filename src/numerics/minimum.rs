//! Local minima of functions of two variables.

use crate::error::{Error, Result};
use argmin::core::{CostFunction, Executor, State};
use argmin::solver::neldermead::NelderMead;
use std::cell::RefCell;

/// Bounds the search along a flat valley.
const MAX_ITERATIONS: u64 = 300;

struct Cost<F>(RefCell<F>);

impl<F: FnMut([f64; 2]) -> f64> CostFunction for Cost<F> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, point: &Vec<f64>) -> std::result::Result<f64, argmin::core::Error> {
        Ok(self.0.borrow_mut()([point[0], point[1]]))
    }
}

/// Nelder and Mead's simplex from `start`, with first steps of `steps`, until its values agree to `tolerance`.
pub(crate) fn local_minimum(
    mut f: impl FnMut([f64; 2]) -> Result<f64>,
    [x, y]: [f64; 2],
    steps: [f64; 2],
    tolerance: f64,
) -> Result<([f64; 2], f64)> {
    // The solver panics on an error in its first points, so the first error is kept aside and the rest made flat.
    let mut failure = None;
    let guarded = |point| if failure.is_some() { 0.0 } else { f(point).map_err(|e| failure = Some(e)).unwrap_or(0.0) };
    let solver =
        NelderMead::new(vec![vec![x, y], vec![x + steps[0], y], vec![x, y + steps[1]]]).with_sd_tolerance(tolerance);
    let best = solver
        .and_then(|solver| {
            Executor::new(Cost(RefCell::new(guarded)), solver).configure(|state| state.max_iters(MAX_ITERATIONS)).run()
        })
        .map(|result| (result.state.get_best_param().map_or([x, y], |p| [p[0], p[1]]), result.state.get_best_cost()))
        .map_err(|error| Error::Internal(error.to_string()));
    failure.map_or(best, Err)
}
