//! Written by `make merger-fit`, from the catalogs of the SXS Collaboration and of RIT (Healy and Lousto).

/// The powers of x - 1, epsilon, 1 - 4 nu and the total spin in each term, and its coefficients in the sums for the peak
/// amplitude, the peak frequency, the loss of energy and that of angular momentum.
#[rustfmt::skip]
pub(super) const TERMS: [([i32; 4], [f64; 4]); 12] = [
    ([1, 0, 0, 0], [   1.8440,   -0.1073,    6.5195,    7.5342]),
    ([2, 0, 0, 0], [   0.4415,  -13.4421,    5.8021,   27.6778]),
    ([3, 0, 0, 0], [  -1.4147,  -34.3759,   -2.9668,   50.3747]),
    ([4, 0, 0, 0], [  -1.8757,  -26.2304,   -6.3811,   34.0726]),
    ([0, 1, 0, 0], [   0.9049,    0.3954,    1.1962,    0.1110]),
    ([1, 1, 0, 0], [  -1.9071,   -6.6476,   -5.9100,   -0.1702]),
    ([1, 0, 1, 0], [  -0.0214,    0.0398,   -1.6131,    0.8271]),
    ([2, 0, 1, 0], [   0.1684,    0.7658,    1.1301,    1.6207]),
    ([0, 1, 1, 0], [  -1.1259,    0.4892,   -0.2168,   -3.2984]),
    ([1, 0, 0, 1], [   0.5870,   -0.1458,    1.2760,    0.5824]),
    ([2, 0, 0, 1], [   0.9779,   -0.6975,    2.0573,    1.0158]),
    ([0, 1, 0, 1], [   1.2685,   -0.9302,   -4.7393,   -1.6990]),
];
