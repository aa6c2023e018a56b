//! The constants of the header. cbindgen needs literals, so a test ties the physical ones to the engine's.
#![cfg_attr(not(test), allow(dead_code))]

/// The solar mass in kilograms. This and the next three are LAL's values.
pub const SEOB6_MSUN_SI: f64 = 1.9884098706980507e30;
/// The solar mass in seconds.
pub const SEOB6_MTSUN_SI: f64 = 4.925490947641267e-6;
/// The solar mass in metres.
pub const SEOB6_MRSUN_SI: f64 = 1476.6250380501247;
/// The parsec in metres.
pub const SEOB6_PC_SI: f64 = 3.085677581491367e16;

/// The model's number among LAL's approximants. **LAL crashes on it without libseobnrv6ehm_lal.so**, so take it from
/// seob6_lal_register, or from XLALSimInspiralGetApproximantFromString.
pub const SEOB6_LAL_APPROXIMANT: i32 = 6006;

/// The source frame never has more modes than this.
pub const SEOB6_MOST_MODES: usize = 21;

/// Kilograms, seconds, hertz and metres.
pub const SEOB6_UNITS_SI: i32 = 0;
/// The masses fix only their ratio; times, distances and 1/frequency are in units of the total mass M.
pub const SEOB6_UNITS_GEOMETRIC: i32 = 1;

/// The anomaly is zeta in r = p/(1 + e cos(zeta)); 0 is periastron.
pub const SEOB6_ANOMALY_RELATIVISTIC: i32 = 0;
/// The anomaly is the mean anomaly, converted by the Newtonian Kepler equation.
pub const SEOB6_ANOMALY_MEAN: i32 = 1;

/// The black holes start by approaching.
pub const SEOB6_INWARD: i32 = -1;
/// The black holes start by receding.
pub const SEOB6_OUTWARD: i32 = 1;

/// A flat-spectrum mismatch below 1e-6 against a converged solution.
pub const SEOB6_ACCURACY_DEFAULT: i32 = 0;
/// Each mode within 1e-4 of its peak, sample by sample.
pub const SEOB6_ACCURACY_HIGH: i32 = 1;
/// As high, by a step-by-step integrator and scalar formulas; slow.
pub const SEOB6_ACCURACY_REFERENCE: i32 = 2;

/// The paper's model where it holds. Beyond the paper: a noncircular merger and remnant, no jumps in the parameters,
/// and the refusal of a signal that breaks its energy budget.
pub const SEOB6_STRONG_FIELD_DEFAULT: i32 = 0;
/// The paper's formulas everywhere, with warnings where they are known to fail.
pub const SEOB6_STRONG_FIELD_PAPER: i32 = 1;

/// The start taper covers the first part of the signal.
pub const SEOB6_TAPER_INSIDE: i32 = 0;
/// The start taper covers extra time that is integrated backward.
pub const SEOB6_TAPER_BEFORE: i32 = 1;

/// The widest vector instructions that the processor has.
pub const SEOB6_INSTRUCTIONS_BEST: i32 = 0;
/// Those that every processor of the architecture has.
pub const SEOB6_INSTRUCTIONS_PORTABLE: i32 = 1;
/// AVX2 with FMA.
pub const SEOB6_INSTRUCTIONS_AVX2: i32 = 2;
/// AVX-512 as in Ice Lake, Zen 4 and later.
pub const SEOB6_INSTRUCTIONS_AVX512: i32 = 3;

/// The 5PN coefficient a6 of the potential A.
pub const SEOB6_CALIBRATION_A6: i32 = 0;
/// The 4.5PN spin-orbit coefficient dSO.
pub const SEOB6_CALIBRATION_DSO: i32 = 1;
/// dt_isco, in M: a quasi-circular (2,2) mode peaks at the time of the ISCO minus this.
pub const SEOB6_CALIBRATION_DT_ISCO: i32 = 2;
/// The coefficient of nu v^8 that the flux adds to rho_22.
pub const SEOB6_CALIBRATION_FLUX_22_V8: i32 = 3;
/// The coefficient of nu v^10 that the flux adds to rho_22.
pub const SEOB6_CALIBRATION_FLUX_22_V10: i32 = 4;

/// The signal's first instant. Like every time, it counts from the peak.
pub const SEOB6_START_TIME: i32 = 0;
/// The signal's last instant.
pub const SEOB6_END_TIME: i32 = 1;
/// The time of the initial state, where the orbit is defined and its phase is zero.
pub const SEOB6_REFERENCE_TIME: i32 = 2;
/// When the ringdown is attached; not for a scattering.
pub const SEOB6_MATCHING_TIME: i32 = 3;
/// The orbit's last instant.
pub const SEOB6_ORBIT_END_TIME: i32 = 4;
/// From this time on the start taper is 1.
pub const SEOB6_TAPER_END_TIME: i32 = 5;
/// The remnant's mass, in kg or as a fraction of M; not for a scattering.
pub const SEOB6_FINAL_MASS: i32 = 6;
/// The remnant's dimensionless spin, negative if it opposes the orbit; not for a scattering.
pub const SEOB6_FINAL_SPIN: i32 = 7;
/// phi - pi on returning to the starting separation; only for a scattering that started inward.
pub const SEOB6_SCATTERING_ANGLE: i32 = 8;
/// The largest step that resolves the selected modes.
pub const SEOB6_MAX_STEP: i32 = 9;
/// The number of orbits from the initial state to the orbit's end.
pub const SEOB6_ORBITS: i32 = 10;
/// The memory that the handle holds.
pub const SEOB6_MEMORY_BYTES: i32 = 11;
/// The largest power of two, as a frequency step, whose segment holds the whole signal.
pub const SEOB6_AUTOMATIC_DELTA_F: i32 = 12;
/// The smallest power of two, as a frequency, that is at least 0.5/SEOB6_MAX_STEP.
pub const SEOB6_AUTOMATIC_F_MAX: i32 = 13;
/// Tapered output begins here: with the signal, or where a segment cuts it.
pub const SEOB6_TAPER_START_TIME: i32 = 14;
/// Until here the harmonics sum to the modes. It is SEOB6_START_TIME if the signal has none.
pub const SEOB6_HARMONICS_END_TIME: i32 = 15;

/// The usual threshold of seob6_harmonics_find.
pub const SEOB6_HARMONICS_THRESHOLD: f64 = 1e-7;

/// Marginalise over the distance, with the network's prior.
pub const SEOB6_OVER_DISTANCE: u32 = 1;
/// Over the time of the peak, likewise.
pub const SEOB6_OVER_TIME: u32 = 2;
/// Over phi_ref, with a uniform prior. It is refused if the spins precess.
pub const SEOB6_OVER_PHASE: u32 = 4;
/// Over a turn of the orbit within its plane, with the spins and the observer at rest: phi_ref rises, and the in-plane
/// spins turn back by as much. The placement's phi_ref is read, and a draw has the sum. For aligned spins it is the above.
pub const SEOB6_OVER_ORBITAL_PHASE: u32 = 8;

/// For m from 1 to 4, the parts whose real parts sum to what each detector records. A turn of phi_ref by phi multiplies
/// a part by exp(-i m phi). Precessing spins have only this split, and that turn is of SEOB6_OVER_ORBITAL_PHASE.
pub const SEOB6_SPLIT_ORDERS: i32 = 4;
/// The modes (2,2), (2,1), (3,3), (3,2), (4,4) and (4,3), or zeros if they are not selected. Of the placement, they have
/// only the distance, the time and the delays.
pub const SEOB6_SPLIT_MODES: i32 = 6;
/// For m from 1 to 4, the parts whose real parts sum to h+; and then those of hx. They have no antenna factors.
pub const SEOB6_SPLIT_POLARIZATIONS: i32 = 8;

/// Options for a time series, which is conditioned if the key condition is 1 or 2.
pub const SEOB6_TIME_DOMAIN: i32 = 0;
/// Options for a spectrum, which is always conditioned.
pub const SEOB6_FREQUENCY_DOMAIN: i32 = 1;

/// A bound orbit merges.
pub const SEOB6_OUTCOME_MERGER: i32 = 0;
/// An unbound orbit radiates enough to merge.
pub const SEOB6_OUTCOME_CAPTURE: i32 = 1;
/// The black holes part again.
pub const SEOB6_OUTCOME_SCATTERING: i32 = 2;

/// The mass ratio is above 100, far outside the calibration.
pub const SEOB6_WARN_MASS_RATIO: u32 = 1;
/// Double precision cannot time the early passages to the accuracy promise: a radial period is above 1e7 M, or the
/// signal goes back billions of M to a far more eccentric orbit. Their times, and that of an initial state before
/// them, are uncertain; the signal that follows them keeps the promise.
pub const SEOB6_WARN_LONG_PERIOD: u32 = 2;
/// The final spin is above 0.9995, and the ringdown uses that value.
pub const SEOB6_WARN_FINAL_SPIN: u32 = 4;
/// Only with SEOB6_STRONG_FIELD_PAPER: the (2,2) mode before the merger is over 1.5 times that of a quasi-circular
/// merger.
pub const SEOB6_WARN_MERGER_AMPLITUDE: u32 = 8;
/// Frequency domain only: the signal is longer than 1/delta_f, so it wraps around in an inverse FFT.
pub const SEOB6_WARN_SIGNAL_CUT: u32 = 16;
/// Only with SEOB6_STRONG_FIELD_PAPER: the higher modes together outweigh (2,2), as in a nearly head-on plunge, where
/// they can be far too large.
pub const SEOB6_WARN_HIGHER_MODES: u32 = 32;
/// Only with SEOB6_STRONG_FIELD_PAPER: the orbit falls in more steeply than the quasi-circular merger that the paper
/// attaches to it. The merger's signal, the final mass and the final spin can be far off.
pub const SEOB6_WARN_DIRECT_PLUNGE: u32 = 64;

/// Neither the last solve nor its modes were refused.
pub const SEOB6_REFUSAL_NONE: i32 = 0;
/// No state close to the post-Newtonian one has the bound orbit's frequency and eccentricity.
pub const SEOB6_REFUSAL_NO_INITIAL_STATE: i32 = 1;
/// The bound orbit starts inside r = 4 M.
pub const SEOB6_REFUSAL_START_TOO_CLOSE: i32 = 2;
/// The merger comes too soon after the start.
pub const SEOB6_REFUSAL_TOO_SHORT: i32 = 3;
/// The bound orbit escapes, or reaches ten times its nominal apastron.
pub const SEOB6_REFUSAL_ESCAPES: i32 = 4;
/// The eccentric orbit outlasts the circular one.
pub const SEOB6_REFUSAL_TOO_LONG: i32 = 5;
/// The (2,2) mode before the merger is over three times that of a quasi-circular merger.
pub const SEOB6_REFUSAL_AMPLITUDE: i32 = 6;
/// Omega or L reaches zero, or a value is not finite, before the orbit's end.
pub const SEOB6_REFUSAL_EQUATIONS_FAIL: i32 = 7;
/// The generic orbit's orbital angular momentum is not positive.
pub const SEOB6_REFUSAL_ANGULAR_MOMENTUM: i32 = 8;
/// The generic orbit's energy is below that of its turning point.
pub const SEOB6_REFUSAL_ENERGY: i32 = 9;
/// The signal has a warning that the option skip_warnings names.
pub const SEOB6_REFUSAL_WARNING: i32 = 10;
/// The step cannot resolve the modes that the option lmax_nyquist names.
pub const SEOB6_REFUSAL_NYQUIST: i32 = 11;
/// The model is not valid in fields this strong: the modes break their energy budget, or the merger lies beyond the
/// simulations that it is fitted to.
pub const SEOB6_REFUSAL_STRONG_FIELD: i32 = 12;

/// r/M. The orbit is in geometric units whatever the units of its times.
pub const SEOB6_ORBIT_R: i32 = 0;
/// The orbital phase, zero at the initial state.
pub const SEOB6_ORBIT_PHI: i32 = 1;
/// The tortoise radial momentum per reduced mass.
pub const SEOB6_ORBIT_PRSTAR: i32 = 2;
/// The orbital angular momentum L/(mu M).
pub const SEOB6_ORBIT_L: i32 = 3;
/// M Omega.
pub const SEOB6_ORBIT_OMEGA: i32 = 4;
/// E/M.
pub const SEOB6_ORBIT_ENERGY: i32 = 5;

/// The point has orbital elements.
pub const SEOB6_ELEMENTS_FOUND: i32 = 0;
/// The orbit is unbound there, or so nearly that the post-Newtonian series have no ellipse for it.
pub const SEOB6_ELEMENTS_UNBOUND: i32 = 1;
/// The model cannot start there: the point is near or after the merger, or on a plunge or a very close passage.
pub const SEOB6_ELEMENTS_STRONG_FIELD: i32 = 2;
/// The orbit's past ends later, or the limits do not let it be followed that far back.
pub const SEOB6_ELEMENTS_NOT_REACHED: i32 = 3;
