//! The masses from any two of their combinations.

use super::store::Options;
use crate::error::{Error, Number, Result, positive};
use crate::numerics::bracketed_root;

/// A function of m1 and m2.
type Combination = fn(f64, f64) -> f64;

/// The mass ratio is m2/m1, as in LAL and bilby.
const MASSES: [(&str, Combination); 8] = [
    ("mass1", |m1, _| m1),
    ("mass2", |_, m2| m2),
    ("total_mass", |m1, m2| m1 + m2),
    ("chirp_mass", |m1, m2| (m1 + m2) * symmetric_ratio(m1, m2).powf(0.6)),
    ("reduced_mass", |m1, m2| (m1 + m2) * symmetric_ratio(m1, m2)),
    ("mass_difference", |m1, m2| m1 - m2),
    ("mass_ratio", |m1, m2| m2 / m1),
    ("sym_mass_ratio", symmetric_ratio),
];
/// A mass that is given besides two others may have been rounded this much.
const SAME_MASS: f64 = 1e-4;
/// The search for m2/m1 goes a little beyond the ratios that the model accepts.
const LARGEST_RATIO: f64 = 1e4;

fn symmetric_ratio(m1: f64, m2: f64) -> f64 {
    m1 / (m1 + m2) * (m2 / (m1 + m2))
}

impl Options {
    /// m1 and m2, in the units of the options.
    pub(crate) fn masses(&self) -> Result<[f64; 2]> {
        let given = || MASSES.iter().filter_map(|&(name, of)| Some((name, of, self.optional(name)?)));
        let quoted = || self.quoted(&MASSES.map(|mass| mass.0));
        let is_ratio = |name: &str| name.ends_with("ratio");
        let (Some((name, size, value)), Some(other)) =
            (given().next().filter(|first| !is_ratio(first.0)), given().nth(1))
        else {
            let given = if given().count() == 0 { "mass1 and mass2 are missing".into() } else { quoted() };
            return Err(Error::Key(format!(
                "{given}: the masses are underspecified; give two, or one and their ratio"
            )));
        };
        let [m1, m2] = if other.0 == "mass2" {
            positive(name, value).and(positive(other.0, other.2))?;
            [value, other.2]
        } else {
            let ratio = match self.optional("mass_ratio") {
                // PyCBC writes m1/m2 under this name.
                Some(ratio) if ratio > 1.0 && self.key_of("mass_ratio") == Some("q") => {
                    let rule =
                        "be at most 1, since above that it could be m1/m2; give mass_ratio = m2/m1, or both masses";
                    return Err(Error::Argument(format!("q = {}: it must {rule}", Number(ratio))));
                }
                Some(ratio) => ratio,
                None => {
                    let (_, of, wanted) = other;
                    let excess =
                        |q: f64| of(1.0, q) * if is_ratio(other.0) { 1.0 } else { value / size(1.0, q) } - wanted;
                    // Combinations that are symmetric in the masses take body 1 for the heavier.
                    let is_symmetric = size(1.0, 2.0) == size(2.0, 1.0) && of(1.0, 2.0) == of(2.0, 1.0);
                    let lighter = excess(1.0 / LARGEST_RATIO) * excess(1.0) <= 0.0;
                    let far = if is_symmetric || lighter { -LARGEST_RATIO.ln() } else { LARGEST_RATIO.ln() };
                    bracketed_root(|ln_q| excess(ln_q.exp()), far, 0.0, f64::EPSILON).exp()
                }
            };
            [value / size(1.0, ratio), ratio * (value / size(1.0, ratio))]
        };
        // Some pipelines write the ratio the other way up.
        let fits = |(name, of, value): (&str, Combination, f64)| {
            let room = SAME_MASS * if name == "mass_difference" { m1 + m2 } else { value };
            (of(m1, m2) - value).abs() <= room || (name == "mass_ratio" && (of(m2, m1) - value).abs() <= room)
        };
        match (m1 > 0.0 && m2 > 0.0 && given().all(fits), given().count()) {
            (true, _) => Ok([m1, m2]),
            (false, 2) => Err(Error::Argument(format!("{}: no binary has these masses; check their ranges", quoted()))),
            (false, _) => Err(Error::Key(format!("{}: these disagree; give two masses", quoted()))),
        }
    }
}
