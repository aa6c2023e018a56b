//! From a LALDict to parameters.

use super::layout::Dict;
use super::symbols::Lal;
use crate::error::{Error, Result, finite, not_negative, require};
use crate::ffi::positional::require_aligned;
use crate::model::modes::mode_index;
use crate::{Anomaly, Direction, MODES, MSUN_SI, MTSUN_SI, Params, View};
use std::ffi::CStr;

const TIDAL_KEYS: [&CStr; 8] = [
    c"lambda1",
    c"lambda2",
    c"dQuadMon1",
    c"dQuadMon2",
    c"TidalOctupolarLambda1",
    c"TidalOctupolarLambda2",
    c"TidalHexadecapolarLambda1",
    c"TidalHexadecapolarLambda2",
];

/// A borrowed dictionary, which may be null.
pub(super) struct Dictionary {
    lal: &'static Lal,
    dict: Dict,
}

/// What a dictionary asks for.
pub(super) struct Request {
    pub params: Params,
    pub view: View,
    /// With m > 0.
    pub modes: Vec<(i32, i32)>,
}

impl Dictionary {
    /// `dict` must be null or stay a valid LALDict.
    pub unsafe fn new(lal: &'static Lal, dict: Dict) -> Self {
        Self { lal, dict }
    }

    fn contains(&self, key: &CStr) -> bool {
        !self.dict.is_null() && unsafe { (self.lal.contains)(self.dict, key.as_ptr()) } != 0
    }

    /// LAL's lookups report a failure through its errno alone; the caller's errno is kept.
    fn checked<T>(&self, key: &CStr, lookup: impl FnOnce() -> T) -> Result<T> {
        let errno = unsafe { (self.lal.errno)() };
        let before = unsafe { errno.replace(0) };
        let value = lookup();
        match unsafe { errno.replace(before) } {
            0 => Ok(value),
            _ => Err(Error::Argument(format!(
                "LAL cannot read the key {key:?}: it must be present, valid and of the right type"
            ))),
        }
    }

    /// A key of any numeric type.
    pub fn optional(&self, key: &CStr) -> Result<Option<f64>> {
        self.contains(key)
            .then(|| self.checked(key, || unsafe { (self.lal.number)(self.dict, key.as_ptr()) }))
            .transpose()
    }

    pub fn number(&self, key: &CStr) -> Result<f64> {
        Ok(self.optional(key)?.unwrap_or(0.0))
    }

    /// With `redshifted`, the masses and the distance are those of the source frame.
    pub fn request(&self, redshifted: bool) -> Result<Request> {
        if self.dict.is_null() {
            return Err(Error::Argument(
                "the dictionary is NULL: it must hold the masses and the other parameters".into(),
            ));
        }
        // These lookups also understand other parametrisations, such as chirp mass and mass ratio.
        let derived = |key: &CStr, lookup: super::symbols::Lookup| self.checked(key, || unsafe { lookup(self.dict) });
        let lal = self.lal;
        require_aligned([
            ("spin1x", derived(c"spin1x", lal.spin1x)?),
            ("spin1y", derived(c"spin1y", lal.spin1y)?),
            ("spin2x", derived(c"spin2x", lal.spin2x)?),
            ("spin2y", derived(c"spin2y", lal.spin2y)?),
        ])?;
        for key in TIDAL_KEYS {
            let value = self.number(key)?;
            require(value == 0.0, &key.to_string_lossy(), value, "be zero, since the model is of black holes")?;
        }
        let stretch = 1.0 + if redshifted { self.number(c"redshift")? } else { 0.0 };
        require(stretch > 0.0 && stretch.is_finite(), "redshift", stretch - 1.0, "be finite and above -1")?;
        let (m1, m2) = (stretch * derived(c"mass1", lal.mass1)?, stretch * derived(c"mass2", lal.mass2)?);

        let (mut params, modes) = (Params::new(), self.modes()?);
        params.set_binary(m1, m2, derived(c"spin1z", lal.spin1z)?, derived(c"spin2z", lal.spin2z)?)?;
        params.set_modes(modes.iter().copied())?;
        self.set_orbit(&mut params)?;
        // In M, and of either sign, as in the authors' code.
        let backward = self.number(c"t_backwards")?;
        finite("t_backwards", backward)?;
        params.set_backward_time(backward.abs() * (m1 + m2) / MSUN_SI * MTSUN_SI)?;
        let view = View {
            distance: stretch * self.number(c"distance")?,
            inclination: self.number(c"inclination")?,
            phi_ref: self.number(c"phi_ref")?,
            long_asc_nodes: self.number(c"longAscNodes")?,
        };
        Ok(Request { params, view, modes })
    }

    fn set_orbit(&self, params: &mut Params) -> Result<()> {
        let eccentricity = self.number(c"eccentricity")?;
        match [self.optional(c"separation")?, self.optional(c"energy")?, self.optional(c"momentum")?] {
            [None, None, None] => {
                params.set_bound_orbit(self.number(c"f22_start")?, eccentricity, self.anomaly()?)?;
                params.set_reference_frequency(self.number(c"f22_ref")?).map(drop)
            }
            [Some(separation), Some(energy), Some(momentum)] => {
                require(
                    eccentricity == 0.0,
                    "eccentricity",
                    eccentricity,
                    "be zero when energy and momentum set the orbit",
                )?;
                params.set_generic_orbit(separation, energy, momentum, Direction::Inward).map(drop)
            }
            _ => Err(Error::Argument(
                "the keys separation, energy and momentum go together: give all three or none".into(),
            )),
        }
    }

    fn anomaly(&self) -> Result<Anomaly> {
        let (angle, key) = (self.number(c"meanPerAno")?, c"radial_anomaly_type");
        if !self.contains(key) {
            return Ok(Anomaly::Relativistic(angle));
        }
        let text = self.checked(key, || unsafe { (self.lal.string)(self.dict, key.as_ptr()) })?;
        match unsafe { CStr::from_ptr(text) }.to_bytes() {
            b"mean_anomaly" => Ok(Anomaly::Mean(angle)),
            b"relativistic_anomaly" | b"rel_anomaly" => Ok(Anomaly::Relativistic(angle)),
            other => Err(Error::Argument(format!(
                "radial_anomaly_type = \"{}\": it must be \"relativistic_anomaly\" or \"mean_anomaly\"",
                other.escape_ascii()
            ))),
        }
    }

    /// The modes that `ModeArray` and `lmax` leave; either sign of m selects both.
    fn modes(&self) -> Result<Vec<(i32, i32)>> {
        let mut modes = MODES.map(|(l, m)| (l as i32, m as i32)).to_vec();
        let array = self.checked(c"ModeArray", || unsafe { (self.lal.mode_array)(self.dict) })?;
        if !array.is_null() {
            let all = (2..=8).flat_map(|l: i32| (-l..=l).map(move |m| (l, m)));
            let active: Vec<_> =
                all.filter(|&(l, m)| unsafe { (self.lal.mode_is_active)(array, l as u32, m) } == 1).collect();
            unsafe { (self.lal.destroy_value)(array) };
            active.iter().try_for_each(|&(l, m)| mode_index(l, m).map(drop))?;
            modes.retain(|&(l, m)| active.contains(&(l, m)) || active.contains(&(l, -m)));
        }
        let lmax = self.number(c"lmax")?;
        modes.retain(|&(l, _)| lmax <= 0.0 || f64::from(l) <= lmax);
        Ok(modes)
    }

    /// The highest degree whose ringdown the step must resolve; below 2, none.
    pub fn lmax_nyquist(&self) -> Result<usize> {
        let lmax = self.number(c"lmax_nyquist")?;
        not_negative("lmax_nyquist", lmax).map(|()| lmax as usize)
    }
}
