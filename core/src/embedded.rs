//! Handing results to firmware: plans in fixed-capacity storage, and numbers in `defmt` logs.

use core::fmt;

pub use heapless;

use crate::model::Plan;

/// One line of a plan as plain data that owns no heap memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct FlatLine {
    /// When the order is placed.
    pub period: usize,
    /// The item's index.
    pub item: usize,
    /// The quantity is exactly `numerator / denominator`, in lowest terms.
    pub numerator: i64,
    /// Positive, and 1 if the item's demand and stock are whole numbers.
    pub denominator: i64,
}

/// Why a plan cannot be put into a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DeliveryError {
    /// The buffer is too small.
    Full {
        /// The lines of the plan.
        needed: usize,
        /// The lines that the buffer holds.
        capacity: usize,
    },
    /// A quantity's numerator or denominator is 2^63 or more.
    Quantity {
        /// When the order is placed.
        period: usize,
        /// The item's index.
        item: usize,
    },
}

impl fmt::Display for DeliveryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Full { needed, capacity } => {
                write!(f, "the plan has {needed} lines and the buffer holds {capacity}; use a larger buffer")
            }
            Self::Quantity { period, item } => write!(
                f,
                "the quantity of item number {} in period {} does not fit 64 bits; change the item's unit",
                item.saturating_add(1),
                period.saturating_add(1)
            ),
        }
    }
}

impl core::error::Error for DeliveryError {}

impl Plan {
    /// Replaces what `buffer` holds by this plan's lines, by rising period and then item. After an error
    /// the buffer is as it was, so a controller keeps its last good plan. Items times periods is always
    /// enough capacity.
    ///
    /// ```
    /// use sjrp_core::embedded::{FlatLine, heapless};
    /// # let plan = sjrp_core::model::Plan::default();
    /// let mut lines = heapless::Vec::<FlatLine, 96>::new();
    /// plan.deliver(&mut lines)?;
    /// # Ok::<(), sjrp_core::embedded::DeliveryError>(())
    /// ```
    pub fn deliver(&self, buffer: &mut heapless::VecView<FlatLine>) -> Result<(), DeliveryError> {
        let needed = self.orders.iter().map(|order| order.lines.len()).sum();
        if needed > buffer.capacity() {
            return Err(DeliveryError::Full { needed, capacity: buffer.capacity() });
        }
        self.flatten(&mut |_| {})?;
        buffer.clear();
        self.flatten(&mut |line| buffer.extend([line]))
    }

    fn flatten(&self, take: &mut dyn FnMut(FlatLine)) -> Result<(), DeliveryError> {
        for order in &self.orders {
            for line in &order.lines {
                let (period, item) = (order.period, line.item);
                let words = line.quantity.numerator().to_i64().zip(line.quantity.denominator().to_i64());
                let (numerator, denominator) = words.ok_or(DeliveryError::Quantity { period, item })?;
                take(FlatLine { period, item, numerator, denominator });
            }
        }
        Ok(())
    }
}

/// The same exact text as `Display` gives.
#[cfg(feature = "defmt")]
impl defmt::Format for crate::Number {
    fn format(&self, f: defmt::Formatter<'_>) {
        match self.to_i64() {
            Some(whole) => defmt::write!(f, "{=i64}", whole),
            // A hint of its own keeps the text from being quoted inside a struct.
            None => defmt::write!(f, "{=str:a}", alloc::string::ToString::to_string(self)),
        }
    }
}
