//! The choice of vector instructions at run time.
#![allow(unsafe_code)]

use super::lanes::Lanes;
use super::wide::{Present, Wide};
#[cfg(target_arch = "x86_64")]
use fearless_simd::Level;

/// The vector instructions that solving and sampling use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstructionSet {
    /// What every processor of the target has: SSE2 on x86-64, NEON on AArch64.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 as in Ice Lake, Zen 4 and later.
    Avx512,
}

/// A computation that is compiled once for each instruction set.
pub(crate) trait Kernel {
    type Output;
    fn run<V: Lanes>(self) -> Self::Output;
}

impl InstructionSet {
    /// The widest set that this processor has.
    pub fn best() -> Self {
        [Self::Avx512, Self::Avx2].into_iter().find(|set| set.is_available()).unwrap_or(Self::Portable)
    }

    /// Whether this processor has the set.
    pub fn is_available(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Level::new().as_avx512().is_some(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Level::new().as_avx2().is_some(),
            other => other == Self::Portable,
        }
    }

    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 if self.is_available() => kernel.run::<Wide<Avx512>>(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 if self.is_available() => kernel.run::<Wide<Avx2>>(),
            _ => kernel.run::<Wide<Portable>>(),
        }
    }
}

macro_rules! present {
    ($name:ident: $token:ident = $constructor:expr) => {
        #[derive(Clone, Copy)]
        struct $name;

        impl Present for $name {
            type Simd = fearless_simd::$token;

            #[inline(always)]
            fn token() -> Self::Simd {
                $constructor
            }
        }
    };
}

// SAFETY: these types are private to this file, and `InstructionSet::run` names them only after checking the processor.
#[cfg(target_arch = "x86_64")]
present!(Avx512: Avx512 = unsafe { fearless_simd::Avx512::assume_supported() });
#[cfg(target_arch = "x86_64")]
present!(Avx2: Avx2 = unsafe { fearless_simd::Avx2::assume_supported() });
// SAFETY: SSE2 is part of x86-64, and NEON of AArch64.
#[cfg(target_arch = "x86_64")]
present!(Portable: Sse2 = unsafe { fearless_simd::Sse2::assume_supported() });
#[cfg(target_arch = "aarch64")]
present!(Portable: Neon = unsafe { fearless_simd::Neon::assume_supported() });
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
present!(Portable: Fallback = fearless_simd::Fallback::new());
