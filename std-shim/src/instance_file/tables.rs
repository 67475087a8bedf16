//! Demand and items that come from tables, with or without an instance file.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde_json::Value;
use sjrp_core::Number;
use sjrp_core::cost::Charge;
use sjrp_core::model::{Demand, Holding, Instance, Item, Spec};

use super::fields::{Fields, count, name};
use super::node::{Kind, Node, Read, excerpt};
use super::{Problem, items, read_file};
use crate::Error;
use crate::table::{self, DemandTable, ItemRow, Options};

/// The costs of the classic joint replenishment problem. Start from `Costs::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Costs {
    /// Paid for every order.
    pub fixed: Number,
    /// Paid for every item in an order.
    pub setup: Number,
    /// Paid for each unit left in stock at the end of a period.
    pub holding: Number,
    /// A table of items, whose cells take the place of `setup` and `holding` and may add stock and more.
    pub items: Option<PathBuf>,
}

/// The classic problem on a demand table in memory. `name` is shown in notes and errors.
pub fn parse_demand_table(
    bytes: &[u8],
    name: impl AsRef<Path>,
    costs: &Costs,
    options: &Options,
) -> Result<Problem, Error> {
    let (name, mut tables) = (name.as_ref(), Tables::default());
    let demand = tables.parse_demand(name, bytes, options)?;
    let (labels, mut spec) = (demand.periods.clone(), Spec::new(demand.periods.len()));
    let mut defaults = items::blank(spec.periods);
    (defaults.setup, defaults.holding) =
        (costs.setup.clone().into(), Holding::Rate(costs.holding.clone().into()));
    let mut order = Charge::new("order");
    order.fixed = costs.fixed.clone().into();
    spec.charges.push(order);
    let listed = match &costs.items {
        Some(path) => tables.items(path, &options.format_only(), &[], &defaults)?,
        None => Vec::new(),
    };
    spec.items = join(demand, listed, &defaults, &mut tables.notes).map_err(|why| Error::new(name, why))?;
    let instance = Instance::new(spec).map_err(|why| Error::new(name, why))?;
    Ok(Problem { instance, labels, notes: tables.notes, tables: tables.paths })
}

/// Leave to open the tables that an instance names.
#[derive(Clone, Copy)]
pub(super) struct Access<'a> {
    pub folder: &'a Path,
    pub options: &'a Options,
}

impl Access<'_> {
    /// The path in `key`, and the options in `section` under those of the caller.
    pub fn locate(
        access: Option<Self>,
        fields: &Fields<'_>,
        key: &str,
        section: &str,
    ) -> Read<(PathBuf, Options)> {
        let own = fields.optional(section, options)?.unwrap_or_default();
        fields.required(key, |node| {
            if node.kind() != Kind::Text {
                return Err(node.unexpected("the name of a table file, or move it under an item"));
            }
            let access =
                access.ok_or_else(|| node.fault("no file may be opened here; give the data inline"))?;
            let given = if key == "demand" { access.options.clone() } else { access.options.format_only() };
            Ok((access.folder.join(&*node.text()?), given.or(own)))
        })
    }
}

fn options(node: Node<'_>) -> Read<Options> {
    let (fields, mut all) = (Fields::new(node, Options::KEYS)?, Options::default());
    for &key in Options::KEYS {
        let one = fields.optional(key, |node| {
            let value = match key {
                "header_row" => Value::from(count(node)?),
                "ignore_columns" => Value::from(node.list(crate::limits::KEYS, name)?),
                _ => Value::from(name(node)?),
            };
            serde_json::from_value(Value::from_iter([(key, value)])).map_err(|why| node.fault(why))
        })?;
        all = all.or(one.unwrap_or_default());
    }
    Ok(all)
}

/// The tables read so far, and what there is to tell about them.
#[derive(Default)]
pub(super) struct Tables {
    pub paths: Vec<PathBuf>,
    pub notes: Vec<String>,
}

impl Tables {
    fn open(&mut self, path: &Path) -> Result<Vec<u8>, Error> {
        self.paths.push(path.into());
        read_file(path, table::limits::FILE_BYTES)
    }

    fn note(&mut self, account: &str, warnings: &[String]) {
        self.notes.push(account.into());
        self.notes.extend(warnings.iter().map(|warning| format!("warning: {warning}")));
    }

    pub fn demand(&mut self, path: &Path, options: &Options) -> Result<DemandTable, Error> {
        let bytes = self.open(path)?;
        self.parse_demand(path, &bytes, options)
    }

    fn parse_demand(&mut self, name: &Path, bytes: &[u8], options: &Options) -> Result<DemandTable, Error> {
        let table = table::read_demand(&name.to_string_lossy(), bytes, options)?;
        self.note(&table.account, &table.warnings);
        Ok(table)
    }

    /// The items of a table. None has a demand of its own.
    pub fn items(
        &mut self,
        path: &Path,
        options: &Options,
        charges: &[Charge],
        defaults: &Item,
    ) -> Result<Vec<(Item, bool)>, Error> {
        let mut keys: Vec<&str> = charges.iter().filter_map(|charge| charge.by.as_deref()).collect();
        keys.sort_unstable();
        keys.dedup();
        let table = table::read_items(&path.to_string_lossy(), &self.open(path)?, options, &keys)?;
        self.note(&table.account, &table.warnings);
        items::room_for(table.items.len(), defaults).map_err(|why| Error::new(path, why))?;
        Ok(table.items.into_iter().map(|row| (from_row(row, defaults.clone()), false)).collect())
    }
}

fn from_row(row: ItemRow, mut item: Item) -> Item {
    item.name = row.name;
    item.group = row.group.or(item.group);
    item.holding = row.holding.map_or(item.holding, |rate| Holding::Rate(rate.into()));
    item.setup = row.setup.map_or(item.setup, Into::into);
    item.price = row.price.map_or(item.price, Into::into);
    item.stock = row.stock.unwrap_or(item.stock);
    item.safety_stock = row.safety_stock.unwrap_or(item.safety_stock);
    item.shelf_life = row.shelf_life.or(item.shelf_life);
    item.lead_time = row.lead_time.unwrap_or(item.lead_time);
    items::set_weights(&mut item, row.weights);
    item
}

/// Gives the listed items their demand, by name, and adds an item for each row that has none. The flag
/// marks a listed item that states its own demand.
pub(super) fn join(
    demand: DemandTable,
    mut listed: Vec<(Item, bool)>,
    defaults: &Item,
    notes: &mut Vec<String>,
) -> Result<Vec<Item>, String> {
    items::room_for(demand.items.len(), defaults)?;
    let index: HashMap<String, usize> =
        listed.iter().map(|entry| table::tidy(&entry.0.name).into()).zip(0..).collect();
    let mut unlisted = Vec::new();
    for row in demand.items {
        match index.get(&row.name).map(|&at| &mut listed[at]) {
            Some((_, true)) => {
                let name = excerpt(&row.name);
                return Err(format!(
                    "item \"{name}\" has its own demand and a row in the demand table; keep one"
                ));
            }
            Some((item, supplied)) => (item.demand, *supplied) = (Demand::Quantities(row.demand), true),
            None => {
                let mut item = defaults.clone();
                (item.name, item.demand) = (row.name, Demand::Quantities(row.demand));
                unlisted.push(item);
            }
        }
    }
    let idle: Vec<&Item> = listed.iter().filter(|entry| !entry.1).map(|entry| &entry.0).collect();
    notes.extend(warning(
        "the demand table has no row for",
        &idle,
        "check the spelling if demand is expected",
    ));
    if !listed.is_empty() {
        notes.extend(warning("`items` has no entry for", &Vec::from_iter(&unlisted), "the defaults apply"));
    }
    Ok(listed.into_iter().map(|entry| entry.0).chain(unlisted).collect())
}

fn warning(cause: &str, items: &[&Item], result: &str) -> Option<String> {
    let names: Vec<String> =
        items.iter().take(3).map(|item| format!("\"{}\"", excerpt(&item.name))).collect();
    let more = if items.len() > 3 { format!(" and {} more", items.len() - 3) } else { String::new() };
    (!names.is_empty()).then(|| format!("warning: {cause} {}{more}; {result}", names.join(", ")))
}
