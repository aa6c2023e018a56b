//! The spins and the inclination from any of their forms.

use super::store::Options;
use crate::error::{Error, Number, Result, require};
use crate::model::binary::{Scale, has_in_plane_spins};
use crate::model::precession::AnglesAboutJ;
use std::f64::consts::PI;

/// The in-plane spin that a tilt may leave and still be 0 or pi: that of pi, typed to six digits.
const ALIGNED: f64 = 1e-5;
/// Two forms of a precessing spin, or of its inclination, may have been rounded this much.
const SAME: f64 = 1e-3;

/// The options of one body.
struct Names {
    components: [&'static str; 3],
    /// The magnitude, the tilt, its cosine, and the size of the in-plane part.
    sizes: [&'static str; 4],
    azimuth: &'static str,
}

const BODIES: [Names; 2] = [
    Names {
        components: ["spin1x", "spin1y", "spin1z"],
        sizes: ["spin1_norm", "spin1_tilt", "cos_tilt_1", "chi_1_in_plane"],
        azimuth: "spin1_phi",
    },
    Names {
        components: ["spin2x", "spin2y", "spin2z"],
        sizes: ["spin2_norm", "spin2_tilt", "cos_tilt_2", "chi_2_in_plane"],
        azimuth: "spin2_phi",
    },
];

/// A spin without its azimuth, unless it has its components.
#[derive(Clone, Copy)]
struct Parts {
    across: f64,
    z: f64,
    components: Option<[f64; 2]>,
}

/// In the source frame.
pub(crate) struct Orientation {
    pub spins: [[f64; 3]; 2],
    pub inclination: f64,
}

impl Options {
    pub(crate) fn orientation(&self) -> Result<Orientation> {
        let parts = [self.parts(&BODIES[0])?, self.parts(&BODIES[1])?];
        self.check_effective("chi_eff", parts.map(|part| part.z))?;
        self.check_effective("chi_p", parts.map(|part| part.across))?;
        if parts.iter().all(|part| part.across == 0.0) {
            let inclination =
                self.one_of(&[("inclination", &|it| it), ("theta_jn", &|it| it)], |a, b| (a - b).abs() <= ALIGNED)?;
            return Ok(Orientation {
                spins: parts.map(|part| [0.0, 0.0, part.z]),
                inclination: inclination.unwrap_or(0.0),
            });
        }
        let azimuths = self.azimuths(&parts)?;
        // Tables of samples have theta_jn beside the source frame's quantities, which then need no conversion.
        let is_complete = azimuths.iter().all(Option::is_some) && (self.has("inclination") || !self.has("theta_jn"));
        if self.has("phi_jl") || (self.has("theta_jn") && !is_complete) {
            return self.about_j(&parts, azimuths);
        }
        let [Some(first), Some(second)] = azimuths else {
            let Names { components: [x, y, _], azimuth, .. } = BODIES[usize::from(azimuths[0].is_some())];
            let remedy = format!("give {azimuth}; or {x} and {y}; or theta_jn, phi_jl and phi_12");
            return Err(Error::Key(format!(
                "{}: precession needs the azimuth of a spin; {remedy}",
                self.quoted_spins()
            )));
        };
        Ok(Orientation { spins: vectors(&parts, [first, second]), inclination: self.or_zero("inclination") })
    }

    pub(super) fn in_plane_size(&self, body: usize) -> Result<f64> {
        Ok(self.parts(&BODIES[body])?.across.abs())
    }

    fn quoted_spins(&self) -> String {
        let of_bodies =
            BODIES.iter().flat_map(|body| body.components.into_iter().chain(body.sizes).chain([body.azimuth]));
        self.quoted(&Vec::from_iter(of_bodies.chain(["phi_12", "phi_jl", "theta_jn", "inclination"])))
    }

    fn disagreement(&self) -> Error {
        Error::Argument(format!("{}: these forms of the spins disagree; give one of them", self.quoted_spins()))
    }

    fn check_effective(&self, name: &str, parts: [f64; 2]) -> Result<()> {
        let value = self.or_zero(name);
        if value.abs() > ALIGNED && parts == [0.0; 2] {
            return Err(Error::Argument(format!(
                "{name} = {}: the model needs the two spins; convert it to them",
                Number(value)
            )));
        }
        Ok(())
    }

    /// From the components, or from the magnitude and the tilt. Of two forms, one that is zero yields.
    fn parts(&self, names: &Names) -> Result<Parts> {
        let ([x, y, z], [norm, tilt, cosine, in_plane]) =
            (names.components.map(|name| self.or_zero(name)), names.sizes);
        let components = has_in_plane_spins(&[[x, y], [0.0; 2]]).then_some([x, y]);
        let (size, stated) = (self.or_zero(norm), self.or_zero(in_plane));
        require(stated >= 0.0, in_plane, stated, "not be negative")?;
        let across = components.map(|_| x.hypot(y)).or((stated > ALIGNED).then_some(stated));
        if across.is_some_and(|across| stated > 0.0 && (across - stated).abs() > SAME) {
            return Err(self.disagreement());
        }
        if size == 0.0 {
            return Ok(Parts { across: across.unwrap_or(0.0), z, components });
        }
        if let Some(given) = self.optional(cosine) {
            require(size * size * (given * given - 1.0) <= ALIGNED * ALIGNED, cosine, given, "lie between -1 and 1")?;
        }
        // The sine and the cosine of the tilt, by each form that is given.
        let directions =
            [self.optional(tilt).map(f64::sin_cos), self.optional(cosine).map(|c| ((1.0 - c * c).max(0.0).sqrt(), c))];
        let mut forms = directions.into_iter().flatten().map(|(sin, cos)| match (size * sin).abs() <= ALIGNED {
            true => (0.0, size * cos.signum()),
            false => (size * sin, size * cos),
        });
        let by_components = (across.unwrap_or(0.0), z);
        let (across, z) = match forms.clone().next() {
            Some(form) if across.is_none() => (form.0, if z != 0.0 { z } else { form.1 }),
            Some(form) if z == 0.0 => (by_components.0, form.1),
            None if by_components == (0.0, 0.0) => {
                let (given, z) = (self.quoted(&names.sizes), names.components[2]);
                return Err(Error::Key(format!(
                    "{given}: a magnitude needs its direction; give {tilt}, or {z} instead"
                )));
            }
            _ => by_components,
        };
        let room = if across == 0.0 { ALIGNED } else { SAME };
        let fits = |(other, along): (f64, f64)| (other - across).abs() <= SAME && (along - z).abs() <= room;
        if !forms.all(fits) || (across.hypot(z) - size.abs()).abs() > room {
            return Err(self.disagreement());
        }
        Ok(Parts { across, z, components })
    }

    /// In the source frame, where they are given. An aligned spin needs none.
    fn azimuths(&self, parts: &[Parts; 2]) -> Result<[Option<f64>; 2]> {
        let own = [0, 1].map(|i| parts[i].components.map(|[x, y]| y.atan2(x)).or(self.optional(BODIES[i].azimuth)));
        let between = self.optional("phi_12");
        let found =
            [own[0].or(own[1].zip(between).map(|(a, b)| a - b)), own[1].or(own[0].zip(between).map(|(a, b)| a + b))];
        let stated = |name: &str| self.optional(name).filter(|&angle| angle != 0.0);
        let difference = found[1].zip(found[0]).map(|(second, first)| second - first);
        let pairs = [0, 1].map(|i| (parts[i].across, found[i], stated(BODIES[i].azimuth)));
        let shared = (parts[0].across.abs().min(parts[1].across.abs()), difference, stated("phi_12"));
        if pairs.into_iter().chain([shared]).any(|(size, a, b)| a.zip(b).is_some_and(|(a, b)| differ(size, a, b))) {
            return Err(self.disagreement());
        }
        Ok([0, 1].map(|i| found[i].or((parts[i].across == 0.0).then_some(0.0))))
    }

    /// From the angles of bilby and LALInference. What is also given in the source frame must agree.
    fn about_j(&self, parts: &[Parts; 2], azimuths: [Option<f64>; 2]) -> Result<Orientation> {
        let difference = azimuths[1].zip(azimuths[0]).map(|(second, first)| second - first);
        let is_single = parts.iter().any(|part| part.across == 0.0);
        let between = self.optional("phi_12").or(difference).or(is_single.then_some(0.0));
        let (Some(theta_jn), Some(phi_jl), Some(phi_12)) =
            (self.optional("theta_jn"), self.optional("phi_jl"), between)
        else {
            let rule = "with precession, theta_jn, phi_jl and phi_12 go together; give all three, or inclination and \
                        the spins' components";
            return Err(Error::Key(format!("{}: {rule}", self.quoted_spins())));
        };
        let Some(f22) = self.first_frequency(&["f22_ref", "f22_start", "minimum_frequency"]) else {
            return Err(Error::Key(
                "f22_ref is missing: theta_jn and phi_jl of precessing spins hold there; give it".into(),
            ));
        };
        require(f22 > 0.0, "the reference frequency", f22, "be positive")?;
        let (units, [m1, m2]) = self.redshifted_masses()?;
        let omega = PI * f22 * Scale::new(units, m1 + m2)?.time;
        let angles = AnglesAboutJ { theta_jn, phi_jl, phi_ref: self.or_zero("phi_ref") };
        let in_pair = vectors(&parts.map(|part| Parts { components: None, ..part }), [0.0, phi_12]);
        let (inclination, turn) = angles.in_source_frame(m1 / (m1 + m2), &in_pair, omega);
        let found = [turn, turn + phi_12];
        let stated = self.optional("inclination").filter(|&angle| angle != 0.0);
        let is_stated = |i: usize| parts[i].components.is_some() || self.or_zero(BODIES[i].azimuth) != 0.0;
        if (0..2).any(|i| azimuths[i].is_some_and(|given| is_stated(i) && differ(parts[i].across, given, found[i])))
            || stated.is_some_and(|stated| differ(1.0, stated, inclination))
        {
            return Err(self.disagreement());
        }
        Ok(Orientation { spins: vectors(parts, found), inclination })
    }
}

/// Whether two angles take a vector of this size to different places.
fn differ(size: f64, a: f64, b: f64) -> bool {
    (2.0 * size * (0.5 * (a - b)).sin()).abs() > SAME
}

fn vectors(parts: &[Parts; 2], azimuths: [f64; 2]) -> [[f64; 3]; 2] {
    [0, 1].map(|i| {
        let Parts { across, z, components } = parts[i];
        let [x, y] = components.unwrap_or([across * azimuths[i].cos(), across * azimuths[i].sin()]);
        [x, y, z]
    })
}
