//! The flags that only pass a value to an option of the library.

use Kind::{Angle, Number, Text};
use clap::{Arg, ArgMatches, value_parser};
use seobnrv6ehm::{Options, Result};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    Angle,
    Text,
}

/// The short name or a space, the long name, the option's key, its kind, and the help. One without help is hidden.
type Flag = (char, &'static str, &'static str, Kind, &'static str);

#[rustfmt::skip]
const GROUPS: [(&str, &[Flag]); 5] = [
    ("Binary", &[
        ('M', "m1", "mass1", Number, "Mass of the primary, in solar masses [default: 1.4]"),
        ('m', "m2", "mass2", Number, "Mass of the secondary, in solar masses [default: 1.4]"),
        ('Z', "spin1z", "spin1z", Number, "Dimensionless spin of the primary along the orbital angular momentum"),
        ('z', "spin2z", "spin2z", Number, "The same for the secondary"),
        ('X', "spin1x", "spin1x", Number, "The primary's spin along the line from the secondary to it; a bound orbit then precesses"),
        ('Y', "spin1y", "spin1y", Number, "Its third component"),
        ('x', "spin2x", "spin2x", Number, "The secondary's spin along the same line"),
        ('y', "spin2y", "spin2y", Number, "Its third component"),
        ('L', "tidal-lambda1", "lambda1", Number, ""), ('l', "tidal-lambda2", "lambda2", Number, ""),
    ]),
    ("Bound orbit", &[
        ('f', "f-min", "f22_start", Number, "Orbit-averaged (2,2) frequency at the start, in Hz [default: 40]"),
        ('r', "fRef", "f22_ref", Number, "Frequency at which the orbit is defined, in Hz; 0 means the start"),
        ('e', "eccentricity", "eccentricity", Number, "Eccentricity"),
        ('U', "periastron-anomaly", "meanPerAno", Angle,
            "Radial phase in degrees, 0 at periastron; the RELATIVISTIC anomaly unless --anomaly-type says otherwise"),
        (' ', "anomaly-type", "radial_anomaly_type", Text, "The meaning of --periastron-anomaly: relativistic or mean"),
    ]),
    ("Generic orbit", &[
        (' ', "separation", "separation", Number, "Initial separation r/M"),
        (' ', "energy", "energy", Number, "Total energy E/M"),
        (' ', "angular-momentum", "angular_momentum", Number, "Total angular momentum J/M^2"),
        (' ', "p-phi", "p_phi", Number, "Or the orbital angular momentum L/(mu M)"),
        (' ', "scattering-end", "scattering_end", Number, "Follow a scattering until this many seconds after the initial state"),
    ]),
    ("View", &[
        ('d', "distance", "distance", Number, "Distance, in Mpc [default: 1]"),
        ('i', "inclination", "inclination", Angle, "Inclination, in degrees"),
        ('u', "phiRef", "phi_ref", Angle, "Reference phase, in degrees"),
        ('W', "longitude-ascending-node", "longAscNodes", Angle, "Longitude of the ascending node, in degrees"),
    ]),
    ("Signal", &[
        ('n', "modes", "ModeArray", Text, "ALL; degrees, as in L2 or L23; or a list, as in 22,33"),
        (' ', "backward-time", "backward_time", Number, "Also integrate backward from the initial state for this many seconds"),
        (' ', "time-before-peak", "time_before_peak", Number,
            "Begin this many seconds before the peak, wherever the orbit is defined; 0 begins at --f-min, even with -c or -F"),
        (' ', "observation-time", "observation_time", Number, "End this many seconds after the start, merged or not"),
        (' ', "accuracy", "accuracy", Text, "Accuracy of the solution: default, high or reference"),
        (' ', "strong-field", "strong_field", Text, "default, or paper for the paper's formulas everywhere, with warnings"),
    ]),
];

fn flags() -> impl Iterator<Item = (&'static str, Flag)> {
    GROUPS.into_iter().flat_map(|(heading, flags)| flags.iter().map(move |&flag| (heading, flag)))
}

pub fn arguments() -> impl Iterator<Item = Arg> {
    flags().map(|(heading, (short, long, _, kind, help))| {
        let flag = Arg::new(long).long(long).short((short != ' ').then_some(short)).help(help).hide(help.is_empty());
        let flag = flag.help_heading(heading).value_name(if kind == Text { "TEXT" } else { "NUMBER" });
        if kind == Text { flag } else { flag.value_parser(value_parser!(f64)) }
    })
}

/// `angle_unit` is in radians.
pub fn set(options: &mut Options, matches: &ArgMatches, angle_unit: f64) -> Result<()> {
    for (_, (_, long, key, kind, _)) in flags() {
        let unit = if kind == Angle { angle_unit } else { 1.0 };
        match kind {
            Text => matches.get_one::<String>(long).map(|text| options.set_text(key, text)),
            _ => matches.get_one::<f64>(long).map(|number| options.set_number(key, number * unit)),
        }
        .transpose()?;
    }
    Ok(())
}
