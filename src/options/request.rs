//! What the options ask for: the parameters of a solve, and the view.

use super::keys::{find, rows};
use super::store::Options;
use super::value::{Value, agree};
use crate::error::{Error, Result, not_negative, require};
use crate::model::binary::{MSUN_SI, PC_SI, Scale, Units};
use crate::waveform::{Params, TaperPlacement, View, Warnings};

/// With the size of the unit of mass and of distance.
const UNITS: [(&str, (Units, f64, f64)); 3] = [
    ("si", (Units::Si, 1.0, 1.0)),
    ("physical", (Units::Si, MSUN_SI, 1e6 * PC_SI)),
    ("geometric", (Units::Geometric, 1.0, 1.0)),
];
const PLACEMENTS: [(&str, TaperPlacement); 2] =
    [("inside", TaperPlacement::Inside), ("before", TaperPlacement::Before)];

/// What a signal is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// A time series. It starts where the options say, unless it is [conditioned](Options::is_conditioned).
    Time,
    /// A spectrum, which is always conditioned.
    Frequency,
}

impl Options {
    /// The parameters of a solve. A conditioned signal holds the band above its start frequency.
    pub fn params(&self, domain: Domain) -> Result<Params> {
        self.check_suspects()?;
        let ((units, [m1, m2]), [[x1, y1, z1], [x2, y2, z2]]) = (self.redshifted_masses()?, self.orientation()?.spins);
        let mut params = Params::new();
        params
            .set_units(units)
            .set_binary(m1, m2, z1, z2)?
            .set_in_plane_spins([x1, y1], [x2, y2])?
            .set_modes(self.modes())?;
        self.set_orbit(&mut params)?;
        params.binary_for_orbit()?;
        let asymmetry = if params.is_precessing() { self.or_zero("enable_antisymmetric_modes") } else { 0.0 };
        let rule = "be 0 with in-plane spins, since the model has no asymmetry between m and -m";
        require(asymmetry == 0.0, "enable_antisymmetric_modes", asymmetry, rule)?;
        self.set_extent(&mut params, domain, Scale::new(units, m1 + m2)?.time)?;
        self.set_refusals(&mut params, domain)?;
        for row in rows() {
            if let Some((set, setting)) = row.setter.and_then(|set| Some((set, self.setting(row.names[0])?))) {
                set(&mut params, setting)?;
            }
        }
        Ok(params)
    }

    /// The view, in the units of the parameters.
    pub fn view(&self) -> Result<View> {
        Ok(View {
            distance: self.stretch()? * self.required("distance")? * self.units()?.2,
            inclination: self.orientation()?.inclination,
            phi_ref: self.or_zero("phi_ref"),
            long_asc_nodes: self.or_zero("longAscNodes"),
        })
    }

    /// Whether a time series is to be that of [`Fourier::series`](crate::Fourier::series).
    pub fn is_conditioned(&self) -> Result<bool> {
        let condition = self.or_zero("condition");
        require((0.0..=2.0).contains(&condition), "condition", condition, "be 0, 1 or 2").map(|()| condition > 0.0)
    }

    /// A numeric option by any of its names, in the units of the options; `None` if it is not set.
    ///
    /// mass1 and mass2 also follow from the other masses, and chi_1_in_plane and chi_2_in_plane from any form of the spins.
    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        Ok(match first_name(key)? {
            "mass1" => Some(self.masses()?[0]),
            "mass2" => Some(self.masses()?[1]),
            "chi_1_in_plane" => Some(self.in_plane_size(0)?),
            "chi_2_in_plane" => Some(self.in_plane_size(1)?),
            name => self.optional(name),
        })
    }

    /// Any option as text, as in [`Options::entries`]; empty if it is not set.
    ///
    /// The modes and the anomaly's type are always those in effect: "22,21" and the like, and "relativistic" or "mean".
    pub fn text(&self, key: &str) -> Result<String> {
        Ok(match first_name(key)? {
            "ModeArray" => Value::Modes(self.modes()).to_string(),
            "radial_anomaly_type" => if self.is_mean_anomaly()? == Some(true) { "mean" } else { "relativistic" }.into(),
            name => self.value(name).map(Value::to_string).unwrap_or_default(),
        })
    }

    fn units(&self) -> Result<(Units, f64, f64)> {
        Ok(self.choice("units", &UNITS)?.unwrap_or(UNITS[0].1))
    }

    /// In the units of the parameters.
    pub(super) fn redshifted_masses(&self) -> Result<(Units, [f64; 2])> {
        let ((units, mass_unit, _), stretch) = (self.units()?, self.stretch()?);
        Ok((units, self.masses()?.map(|mass| stretch * mass * mass_unit)))
    }

    /// As in LAL, condition = 2 says that the masses and the distance are those of the source frame.
    fn stretch(&self) -> Result<f64> {
        let redshift =
            if self.is_conditioned()? && self.or_zero("condition") == 2.0 { self.or_zero("redshift") } else { 0.0 };
        require(redshift > -1.0 && redshift.is_finite(), "redshift", redshift, "be finite and above -1")
            .map(|()| 1.0 + redshift)
    }

    /// Where the signal begins. `total_mass` is a time.
    fn set_extent(&self, params: &mut Params, domain: Domain, total_mass: f64) -> Result<()> {
        // The second is in M, and of either sign, as in the authors' code.
        let backward =
            self.one_of(&[("backward_time", &|time| time), ("t_backwards", &|time| time.abs() * total_mass)], agree)?;
        params.set_backward_time(backward.unwrap_or(0.0))?;

        // A time before the peak takes the band's place, but the band's ramp still serves one that is stated.
        let (lead, stated) = (self.optional("time_before_peak"), self.or_zero("minimum_frequency"));
        // An observation begins where the orbit does, and so misses what a band would add before that.
        let is_conditioned =
            (domain == Domain::Frequency || self.is_conditioned()?) && self.or_zero("observation_time") == 0.0;
        let edge = match lead {
            None if is_conditioned => {
                self.first_frequency(&["minimum_frequency", "f22_start", "f22_ref"]).unwrap_or(0.0)
            }
            Some(0.0) => 0.0,
            _ => stated,
        };
        params.set_minimum_frequency(edge)?;
        let usual = if lead.is_some() && edge > 0.0 { TaperPlacement::Before } else { TaperPlacement::Inside };
        params
            .set_taper(self.or_zero("taper_duration"), self.choice("taper_placement", &PLACEMENTS)?.unwrap_or(usual))
            .map(drop)
    }

    fn set_refusals(&self, params: &mut Params, domain: Domain) -> Result<()> {
        params.set_either_limit(self.optional("max_orbits"), self.optional("max_duration"))?;

        let mut refused = Warnings::default();
        let mut names = vec![("none", None)];
        names.extend(refused.named().iter().enumerate().map(|(index, warning)| (warning.0, Some(index))));
        for index in self.choices("skip_warnings", &names)?.into_iter().flatten() {
            *refused.named()[index].1 = true;
        }
        params.set_refused_warnings(refused);

        let (lmax, f_max) = (self.or_zero("lmax_nyquist"), self.or_zero("f_max"));
        not_negative("lmax_nyquist", lmax)?;
        // A grid that is left to the library resolves everything.
        let step = if domain == Domain::Time { self.or_zero("deltaT") } else { 0.5 / f_max };
        if lmax > 0.0 && step > 0.0 && step.is_finite() {
            params.set_resolution(step, lmax as usize);
        }
        Ok(())
    }
}

fn first_name(key: &str) -> Result<&'static str> {
    let row = find(key).map(|(row, _)| row).filter(|row| row.is_option());
    row.map(|row| row.names[0])
        .ok_or_else(|| Error::Key(format!("{key:.200}: no option has this name; see docs/keys.md")))
}
