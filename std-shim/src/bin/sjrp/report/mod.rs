//! `--report`: one HTML file that needs no network, and no script except for its search box.

mod calendar;
mod layers;
mod stock;
mod summary;

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use crate::amount::{amount, counted};
use crate::input::Loaded;
use crate::run::Run;
use crate::terminal;

/// At most this many items, and items times periods, are drawn. The order lists are always whole.
const MOST_ITEMS: usize = 5_000;
const MOST_CELLS: usize = 500_000;

/// A user's text, safe between tags and in a quoted attribute.
struct Escaped<T>(T);

impl<T: AsRef<str>> fmt::Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&html_escape::encode_quoted_attribute(&crate::output::printable(self.0.as_ref())))
    }
}

pub fn write(out: &mut dyn Write, loaded: &Loaded, run: &Run) -> io::Result<()> {
    let (instance, plan) = (&loaded.instance, &run.outcome.plan);
    // A report gets passed around, and the folder is its maker's own business.
    let title = Escaped(Path::new(&loaded.name).file_name().unwrap_or_default().to_string_lossy());
    writeln!(
        out,
        r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="sjrp-report/1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Order plan: {title}</title>
<style>{}</style></head><body>
<header><h1>Order plan <span>{title}</span></h1><p>{}.</p></header>"#,
        include_str!("style.css"),
        terminal::headline(loaded, plan)
    )?;
    summary::write(out, loaded, run)?;
    let drawn = instance.items().min(MOST_ITEMS).min(MOST_CELLS / instance.periods());
    if drawn > 12 {
        let search =
            r#"<input id="find" type="search" placeholder="Find items by name" aria-label="Find items">"#;
        writeln!(out, r#"<nav hidden>{search} <span id="found"></span></nav>"#)?;
    }
    if drawn < instance.items() {
        writeln!(
            out,
            r#"<p class="note">The first {drawn} items are drawn. The orders below list every item.</p>"#
        )?;
    }
    calendar::write(out, loaded, plan, drawn)?;
    stock::write(out, loaded, plan, drawn)?;
    if let Some(trace) = &run.outcome.trace {
        layers::write(out, loaded, trace)?;
    }
    orders(out, loaded, run)?;
    writeln!(out, "<footer>Made by sjrp {}.</footer>", env!("CARGO_PKG_VERSION"))?;
    writeln!(out, "<script>{}</script></body></html>", include_str!("find.js"))
}

fn orders(out: &mut dyn Write, loaded: &Loaded, run: &Run) -> io::Result<()> {
    let orders = &run.outcome.plan.orders;
    writeln!(out, "<section><h2>Orders</h2>")?;
    if orders.is_empty() {
        writeln!(out, "<p>Nothing needs ordering.</p>")?;
    }
    let open = if orders.iter().map(|order| order.lines.len()).sum::<usize>() <= 200 { " open" } else { "" };
    for order in orders {
        let (lines, cost) = (counted(order.lines.len(), "item"), amount(&order.cost));
        let period = Escaped(heading(loaded, order.period));
        write!(
            out,
            r#"<details{open}><summary><b>{period}</b> {lines}, ordering cost {cost}</summary><ul>"#
        )?;
        terminal::lines(loaded, order).try_for_each(|line| write!(out, "<li>{}</li>", Escaped(line)))?;
        writeln!(out, "</ul></details>")?;
    }
    writeln!(out, "</section>")
}

/// A period's label, or its number with a word to say what it is.
fn heading(loaded: &Loaded, period: usize) -> String {
    loaded.label(period).map_or_else(|| format!("Period {}", period + 1), String::from)
}

/// A period's label, short enough for an axis.
fn tick(loaded: &Loaded, period: usize) -> String {
    loaded.period(period).chars().take(14).collect()
}
