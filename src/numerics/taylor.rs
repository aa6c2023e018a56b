//! The coefficients of the Taylor series of the elementary functions.

/// The coefficients `sign^k / (first + stride k)!`.
pub(super) const fn inverse_factorials<const N: usize>(first: usize, stride: usize, sign: f64) -> [f64; N] {
    let (mut coefficients, mut k, mut n, mut factorial) = ([0.0; N], 0, 0, 1.0);
    while k < N {
        while n < first + stride * k {
            n += 1;
            factorial *= n as f64;
        }
        coefficients[k] = 1.0 / factorial;
        factorial *= sign;
        k += 1;
    }
    coefficients
}

/// The coefficients `scale / (2k + 1)` of the series of artanh and arctan.
pub(super) const fn inverse_odd_numbers<const N: usize>(scale: f64) -> [f64; N] {
    let (mut coefficients, mut k) = ([0.0; N], 0);
    while k < N {
        coefficients[k] = scale / (2 * k + 1) as f64;
        k += 1;
    }
    coefficients
}
