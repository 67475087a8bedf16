//! Order lines as CSV: what `solve --orders` writes and `evaluate` reads back.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use sjrp::table::{self, keep_as_text};
use sjrp_core::model::{Plan, Purchase};

use crate::failure::{Done, Failure};
use crate::input::{self, Loaded};
use crate::output;

pub fn write(out: &mut dyn Write, loaded: &Loaded, plan: &Plan) -> io::Result<()> {
    let names = loaded.instance.spec().items.iter().map(|item| item.name.as_str());
    let labels = (0..loaded.instance.periods()).filter_map(|period| loaded.label(period));
    // Without a byte-order mark a spreadsheet reads UTF-8 as a legacy code page.
    if !names.chain(labels).all(str::is_ascii) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(["order_period", "arrival_period", "item", "quantity"])?;
    for Purchase { period, item, quantity } in plan.purchases() {
        let item = loaded.item(item);
        let (placed, arrives) = (loaded.period(period), loaded.period(period + item.lead_time));
        let [placed, arrives, name] = [&*placed, &*arrives, &item.name].map(keep_as_text);
        csv.write_record([&*placed, &*arrives, &*name, &quantity.to_string()])?;
    }
    csv.flush()
}

pub fn read(path: &Path, loaded: &Loaded, options: &table::Options) -> Done<Vec<Purchase>> {
    let (name, bytes) = (input::name(path), input::read(path, table::limits::FILE_BYTES)?);
    let periods: Vec<String> =
        (0..loaded.instance.periods()).map(|period| loaded.period(period).into()).collect();
    let table = table::read_orders(&name, &bytes, options, &periods).map_err(Failure::input)?;
    output::tell(&table.account);
    table.warnings.iter().for_each(|warning| output::tell(format_args!("warning: {warning}")));
    let names = || loaded.instance.spec().items.iter().map(|item| item.name.as_str());
    // A table's names come tidied. Where two of the instance's tidy to the same, the exact one wins.
    let index: HashMap<Cow<'_, str>, usize> =
        names().map(table::tidy).zip(0..).chain(names().map(Cow::from).zip(0..)).collect();
    let (mut purchases, mut mistimed) = (Vec::with_capacity(table.lines.len()), None);
    for line in table.lines {
        let Some(&item) = index.get(line.item.as_str()) else {
            let short = |name: &str| name.chars().take(40).collect::<String>();
            let wanted = short(&line.item);
            let nearest = names().min_by_key(|known| strsim::levenshtein(&short(known), &wanted));
            let hint = nearest.map_or("remove the line".into(), |known| format!("did you mean \"{known}\"?"));
            let (row, instance) = (line.row, &loaded.name);
            return Err(Failure::input(format_args!(
                "{name}, row {row}: {instance} has no item \"{wanted}\"; {hint}"
            )));
        };
        if line
            .arrival
            .is_some_and(|arrival| arrival != line.period.saturating_add(loaded.item(item).lead_time))
        {
            mistimed.get_or_insert(line.row);
        }
        purchases.push(Purchase { period: line.period, item, quantity: line.quantity });
    }
    if let Some(row) = mistimed {
        output::tell(format_args!(
            "warning: {name}, row {row}: the arrival is not the order period plus the item's lead time; \
             arrivals are taken from the lead times"
        ));
    }
    Ok(purchases)
}
