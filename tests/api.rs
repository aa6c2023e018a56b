//! Every public path of the crate with its type. A release may add to this list, and never changes an entry.
#![allow(clippy::type_complexity)]

use seobnrv6ehm::analysis::{self, CalibrationLikelihood, EccentricFit, Match, Metric, ModePair};
use seobnrv6ehm::*;
use std::collections::TryReserveError;
use std::fmt::Debug;

type Progress<'a> = &'a mut dyn FnMut(f64) -> bool;

/// Each function has this signature.
macro_rules! functions {
    ($($path:expr => $signature:ty;)*) => { $(let _: $signature = $path;)* };
}

/// The struct has public fields of these types.
macro_rules! fields {
    ($type:ty { $($field:ident: $kind:ty),* $(,)? }) => { let _ = |value: $type| { $(let _: $kind = value.$field;)* }; };
}

/// The enum has these variants and, as it is not marked non-exhaustive, no others.
macro_rules! exhaustive {
    ($type:ty: $($variant:pat),*) => { let _ = |value: $type| match value { $($variant => ()),* }; };
}

fn shareable<T: Send + Sync + Unpin>() {}
fn value<T: Copy + Debug + PartialEq + Send + Sync + Unpin>() {}
fn choice<T: Copy + Debug + Eq + Send + Sync + Unpin>(_: &[T]) {}
fn default<T: Default + Debug>() {}

#[test]
fn the_binary_module_keeps_its_paths() {
    use seobnrv6ehm::binary::{self, units};
    assert_eq!([units::MSUN_SI, units::MTSUN_SI, units::MRSUN_SI, units::PC_SI], [MSUN_SI, MTSUN_SI, MRSUN_SI, PC_SI]);
    assert_eq!(binary::MODES, [(2usize, 2usize), (2, 1), (3, 3), (3, 2), (4, 4), (4, 3)]);
    assert_eq!((binary::MODES, units::Units::default()), (MODES, Units::Si));
    functions! {
        binary::Binary::new => fn(f64, f64, f64, f64) -> Result<Binary>;
        Binary::mass_ratio => fn(&Binary) -> f64;
        Binary::symmetric_mass_ratio => fn(&Binary) -> f64;
        Binary::total_spin => fn(&Binary) -> f64;
        Binary::total_angular_momentum => fn(&Binary, f64) -> f64;
        binary::Calibration::published => fn(&Binary) -> Calibration;
        binary::Remnant::of => fn(&Binary) -> Remnant;
    }
    fields!(Calibration { a6: f64, d_so: f64, dt_isco: f64, flux_22_v8: f64, flux_22_v10: f64 });
    fields!(Remnant { mass: f64, spin: f64 });
    exhaustive!(Units: Units::Si, Units::Geometric);
    let _ = (value::<Binary>, value::<Calibration>, value::<Remnant>, choice::<Units>);

    #[cfg(feature = "tools")]
    functions! {
        binary::leaver::table_source => fn() -> String;
        binary::leaver::Branch::new => fn(usize, usize) -> binary::leaver::Branch;
        binary::leaver::Branch::frequency => fn(&mut binary::leaver::Branch, f64) -> Complex64;
        binary::leaver::Branch::root_near => fn(&mut binary::leaver::Branch, Complex64) -> Complex64;
    }
}

#[allow(dead_code)]
fn errors() {
    use Refusal::*;
    fn error<T: std::error::Error + Clone + PartialEq + From<TryReserveError> + Send + Sync>(_: &[T]) {}
    fn ordered<T: Ord>() {}
    let text = String::new;
    error(&[Error::Argument(text()), Error::Domain(TooShort, text()), Error::Limit(text()), Error::Internal(text())]);
    error(&[Error::Cancelled, Error::Memory]);
    choice(&[NoInitialState, StartTooClose, TooShort, Escapes, TooLong, AmplitudeTooLarge, EquationsFail]);
    choice(&[AngularMomentum, EnergyTooLow]);
    ordered::<Refusal>();
    let _: Result<Complex64> = std::result::Result::<num_complex::Complex64, Error>::Err(Error::Memory);
}

#[allow(dead_code)]
fn parameters() {
    use CalibrationParameter::*;
    functions! {
        Params::new => fn() -> Params;
        Params::clone => fn(&Params) -> Params;
        Params::set_units => fn(&mut Params, Units) -> &mut Params;
        Params::set_accuracy => fn(&mut Params, Accuracy) -> &mut Params;
        Params::set_binary => fn(&mut Params, f64, f64, f64, f64) -> Result<&mut Params>;
        Params::set_bound_orbit => fn(&mut Params, f64, f64, Anomaly) -> Result<&mut Params>;
        Params::set_generic_orbit => fn(&mut Params, f64, f64, f64, Direction) -> Result<&mut Params>;
        Params::set_reference_frequency => fn(&mut Params, f64) -> Result<&mut Params>;
        Params::set_modes => fn(&mut Params, Vec<(i32, i32)>) -> Result<&mut Params>;
        Params::set_backward_time => fn(&mut Params, f64) -> Result<&mut Params>;
        Params::set_time_before_peak => fn(&mut Params, f64) -> Result<&mut Params>;
        Params::set_scattering_end => fn(&mut Params, f64) -> Result<&mut Params>;
        Params::set_segment_duration => fn(&mut Params, f64) -> Result<&mut Params>;
        Params::set_taper => fn(&mut Params, f64, TaperPlacement) -> Result<&mut Params>;
        Params::set_limits => fn(&mut Params, f64, f64) -> Result<&mut Params>;
        Params::set_calibration => fn(&mut Params, CalibrationParameter, Option<f64>) -> Result<&mut Params>;
        Params::set_instruction_set => fn(&mut Params, Option<InstructionSet>) -> Result<&mut Params>;
        Params::calibration => fn(&Params) -> Result<Calibration>;
        InstructionSet::best => fn() -> InstructionSet;
        InstructionSet::is_available => fn(InstructionSet) -> bool;
    }
    exhaustive!(Anomaly: Anomaly::Relativistic(_), Anomaly::Mean(_));
    exhaustive!(Direction: Direction::Inward, Direction::Outward);
    exhaustive!(TaperPlacement: TaperPlacement::Inside, TaperPlacement::Before);
    let _: [fn(f64) -> Anomaly; 2] = [Anomaly::Relativistic, Anomaly::Mean];
    choice(&[A6, SpinOrbit, DtIsco, Flux22V8, Flux22V10]);
    choice(&[Accuracy::Default, Accuracy::High, Accuracy::Reference]);
    choice(&[InstructionSet::Portable, InstructionSet::Avx2, InstructionSet::Avx512]);
    let _ = (value::<Anomaly>, choice::<Direction>, choice::<TaperPlacement>, shareable::<Params>);
    let _ = (default::<Params>, default::<Accuracy>, default::<TaperPlacement>);
}

#[allow(dead_code)]
fn waveforms() {
    use OrbitVariable::*;
    functions! {
        Waveform::new => fn() -> Waveform;
        Waveform::solve => fn(&mut Waveform, &Params) -> Result<()>;
        Waveform::solve_with_progress => fn(&mut Waveform, &Params, Progress) -> Result<()>;
        Waveform::failure => fn(&Waveform) -> Option<&Error>;
        Waveform::summary => fn(&Waveform) -> Result<&Summary>;
        Waveform::length => fn(&Waveform, f64) -> Result<usize>;
        Waveform::check_step => fn(&Waveform, f64, usize) -> Result<()>;
        Waveform::memory_bytes => fn(&Waveform) -> usize;
        Waveform::mode => fn(&Waveform, i32, i32, f64, Times, &mut [Complex64]) -> Result<()>;
        Waveform::polarizations => fn(&Waveform, &View, Times, &mut [f64], &mut [f64]) -> Result<()>;
        Waveform::tapered_mode => fn(&Waveform, i32, i32, f64, Times, &mut [Complex64]) -> Result<()>;
        Waveform::tapered_polarizations => fn(&Waveform, &View, Times, &mut [f64], &mut [f64]) -> Result<()>;
        Waveform::orbit => fn(&Waveform, OrbitVariable, Times, &mut [f64]) -> Result<()>;
        Waveform::elements => fn(&Waveform, Times, &mut [std::result::Result<Elements, NoElements>]) -> Result<()>;
        Waveform::elements_at_frequencies => fn(&Waveform, &[f64], &mut [std::result::Result<Elements, NoElements>]) -> Result<()>;
        View::new => fn(f64, f64) -> View;
        solve_batch => fn(&mut [(&mut Waveform, &Params)], usize, Progress) -> Result<()>;
        Fourier::new => fn() -> Fourier;
        Fourier::default => fn() -> Fourier;
        Fourier::polarizations_at => fn(&mut Fourier, &Waveform, &View, &[f64], &mut [Complex64], &mut [Complex64]) -> Result<()>;
        Fourier::mode => fn(&mut Fourier, &Waveform, i32, i32, f64, f64, &mut [Complex64]) -> Result<bool>;
        Fourier::mode_at => fn(&mut Fourier, &Waveform, i32, i32, f64, &[f64], &mut [Complex64]) -> Result<()>;
        Fourier::memory_bytes => fn(&Fourier) -> usize;
        Fourier::polarizations => fn(&mut Fourier, &Waveform, &View, f64, &mut [Complex64], &mut [Complex64]) -> Result<bool>;
        frequency_bins => fn(f64, f64) -> Result<usize>;
        FrequencyGrid::holding => fn(&Waveform) -> Result<FrequencyGrid>;
    }
    fields!(FrequencyGrid { delta_f: f64, f_max: f64 });
    fields!(Summary { outcome: Outcome, warnings: Warnings, start_time: f64, end_time: f64, reference_time: f64 });
    fields!(Summary { orbit_end_time: f64, taper_end_time: f64, orbits: f64, max_step: f64 });
    fields!(Summary { merger: Option<MergerSummary>, scattering_angle: Option<f64> });
    fields!(MergerSummary { matching_time: f64, final_mass: f64, final_spin: f64 });
    fields!(MergerSummary { ringdown_frequencies: [Complex64; 6] });
    fields!(Warnings { mass_ratio: bool, long_period: bool, final_spin: bool });
    fields!(Warnings { merger_amplitude: bool, higher_modes: bool, direct_plunge: bool });
    fields!(Elements { time: f64, f22: f64, eccentricity: f64, relativistic_anomaly: f64, mean_anomaly: f64 });
    fields!(Elements { phase: f64 });
    choice(&[NoElements::Unbound, NoElements::StrongField, NoElements::NotReached]);
    let _ = (value::<Elements>, default::<Elements>);
    exhaustive!(Times: Times::Uniform { t0: _, dt: _ }, Times::List(_));
    let _ = |x: f64| View { distance: x, inclination: x, phi_ref: x, long_asc_nodes: x };
    let _ =
        |x: f64, list: &'static [f64]| format!("{:?}", [[Times::Uniform { t0: x, dt: x }; 2], [Times::List(list); 2]]);
    choice(&[Separation, Phase, RadialMomentum, AngularMomentum, Frequency, Energy]);
    choice(&[Outcome::Merger, Outcome::Capture, Outcome::Scattering]);
    let _ = (value::<View>, value::<Summary>, value::<MergerSummary>, choice::<Warnings>);
    let _ = (default::<Warnings>, default::<Waveform>, shareable::<Waveform>, shareable::<Fourier>);
}

#[allow(dead_code)]
fn tools() {
    functions! {
        Metric::new => fn() -> Metric;
        Metric::clone => fn(&Metric) -> Metric;
        Metric::set_noise => for<'a> fn(&'a mut Metric, &[f64], &[f64]) -> Result<&'a mut Metric>;
        Metric::set_band => fn(&mut Metric, f64, f64) -> Result<&mut Metric>;
        Metric::set_taper => fn(&mut Metric, f64, f64) -> Result<&mut Metric>;
        Metric::set_length => fn(&mut Metric, usize) -> Result<&mut Metric>;
        Metric::match_strains => fn(&Metric, &[f64], &[f64], f64) -> Result<Match>;
        Metric::match_modes => fn(&Metric, &[Complex64], &[Complex64], f64) -> Result<Match>;
        Metric::sky_averaged_mismatch => fn(&Metric, &[ModePair], f64, f64) -> Result<f64>;
        analysis::fit_eccentric => fn(&Params, &Metric, &[Complex64], f64, (f64, f64), (f64, f64), Progress) -> Result<EccentricFit>;
        analysis::calibration_likelihood => fn(&Params, &Metric, &[Complex64], f64, f64, &[f64]) -> Result<CalibrationLikelihood>;
    }
    fields!(Match { mismatch: f64, overlap: f64, time_shift: f64, phase_shift: f64 });
    fields!(EccentricFit { eccentricity: f64, f22_start: f64, mismatch: f64 });
    fields!(CalibrationLikelihood { log_likelihood: f64, mismatch: f64, merger_time_error: f64 });
    let _ = |h: &'static [Complex64]| format!("{:?}", [ModePair { mode: (2i32, 2i32), signal: h, template: h }; 2]);
    let _ = (value::<Match>, value::<EccentricFit>, value::<CalibrationLikelihood>);
    let _ = (default::<Metric>, shareable::<Metric>);
}
