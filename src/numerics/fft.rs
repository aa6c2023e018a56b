//! Sizes and memory of fast Fourier transforms.

use crate::error::{Error, Result};

/// Beyond this one transform needs over 40 GB.
const LARGEST_SIZE: f64 = (1u64 << 30) as f64;

/// The smallest size of the form 2^k or 3 * 2^k that is at least `minimum`. Few sizes mean few plans.
pub(crate) fn fft_size(minimum: f64) -> Result<usize> {
    if minimum > LARGEST_SIZE || minimum.is_nan() {
        return Err(Error::Limit(format!(
            "the Fourier transform would need {minimum:.2e} samples, over the limit of 2^30; use a coarser frequency \
             step, a lower top frequency or a shorter signal"
        )));
    }
    let minimum = (minimum.ceil() as usize).max(16);
    let power = minimum.next_power_of_two();
    Ok(if power / 4 * 3 >= minimum { power / 4 * 3 } else { power })
}

/// The FFT crate aborts if it cannot allocate, so make sure first that a plan's tables fit, with room to spare.
pub(crate) fn reserve_for_plan(size: usize) -> Result<()> {
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact(48 * size)?;
    // Without this the compiler may drop the unused allocation.
    std::hint::black_box(&mut probe);
    Ok(())
}
