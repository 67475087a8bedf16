//! Exact numbers as people read them.

use sjrp_core::Number;

/// `number`, already a multiple of 10^-places, with exactly that many decimals.
fn padded(number: &Number, places: usize) -> String {
    let text = number.to_string();
    let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
    format!("{whole}.{decimals:0<places$}")
}

fn to_places(number: &Number, places: u32, round: fn(&Number) -> Number) -> Number {
    let unit = Number::from(10).pow(places);
    round(&(number * &unit)) / unit
}

fn nearest(number: &Number) -> Number {
    (number + Number::ratio(1, 2)).floor()
}

/// Exact if it has at most six decimals. Otherwise `~` and two decimals, or what it takes to show a digit.
fn shown(number: &Number, round: fn(&Number) -> Number) -> String {
    if number.is_integer() || (number * Number::from(1_000_000)).is_integer() {
        return number.to_string();
    }
    if number.abs() < Number::ratio(1, 100) {
        return format!("~{:.2e}", number.to_f64());
    }
    format!("~{}", padded(&to_places(number, 2, round), 2))
}

pub fn amount(number: &Number) -> String {
    shown(number, nearest)
}

/// A lower bound, which stays one when rounded.
pub fn bound(number: &Number) -> String {
    shown(number, Number::floor)
}

/// A shown number with commas between its thousands.
pub fn grouped(shown: &str) -> String {
    let start = usize::from(shown.starts_with('~'));
    let end = start + shown[start..].bytes().take_while(u8::is_ascii_digit).count();
    let mut text = shown.to_owned();
    (start + 1..end).rev().skip(2).step_by(3).for_each(|at| text.insert(at, ','));
    text
}

fn share(part: &Number, whole: &Number) -> Number {
    (part * Number::from(100)).checked_div(whole).unwrap_or_default()
}

pub fn percent(part: &Number, whole: &Number) -> String {
    padded(&to_places(&share(part, whole), 1, nearest), 1) + "%"
}

/// Cost less bound as a percentage of the cost, rounded up so that only an optimum shows 0.
pub fn gap_percent(cost: &Number, lower_bound: &Number) -> Number {
    to_places(&share(&(cost - lower_bound), cost), 4, Number::ceil)
}

pub fn gap(cost: &Number, lower_bound: &Number) -> String {
    format!("{}%", gap_percent(cost, lower_bound))
}

/// A count with its noun.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_never_flatters() {
        let third = Number::ratio(200, 3);
        assert_eq!(
            [amount(&third), bound(&third), amount(&Number::ratio(1, 8))],
            ["~66.67", "~66.66", "0.125"]
        );
        assert_eq!(gap(&1_000_000_000.into(), &999_999_999.into()), "0.0001%");
        assert_eq!(gap(&Number::ZERO, &Number::ZERO), "0%");
        assert_eq!(["~123456.78", "1234567", "999"].map(grouped), ["~123,456.78", "1,234,567", "999"]);
        assert_eq!(percent(&1.into(), &4.into()), "25.0%");
    }
}
