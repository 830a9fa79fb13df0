//! The account of a program's memory.

use crate::Fault;

/// How much more memory the program may take.
pub(super) struct Budget {
    left: u64,
    limit: u64,
}

impl Budget {
    pub fn new(limit: u64) -> Self {
        Budget { left: limit, limit }
    }

    pub fn spend(&mut self, bytes: u64) -> Result<(), Fault> {
        self.left = self.left.checked_sub(bytes).ok_or(self.exhausted())?;
        Ok(())
    }

    pub fn spent(&self) -> u64 {
        self.limit - self.left
    }

    pub fn exhausted(&self) -> Fault {
        Fault::MemoryLimit(self.limit)
    }

    /// Lengthens `items` to at least `needed`, with some to spare if the budget allows.
    pub fn grow<T: Clone + Default>(
        &mut self,
        items: &mut Vec<T>,
        needed: usize,
    ) -> Result<(), Fault> {
        let Some(missing) = needed.checked_sub(items.len()).filter(|&missing| missing > 0) else {
            return Ok(());
        };
        let size = size_of::<T>() as u64;
        let spare = (items.len() as u64 / 2 + 64).min(self.left / size / 8);
        let more = (missing as u64).max(spare);
        self.spend(more.saturating_mul(size))?;
        items.try_reserve_exact(more as usize).map_err(|_| self.exhausted())?;
        items.resize(items.len() + more as usize, T::default());
        Ok(())
    }
}

/// A stack whose storage comes out of the budget.
#[derive(Default)]
pub(super) struct Stack<T> {
    pub storage: Vec<T>,
    pub depth: usize,
}

impl<T: Copy + Default> Stack<T> {
    /// False if the storage is full.
    #[inline(always)]
    pub fn try_push(&mut self, item: T) -> bool {
        let Some(top) = self.storage.get_mut(self.depth) else { return false };
        *top = item;
        self.depth += 1;
        true
    }

    pub fn make_room(&mut self, budget: &mut Budget) -> Result<(), Fault> {
        budget.grow(&mut self.storage, self.depth + 1)
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let item = *self.storage.get(self.depth.wrapping_sub(1))?;
        self.depth -= 1;
        Some(item)
    }

    pub fn items(&self) -> &[T] {
        &self.storage[..self.depth]
    }
}
