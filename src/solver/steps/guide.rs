//! The choice of the expansion that guides a step.
//!
//! An eccentric orbit soon leaves the neighbourhood of a state, but comes back in each cycle. So an expansion across its
//! whole swing is several times as good as one around the start, and it serves until L has changed.

use super::expansion::Expansion;
use super::swing::Swing;
use crate::model::dynamics::State;
use crate::model::modes::Model;
use crate::numerics::Lanes;

/// The stencil reaches this share of the swing, which spreads the error evenly.
const SWING_SHARE: f64 = 0.75;
/// It is centred this fraction of L ahead, and serves until the orbit is twice as far beyond.
const L_AHEAD: f64 = 0.01;

/// Keeps the expansion of the last step, which must have ended where the next begins.
#[derive(Default)]
pub(crate) struct Guide(Option<Expansion>);

impl Guide {
    /// The expansion for a step from `state`, and the swing if it reaches across one. `direction` is that of time.
    pub(super) fn for_step<V: Lanes>(
        &mut self,
        model: &Model,
        state: &State<f64>,
        direction: f64,
    ) -> (&Expansion, Option<Swing>) {
        let expansion = self.0.get_or_insert_with(|| Expansion::around::<V>(model, state));
        let swing = Swing::of(expansion, state);
        if let Some(Swing { centre, e, a, .. }) = swing {
            let (reach, l_reach) = (SWING_SHARE * e * centre, L_AHEAD * state.l);
            if expansion.nudges[0] < 0.5 * reach || (state.l - expansion.origin.l).abs() > 2.0 * l_reach {
                let origin = State { u: centre, prstar: 0.0, l: state.l - direction * l_reach, ..*state };
                *expansion = Expansion::across::<V>(model, &origin, [reach, reach / a, l_reach]);
            }
        } else if expansion.origin != *state {
            *expansion = Expansion::around::<V>(model, state);
        }
        (expansion, swing)
    }
}
