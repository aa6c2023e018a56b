use super::ringdown::tilted;
use super::{Attitude, SpinEquations};
use crate::model::dynamics::State;
use crate::model::merger::Remnant;
use crate::test_data::{assert_close, precessing_model};

#[test]
fn the_components_match_the_reference() {
    let lines = include_str!("../../../tests/data/precession-components.csv").lines();
    let rows =
        Vec::from_iter(lines.filter_map(|line| line.split(',').map(|x| x.parse().ok()).collect::<Option<Vec<f64>>>()));
    assert!(rows.len() >= 6);
    for row in rows {
        let [q, x1, y1, z1, x2, y2, z2, r, prstar, l, v, ref expected @ ..] = row[..] else { panic!("{row:?}") };
        let model = precessing_model(q, [[x1, y1, z1], [x2, y2, z2]]);
        let (flow, binary) = (model.flow_at(&State { u: 1.0 / r, phi: 0.0, prstar, l }), &model.binary);
        let (m, equations) = (flow.motion, SpinEquations::new(binary));
        let [dqx, dqy, _, _, spins @ ..] = equations.rates(v, 1.0).slopes(&Attitude::initial(binary)).parts();
        // A unit in-plane spin of one body adds 1 + nu c of itself to J.
        let lean = [binary.x1, binary.x2].into_iter().enumerate().map(|(body, x)| {
            let mut chi = [[0.0, 0.0, z1], [0.0, 0.0, z2]];
            chi[body][0] = 1.0;
            (equations.total_angular_momentum(&chi, l, v)[0] / (x * x) - 1.0) / binary.nu
        });
        let orbit = [m.heff, m.xi, m.rdot, m.omega, m.prdot, model.omega_c_23(&m).powf(1.5), flow.l_dot];
        let found = orbit.into_iter().chain(spins).chain([dqx, dqy]).chain(lean);
        let found = Vec::from_iter(found.chain([tilted(binary, &Remnant::of(binary)).spin]));
        assert_eq!(found.len(), expected.len());
        for (column, (found, expected)) in found.into_iter().zip(expected).enumerate() {
            assert_close(&format!("value {column} at q = {q}, r = {r}"), found, *expected, 1e-9);
        }
    }
}
