//! The exact arithmetic of the search's inner loops.

use crate::Number;

/// A whole number in a machine word where all sums are known to fit, or else any [`Number`].
pub(crate) trait Word: Clone + Ord + Send + Sync {
    const ZERO: Self;

    fn of(value: &Number) -> Self;
    fn number(&self) -> Number;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;

    #[inline]
    fn least(self, other: &Self) -> Self {
        if *other < self { other.clone() } else { self }
    }
}

macro_rules! word {
    ($type:ty, $zero:expr, $of:expr, $number:expr) => {
        impl Word for $type {
            const ZERO: Self = $zero;

            fn of(value: &Number) -> Self {
                $of(value)
            }

            fn number(&self) -> Number {
                $number(self)
            }

            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }

            #[inline]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
        }
    };
}

word!(i64, 0, |value: &Number| value.to_i64().unwrap_or(i64::MAX), |word: &i64| Number::from(*word));
word!(i128, 0, |value: &Number| value.to_big().numer().try_into().unwrap_or(i128::MAX), |word: &i128| {
    Number::from(*word)
});
word!(Number, Number::ZERO, Number::clone, Number::clone);
