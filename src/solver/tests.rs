//! The integrator as a whole; each scheme has its own tests beside it.

use super::control::{Accuracy, Precision};
use super::integrator::Integrator;
use super::trajectory::Trajectory;
use crate::model::dynamics::Point;
use crate::model::modes::Model;
use crate::numerics::Lanes;
use crate::test_data::{assert_close, bound_start, model, on_every_instruction_set};

#[test]
fn energy_is_conserved_with_the_force_off() {
    fn check<V: Lanes>() {
        let full = model(3.0, 0.7, -0.4);
        let (model, start) = (Model::conservative(&full.binary, &full.calibration), bound_start(&full, 0.002, 0.7));
        let binding = |point: &Point| 1.0 - model.motion_at(&point.state).heff;
        for accuracy in [Accuracy::High, Accuracy::Reference] {
            let mut integrator = Integrator::new(&model, Precision::of(accuracy), start, true);
            while integrator.point.state.phi < 200.0 {
                integrator.step::<V>().unwrap();
                assert_close("binding energy", binding(&integrator.point), binding(&start), 1e-10);
                assert_close("L", integrator.point.state.l, start.state.l, 1e-14);
            }
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn backward_then_forward_returns_to_the_start() {
    fn check<V: Lanes>() {
        let model = model(2.0, 0.5, 0.2);
        for (accuracy, tolerance) in [(Accuracy::Default, 1e-4), (Accuracy::High, 1e-8), (Accuracy::Reference, 1e-8)] {
            let (start, precision) = (bound_start(&model, 0.002, 0.5), Precision::of(accuracy));
            let mut backward = Integrator::new(&model, precision, start, false);
            while backward.point.t > -5e4 {
                backward.step::<V>().unwrap();
            }
            let (mut forward, mut path) =
                (Integrator::new(&model, precision, backward.point, true), Trajectory::default());
            while forward.point.t < 0.0 {
                path.push_interpolant(&forward.step::<V>().unwrap()).unwrap();
            }
            let end = path.cursor().state::<V>(0.0);
            assert!(end.phi.abs() < tolerance, "{accuracy:?}: {}", end.phi);
            assert_close("u", end.u, start.state.u, tolerance);
            assert_close("prstar", end.prstar, start.state.prstar, tolerance);
            assert_close("L", end.l, start.state.l, tolerance);
        }
    }
    on_every_instruction_set!(check);
}
