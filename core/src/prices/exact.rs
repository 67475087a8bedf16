//! From proposed prices to exact ones that every period's cost admits.

use alloc::vec::Vec;

use super::Ascent;
use crate::Number;
use crate::cost::Gates;
use crate::number::Column;
use crate::work::{Lease, Meter, OutOfMemory};

/// Exact prices, in a network's scaled costs.
pub(crate) struct Prices<'m> {
    /// For each period, each slot's price, a whole number.
    pub slots: Vec<Column>,
    /// For each period, the mixture that prices a user's own function. Empty without one.
    pub mixes: Vec<Vec<(Number, Vec<usize>)>>,
    _lease: Lease<'m>,
}

impl Ascent<'_> {
    /// Rounds the prices to whole numbers, then trims them until they are admitted exactly. The network's
    /// costs must be whole, and so large that the rounding matters little.
    pub async fn exact<'m>(&self, meter: &'m Meter) -> Result<Prices<'m>, OutOfMemory> {
        let (gates, periods) = (self.network.gates(), self.network.periods());
        // Floats carry 24 bits, so the prices of huge costs are multiples of a large step.
        let step = (self.unit() / Number::from(1 << 20)).ceil();
        let steps = (self.unit() / &step).to_f64() as f32;
        let (mut slots, mut mixes, mut lease) = (Vec::with_capacity(periods), Vec::new(), meter.reserve(0)?);
        for period in 0..periods {
            let rounded = self.prices(period).iter().zip(&gates.slots).map(|(price, slot)| {
                let price = Number::from(((price * steps + 0.5) as i64).max(0)) * &step;
                slot.toll.as_ref().filter(|toll| **toll < price).cloned().unwrap_or(price)
            });
            let mut prices: Vec<Number> = rounded.collect();
            trim(gates, period, &mut prices);
            let mix = self.mixes.get(period).filter(|_| cfg!(feature = "custom")).map(|mix| mix.exact());
            let mixing = mix.iter().flatten().map(|(_, order)| 48 + 8 * order.len() as u64).sum::<u64>();
            lease.grow(48 + Column::bytes(&prices) + mixing)?;
            slots.push(prices.into_iter().collect());
            mixes.extend(mix);
            meter.tick(2 * (1 + gates.slots.len()) * step.footprint() as usize).await;
        }
        Ok(Prices { slots, mixes, _lease: lease })
    }
}

/// Takes what each gate's prices exceed its cost by out of them, as evenly as whole numbers allow.
fn trim(gates: &Gates, period: usize, prices: &mut [Number]) {
    for gate in gates.gates.iter().rev() {
        let prices = &mut prices[gate.slots.start..gate.slots_end];
        let mut excess = prices.iter().sum::<Number>() - gate.cost.at(period);
        while excess.is_positive() {
            let share =
                (&excess / Number::from(prices.iter().filter(|price| price.is_positive()).count())).ceil();
            for price in &mut *prices {
                let cut = (&share).min(price).min(&excess).clone();
                *price -= &cut;
                excess -= cut;
            }
        }
    }
}
