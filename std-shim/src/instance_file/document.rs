//! The top-level keys of an instance.

use sjrp_core::limits::{CHARGES, ITEMS, PERIODS};
use sjrp_core::model::{Instance, ModelError, Spec, Subject};

use super::fields::{Fields, count, name, period};
use super::node::{Fault, Kind, Node, Read, excerpt};
use super::{Problem, charges, items};

const KEYS: [&str; 7] = ["format", "periods", "closed", "items", "charges", "demand", "defaults"];

pub(super) fn read(root: Node<'_>) -> Read<Problem> {
    let fields = Fields::new(root, &KEYS)?;
    let (periods, labels) = fields.required("periods", |node| match node.kind() {
        Kind::List => node.list(PERIODS, name).map(|labels| (labels.len(), labels)),
        _ => Ok((count(node)?, Vec::new())),
    })?;
    let mut spec = Spec::new(periods);
    fields.update("closed", &mut spec.closed, |node| node.list(PERIODS, |entry| period(entry, &labels)))?;
    let defaults =
        fields.optional("defaults", |node| items::defaults(node, &labels))?.unwrap_or_else(items::blank);
    let nodes = fields.optional("items", |node| node.list(ITEMS, Ok))?.unwrap_or_default();
    for (node, position) in nodes.into_iter().zip(1..) {
        let item = items::item(node, &defaults, &labels)
            .map_err(|fault| fault.inside(title("item", node, position)))?;
        let _ = items::size(&item);
        spec.items.push(item);
    }
    let nodes = fields.optional("charges", |node| node.list(CHARGES, Ok))?.unwrap_or_default();
    for (node, position) in nodes.into_iter().zip(1..) {
        let charge =
            charges::charge(node, position).map_err(|fault| fault.inside(title("charge", node, position)));
        spec.charges.push(charge?);
    }
    let instance = Instance::new(spec).map_err(|error| Fault::new(place(&fields, &error), error))?;
    Ok(Problem { instance, labels, notes: Vec::new(), tables: Vec::new() })
}

/// How a message refers to an item or a charge.
fn title(kind: &str, node: Node<'_>, position: usize) -> String {
    match Fields::unchecked(node).and_then(|fields| fields.required("name", name)) {
        Ok(name) => format!("{kind} \"{}\"", excerpt(&name)),
        Err(_) => format!("{kind} number {position}"),
    }
}

/// The byte at which the value that broke a rule of the model was written.
fn place(fields: &Fields<'_>, error: &ModelError) -> Option<usize> {
    let entry = |list: Node<'_>, index: usize| Some(list.list(usize::MAX, Ok).ok()?.get(index)?.at());
    let _ = entry;
    let owner = match &error.subject {
        Subject::Item(index, _) => *fields.get("items")?.list(ITEMS, Ok).ok()?.get(*index)?,
        Subject::Charge(index, _) => *fields.get("charges")?.list(CHARGES, Ok).ok()?.get(*index)?,
        _ => fields.node,
    };
    Some(Fields::unchecked(owner).ok()?.get(error.key).unwrap_or(owner).at())
}
