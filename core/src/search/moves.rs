//! Local search over whole orders, for costs on which a sweep is slow: a user's own function.

use super::replan::{Draft, Nudge};
use crate::work::OutOfMemory;

impl Draft<'_> {
    /// Tries to close each order, to shift it by a period either way, and to open one where there is
    /// none. Keeps what makes the plan cheaper, and returns whether anything did.
    pub async fn try_moves(&mut self) -> Result<bool, OutOfMemory> {
        let before = self.total();
        let mut best = before.clone();
        for period in 0..self.periods() {
            let close = self.has_order(period).then_some(period);
            let opens = close.map_or([Some(period); 3], |_| [None, period.checked_sub(1), Some(period + 1)]);
            for open in opens.into_iter().take(close.map_or(1, |_| 3)) {
                let mut trial = self.copy()?;
                trial.replan(Nudge { close, open }).await;
                trial.replan(Nudge::default()).await;
                let cost = trial.total();
                if cost < best {
                    (*self, best) = (trial, cost);
                    break;
                }
            }
        }
        Ok(best < before)
    }
}
