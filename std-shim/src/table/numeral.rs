//! Numbers as people write them, and which decimal mark a table uses.

use sjrp_core::Number;
use sjrp_core::number::ParseError;

use super::grid::{Cell, Kind, Origin, UNCOMPUTED};
use super::message::{Notes, quote, refuse};
use super::view::Table;
use super::{DecimalMark, Error, Result, limits};

/// Whether the text is a decimal number under either mark.
pub(super) fn is_number(text: &str) -> bool {
    is_digits(text)
        || [DecimalMark::Point, DecimalMark::Comma].iter().any(|&mark| plain(text, mark).is_some())
}

/// Whether the text is empty, or the dash by which accountants write nothing.
pub(super) fn is_blank(text: &str) -> bool {
    matches!(text.trim_matches(is_ornament), "-" | "–" | "—") || text.is_empty()
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_ornament(character: char) -> bool {
    " $€£¥₹₩".contains(character)
}

/// The number as [`Number`] reads it: `(1.234,5)` becomes `-1234.5`.
fn plain(text: &str, mark: DecimalMark) -> Option<String> {
    let narrowed: String;
    let text = if text.is_ascii() {
        text
    } else {
        narrowed = text.chars().map(narrow).collect();
        &narrowed
    };
    let text = text.trim_matches(is_ornament);
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negative = bracketed.or(text.strip_prefix('-')).or(text.strip_suffix('-'));
    let text = negative.or(text.strip_prefix('+')).unwrap_or(text).trim_matches(is_ornament);
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (point, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
    let sound_whole = match whole.chars().find(|c| !c.is_ascii_digit()) {
        None => !(whole.is_empty() && fraction.is_empty()),
        Some(gap) => [other, ' ', '\''].contains(&gap) && exponent.is_empty() && is_grouped(whole, gap),
    };
    let power = exponent.get(1..).map(|power| power.strip_prefix(['+', '-']).unwrap_or(power));
    (sound_whole && (fraction.is_empty() || is_digits(fraction)) && power.is_none_or(is_digits)).then(|| {
        let mut number = String::from(if negative.is_some() { "-" } else { "" });
        number.extend(whole.chars().filter(char::is_ascii_digit));
        number + if fraction.is_empty() { "" } else { "." } + fraction + exponent
    })
}

fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((u32::from(character) - 0xfee0) as u8),
        '−' | '–' => '-',
        '’' => '\'',
        _ => character,
    }
}

/// Thousands, or the Indian 12,34,567.
fn is_grouped(whole: &str, gap: char) -> bool {
    let groups: Vec<&str> = whole.split(gap).collect();
    let [first, middle @ .., last] = groups.as_slice() else { return false };
    let every = |size: usize| first.len() <= size && middle.iter().all(|group| group.len() == size);
    groups.iter().all(|group| is_digits(group))
        && !first.starts_with('0')
        && last.len() == 3
        && (every(3) || (gap == ',' && every(2)))
}

/// The digits that a number takes when written out, if it may not fit in a machine word.
fn long_digits(text: &str) -> u64 {
    let power = text.split_once(['e', 'E']).and_then(|(_, power)| power.parse::<i16>().ok());
    let digits = text.len() as u64 + power.map_or(0, |power| power.unsigned_abs().into());
    if digits > 11 && digits <= 2 * sjrp_core::limits::DIGITS as u64 { digits } else { 0 }
}

fn too_long() -> Error {
    Error::new(format!(
        "the table's long numbers have more than {} digits in all; round them to a few decimals",
        limits::LONG_DIGITS
    ))
}

/// Reads and adds the numbers of one table.
pub(super) struct Numbers<'a> {
    table: &'a Table<'a>,
    mark: DecimalMark,
    long_digits: u64,
}

impl<'a> Numbers<'a> {
    /// Settles the decimal mark from the cells in these rows and columns.
    pub fn new(table: &'a Table, rows: &[usize], columns: &[usize], notes: &mut Notes) -> Result<Self> {
        let (mut point, mut comma, mut either) = (None, None, None);
        let mut digits = 0;
        for at in rows.iter().flat_map(|&row| columns.iter().map(move |&column| (row, column))) {
            let Cell { text, kind } = table.grid.cell(at.0, at.1);
            digits += long_digits(text);
            if digits > limits::LONG_DIGITS {
                return Err(too_long());
            }
            if kind != Kind::Text || !text.contains(['.', ',', '．', '，']) {
                continue;
            }
            match (plain(text, DecimalMark::Point), plain(text, DecimalMark::Comma)) {
                (Some(_), None) => point = point.or(Some(at)),
                (None, Some(_)) => comma = comma.or(Some(at)),
                (Some(_), Some(_)) => either = either.or(Some(at)),
                (None, None) => {}
            }
        }
        let shown =
            |(row, column)| format!("{}: {}", table.place(row, column), quote(table.text(row, column)));
        let mark = match (table.options.decimal, point, comma, either) {
            (Some(mark), ..) => Some(mark),
            (_, Some(point), Some(comma), _) => refuse!(
                "{} has a decimal point, but {} has a decimal comma; write all numbers one way",
                shown(point),
                shown(comma)
            ),
            (_, Some(_), ..) => Some(DecimalMark::Point),
            (_, _, Some(_), _) => Some(DecimalMark::Comma),
            (.., Some(at)) => Some(by_convention(table, at, notes)?),
            _ => None,
        };
        if let Some(mark) = mark {
            notes.fact(format!("decimal {}", name(mark)));
        }
        Ok(Self { table, mark: mark.unwrap_or(DecimalMark::Point), long_digits: digits })
    }

    /// The cell's number, or `None` if it is blank.
    pub fn get(&self, row: usize, column: usize) -> Result<Option<Number>> {
        self.parse(self.table.grid.cell(row, column)).map_err(|error| error.at(self.table.place(row, column)))
    }

    fn parse(&self, Cell { text, kind }: Cell) -> Result<Option<Number>> {
        let parsed = match kind {
            Kind::Uncomputed => refuse!("{UNCOMPUTED}"),
            Kind::Number => text.parse(),
            Kind::Text if is_digits(text) => text.parse(),
            Kind::Text if is_blank(text) => return Ok(None),
            Kind::Text if text.split_once('/').is_some_and(|(p, q)| is_digits(p) && is_digits(q)) => {
                text.parse()
            }
            Kind::Text => plain(text, self.mark).ok_or(ParseError::Malformed).and_then(|text| text.parse()),
        };
        match parsed {
            Ok(number) => Ok(Some(number)),
            Err(ParseError::Malformed) if is_number(text) => refuse!(
                "{} is not a number with a decimal {}; correct it, or change --decimal",
                quote(text),
                name(self.mark)
            ),
            Err(ParseError::Malformed) => refuse!(
                "{} is not a number; write a number or leave the cell empty, or leave the column out with \
                 --ignore-column",
                quote(text)
            ),
            Err(error) => refuse!("{}: {error}", quote(text)),
        }
    }

    /// Adds within the limit on long numbers, as unlike fractions make a sum grow without end.
    pub fn add(&mut self, sum: &mut Number, term: &Number) -> Result<()> {
        if !term.is_zero() {
            *sum += term;
            // Reducing a fraction takes time by the square of its length.
            self.long_digits += if sum.bits() > 100 { sum.bits().pow(2) / 64 } else { 0 };
        }
        if self.long_digits > limits::LONG_DIGITS { Err(too_long()) } else { Ok(()) }
    }
}

fn name(mark: DecimalMark) -> &'static str {
    if mark == DecimalMark::Point { "point" } else { "comma" }
}

/// For a table whose only marks are as in 1.234 or 1,234. Where the decimal mark is a comma, spreadsheets
/// do not separate fields with one; any other file could come from anywhere.
fn by_convention(table: &Table, (row, column): (usize, usize), notes: &mut Notes) -> Result<DecimalMark> {
    let (text, place) = (table.text(row, column), table.place(row, column));
    let [point, comma] = [DecimalMark::Point, DecimalMark::Comma].map(|m| plain(text, m).unwrap_or_default());
    let text = quote(text);
    if !matches!(table.grid.origin, Origin::Text { separator: b',' }) {
        refuse!(
            "{place}: {text} has a decimal mark or a thousands separator, and no other number shows which; \
             pass --decimal point to read it as {point}, or --decimal comma to read it as {comma}"
        );
    }
    notes.warn(format!("{place}: {text} was read as {point}; to read it as {comma}, pass --decimal comma"));
    Ok(DecimalMark::Point)
}
