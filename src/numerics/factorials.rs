//! The factorials of Wigner's sums, for a rotation and for a spherical harmonic.

/// Up to the last that a double holds exactly.
const TABLE: [f64; 23] = {
    let (mut table, mut n) = ([1.0; 23], 1);
    while n < table.len() {
        (table[n], n) = (table[n - 1] * n as f64, n + 1);
    }
    table
};

/// The product of all four.
pub(crate) fn factorials(arguments: [i32; 4]) -> f64 {
    arguments.iter().map(|&n| TABLE[n as usize]).product()
}
