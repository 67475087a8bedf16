//! From the labels in a file to a horizon: sorted, with no period missing.

mod counted;
mod dates;
mod label;
mod lookup;
mod spelling;

use std::collections::HashMap;

use sjrp_core::limits::PERIODS;

pub(super) use label::{Label, Likelihood, Series, date_part};
pub(super) use lookup::Lookup;

use super::message::{Notes, count, list, quote, refuse};
use super::{Error, Options, Result};

/// Period labels as the file has them.
pub(super) struct Source<'a> {
    pub texts: &'a [&'a str],
    /// Where the label of this index is.
    pub place: &'a dyn Fn(usize) -> String,
    /// Whether each label heads a column or row of its own, so that their order means something.
    /// Otherwise they are distinct, in order of first appearance.
    pub in_sequence: bool,
    pub options: &'a Options,
}

impl Source<'_> {
    fn error(&self, index: usize, complaint: impl std::fmt::Display) -> Error {
        Error::new(format!("{} {complaint}", quote(self.texts[index]))).at((self.place)(index))
    }
}

pub(super) struct Timeline {
    pub labels: Vec<String>,
    /// The period of each label of the source.
    pub period_of: Vec<usize>,
    /// "day", "week" or the like.
    pub unit: &'static str,
}

impl Timeline {
    pub fn new(source: &Source, notes: &mut Notes) -> Result<Self> {
        let labels: Vec<_> = source.texts.iter().map(|text| Label::parse(text)).collect();
        let series = Series::all(&labels).into_iter().max_by_key(|series| series.members.len());
        let members = series.as_ref().map_or(&[][..], |series| &series.members);
        let stray = (0..labels.len()).find(|index| members.binary_search(index).is_err());
        let timeline = match stray {
            Some(stray) if 2 * members.len() >= labels.len() => {
                let usual = quote(source.texts[members[0]]);
                return Err(source.error(stray, format_args!("is not a period like {usual}; correct it")));
            }
            Some(_) => Self::as_listed(source, notes)?,
            None => {
                let mut labels: Vec<_> = labels.into_iter().flatten().collect();
                spelling::read_numbers_as_dates(&mut labels, notes);
                if labels.iter().all(Label::is_dated) {
                    dates::timeline(&labels, source, notes)?
                } else {
                    counted::timeline(&labels, source, notes)?
                }
            }
        };
        if source.options.bucket.is_some() && timeline.unit == "period" {
            return Err(source.error(0, "is not a date, so --bucket cannot group it; leave --bucket out"));
        }
        timeline.report_gaps(notes);
        Ok(timeline)
    }

    /// Rows with no labels, numbered from 1.
    pub fn numbered(periods: usize) -> Result<Self> {
        check_length(periods as u64, "the first row", "the last")?;
        let labels = (1..=periods).map(|period| period.to_string()).collect();
        Ok(Self { labels, period_of: (0..periods).collect(), unit: "period" })
    }

    /// Labels that cannot be sorted, such as the names of seasons.
    fn as_listed(source: &Source, notes: &mut Notes) -> Result<Self> {
        let mut known = HashMap::new();
        let mut timeline = Self { labels: Vec::new(), period_of: Vec::new(), unit: "period" };
        for &text in source.texts {
            timeline.period_of.push(*known.entry(text).or_insert_with(|| {
                timeline.labels.push(text.into());
                timeline.labels.len() - 1
            }));
            check_length(known.len() as u64, source.texts[0], text)?;
        }
        notes.warn(format!(
            "the periods are neither dates nor numbered, so they are taken in the file's order: {}",
            list(&timeline.labels)
        ));
        Ok(timeline)
    }

    /// Every whole number from the least key to the greatest is a period.
    fn spanning(keys: &[i64], unit: &'static str, mut label: impl FnMut(i64) -> String) -> Result<Self> {
        let first = keys.iter().copied().min().unwrap_or(0);
        let last = keys.iter().copied().max().unwrap_or(0);
        check_length(first.abs_diff(last) + 1, &label(first), &label(last))?;
        let period_of = keys.iter().map(|key| (key - first) as usize).collect();
        // Labels must differ, and a horizon without years may come round to January again.
        let mut seen = HashMap::new();
        let unique = (first..=last).map(label).map(|label| {
            match *seen.entry(label.clone()).and_modify(|times| *times += 1).or_insert(1) {
                1 => label,
                times => format!("{label} ({times})"),
            }
        });
        Ok(Self { labels: unique.collect(), period_of, unit })
    }

    fn report_gaps(&self, notes: &mut Notes) {
        let mut used = vec![false; self.labels.len()];
        self.period_of.iter().for_each(|&period| used[period] = true);
        let gaps: Vec<_> = self.labels.iter().zip(used).filter(|pair| !pair.1).map(|p| p.0.clone()).collect();
        let account =
            format!("{} not in the file, with no demand: {}", count(gaps.len(), self.unit), list(&gaps));
        if 2 * gaps.len() > self.labels.len() {
            let remedy = if self.unit == "day" { ", or pass --bucket week or month" } else { "" };
            notes.warn(format!("{account}; look for a mistyped period{remedy}"));
        } else if !gaps.is_empty() {
            notes.fact(account);
        }
    }
}

fn check_length(periods: u64, first: &str, last: &str) -> Result<()> {
    if periods > PERIODS as u64 {
        refuse!(
            "from {first} to {last} is {periods} periods, and {PERIODS} is the most; look for a mistyped \
             period, shorten the table, or group dates with --bucket week or month"
        );
    }
    Ok(())
}
