//! Orders tables.

use sjrp::table::{keep_as_text, read_orders};

use crate::{mentions, options};

const OWN: &str = "order_period,arrival_period,item,quantity\n";
const WEEKS: [&str; 3] = ["2025-01-06", "2025-01-13", "2025-01-20"];

/// The lines, as in `0 Some(1) milk 5`.
fn orders(file: &str, flags: &str, labels: &[&str]) -> Result<Vec<String>, String> {
    let labels: Vec<String> = labels.iter().map(|label| label.to_string()).collect();
    let table =
        read_orders("f", file.as_bytes(), &options(flags), &labels).map_err(|error| error.to_string())?;
    Ok(table
        .lines
        .iter()
        .map(|l| format!("{} {:?} {} {}", l.period, l.arrival, l.item, l.quantity))
        .collect())
}

#[test]
fn our_own_file_is_read_back_whatever_the_flags() {
    let file = format!("{OWN}2025-01-06,2025-01-13,café,1.125\n2025-01-20,2025-01-20,007,1/3\n");
    for flags in ["", "--decimal comma --separator ; --encoding cp1251 --date-order mdy"] {
        assert_eq!(orders(&file, flags, &WEEKS).unwrap(), ["0 Some(1) café 1.125", "2 Some(2) 007 1/3"]);
    }
    assert!(orders(OWN, "", &WEEKS).unwrap().is_empty());
}

#[test]
fn awkward_names_come_back_unchanged() {
    for name in ["=1+1", "+A", "-", "@x", "'=1", "'80s hat", "=\"007\"", "Total", "item", "# 4", "a, \"b\""] {
        let written = keep_as_text(name);
        assert!(!written.starts_with(['=', '+', '-', '@']));
        let file = format!("{OWN}1,1,\"{}\",2\n", written.replace('"', "\"\""));
        assert_eq!(orders(&file, "", &["1"]).unwrap(), [format!("0 Some(0) {name} 2")]);
    }
}

#[test]
fn as_a_person_types_it() {
    for file in [
        "period,item,quantity\n2,milk,5\n",
        "My plan\nProduct;Qty;Order date;Order;Supplier\nmilk;5,0;13.01.2025;77;x\nTotal;5;;;\n",
        "When,SKU,Order quantity,Arrives\n1/13/2025,milk,5,\n",
        "Week,Item,Units\n13 Jan 2025,milk,5\n",
    ] {
        assert_eq!(orders(file, "", &WEEKS).unwrap(), ["1 None milk 5"], "{file}");
    }
    assert_eq!(orders("month,item,qty\nFeb-25,a,1\n", "", &["2025-01", "2025-02"]).unwrap(), ["1 None a 1"]);
    assert_eq!(orders("week,item,qty\nw1,a,1\n", "", &["W0", "W1"]).unwrap(), ["1 None a 1"]);
}

#[test]
fn labels_outrank_numbers() {
    assert_eq!(orders("period,item,qty\n1,a,1\n", "", &["0", "1", "2"]).unwrap(), ["1 None a 1"]);
}

#[test]
fn bad_lines_name_their_cell() {
    for (line, cause) in
        [("4,a,1", "not a period"), ("0,a,1", "not a period"), ("1,a,-1", "negative"), (",a,1", "empty")]
    {
        let error = orders(&format!("period,item,qty\n1,a,1\n{line}\n"), "", &WEEKS).unwrap_err();
        mentions(&error, &["line 3", cause]);
    }
    mentions(&orders("arrival,item,qty\n1,a,1\n", "", &WEEKS).unwrap_err(), &["--period-column"]);
    let both = orders("date,item,qty\n01/02/2025,a,1\n", "", &["2025-01-02", "2025-02-01"]);
    mentions(&both.unwrap_err(), &["--date-order"]);
}
