//! The model's options. A new one is a row here; `make keys` then lists it in docs/keys.md.

use super::approximations::APPROXIMATIONS;
use super::row::Kind::{Count, Modes, Number, Word, Words};
use super::row::Row;
use crate::model::merger::StrongField;
use crate::solver::Accuracy;

const ACCURACIES: [(&str, Accuracy); 3] =
    [("default", Accuracy::Default), ("high", Accuracy::High), ("reference", Accuracy::Reference)];
const STRONG_FIELDS: [(&str, StrongField); 2] = [("default", StrongField::Default), ("paper", StrongField::Paper)];

/// A row has the kind of value; astropy's name of its unit under units = physical; the names, first LAL's if it has one;
/// and the meaning, which rows without one share with the next. It `sets` the parameters if it can do so alone;
/// request.rs reads those that depend on each other.
#[rustfmt::skip]
pub(super) fn options() -> Vec<Row> {
    let row = Row::option;
    vec![
        row(Number, "solMass", "mass1 mass_1 m1", ""),
        row(Number, "solMass", "mass2 mass_2 m2", "In the detector frame"),
        row(Number, "solMass", "total_mass mtotal mtot", ""),
        row(Number, "solMass", "chirp_mass mchirp mc", ""),
        row(Number, "solMass", "reduced_mass", ""),
        row(Number, "solMass", "mass_difference", "Any two masses give the binary, and further ones must agree"),
        row(Number, "", "mass_ratio q", ""),
        row(Number, "", "sym_mass_ratio symmetric_mass_ratio eta", "The ratio is m2/m1; PyCBC converts its own `q`"),
        row(Number, "", "spin1z chi_1 spin_1z a1z s1z", ""),
        row(Number, "", "spin2z chi_2 spin_2z a2z s2z", "The spins along the orbit's normal"),
        row(Number, "", "spin1x spin_1x a1x s1x S1x", ""),
        row(Number, "", "spin1y spin_1y a1y s1y S1y", ""),
        row(Number, "", "spin2x spin_2x a2x s2x S2x", ""),
        row(Number, "", "spin2y spin_2y a2y s2y S2y", "Those in its plane, which make it [precess](precession.md)"),
        row(Number, "", "spin1_norm a_1 a1 spin1_a", ""),
        row(Number, "", "spin2_norm a_2 a2 spin2_a", "Their magnitudes, which need a tilt"),
        row(Number, "rad", "spin1_tilt tilt_1 tilt1 spin1_polar", ""),
        row(Number, "rad", "spin2_tilt tilt_2 tilt2 spin2_polar", ""),
        row(Number, "", "cos_tilt_1 costilt1", ""),
        row(Number, "", "cos_tilt_2 costilt2", "From the orbit's normal"),
        row(Number, "", "chi_1_in_plane", ""),
        row(Number, "", "chi_2_in_plane", "Or the sizes of their in-plane parts"),
        row(Number, "rad", "spin1_phi phi_1 spin1_azimuthal", ""),
        row(Number, "rad", "spin2_phi phi_2 spin2_azimuthal", "The azimuths of those in the source frame"),
        row(Number, "rad", "theta_jn", ""),
        row(Number, "rad", "phi_jl phijl", ""),
        row(Number, "rad", "phi_12 phi12", "Or [the angles about J](precession.md#spins), with `phi_ref`. For aligned spins `theta_jn` is the inclination."),
        row(Number, "", "chi_eff", ""),
        row(Number, "", "chi_p chip", "Refused without the spins"),

        row(Number, "Hz", "f22_start f_lower", "The orbit-averaged (2,2) frequency at the start, or [the band's edge](#conditioned-signals)"),
        row(Number, "Hz", "minimum_frequency", "That edge, if it is not `f22_start`"),
        row(Number, "Hz", "f22_ref f_ref fref reference_frequency",
            "Where the orbit is defined; 0, or one equal in single precision, means `f22_start`. A plain series starts here if this is lower."),
        row(Number, "", "eccentricity ecc e0", "There"),
        row(Number, "rad", "meanPerAno mean_per_ano anomaly", "There; **the relativistic anomaly**, unless the type says otherwise"),
        row(Word, "", "radial_anomaly_type anomaly_type", "`relativistic` or `mean`, with or without `_anomaly`"),
        row(Number, "rad", "rel_anomaly relativistic_anomaly zeta", ""),
        row(Number, "rad", "mean_anomaly", "The anomaly of that type"),

        row(Number, "", "separation", ""),
        row(Number, "", "energy", ""),
        row(Number, "", "delta_energy", "A generic orbit, by r/M and E/M or E/M - 1, in place of `f22_ref` and the anomaly; e must be 0"),
        row(Number, "", "angular_momentum", "Its total J/M², spins included, as in the paper"),
        row(Number, "", "p_phi", "Or its orbital L/(μM), which the authors' public priors sample as `momentum`"),
        row(Number, "", "momentum", ""),
        row(Word, "", "momentum_type", "Either, by the type `total` or `p_phi`. Only `seobnrv6ehm.pyseobnr` needs none, and means `p_phi`."),
        row(Word, "", "direction", "`inward` or `outward`"),
        row(Number, "s", "scattering_end", "How long to follow a scattering")
            .sets(|params, value| params.set_scattering_end(value.number)),

        row(Number, "s", "time_before_peak", "").sets(|params, value| params.set_time_before_peak(value.number)),
        row(Number, "s", "backward_time", ""),
        row(Number, "", "t_backwards", "[Where the signal begins](c-interface.md#where-the-signal-begins); the last is in M"),
        row(Number, "s", "observation_time", "[Where it ends](c-interface.md#long-observations), from its start")
            .sets(|params, value| params.set_observation_time(value.number)),
        row(Number, "s", "segment_duration", "").sets(|params, value| params.set_segment_duration(value.number)),
        row(Number, "s", "segment_start", "[The data's extent](c-interface.md#segments), to which a conditioned signal is cut")
            .sets(|params, value| params.set_segment_start(value.number)),
        row(Number, "s", "taper_duration", ""),
        row(Word, "", "taper_placement", "[The start taper](c-interface.md#tapers): `inside` or `before`"),
        row(Count, "", "condition", ""),
        row(Number, "", "redshift", "1 conditions a time series. 2 also multiplies masses and distance by 1 + `redshift`, as in LAL."),
        row(Modes, "", "ModeArray mode_array return_modes", ""),
        row(Count, "", "lmax ell_max", "Either sign of m selects both, and a whole degree the model's modes of it. Other modes that it lacks are refused."),

        row(Word, "", "accuracy", "[`default`, `high` or `reference`](c-interface.md#accuracy)")
            .sets(|params, value| Ok(params.set_accuracy(value.one_of(&ACCURACIES)?))),
        row(Word, "", "strong_field", "`default`, or `paper` for [the paper's formulas everywhere](strong-fields.md)")
            .sets(|params, value| Ok(params.set_strong_field(value.one_of(&STRONG_FIELDS)?))),
        row(Number, "", "max_orbits", ""),
        row(Number, "", "max_duration", "[The limits](c-interface.md#errors); the second is in M"),
        row(Words, "", "skip_warnings", "The [warnings](c-interface.md#warnings) that count as a refusal; by default `none`"),
        row(Count, "", "enable_antisymmetric_modes", "pyseobnr's [asymmetry](precession.md#the-model): refused with in-plane spins, unless it is 0"),
        row(Count, "", "lmax_nyquist", "Refuse a step that cannot resolve the ringdown of modes up to this degree"),
        row(Words, "", "approximations", "Refuse what [`relative_binning` or `phase_marginalization`](bilby.md#fast-likelihoods) would get wrong")
            .sets(|params, value| value.each_of(&APPROXIMATIONS)?.iter().try_for_each(|check| check(params)).map(|()| params)),

        row(Number, "Mpc", "distance luminosity_distance", ""),
        row(Number, "rad", "inclination", ""),
        row(Number, "rad", "phi_ref coa_phase phase phiorb phiref", ""),
        row(Number, "rad", "longAscNodes long_asc_nodes longitude_ascending_nodes", "The view"),
        row(Number, "s", "deltaT delta_t", ""),
        row(Number, "Hz", "deltaF delta_f", ""),
        row(Number, "Hz", "f_max f_final maximum_frequency", "The grid. Of two upper frequencies the lower holds."),
        row(Word, "", "units", "For C: `si`, `physical` (those of Python) or `geometric`"),
        row(Count, "", "catch_waveform_errors", "[bilby's](bilby.md#waveform-arguments)"),
    ]
}
