//! From a dictionary's keys to parameters.

use super::dictionary::{Dictionary, all_modes};
use super::keys;
use crate::error::{Error, Result, finite, not_negative, require};
use crate::ffi::constants::*;
use crate::ffi::positional::require_aligned;
use crate::model::modes::mode_index;
use crate::solver::Limits;
use crate::{Accuracy, Anomaly, Binary, Direction, MODES, MSUN_SI, MTSUN_SI, Params, TaperPlacement, View};
use std::ffi::CStr;
use std::sync::Once;

/// Whether the anomaly is the mean one.
const ANOMALY_TYPES: [(&str, bool); 5] = [
    ("relativistic_anomaly", false),
    ("rel_anomaly", false),
    ("relativistic", false),
    ("mean_anomaly", true),
    ("mean", true),
];
/// Whether `momentum` is p_phi.
const MOMENTUM_TYPES: [(&str, bool); 2] = [("total", false), ("p_phi", true)];
const DIRECTIONS: [(&str, Direction); 2] = [("inward", Direction::Inward), ("outward", Direction::Outward)];
const PLACEMENTS: [(&str, TaperPlacement); 2] =
    [("inside", TaperPlacement::Inside), ("before", TaperPlacement::Before)];
const ACCURACIES: [(&str, Accuracy); 3] =
    [("default", Accuracy::Default), ("high", Accuracy::High), ("reference", Accuracy::Reference)];
const WARNINGS: [(&str, u32); 7] = [
    ("none", 0),
    ("mass_ratio", SEOB6_WARN_MASS_RATIO),
    ("long_period", SEOB6_WARN_LONG_PERIOD),
    ("final_spin", SEOB6_WARN_FINAL_SPIN),
    ("merger_amplitude", SEOB6_WARN_MERGER_AMPLITUDE),
    ("higher_modes", SEOB6_WARN_HIGHER_MODES),
    ("direct_plunge", SEOB6_WARN_DIRECT_PLUNGE),
];

/// What a dictionary asks for.
pub(super) struct Request {
    pub params: Params,
    pub view: View,
    /// With m > 0.
    pub modes: Vec<(i32, i32)>,
    /// The flags of the warnings that count as a refusal.
    skipped: u32,
}

impl Request {
    /// With `redshifted`, the masses and the distance are those of the source frame.
    pub fn new(dictionary: &Dictionary, redshifted: bool) -> Result<Self> {
        if dictionary.is_null() {
            return Err(Error::Argument(
                "the dictionary is NULL: it must hold the masses and the other parameters".into(),
            ));
        }
        let (lal, derived) = (dictionary.lal, |key, lookup| dictionary.derived(key, lookup));
        keys::check(dictionary)?;
        require_aligned([
            ("spin1x", derived(c"spin1x", lal.spin1x)?),
            ("spin1y", derived(c"spin1y", lal.spin1y)?),
            ("spin2x", derived(c"spin2x", lal.spin2x)?),
            ("spin2y", derived(c"spin2y", lal.spin2y)?),
        ])?;
        let stretch = 1.0 + if redshifted { dictionary.number(c"redshift")? } else { 0.0 };
        require(stretch > 0.0 && stretch.is_finite(), "redshift", stretch - 1.0, "be finite and above -1")?;
        let (m1, m2) = (stretch * derived(c"mass1", lal.mass1)?, stretch * derived(c"mass2", lal.mass2)?);

        let (mut params, modes) = (Params::new(), modes(dictionary)?);
        params.set_binary(m1, m2, derived(c"spin1z", lal.spin1z)?, derived(c"spin2z", lal.spin2z)?)?;
        params.set_modes(modes.iter().copied())?;
        set_orbit(dictionary, &mut params)?;
        set_options(dictionary, &mut params, (m1 + m2) / MSUN_SI * MTSUN_SI)?;
        let view = View {
            distance: stretch * dictionary.number(c"distance")?,
            inclination: dictionary.number(c"inclination")?,
            phi_ref: dictionary.number(c"phi_ref")?,
            long_asc_nodes: dictionary.number(c"longAscNodes")?,
        };
        let skipped = dictionary.choices(c"skip_warnings", &WARNINGS)?.iter().fold(0, |all, flag| all | flag);
        Ok(Self { params, view, modes, skipped })
    }

    /// Fails, in the way that makes a sampler skip the point, if any of these flags is to be skipped.
    pub fn check_warnings(&self, flags: u32) -> Result<()> {
        match WARNINGS.iter().find(|warning| warning.1 & flags & self.skipped != 0) {
            Some((name, _)) => Err(Error::Limit(format!(
                "the signal has the warning {name}, and may be far off; take that out of skip_warnings to keep it"
            ))),
            None => Ok(()),
        }
    }
}

/// The highest degree whose ringdown the step must resolve; below 2, none.
pub(super) fn lmax_nyquist(dictionary: &Dictionary) -> Result<usize> {
    let lmax = dictionary.number(c"lmax_nyquist")?;
    not_negative("lmax_nyquist", lmax).map(|()| lmax as usize)
}

/// The one that is set among keys for the same quantity. A zero counts as unset, since LAL's callers fill those in.
fn one_of(dictionary: &Dictionary, keys: &[&'static CStr]) -> Result<Option<(&'static CStr, f64)>> {
    let mut found: Option<(&CStr, f64)> = None;
    for &key in keys {
        match (found, dictionary.optional(key)?) {
            (Some((other, first)), Some(value)) if first != 0.0 && value != 0.0 => {
                return Err(Error::Argument(format!("the keys {other:?} and {key:?} set the same thing: give one")));
            }
            (None | Some((_, 0.0)), Some(value)) => found = Some((key, value)),
            _ => {}
        }
    }
    Ok(found)
}

fn set_orbit(dictionary: &Dictionary, params: &mut Params) -> Result<()> {
    let eccentricity = dictionary.number(c"eccentricity")?;
    let energy = one_of(dictionary, &[c"energy", c"delta_energy"])?;
    let energy = energy.map(|(key, value)| if key == c"energy" { value } else { 1.0 + value });
    match [dictionary.optional(c"separation")?, energy, angular_momentum(dictionary, &params.binary()?)?] {
        [None, None, None] => {
            params.set_bound_orbit(dictionary.number(c"f22_start")?, eccentricity, anomaly(dictionary)?)?;
            params.set_reference_frequency(dictionary.number(c"f22_ref")?).map(drop)
        }
        [Some(separation), Some(energy), Some(j)] => {
            let rule = "be zero when energy and momentum set the orbit";
            require(eccentricity == 0.0, "eccentricity", eccentricity, rule)?;
            let direction = dictionary.choice(c"direction", &DIRECTIONS)?.unwrap_or(Direction::Inward);
            params.set_generic_orbit(separation, energy, j, direction).map(drop)
        }
        _ => {
            Err(Error::Argument("the keys separation, energy and momentum go together: give all three or none".into()))
        }
    }
}

/// The total J/M^2.
fn angular_momentum(dictionary: &Dictionary, binary: &Binary) -> Result<Option<f64>> {
    static WARNING: Once = Once::new();
    let Some((key, value)) = one_of(dictionary, &[c"angular_momentum", c"p_phi", c"momentum"])? else {
        return Ok(None);
    };
    let named = dictionary.choice(c"momentum_type", &MOMENTUM_TYPES)?;
    if key == c"momentum" && named.is_none() {
        WARNING.call_once(|| {
            dictionary.lal.warn(
                "momentum is read as the total J/M^2, but the authors' files mean p_phi = L/(mu M) by it; set \
                 momentum_type to \"total\" or \"p_phi\"",
            );
        });
    }
    let is_p_phi = key == c"p_phi" || (key == c"momentum" && named == Some(true));
    Ok(Some(if is_p_phi { binary.total_angular_momentum(value) } else { value }))
}

fn anomaly(dictionary: &Dictionary) -> Result<Anomaly> {
    let named = dictionary.choice(c"radial_anomaly_type", &ANOMALY_TYPES)?;
    let (key, angle) =
        one_of(dictionary, &[c"meanPerAno", c"rel_anomaly", c"mean_anomaly"])?.unwrap_or((c"meanPerAno", 0.0));
    let is_mean = if key == c"meanPerAno" { named == Some(true) } else { key == c"mean_anomaly" };
    let rule = "agree with radial_anomaly_type; drop that key, or give meanPerAno";
    require(angle == 0.0 || named != Some(!is_mean), &key.to_string_lossy(), angle, rule)?;
    Ok(if is_mean { Anomaly::Mean(angle) } else { Anomaly::Relativistic(angle) })
}

/// `total_mass` is in seconds.
fn set_options(dictionary: &Dictionary, params: &mut Params, total_mass: f64) -> Result<()> {
    if let Some((key, time)) = one_of(dictionary, &[c"t_backwards", c"backward_time"])? {
        finite(&key.to_string_lossy(), time)?;
        // The first is in M, and of either sign, as in the authors' code.
        params.set_backward_time(if key == c"t_backwards" { time.abs() * total_mass } else { time })?;
    }
    params.set_time_before_peak(dictionary.number(c"time_before_peak")?)?;
    params.set_scattering_end(dictionary.number(c"scattering_end")?)?;
    let placement = dictionary.choice(c"taper_placement", &PLACEMENTS)?.unwrap_or_default();
    params.set_taper(dictionary.number(c"taper_duration")?, placement)?;
    params.set_accuracy(dictionary.choice(c"accuracy", &ACCURACIES)?.unwrap_or_default());
    let (orbits, duration) = (dictionary.optional(c"max_orbits")?, dictionary.optional(c"max_duration")?);
    let limits = Limits::default();
    params.set_limits(orbits.unwrap_or(limits.orbits), duration.unwrap_or(limits.duration)).map(drop)
}

/// The modes that `ModeArray` and `lmax` leave. Either sign of m selects both; a whole degree selects the model's modes
/// of that degree, and a whole array all of them.
fn modes(dictionary: &Dictionary) -> Result<Vec<(i32, i32)>> {
    let mut modes = MODES.map(|(l, m)| (l as i32, m as i32)).to_vec();
    if let Some(active) = dictionary.active_modes()?.filter(|active| active.len() < all_modes().count()) {
        let is_whole = |l: i32| modes.iter().any(|mode| mode.0 == l) && (-l..=l).all(|m| active.contains(&(l, m)));
        active.iter().filter(|mode| !is_whole(mode.0)).try_for_each(|&(l, m)| mode_index(l, m).map(drop))?;
        modes.retain(|&(l, m)| active.contains(&(l, m)) || active.contains(&(l, -m)));
    }
    let lmax = dictionary.number(c"lmax")?;
    modes.retain(|&(l, _)| lmax <= 0.0 || f64::from(l) <= lmax);
    Ok(modes)
}
