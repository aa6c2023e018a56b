//! The vector lanes against the standard library.

use crate::numerics::{Elementary, Lanes, Row};
use crate::test_data::on_every_instruction_set;

fn functions<R: Elementary>(x: R) -> [R; 8] {
    let (sin, cos) = x.sin_cos();
    let bounded = x.max(R::splat(-600.0)).min(R::splat(600.0));
    [x.abs().ln(), bounded.exp(), bounded.exp_m1(), x.abs().inverse_cbrt(), x.atan(), x.abs().sqrt(), sin, cos]
}

#[test]
fn elementary_functions_match_the_standard_library() {
    fn check<V: Lanes>() {
        for step in -300..180 {
            let x = Row::from_fn(|i| (0.1 * f64::from(step) + 0.007 * i as f64).exp() * [1.0, -1.0][i % 2]);
            for (function, lanes) in functions(V::load(&x)).into_iter().enumerate() {
                for (&x, &value) in x.iter().zip(lanes.row().iter()) {
                    let expected = functions(x)[function];
                    let scale = if function < 6 { expected.abs() } else { 1.0 };
                    assert!((value - expected).abs() <= 3e-14 * scale, "function {function} at {x}: {value}");
                }
            }
        }
        for bad in [0.0, -1.0, f64::NAN] {
            assert!(!V::splat(bad).ln().all_finite() && !V::splat(bad).inverse_cbrt().all_finite());
        }
        assert!(!V::splat(f64::NAN).exp().all_finite());
    }
    on_every_instruction_set!(check);
}
