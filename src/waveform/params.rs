//! What to solve.

use super::beginning::{Beginning, RAMP_CYCLES, Segment, Settings};
use super::summary::Warnings;
use crate::error::{Error, Number, Result, finite, not_negative, positive, require};
use crate::model::binary::{Binary, Calibration, Scale, Units, has_in_plane_spins};
use crate::model::dynamics::{Start, relativistic_anomaly};
use crate::model::merger::StrongField;
use crate::model::modes::{MODES, PerMode, mode_index};
use crate::numerics::InstructionSet;
use crate::solver::{Accuracy, Band, Limits};
use std::f64::consts::PI;

/// In the caller's units; a shorter segment would overflow the rate that resolves it.
pub(crate) const SHORTEST_SEGMENT: f64 = 1e-280;

/// The radial phase at which a bound orbit is defined, in radians; zero is periastron.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anomaly {
    /// zeta in r = p/(1 + e cos(zeta)).
    Relativistic(f64),
    /// Converted by the Newtonian Kepler equation.
    Mean(f64),
}

/// The sign of a generic orbit's initial radial velocity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Approaching.
    Inward,
    /// Receding.
    Outward,
}

/// Where the start taper lies. Neither choice moves the point at which the orbit is defined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TaperPlacement {
    /// Over the first part of the signal.
    #[default]
    Inside,
    /// Over extra time that is integrated backward, so that the signal itself stays whole.
    Before,
}

/// A field of [`Calibration`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CalibrationParameter {
    /// [`Calibration::a6`].
    A6,
    /// [`Calibration::d_so`].
    SpinOrbit,
    /// [`Calibration::dt_isco`].
    DtIsco,
    /// [`Calibration::flux_22_v8`].
    Flux22V8,
    /// [`Calibration::flux_22_v10`].
    Flux22V10,
}

impl CalibrationParameter {
    const ALL: [Self; 5] = [Self::A6, Self::SpinOrbit, Self::DtIsco, Self::Flux22V8, Self::Flux22V10];

    pub(crate) fn of(self, calibration: &mut Calibration) -> &mut f64 {
        match self {
            Self::A6 => &mut calibration.a6,
            Self::SpinOrbit => &mut calibration.d_so,
            Self::DtIsco => &mut calibration.dt_isco,
            Self::Flux22V8 => &mut calibration.flux_22_v8,
            Self::Flux22V10 => &mut calibration.flux_22_v10,
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum OrbitInput {
    Bound { f22_start: f64, e: f64, zeta: f64 },
    Generic(Start),
}

/// The input of [`Waveform::solve`](crate::Waveform::solve).
///
/// The binary and an orbit must be set. Setters work in any order, the last orbit wins, and one that fails changes
/// nothing. Times and frequencies are in the chosen [`Units`].
#[derive(Clone, Debug, Default)]
pub struct Params {
    units: Units,
    binary: Option<Binary>,
    in_plane_spins: [[f64; 2]; 2],
    orbit: Option<OrbitInput>,
    f22_ref: f64,
    beginning: Settings,
    observation_time: f64,
    scattering_end: f64,
    taper_duration: f64,
    segment_duration: f64,
    segment_start: f64,
    refused_warnings: Warnings,
    resolution: Option<(f64, usize)>,
    calibration: [Option<f64>; 5],
    instruction_set: Option<InstructionSet>,
    accuracy: Accuracy,
    strong_field: StrongField,
    left_out: PerMode<bool>,
    taper_placement: TaperPlacement,
    limits: Limits,
}

/// Checked parameters in geometric units.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub binary: Binary,
    pub calibration: Calibration,
    pub scale: Scale,
    pub start: Start,
    pub beginning: Beginning,
    /// In the caller's time; infinite if none is set.
    pub observation_time: f64,
    pub scattering_end: f64,
    pub taper_duration: f64,
    band: Option<Band>,
    pub taper_placement: TaperPlacement,
    pub segment: Segment,
    pub refused_warnings: Warnings,
    /// A step in the caller's time, and the highest degree that it must resolve.
    pub resolution: Option<(f64, usize)>,
    pub accuracy: Accuracy,
    pub strong_field: StrongField,
    pub selected: PerMode<bool>,
    pub limits: Limits,
    pub instruction_set: InstructionSet,
}

impl Request {
    /// The duration of a taper that was chosen to lie before the signal, or else zero.
    pub fn chosen_taper_before(&self) -> f64 {
        if self.taper_placement == TaperPlacement::Before { self.taper_duration } else { 0.0 }
    }

    /// [`Beginning::lead`], with such a taper.
    pub fn time_wanted(&self) -> f64 {
        self.beginning.lead() + self.chosen_taper_before()
    }

    /// The start taper's duration, unless that is left to the orbit.
    pub fn ramp(&self) -> Option<f64> {
        (self.taper_duration > 0.0).then_some(self.taper_duration).or(self.band.map(|band| RAMP_CYCLES / band.edge))
    }
}

fn check_duration(name: &str, duration: f64) -> Result<()> {
    not_negative(name, duration)?;
    let rule = "be 0, or not so short that the rate which resolves it overflows";
    require(duration == 0.0 || duration >= SHORTEST_SEGMENT, name, duration, rule)
}

impl Params {
    /// SI units, default accuracy and all modes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the units of masses, times, frequencies and distances.
    pub fn set_units(&mut self, units: Units) -> &mut Self {
        self.units = units;
        self
    }

    /// Sets the accuracy level.
    pub fn set_accuracy(&mut self, accuracy: Accuracy) -> &mut Self {
        self.accuracy = accuracy;
        self
    }

    /// Chooses between the corrected model and the paper's formulas.
    pub fn set_strong_field(&mut self, strong_field: StrongField) -> &mut Self {
        self.strong_field = strong_field;
        self
    }

    /// Sets the masses and the spins' z components, as in [`Binary::new`].
    pub fn set_binary(&mut self, m1: f64, m2: f64, chi1: f64, chi2: f64) -> Result<&mut Self> {
        self.binary = Some(Binary::new(m1, m2, chi1, chi2)?);
        Ok(self)
    }

    /// Sets the x and y components of both dimensionless spins, which make a bound orbit precess. They hold where the
    /// orbit is defined, in LAL's source frame: z is the orbit's normal, and x points from body 2 to body 1.
    ///
    /// This goes beyond the paper. A solve refuses a whole spin of 1 or more, and a generic orbit.
    pub fn set_in_plane_spins(&mut self, chi1: [f64; 2], chi2: [f64; 2]) -> Result<&mut Self> {
        for (name, component) in ["chi1x", "chi1y", "chi2x", "chi2y"].into_iter().zip(chi1.into_iter().chain(chi2)) {
            require(component.abs() < 1.0, name, component, "lie strictly between -1 and 1")?;
        }
        self.in_plane_spins = [chi1, chi2];
        Ok(self)
    }

    /// Sets a bound orbit by its orbit-averaged (2,2) frequency, and its eccentricity and anomaly there.
    pub fn set_bound_orbit(&mut self, f22_start: f64, eccentricity: f64, anomaly: Anomaly) -> Result<&mut Self> {
        positive("f22_start", f22_start)?;
        let rule = "be at least 0 and below 1; set a generic orbit for an unbound binary";
        require((0.0..1.0).contains(&eccentricity), "eccentricity", eccentricity, rule)?;
        let (Anomaly::Relativistic(angle) | Anomaly::Mean(angle)) = anomaly;
        finite("anomaly", angle)?;
        let zeta = match anomaly {
            // The sine and cosine reduce any angle exactly.
            Anomaly::Relativistic(zeta) => zeta.sin().atan2(zeta.cos()),
            Anomaly::Mean(mean) => relativistic_anomaly(mean, eccentricity),
        };
        self.orbit = Some(OrbitInput::Bound { f22_start, e: eccentricity, zeta });
        Ok(self)
    }

    /// Sets any orbit by r/M, E/M and the total angular momentum J/M^2, whatever the units.
    pub fn set_generic_orbit(
        &mut self,
        separation: f64,
        energy: f64,
        angular_momentum: f64,
        direction: Direction,
    ) -> Result<&mut Self> {
        require(separation > 0.0 && separation <= 1e15, "separation", separation, "be positive and at most 1e15 M")?;
        positive("energy", energy)?;
        finite("angular_momentum", angular_momentum)?;
        let outward = direction == Direction::Outward;
        self.orbit = Some(OrbitInput::Generic(Start::Generic { separation, energy, angular_momentum, outward }));
        Ok(self)
    }

    /// Defines a bound orbit at `f22_ref` instead, and integrates back to below `f22_start`. Zero means `f22_start`,
    /// and a lower frequency takes its place.
    pub fn set_reference_frequency(&mut self, f22_ref: f64) -> Result<&mut Self> {
        not_negative("f22_ref", f22_ref)?;
        self.f22_ref = f22_ref;
        Ok(self)
    }

    /// Chooses the (l, m) that enter the polarizations; each stands for both signs of m.
    ///
    /// If the spins precess these are modes of the co-precessing frame, and the source frame's are made of them alone.
    pub fn set_modes(&mut self, modes: impl IntoIterator<Item = (i32, i32)>) -> Result<&mut Self> {
        let mut left_out = [true; MODES.len()];
        for (l, m) in modes {
            left_out[mode_index(l, m)?] = false;
        }
        require(left_out.contains(&false), "the number of modes", 0.0, "be at least 1")?;
        self.left_out = left_out;
        Ok(self)
    }

    /// Also integrates backward from the initial state for this long.
    pub fn set_backward_time(&mut self, duration: f64) -> Result<&mut Self> {
        not_negative("the backward time", duration)?;
        self.beginning.backward_time = duration;
        Ok(self)
    }

    /// Begins the signal this long before its peak; zero leaves the start where the orbit puts it.
    ///
    /// The point where the orbit is defined does not move: the orbit is integrated backward from there, or its early
    /// modes are left out. This takes precedence over the backward time, and over a start frequency below the
    /// reference frequency. If the orbit does not reach that far back, [`Summary::start_time`](crate::Summary) tells. A past
    /// that comes out of the strong field is left out, except by the paper's formulas.
    pub fn set_time_before_peak(&mut self, time: f64) -> Result<&mut Self> {
        not_negative("time_before_peak", time)?;
        self.beginning.time_before_peak = time;
        Ok(self)
    }

    /// Ends the signal this long after its start, as a mission does, whether or not it has merged; zero lets it run to
    /// its end. Time still counts from the peak, and the summary's remnant is still that of the merger.
    pub fn set_observation_time(&mut self, duration: f64) -> Result<&mut Self> {
        check_duration("observation_time", duration)?;
        self.observation_time = duration;
        Ok(self)
    }

    /// Follows a scattering until this long after the initial state, if that is later than its return to the start.
    pub fn set_scattering_end(&mut self, time: f64) -> Result<&mut Self> {
        not_negative("the end of the scattering", time)?;
        self.scattering_end = time;
        Ok(self)
    }

    /// Sets the start taper of tapered and frequency-domain output. A `duration` of zero chooses one to suit the orbit.
    pub fn set_taper(&mut self, duration: f64, placement: TaperPlacement) -> Result<&mut Self> {
        not_negative("the taper's duration", duration)?;
        (self.taper_duration, self.taper_placement) = (duration, placement);
        Ok(self)
    }

    /// Begins the signal early enough to hold its power above this frequency, under a ramp before that; zero leaves the
    /// start where the orbit puts it.
    ///
    /// The point where the orbit is defined does not move. A time before the peak takes precedence, and a segment with
    /// a start is filled.
    pub fn set_minimum_frequency(&mut self, frequency: f64) -> Result<&mut Self> {
        not_negative("minimum_frequency", frequency)?;
        self.beginning.minimum_frequency = frequency;
        Ok(self)
    }

    /// Cuts tapered and frequency-domain output to a segment of this duration. Zero cuts nothing.
    pub fn set_segment_duration(&mut self, duration: f64) -> Result<&mut Self> {
        check_duration("segment_duration", duration)?;
        self.segment_duration = duration;
        Ok(self)
    }

    /// Places that segment: it begins at this negative time from the peak. With zero it ends with the signal.
    pub fn set_segment_start(&mut self, time: f64) -> Result<&mut Self> {
        let rule = "be negative, since it is the time of the data's start less that of the peak; or 0";
        require(time == 0.0 || (-f64::MAX..=-SHORTEST_SEGMENT).contains(&time), "segment_start", time, rule)?;
        self.segment_start = time;
        Ok(self)
    }

    /// Sets the most orbits, and the longest duration in M, that are attempted. Either may be infinite. Passages
    /// that a time before the peak skips do not count.
    pub fn set_limits(&mut self, max_orbits: f64, max_duration: f64) -> Result<&mut Self> {
        self.set_either_limit(Some(max_orbits), Some(max_duration))
    }

    /// `None` leaves a limit to the kind of orbit.
    pub(crate) fn set_either_limit(&mut self, orbits: Option<f64>, duration: Option<f64>) -> Result<&mut Self> {
        for (name, limit) in [("max_orbits", orbits), ("max_duration", duration)] {
            limit.map_or(Ok(()), |limit| require(limit > 0.0, name, limit, "be positive"))?;
        }
        (self.limits.orbits, self.limits.duration) = (orbits, duration);
        Ok(self)
    }

    /// Overrides a calibration parameter; `None` restores the published fit.
    pub fn set_calibration(&mut self, parameter: CalibrationParameter, value: Option<f64>) -> Result<&mut Self> {
        if let Some(value) = value {
            require(value.abs() <= 1e6, "the calibration value", value, "lie between -1e6 and 1e6")?;
        }
        self.calibration[parameter as usize] = value;
        Ok(self)
    }

    /// Forces an instruction set; `None` chooses the best one.
    pub fn set_instruction_set(&mut self, set: Option<InstructionSet>) -> Result<&mut Self> {
        if let Some(set) = set.filter(|set| !set.is_available()) {
            return Err(Error::Argument(format!("instruction set {set:?}: this processor lacks it; choose another")));
        }
        self.instruction_set = set;
        Ok(self)
    }

    /// The calibration that a solve would use.
    pub fn calibration(&self) -> Result<Calibration> {
        let mut calibration = Calibration::published(&self.binary()?);
        for parameter in CalibrationParameter::ALL {
            if let Some(value) = self.calibration[parameter as usize] {
                *parameter.of(&mut calibration) = value;
            }
        }
        Ok(calibration)
    }

    pub(crate) fn binary(&self) -> Result<Binary> {
        let missing = || Error::Argument("params has no binary: set the masses and spins first".into());
        self.binary.ok_or_else(missing)?.with_in_plane_spins(self.in_plane_spins)
    }

    pub(crate) fn is_precessing(&self) -> bool {
        has_in_plane_spins(&self.in_plane_spins)
    }

    /// Also refuses precession on a generic orbit, where an average over the orbit means little or nothing.
    pub(crate) fn binary_for_orbit(&self) -> Result<Binary> {
        if self.is_precessing() && matches!(self.orbit, Some(OrbitInput::Generic(_))) {
            let [x1, y1, x2, y2] = [0, 1, 2, 3].map(|i| Number(self.in_plane_spins.as_flattened()[i]));
            return Err(Error::Argument(format!(
                "in-plane spins ({x1}, {y1}) and ({x2}, {y2}) on a generic orbit: captures and scatterings have no \
                 precession; set them to zero, or give a bound orbit by its frequency and eccentricity"
            )));
        }
        self.binary()
    }

    /// Refuses a signal that has any of these warnings.
    pub(crate) fn set_refused_warnings(&mut self, warnings: Warnings) -> &mut Self {
        self.refused_warnings = warnings;
        self
    }

    /// Refuses a signal unless `dt` resolves its modes up to `max_degree`.
    pub(crate) fn set_resolution(&mut self, dt: f64, max_degree: usize) -> &mut Self {
        self.resolution = Some((dt, max_degree));
        self
    }

    fn segment(&self) -> Result<Segment> {
        let duration = if self.segment_duration > 0.0 { self.segment_duration } else { f64::INFINITY };
        let rule = "leave the peak within the segment; raise it, or segment_duration";
        require(self.segment_start + duration > 0.0, "segment_start", self.segment_start, rule)?;
        Ok(Segment { duration, start: (self.segment_start < 0.0).then_some(self.segment_start) })
    }

    pub(crate) fn units(&self) -> Units {
        self.units
    }

    pub(crate) fn modes(&self) -> impl Iterator<Item = (usize, usize)> {
        MODES.into_iter().zip(self.left_out).filter_map(|(mode, is_left_out)| (!is_left_out).then_some(mode))
    }

    /// The f22 at which a bound orbit is defined, and its eccentricity.
    pub(crate) fn ellipse(&self) -> Option<(f64, f64)> {
        let OrbitInput::Bound { f22_start, e, .. } = self.orbit? else { return None };
        Some((if self.f22_ref == 0.0 { f22_start } else { self.f22_ref }, e))
    }

    /// The minimum frequency, or else a bound orbit's start.
    pub(crate) fn band_edge(&self) -> f64 {
        match self.orbit {
            Some(OrbitInput::Bound { f22_start, .. }) if self.beginning.minimum_frequency == 0.0 => f22_start,
            _ => self.beginning.minimum_frequency,
        }
    }

    /// A bound orbit's relativistic anomaly.
    pub(crate) fn bound_anomaly(&self) -> Result<f64> {
        match self.orbit {
            Some(OrbitInput::Bound { zeta, .. }) => Ok(zeta),
            _ => Err(Error::Argument("params has no bound orbit: this call needs one; set it first".into())),
        }
    }

    /// The same bound orbit with an anomaly of zero, of which only the last `lead` before the peak is wanted.
    pub(super) fn late_part_from_periastron(&self, lead: f64) -> Result<Self> {
        self.bound_anomaly()?;
        let mut params = Self { observation_time: 0.0, segment_duration: 0.0, segment_start: 0.0, ..self.clone() };
        params.beginning = Settings { time_before_peak: lead, ..Settings::default() };
        if let Some(OrbitInput::Bound { zeta, .. }) = &mut params.orbit {
            *zeta = 0.0;
        }
        Ok(params)
    }

    pub(super) fn request(&self) -> Result<Request> {
        let binary = self.binary_for_orbit()?;
        let scale = Scale::new(self.units, binary.total_mass)?;
        let omega = |f22: f64| PI * f22 * scale.time;
        let (start, omega_start) = match self.orbit {
            None => return Err(Error::Argument("params has no orbit: set a bound or a generic one first".into())),
            Some(OrbitInput::Generic(start)) => (start, None),
            Some(OrbitInput::Bound { f22_start, e, zeta }) => {
                let f22_ref = self.ellipse().map_or(f22_start, |(f22, _)| f22);
                (Start::Bound { omega_avg: omega(f22_ref), e, zeta }, (f22_ref > f22_start).then(|| omega(f22_start)))
            }
        };
        let segment = self.segment()?;
        let (beginning, band) =
            self.beginning.decide((self.units, &scale), omega_start, &segment, self.strong_field)?;
        // A scattering must outlast the ramp at its end, which is a third of the time after the peak.
        let least_end = band.map_or(0.0, |band| 3.0 * RAMP_CYCLES / band.edge);
        let in_panels = matches!(start, Start::Bound { .. }) && self.accuracy != Accuracy::Reference;
        Ok(Request {
            binary,
            calibration: self.calibration()?,
            scale,
            start,
            beginning,
            observation_time: if self.observation_time > 0.0 { self.observation_time } else { f64::INFINITY },
            scattering_end: (self.scattering_end / scale.time).max(least_end),
            taper_duration: self.taper_duration / scale.time,
            taper_placement: self.taper_placement,
            band,
            segment,
            refused_warnings: self.refused_warnings,
            resolution: self.resolution,
            accuracy: self.accuracy,
            strong_field: self.strong_field,
            selected: self.left_out.map(|out| !out),
            limits: Limits { in_panels, ..self.limits },
            instruction_set: self.instruction_set.unwrap_or_else(InstructionSet::best),
        })
    }
}
