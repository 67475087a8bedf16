//! Which way a demand table runs, and which columns hold what.

use std::collections::HashSet;

use super::columns::{self, HeaderPeriods, PeriodColumns};
use crate::table::header::Table;
use crate::table::message::{Notes, refuse};
use crate::table::period::Likelihood;
use crate::table::words::Role;
use crate::table::{Layout, Result};

pub(super) enum Shape {
    Wide { item: usize, periods: Vec<usize> },
    Long { item: usize, period: PeriodColumns, quantity: usize },
    PeriodRows { period: Option<PeriodColumns>, items: Vec<usize> },
}

pub(super) fn shape(table: &Table, notes: &mut Notes) -> Result<Shape> {
    let header = HeaderPeriods::new(table);
    let layout = match table.options.layout {
        Some(layout) => layout,
        None => detect(table, &header)?,
    };
    let options = table.options;
    let (unused, name) = match layout {
        Layout::Wide if options.period_column.is_some() => ("--period-column", "wide"),
        Layout::Wide if options.quantity_column.is_some() => ("--quantity-column", "wide"),
        Layout::PeriodRows if options.item_column.is_some() => ("--item-column", "period-rows"),
        Layout::PeriodRows if options.quantity_column.is_some() => ("--quantity-column", "period-rows"),
        Layout::Wide => return wide(table, &header, notes),
        Layout::Long => return long(table),
        Layout::PeriodRows => return period_rows(table, notes),
    };
    refuse!("{unused} has no meaning in the {name} layout; leave it out, or pass --layout long")
}

fn detect(table: &Table, header: &HeaderPeriods) -> Result<Layout> {
    let options = table.options;
    let has = |test: fn(Role) -> bool| table.columns.iter().any(|&column| test(table.role(column)));
    let names_item = options.item_column.is_some() || has(|role| matches!(role, Role::Item(2..)));
    let names_quantity = has(|role| matches!(role, Role::Quantity(_)));
    let down = columns::period_candidates(table)?;
    let across = header.likelihood().filter(|_| options.period_column.is_none());
    let others = || table.columns.iter().copied().filter(|column| !down.contains(column));
    let (text, numeric): (Vec<usize>, Vec<usize>) = others().partition(|&column| table.is_textual(column));
    Ok(match (down.first(), across) {
        _ if options.quantity_column.is_some() => Layout::Long,
        (Some(_), _) if names_item && names_quantity && across < Some(Likelihood::Sure) => Layout::Long,
        (_, Some(Likelihood::Sure)) => Layout::Wide,
        (None, Some(Likelihood::Possible)) => Layout::Wide,
        (_, Some(_)) if names_item => Layout::Wide,
        (Some(_), _) if names_item || (!text.is_empty() && numeric.len() == 1 && repeats(table, &down)) => {
            Layout::Long
        }
        (Some(_), _) if names_quantity && !text.is_empty() => Layout::Long,
        (Some(_), _)
            if numeric.len() > 1 && has(|role| matches!(role, Role::Quantity(4..) | Role::Money)) =>
        {
            return undecided(table);
        }
        (Some(_), _) if repeats(table, &down) && (!text.is_empty() || numeric.len() == 2) => {
            return undecided(table);
        }
        (Some(_), _) if numeric.len() == 1 && !text.is_empty() => return undecided(table),
        (Some(_), _) => Layout::PeriodRows,
        (None, _) if !names_item && text.is_empty() => Layout::PeriodRows,
        (None, None) if names_item && names_quantity => Layout::Long,
        (None, _) => return undecided(table),
    })
}

/// Whether a third of the rows or more have the period of an earlier row, as in a long table.
fn repeats(table: &Table, period: &[usize]) -> bool {
    let sample = &table.rows[..table.rows.len().min(10_000)];
    let labels = sample.iter().map(|&row| period.iter().map(|&column| table.text(row, column)).collect());
    3 * labels.collect::<HashSet<Vec<_>>>().len() <= 2 * sample.len()
}

fn undecided(table: &Table) -> Result<Layout> {
    refuse!(
        "the columns {} do not show where the items and periods are; pass --layout wide (a row for each item) \
         or --layout period-rows (a row for each period), or name the columns of a long table with \
         --item-column, --period-column and --quantity-column",
        table.titles(&table.columns)
    )
}

fn wide(table: &Table, header: &HeaderPeriods, notes: &mut Notes) -> Result<Shape> {
    let item = match table.item_column()? {
        Some(item) => Some(item),
        None => {
            let others: Vec<_> =
                table.columns.iter().copied().filter(|&column| !header.has(column)).collect();
            let text: Vec<_> = others.iter().copied().filter(|&column| table.is_textual(column)).collect();
            let first = others.first().copied().filter(|first| Some(first) == table.columns.first());
            let is_unique = |&column: &usize| {
                let mut seen = HashSet::new();
                table.values(column).all(|name| seen.insert(name))
            };
            match first.filter(|first| is_unique(first) && (text.is_empty() || text.contains(first))) {
                Some(first) => Some(first),
                None => table.at_most_one(&text, "--item-column")?.or(first),
            }
        }
    };
    let item = table.needed(item, "item names", "--item-column")?;
    Ok(Shape::Wide { item, periods: header.columns(table, item, notes)? })
}

fn long(table: &Table) -> Result<Shape> {
    let period = PeriodColumns::find(table)?;
    let first =
        table.needed(period.as_ref().map(|period| period.columns()[0]), "periods", "--period-column")?;
    let period = period.unwrap_or(PeriodColumns::One(first));
    let free = |column: &usize| !period.columns().contains(column) && table.role(*column) != Role::Calendar;
    let unnamed = |textual: bool, taken: Option<usize>| -> Vec<usize> {
        let columns = table.columns.iter().copied().filter(free).filter(|&column| Some(column) != taken);
        columns
            .filter(|&column| table.role(column) != Role::Money && table.is_textual(column) == textual)
            .collect()
    };
    let quantity = table.quantity_column()?;
    let item = match table.item_column()? {
        None => table.at_most_one(&unnamed(true, quantity), "--item-column")?,
        item => item,
    };
    let item = table.needed(item, "item names", "--item-column")?;
    let quantity = match quantity {
        None => table.at_most_one(&unnamed(false, Some(item)), "--quantity-column")?,
        quantity => quantity,
    };
    let quantity = table.needed(quantity, "quantities", "--quantity-column")?;
    if item == quantity || period.columns().iter().any(|&column| column == item || column == quantity) {
        refuse!(
            "one column has two uses; pass a different --item-column, --period-column and --quantity-column"
        );
    }
    Ok(Shape::Long { item, period, quantity })
}

fn period_rows(table: &Table, notes: &mut Notes) -> Result<Shape> {
    let calendar = columns::period_candidates(table)?;
    // "Week of the month" and "Day of the week" name no period, together or alone.
    let unlabelled =
        calendar.len() > 1 && !calendar.iter().any(|&column| columns::holds_dates(table, column));
    let period = match PeriodColumns::find(table) {
        Err(_) if unlabelled => None,
        found => found?,
    };
    let is_label = |column: usize| Some(&column) == table.columns.first() && table.is_textual(column);
    let is_index = |column: usize| Some(&column) == table.columns.first() && table.header(column).is_empty();
    let first = table.columns.first().copied().filter(|&first| is_label(first) || is_index(first));
    let period = period.or(first.filter(|_| calendar.is_empty()).map(PeriodColumns::One));
    let mut items = Vec::new();
    for &column in &table.columns {
        let labels = period.as_ref().is_some_and(|period| period.columns().contains(&column));
        if labels || calendar.contains(&column) || columns::is_calendar(table, column) {
            continue;
        }
        if !columns::has_numbers(table, column) && table.values(column).next().is_some() {
            notes.warn(format!("column {} holds no numbers, so it is not an item", table.title(column)));
        } else if !is_index(column) {
            items.push(column);
        }
    }
    if let [only] = items[..] {
        notes.warn(format!("there is no item column, so {} is taken as the only item", table.title(only)));
    }
    table.needed(items.first().copied(), "quantities", "--quantity-column")?;
    Ok(Shape::PeriodRows { period, items })
}
