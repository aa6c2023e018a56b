//! Growth of vectors whose size depends on the input: a failed allocation is an error, never an abort.

use std::collections::TryReserveError;

pub(crate) trait TryGrow<T: Clone> {
    fn try_resize(&mut self, length: usize, value: T) -> Result<(), TryReserveError>;

    /// Replaces the contents by `length` copies of `value`.
    fn try_refill(&mut self, length: usize, value: T) -> Result<(), TryReserveError> {
        self.try_resize(0, value.clone())?;
        self.try_resize(length, value)
    }

    /// Makes the length at least `length`, and takes no more memory than that.
    fn try_lengthen(&mut self, length: usize, value: T) -> Result<(), TryReserveError>;

    fn try_push(&mut self, value: T) -> Result<(), TryReserveError>;

    /// For an item that is large, and is better filled in place than copied.
    fn try_push_default(&mut self) -> Result<&mut T, TryReserveError>
    where
        T: Default;
}

impl<T: Clone> TryGrow<T> for Vec<T> {
    fn try_resize(&mut self, length: usize, value: T) -> Result<(), TryReserveError> {
        self.try_reserve(length.saturating_sub(self.len()))?;
        self.resize(length, value);
        Ok(())
    }

    fn try_lengthen(&mut self, length: usize, value: T) -> Result<(), TryReserveError> {
        self.try_reserve_exact(length.saturating_sub(self.len()))?;
        self.try_resize(length.max(self.len()), value)
    }

    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<(), TryReserveError> {
        self.try_reserve(1)?;
        self.push(value);
        Ok(())
    }

    #[inline(always)]
    fn try_push_default(&mut self) -> Result<&mut T, TryReserveError>
    where
        T: Default,
    {
        let index = self.len();
        self.try_reserve(1)?;
        self.resize_with(index + 1, T::default);
        Ok(&mut self[index])
    }
}

/// `vec![value; length]`.
pub(crate) fn try_filled<T: Clone>(length: usize, value: T) -> Result<Vec<T>, TryReserveError> {
    let mut items = Vec::new();
    items.try_resize(length, value).map(|()| items)
}
