//! A bound or a generic orbit from the options.

use super::store::{ANOMALIES, Options};
use super::value::agree;
use crate::error::{Error, Result, require};
use crate::model::dynamics::{mean_anomaly, relativistic_anomaly};
use crate::waveform::{Anomaly, Direction, Params};

const GENERIC: [&str; 6] = ["separation", "energy", "delta_energy", "angular_momentum", "p_phi", "momentum"];
/// Whether the anomaly is the mean one.
const ANOMALY_TYPES: [(&str, bool); 5] = [
    ("relativistic", false),
    ("relativistic_anomaly", false),
    ("rel_anomaly", false),
    ("mean", true),
    ("mean_anomaly", true),
];
/// Whether `momentum` is p_phi.
const MOMENTUM_TYPES: [(&str, bool); 2] = [("total", false), ("p_phi", true)];
const DIRECTIONS: [(&str, Direction); 2] = [("inward", Direction::Inward), ("outward", Direction::Outward)];
/// In radians; two anomalies this close are one, which was stored in single precision.
const SAME_ANOMALY: f64 = 1e-5;

impl Options {
    pub(crate) fn is_generic(&self) -> bool {
        GENERIC.iter().any(|name| self.has(name))
    }

    /// Whether meanPerAno is the mean anomaly, if the options say.
    pub(super) fn is_mean_anomaly(&self) -> Result<Option<bool>> {
        self.choice("radial_anomaly_type", &ANOMALY_TYPES)
    }

    /// The first of these frequencies that is neither missing nor zero.
    pub(super) fn first_frequency(&self, names: &[&str]) -> Option<f64> {
        names.iter().map(|name| self.or_zero(name)).find(|&frequency| frequency != 0.0)
    }

    /// `params` has the binary.
    pub(super) fn set_orbit(&self, params: &mut Params) -> Result<()> {
        let direction = self.choice("direction", &DIRECTIONS)?.unwrap_or(Direction::Inward);
        let (anomaly, is_p_phi) = (self.anomaly()?, self.choice("momentum_type", &MOMENTUM_TYPES)?);
        if self.is_generic() {
            return self.set_generic_orbit(params, direction, is_p_phi);
        }
        if direction == Direction::Outward {
            let message =
                "direction = outward: it is for a generic orbit; on a bound one the anomaly gives the direction";
            return Err(Error::Argument(message.into()));
        }
        let start = match self.first_frequency(&["f22_start", "minimum_frequency", "f22_ref"]) {
            Some(start) => start,
            None => self.required("f22_start")?,
        };
        let reference = self.or_zero("f22_ref");
        let start = if agree(start, reference) { reference } else { start };
        params
            .set_bound_orbit(start, self.or_zero("eccentricity"), anomaly)?
            .set_reference_frequency(reference)
            .map(drop)
    }

    /// The anomaly as `other` would read it in meanPerAno.
    pub(crate) fn anomaly_for(&self, other: &Self) -> Result<f64> {
        let e = self.or_zero("eccentricity");
        Ok(match (self.anomaly()?, other.is_mean_anomaly()? == Some(true)) {
            (Anomaly::Mean(mean), false) => relativistic_anomaly(mean, e),
            (Anomaly::Relativistic(zeta), true) => mean_anomaly(zeta, e),
            (Anomaly::Mean(angle) | Anomaly::Relativistic(angle), _) => angle,
        })
    }

    fn anomaly(&self) -> Result<Anomaly> {
        let named = self.is_mean_anomaly()?;
        let [untyped, relativistic, mean] = ANOMALIES;
        let excluded = named.map(|is_mean| if is_mean { relativistic } else { mean });
        if let Some(name) = excluded.filter(|name| self.or_zero(name) != 0.0) {
            return Err(Error::Argument(format!(
                "{}: these conflict; drop the type",
                self.quoted(&[name, "radial_anomaly_type"])
            )));
        }
        let e = self.or_zero("eccentricity");
        let zeta = |anomaly| match anomaly {
            Anomaly::Mean(mean) if (0.0..1.0).contains(&e) && mean.is_finite() => relativistic_anomaly(mean, e),
            Anomaly::Mean(angle) | Anomaly::Relativistic(angle) => angle,
        };
        let same = |a, b| (0.5 * (zeta(a) - zeta(b))).sin().abs() <= 0.5 * SAME_ANOMALY;
        let typed = if named == Some(true) { Anomaly::Mean } else { Anomaly::Relativistic };
        let found =
            self.one_of(&[(untyped, &typed), (relativistic, &Anomaly::Relativistic), (mean, &Anomaly::Mean)], same)?;
        Ok(found.unwrap_or(Anomaly::Relativistic(0.0)))
    }

    /// It takes the place of the frequencies and of the anomaly, which frameworks always pass.
    fn set_generic_orbit(&self, params: &mut Params, direction: Direction, is_p_phi: Option<bool>) -> Result<()> {
        let eccentricity = self.or_zero("eccentricity");
        require(eccentricity == 0.0, "eccentricity", eccentricity, "be zero when the energy sets the orbit")?;
        if self.has("momentum") && is_p_phi.is_none() {
            return Err(Error::Argument(format!(
                "{}: it needs its type, since the paper means the total J/M^2 by it and the authors' files mean L/(mu M); \
                 write angular_momentum for the first or p_phi for the second, or set momentum_type to total or p_phi",
                self.quoted(&["momentum"])
            )));
        }
        // The orbit hangs on the small excess over 1, so only the rounding of that sum may differ.
        let same_energy = |a: f64, b: f64| (a - b).abs() <= 4.0 * f64::EPSILON * a.abs();
        let energy =
            self.one_of(&[("energy", &|energy| energy), ("delta_energy", &|excess| 1.0 + excess)], same_energy)?;
        let binary = params.binary()?;
        let of_orbit = |p_phi| binary.total_angular_momentum(p_phi);
        let of_either = |momentum| if is_p_phi == Some(true) { of_orbit(momentum) } else { momentum };
        let j = self.one_of(&[("angular_momentum", &|j| j), ("p_phi", &of_orbit), ("momentum", &of_either)], agree)?;
        let (Some(separation), Some(energy), Some(j)) = (self.optional("separation"), energy, j) else {
            let rule = "a generic orbit needs separation, energy and an angular momentum; give all three or none";
            return Err(Error::Argument(format!("{}: {rule}", self.quoted(&GENERIC))));
        };
        params.set_generic_orbit(separation, energy, j, direction).map(drop)
    }
}
