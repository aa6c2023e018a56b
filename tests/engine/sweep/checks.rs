//! What must hold for one draw. A fault is returned, not raised, so that a long sweep reports all that it finds.

use super::draws::Draw;
use crate::common::*;
use seobnrv6ehm::*;

/// The shares of the accepted draws whose spectra are taken, and that are compared with the high accuracy.
const TRANSFORMED: f64 = 0.25;
const COMPARED: f64 = 0.05;
/// A list of frequencies cuts nothing off, so its cost follows the orbits.
const MOST_ORBITS_FOR_A_LIST: f64 = 1000.0;
const BINS: usize = 48;
/// The modes' energy is summed over this many orbits at the end, and in a share of the draws over more.
const BUDGET_ORBITS: f64 = 15.0;
const LONG_BUDGETS: f64 = 0.01;
const LONG_BUDGET_ORBITS: f64 = 500.0;
/// In M. The orbit of a signal that is cut shorter than this before its peak cannot be read where its budget begins.
const SHORTEST_BUDGET: f64 = 120.0;

type Checked<T> = std::result::Result<T, String>;

macro_rules! ensure {
    ($holds:expr, $($text:tt)*) => {
        let holds: bool = $holds;
        if !holds {
            return Err(format!($($text)*));
        }
    };
}

/// The handles of one thread.
#[derive(Default)]
pub struct Bench {
    waveform: Waveform,
    other: Waveform,
    fourier: Fourier,
}

#[derive(Default)]
pub struct Report {
    pub ending: String,
    /// Whether the binary and the orbit are accepted: as drawn, without the options, or by the paper's formulas.
    pub has_signal: bool,
    /// What else was checked, or why it was not.
    pub notes: Vec<&'static str>,
    pub mismatch: f64,
    /// What the modes carry, as a multiple of what is lost.
    pub budget: f64,
}

fn refusal(error: Error) -> Checked<String> {
    match error {
        Error::Domain(reason, _) => Ok(format!("{reason:?}")),
        Error::Limit(_) => Ok("over the limits".into()),
        Error::Argument(text) if text.contains("too short to represent") => Ok("a time too short".into()),
        error => Err(error.to_string()),
    }
}

/// Of the whole trajectory, which may begin before the signal.
fn orbits(waveform: &Waveform) -> f64 {
    let s = summary(waveform);
    s.orbits - orbit(waveform, OrbitVariable::Phase, list(&[s.start_time]))[0].min(0.0) / std::f64::consts::TAU
}

impl Bench {
    pub fn examine(&mut self, draw: &Draw, random: &mut Random) -> Checked<Report> {
        let Draw { plain, params, accuracy, strong_field, .. } = draw;
        let mut reports = 0;
        let result = self.waveform.solve_with_progress(params, &mut |_| {
            reports += 1;
            true
        });
        // A report stands for a fixed amount of work, so this bounds the time without a clock.
        let orbits = if result.is_ok() { orbits(&self.waveform) } else { 0.0 };
        ensure!(f64::from(reports) < 1500.0 + 3.0 * orbits, "{reports} reports for {orbits} orbits");
        if let Some(error) = self.waveform.missing_modes().cloned() {
            let is_plain_accepted = self.other.solve(plain).is_ok() && self.other.missing_modes().is_none();
            let what = if result.is_ok() { " its modes" } else { "" };
            let why = if is_plain_accepted { " for its options" } else { "" };
            let (ending, has_signal) = (
                format!("refused{what}{why}: {}", refusal(error)?),
                is_plain_accepted || self.other.solve(&paper(plain)).is_ok(),
            );
            return Ok(Report { ending, has_signal, ..Report::default() });
        }

        let s = summary(&self.waveform);
        let mut report = Report { ending: format!("{:?}", s.outcome), has_signal: true, ..Report::default() };
        self.check_samples()?;
        if *strong_field == StrongField::Default {
            let orbits = if random.chance(LONG_BUDGETS) { LONG_BUDGET_ORBITS } else { BUDGET_ORBITS };
            let note = self.check_budget(draw, orbits, &mut report.budget)?;
            report.notes.push(note);
        }
        if random.chance(TRANSFORMED) {
            let step = random.log_uniform(1e-5, 0.1);
            // At the reference accuracy a grid and a list have methods of their own, which agree to a share of the
            // spectrum's peak. So that grid goes up to the ringdown, and the others may hold mere leakage.
            let bins = if *accuracy == Accuracy::Reference { BINS.max((0.5 / step) as usize) } else { BINS };
            report.notes.push(self.check_spectra(step / s.max_step, bins, orbits)?);
        }
        if random.chance(COMPARED) {
            self.compare(draw, &mut report)?;
        }
        Ok(report)
    }

    fn check_budget(&mut self, draw: &Draw, orbits: f64, ratio: &mut f64) -> Checked<&'static str> {
        let (s, mut waveform) = (summary(&self.waveform), &self.waveform);
        let (mut params, t_match) = (draw.params.clone(), s.merger.map_or(0.0, |merger| merger.matching_time));
        let is_short = s.start_time > s.reference_time.max(t_match - SHORTEST_BUDGET);
        if is_short {
            params.set_time_before_peak((SHORTEST_BUDGET - t_match).min(-s.reference_time)).unwrap();
        }
        // A precessing signal shows only the modes that are selected.
        if s.is_precessing {
            params.set_modes(MODES.map(|(l, m)| (l as i32, m as i32))).unwrap();
        }
        if is_short || s.is_precessing {
            let solved = self.other.solve(&params);
            if solved.is_err() || self.other.missing_modes().is_some() {
                return Ok("no budget: cut short, and refused if longer");
            }
            waveform = &self.other;
        }
        let mut budget = Budget::of(waveform, orbits);
        if let (Some(nu), None, None) = (draw.nu, s.merger, s.scattering_angle) {
            // An outward start lacks the passage that shows its loss.
            budget.lost = budget.lost.max(nu * nu * budget.quadrupole);
        }
        let Warnings { merger_amplitude, higher_modes, direct_plunge, .. } = s.warnings;
        ensure!(
            !(merger_amplitude || higher_modes || direct_plunge) && budget.higher_modes < 1.01,
            "{budget:?}, {s:?}"
        );
        // A loss is the difference of two energies near 1.
        if budget.carried < 1e-13 && s.scattering_angle.is_some() || s.end_time - s.start_time < 1e-6 {
            return Ok("no budget: so faint or short that rounding swamps it");
        }
        ensure!(budget.carried <= 1.5 * budget.lost, "{budget:?}");
        *ratio = budget.ratio();
        Ok(if budget.is_whole { "budget of the whole signal" } else { "budget with the last orbits summed" })
    }

    fn check_samples(&self) -> Checked<()> {
        let s = summary(&self.waveform);
        ensure!(s.start_time <= 0.0 && s.end_time >= 0.0 && s.end_time > s.start_time && s.max_step > 0.0, "{s:?}");
        ensure!((s.start_time..=s.end_time).contains(&s.taper_end_time), "{s:?}");
        let whole = Vec::from_iter((0..64).map(|i| s.start_time + (s.end_time - s.start_time) * f64::from(i) / 63.0));
        for times in [Times::List(&whole), Times::Uniform { t0: -96.0, dt: 3.0 }] {
            let [mut hplus, mut hcross] = polarizations(&self.waveform, &VIEW, (times, 64));
            ensure!(hplus.iter().chain(&hcross).all(|h| h.is_finite()) && peak(&hplus) > 0.0, "{hplus:?}");
            let untapered = hplus.clone();
            self.waveform.tapered_polarizations(&VIEW, times, &mut hplus, &mut hcross).unwrap();
            ensure!(hplus.iter().zip(untapered).all(|(h, whole)| h.abs() <= whole.abs()), "tapered: {hplus:?}");
        }
        Ok(())
    }

    /// A grid's spectrum must be finite, and equal a list's.
    fn check_spectra(&mut self, delta_f: f64, bins: usize, orbits: f64) -> Checked<&'static str> {
        let [mut grid, mut listed, mut hcross] = [0; 3].map(|_| vec![Complex64::ZERO; bins]);
        match self.fourier.polarizations(&self.waveform, &VIEW, delta_f, &mut grid, &mut hcross) {
            Err(Error::Limit(_)) => return Ok("spectrum over the limit"),
            result => result.map(drop).map_err(|error| error.to_string())?,
        }
        ensure!(grid.iter().chain(&hcross).all(|h| h.is_finite()), "delta_f = {delta_f}: {grid:?}");
        if orbits > MOST_ORBITS_FOR_A_LIST {
            return Ok("spectrum on a grid");
        }
        let frequencies = Vec::from_iter((0..bins).map(|k| k as f64 * delta_f));
        match self.fourier.polarizations_at(&self.waveform, &VIEW, &frequencies, &mut listed, &mut hcross) {
            Err(Error::Limit(_)) => return Ok("spectrum over the limit"),
            result => result.map_err(|error| error.to_string())?,
        }
        ensure!(listed.iter().chain(&hcross).all(|h| h.is_finite()), "at a list: {listed:?}");
        let difference = deviation(&grid, &listed);
        ensure!(difference < 1e-3, "delta_f = {delta_f}: a grid and a list differ by {difference:.1e}");
        Ok("spectra on a grid and at a list")
    }

    fn compare(&mut self, Draw { params, is_late, .. }: &Draw, report: &mut Report) -> Checked<()> {
        let solve = |waveform: &mut Waveform, accuracy| {
            waveform.solve(params.clone().set_accuracy(accuracy))?;
            waveform.missing_modes().cloned().map_or(Ok(()), Err)
        };
        let note = match solve(&mut self.waveform, Accuracy::Default).and(solve(&mut self.other, Accuracy::High)) {
            Err(error) => refusal(error).map(|_| "not compared: refused at one accuracy")?,
            Ok(()) if summary(&self.waveform).warnings.long_period && !is_late => "not compared: a long period",
            Ok(()) => {
                report.mismatch = plain_mismatch(&self.waveform, &self.other, &VIEW);
                ensure!(report.mismatch < 1e-6, "a mismatch of {:.1e}", report.mismatch);
                "compared with the high accuracy"
            }
        };
        report.notes.push(note);
        Ok(())
    }
}
