//! Where a signal begins: the one decision between the settings that bear on it.

use crate::error::{Result, require};
use crate::model::binary::{Scale, Units};
use crate::model::merger::StrongField;
use crate::solver::Band;

/// The ramp before a band's signal lasts this many cycles of its edge, as the natural one does for a signal that starts
/// there. It keeps the power below the band out of it, and is still short.
pub(super) const RAMP_CYCLES: f64 = 4.0;

/// In the caller's units; zero leaves one unset.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    pub backward_time: f64,
    pub time_before_peak: f64,
    pub minimum_frequency: f64,
}

/// The stretch of data that tapered output is cut to, in the caller's time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    /// Infinite if none is set.
    pub duration: f64,
    /// Negative, since time counts from the peak. Without it, the segment ends with the signal.
    pub start: Option<f64>,
}

/// This `time` before the initial state, or below the orbit-averaged frequency `omega` if that is earlier.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Backward {
    pub time: f64,
    pub omega: Option<f64>,
}

/// In geometric units. No real orbit comes out of the strong field; one that would begins `otherwise`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Beginning {
    Initial(Backward),
    /// `lead` before the peak. The paper's formulas keep any past.
    BeforePeak {
        lead: f64,
        otherwise: Option<Backward>,
    },
    /// Early enough for the band, and for `otherwise`, but within a `segment` of this duration.
    Holding {
        band: Band,
        segment: f64,
        otherwise: Backward,
    },
}

impl Settings {
    /// Also gives the band, whose ramp serves any beginning. `omega` is a start frequency below the initial state's.
    pub fn decide(
        &self,
        (units, scale): (Units, &Scale),
        omega: Option<f64>,
        segment: &Segment,
        strong_field: StrongField,
    ) -> Result<(Beginning, Option<Band>)> {
        let (frequency, edge) = (self.minimum_frequency, self.minimum_frequency * scale.time);
        let rule = "be 0, or between 1e-30 and 1e30 over the total mass";
        require(frequency == 0.0 || (1e-30..1e30).contains(&edge), "minimum_frequency", frequency, rule)?;
        let band = (frequency > 0.0).then_some(Band { edge, hertz: if units == Units::Si { frequency } else { 0.0 } });

        let backward = Backward { time: self.backward_time / scale.time, omega: None };
        let beginning = match (band, segment.start) {
            _ if self.time_before_peak > 0.0 => Beginning::BeforePeak {
                lead: self.time_before_peak / scale.time,
                otherwise: (strong_field == StrongField::Default).then(Backward::default),
            },
            (Some(_), Some(start)) => Beginning::BeforePeak { lead: -start / scale.time, otherwise: Some(backward) },
            (Some(band), None) => {
                Beginning::Holding { band, segment: segment.duration / scale.time, otherwise: backward }
            }
            (None, _) => Beginning::Initial(Backward { omega, ..backward }),
        };
        Ok((beginning, band))
    }
}

impl Beginning {
    /// How far back the orbit is known to be wanted, before it is solved.
    pub fn backward(&self) -> Backward {
        match *self {
            Self::Initial(backward) | Self::Holding { otherwise: backward, .. } => backward,
            Self::BeforePeak { otherwise, .. } => otherwise.unwrap_or_default(),
        }
    }

    /// How long before the peak the signal will begin, about; infinite if that is up to the orbit.
    pub fn lead(&self) -> f64 {
        match *self {
            Self::Initial(_) => f64::INFINITY,
            Self::BeforePeak { lead, .. } | Self::Holding { segment: lead, .. } => lead,
        }
    }
}
