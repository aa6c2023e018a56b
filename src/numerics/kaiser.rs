//! The Kaiser-Bessel window (Kaiser and Schafer 1980, IEEE Trans. ASSP 28, 105), which is nearly the narrowest in
//! frequency that a window of its length can be.

/// I_0(beta sqrt(1 - x^2)) for x from -1 to 1, by its power series, whose terms are all positive.
pub(super) fn kaiser(beta: f64, x: f64) -> f64 {
    let quarter_square = 0.25 * beta * beta * (1.0 - x * x);
    let (mut sum, mut term, mut k) = (1.0, 1.0, 0.0);
    while term > f64::EPSILON * sum {
        k += 1.0;
        term *= quarter_square / (k * k);
        sum += term;
    }
    sum
}

/// Its integral against exp(iwx), for |w| < beta.
pub(super) fn kaiser_transform(beta: f64, w: f64) -> f64 {
    let s = (beta * beta - w * w).sqrt();
    2.0 * s.sinh() / s
}

/// Its running sum, from 0 to 1 in N values: a ramp whose slope is the window.
pub(crate) fn kaiser_ramp<const N: usize>(beta: f64) -> [f64; N] {
    let mut ramp = [0.0; N];
    fill_with_kaiser_ramp(beta, &mut ramp);
    ramp
}

/// The same for any length from 2 on.
pub(crate) fn fill_with_kaiser_ramp(beta: f64, ramp: &mut [f64]) {
    let (steps, mut sum) = (ramp.len() - 1, 0.0);
    ramp[0] = 0.0;
    for (n, value) in ramp.iter_mut().enumerate().skip(1) {
        sum += kaiser(beta, (2 * n - 1) as f64 / steps as f64 - 1.0);
        *value = sum;
    }
    ramp.iter_mut().for_each(|value| *value /= sum);
}
