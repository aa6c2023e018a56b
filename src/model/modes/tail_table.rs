//! The tails of the modes as polynomials in E Omega, which serve every binary.

use super::table::{MODES, PerMode};
use super::tail::reduced_tail;
use crate::numerics::{Elementary, Grid, Powers, Row};
use once_cell::race::OnceBox;

/// E Omega is dH_eff/dL, the frequency of a test mass, which stays below this even around an extreme Kerr black hole.
/// Up to here the polynomials are good to 1e-11.
const LARGEST_E_OMEGA: f64 = 0.5;

/// [`reduced_tail`] for each of [`MODES`].
#[inline(always)]
pub(super) fn reduced_tails<R: Elementary>(e_omega: R) -> PerMode<[R; 2]> {
    let (mut tails, x) = ([[e_omega; 2]; MODES.len()], e_omega.mul_add(2.0 / LARGEST_E_OMEGA, -1.0));
    if e_omega.largest() <= LARGEST_E_OMEGA {
        for (tail, polynomials) in tails.iter_mut().zip(table()) {
            *tail = Powers::each_at(polynomials, x);
        }
    } else {
        for (index, part) in tails.as_flattened_mut().iter_mut().enumerate() {
            *part = e_omega.map(&|e_omega| reduced_tail(MODES[index / 2], e_omega)[index % 2]);
        }
    }
    tails
}

fn table() -> &'static PerMode<[Powers; 2]> {
    static TABLE: OnceBox<PerMode<[Powers; 2]>> = OnceBox::new();
    let grid = Grid::lobatto();
    let fit = |mode, part: usize| {
        let values = Row::from_fn(|i| reduced_tail(mode, 0.5 * LARGEST_E_OMEGA * (grid.nodes[i] + 1.0))[part]);
        Powers::without_lanes(&grid.series_of_row(&values))
    };
    TABLE.get_or_init(|| Box::new(MODES.map(|mode| [fit(mode, 0), fit(mode, 1)])))
}
