//! The choice of the next width from the error of the last.

/// For an error that grows as the width to the power `order`.
#[derive(Clone, Copy)]
pub(crate) struct StepControl {
    pub order: f64,
    /// Aims this far below the width at which the error would be just allowed, since a rejection wastes an attempt.
    pub safety: f64,
    /// The bounds of the factor; the power law holds only near the last width.
    pub least: f64,
    pub most: f64,
}

impl StepControl {
    /// The factor on the width, for an error given as a multiple of the allowed one.
    #[inline(always)]
    pub fn factor(&self, error: f64) -> f64 {
        (self.safety * error.powf(-1.0 / self.order)).clamp(self.least, self.most)
    }
}
