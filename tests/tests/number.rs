//! Exact numbers: arithmetic at the word boundaries, and text.

use sjrp_core::Number;
use sjrp_core::number::ParseError;
use sjrp_tests::check;
use sjrp_tests::invariants::numbers;

#[test]
fn arithmetic_agrees_with_big_rationals() {
    check(500, numbers::arithmetic);
}

#[test]
fn decimals_are_read_exactly() {
    check(1_000, numbers::decimals);
}

#[test]
fn the_least_word_is_a_number_like_any_other() {
    let least = Number::from(i64::MIN);
    assert_eq!((-&least).to_string(), "9223372036854775808");
    assert_eq!(&least / Number::from(-1), Number::from(1u64 << 63));
    assert_eq!(Number::from(i64::MIN + 1) - Number::ONE, least);
    assert_eq!(Number::from(1i64 << 62) * Number::from(-2), least);
    assert_eq!(Number::ratio(i64::MIN, i64::MIN), Number::ONE);
    assert_eq!(Number::from(u64::MAX).to_string(), u64::MAX.to_string());
    assert_eq!(Number::from(i128::MIN).to_string(), i128::MIN.to_string());
}

#[test]
fn text_is_a_decimal_where_it_ends_and_otherwise_a_fraction() {
    for (written, printed) in [
        ("0.10", "0.1"),
        ("-.5", "-0.5"),
        ("5.", "5"),
        ("-0", "0"),
        ("+007", "7"),
        ("1e12", "1000000000000"),
        ("25E-4", "0.0025"),
        (" 2 / 6 ", "1/3"),
        ("1/-3", "-1/3"),
        ("0.5/1.5", "1/3"),
        ("1/1024", "0.0009765625"),
        ("19012/6", "9506/3"),
    ] {
        assert_eq!(written.parse::<Number>().map(|number| number.to_string()).as_deref(), Ok(printed));
    }
}

#[test]
fn what_is_not_a_number_is_refused() {
    for text in
        ["", "-", ".", "e5", "1e", "1e+", "--1", "1.2.3", "1/2/3", "1,5", "0x10", "inf", "NaN", "1 2", "٣"]
    {
        assert_eq!(text.parse::<Number>(), Err(ParseError::Malformed), "{text}");
    }
    assert_eq!("1/0.0".parse::<Number>(), Err(ParseError::ZeroDenominator));
    for text in ["1e301", "1e-301", "1e999999999", "0e99999999999999999999", &"9".repeat(301)] {
        assert_eq!(text.parse::<Number>(), Err(ParseError::TooLong(300)), "{text}");
    }
    assert_eq!("9".repeat(300).parse::<Number>().map(|nines| nines + Number::ONE), "1e300".parse());
}

#[test]
fn floats_are_near_whatever_the_size() {
    for text in ["0.1", "-1e19", "1e300", "1e-300", "123456789012345678901234567890e-25"] {
        let (exact, float) = (text.parse::<Number>().unwrap(), text.parse::<f64>().unwrap());
        assert!((exact.to_f64() / float - 1.0).abs() < 1e-15, "{text}");
    }
    let vast = Number::from(10).pow(1_000);
    assert_eq!((vast.to_f64(), (Number::ONE / vast).to_f64()), (f64::INFINITY, 0.0));
}
