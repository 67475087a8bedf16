//! The keys of an item, and of `[defaults]`.

use sjrp_core::model::{Demand, Holding, Item};
use sjrp_core::{Number, limits};

use super::fields::{Fields, count, name, numbers, per_period, period};
use super::node::{Node, Read, excerpt};

const KEYS: [&str; 15] = [
    "name",
    "group",
    "demand",
    "windows",
    "holding",
    "holding_by_age",
    "holding_matrix",
    "setup",
    "price",
    "weights",
    "shelf_life",
    "lead_time",
    "stock",
    "receipts",
    "safety_stock",
];

/// An item with no name, and with no demand as yet.
pub(super) fn blank() -> Item {
    Item::new("", Demand::Quantities(Vec::new()))
}

pub(super) fn defaults(node: Node<'_>, labels: &[String]) -> Read<Item> {
    fill(&Fields::new(node, &KEYS[1..])?, blank(), labels)
}

pub(super) fn item(node: Node<'_>, defaults: &Item, labels: &[String]) -> Read<Item> {
    let fields = Fields::new(node, &KEYS)?;
    let mut item =
        if fields.get("windows").is_some() { without_quantities(defaults) } else { defaults.clone() };
    item.name = fields.required("name", name)?;
    fill(&fields, item, labels)
}

/// The defaults that make sense for an item with windows.
fn without_quantities(defaults: &Item) -> Item {
    let mut item = blank();
    item.group = defaults.group.clone();
    item.setup = defaults.setup.clone();
    item.weights = defaults.weights.clone();
    item
}

fn fill(fields: &Fields<'_>, mut item: Item, labels: &[String]) -> Read<Item> {
    fields.at_most_one(&["demand", "windows"])?;
    fields.at_most_one(&["holding", "holding_by_age", "holding_matrix"])?;
    fields.update("group", &mut item.group, |node| name(node).map(Some))?;
    fields.update("demand", &mut item.demand, |node| numbers(node).map(Demand::Quantities))?;
    fields.update("windows", &mut item.demand, |node| {
        node.list(limits::PERIODS, |pair| window(pair, labels)).map(Demand::Windows)
    })?;
    fields.update("holding", &mut item.holding, |node| per_period(node).map(Holding::Rate))?;
    fields.update("holding_by_age", &mut item.holding, |node| numbers(node).map(Holding::ByAge))?;
    fields.update("holding_matrix", &mut item.holding, |node| {
        node.list(limits::PERIODS, |row| row.list(limits::PERIODS, cost_or_forbidden)).map(Holding::Matrix)
    })?;
    fields.update("setup", &mut item.setup, per_period)?;
    fields.update("price", &mut item.price, per_period)?;
    fields.update("shelf_life", &mut item.shelf_life, |node| count(node).map(Some))?;
    fields.update("lead_time", &mut item.lead_time, count)?;
    fields.update("stock", &mut item.stock, Node::number)?;
    fields.update("receipts", &mut item.receipts, numbers)?;
    fields.update("safety_stock", &mut item.safety_stock, Node::number)?;
    if let Some(own) = fields.optional("weights", weights)? {
        item.weights.retain(|default| own.iter().all(|weight| weight.0 != default.0));
        item.weights.extend(own);
    }
    Ok(item)
}

fn weights(node: Node<'_>) -> Read<Vec<(String, Number)>> {
    let weight = |key: &str, value: Node<'_>| {
        Ok((key.into(), value.number().map_err(|fault| fault.inside(format_args!("`{}`", excerpt(key))))?))
    };
    node.table()?.into_iter().map(|(key, value)| weight(&key, value)).collect()
}

fn window(node: Node<'_>, labels: &[String]) -> Read<(usize, usize)> {
    match node.list(limits::PERIODS, |end| period(end, labels))?[..] {
        [first, last] => Ok((first, last)),
        _ => Err(node.fault("a window is two periods; write [first, last]")),
    }
}

fn cost_or_forbidden(node: Node<'_>) -> Read<Option<Number>> {
    if node.text().is_ok_and(|text| text.trim().trim_start_matches('+').eq_ignore_ascii_case("inf")) {
        return Ok(None);
    }
    node.number().map(Some)
}

/// About how much an item holds, in numbers.
pub(super) fn size(item: &Item) -> usize {
    let demand = match &item.demand {
        Demand::Quantities(quantities) => quantities.len(),
        Demand::Windows(windows) => windows.len(),
        _ => 0,
    };
    let holding = match &item.holding {
        Holding::Rate(rates) => rates.values().len(),
        Holding::ByAge(costs) => costs.len(),
        Holding::Matrix(rows) => rows.iter().map(|row| row.len() + 1).sum(),
        _ => 0,
    };
    let words =
        item.weights.iter().map(|weight| &weight.0).chain(&item.group).map(|word| 4 + word.len() / 16);
    let series = item.setup.values().len() + item.price.values().len() + item.receipts.len();
    demand + holding + series + words.sum::<usize>()
}
