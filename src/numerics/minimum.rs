//! Local minima of functions of two variables.
//!
//! The crate `argmin` has this method too, but it and its dependencies would add an eighth to the build.

use crate::error::Result;

/// Bounds the search along a flat valley.
const MAX_ITERATIONS: usize = 300;

/// A point with its value.
type Vertex = ([f64; 2], f64);

fn between(from: [f64; 2], to: [f64; 2], share: f64) -> [f64; 2] {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

fn standard_deviation(values: [f64; 3]) -> f64 {
    let mean = values.iter().sum::<f64>() / 3.0;
    (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / 2.0).sqrt()
}

/// The simplex method of Nelder and Mead (1965) with its usual factors, from `start` with first steps of `steps`, until
/// the simplex's values agree to `tolerance`.
pub(crate) fn local_minimum(
    f: &mut dyn FnMut([f64; 2]) -> Result<f64>,
    [x, y]: [f64; 2],
    steps: [f64; 2],
    tolerance: f64,
) -> Result<Vertex> {
    let mut vertex = |point| f(point).map(|value| (point, value));
    let ordered = |mut simplex: [Vertex; 3]| {
        for (i, j) in [(0, 1), (1, 2), (0, 1)] {
            if simplex[j].1 < simplex[i].1 {
                simplex.swap(i, j);
            }
        }
        simplex
    };
    let mut simplex = ordered([vertex([x, y])?, vertex([x + steps[0], y])?, vertex([x, y + steps[1]])?]);
    for _ in 0..MAX_ITERATIONS {
        let [best, middle, worst] = simplex;
        if standard_deviation([best.1, middle.1, worst.1]) < tolerance {
            break;
        }
        let centre = between(best.0, middle.0, 0.5);
        let reflected = vertex(between(centre, worst.0, -1.0))?;
        let better = if reflected.1 < best.1 {
            let expanded = vertex(between(centre, reflected.0, 2.0))?;
            Some(if expanded.1 < reflected.1 { expanded } else { reflected })
        } else if reflected.1 < middle.1 {
            Some(reflected)
        } else {
            let lower = if reflected.1 < worst.1 { reflected } else { worst };
            Some(vertex(between(centre, lower.0, 0.5))?).filter(|contracted| contracted.1 < lower.1)
        };
        simplex = ordered(match better {
            Some(better) => [best, middle, better],
            None => [best, vertex(between(best.0, middle.0, 0.5))?, vertex(between(best.0, worst.0, 0.5))?],
        });
    }
    Ok(simplex[0])
}
