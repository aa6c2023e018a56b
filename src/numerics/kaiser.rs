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
    for n in 1..N {
        ramp[n] = ramp[n - 1] + kaiser(beta, (2 * n - 1) as f64 / (N - 1) as f64 - 1.0);
    }
    ramp.map(|sum| sum / ramp[N - 1])
}
