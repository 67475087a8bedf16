//! Encodings, separators and numbers.

use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use crate::{demand, refused, warned};

fn quantities(cells: &str, flags: &str) -> String {
    demand(format!("item;W1;W2\na;{cells}\n"), flags).replace("W1 W2 | a ", "")
}

#[test]
fn separators_quotes_and_line_ends() {
    for file in [
        "item,W1,W2\n\"tea, green\",1.5,2\n",
        "item, W1, W2\r\n \"tea, green\" , 1.5, 2",
        "item;W1;W2\rtea, green;1,5;2\r",
        "Tea, coffee, cocoa\nitem;W1;W2;\ntea, green;1,5;2,0;\n",
        "item\tW1\tW2\ntea, green\t1,5\t2\n",
        "\u{feff}sep=^\nitem^W1^W2\ntea,\u{a0}green^1.5^2\n",
        "```csv\n\"item\",\"W1\",\"W2\"\n\"tea,\ngreen\",\"1,5\",\"2\"\n```\n",
    ] {
        assert_eq!(demand(file, ""), "W1 W2 | tea, green 1.5 2", "{file}");
    }
    assert_eq!(demand("item  W1  W2\na     1   2\n", "--separator space"), "W1 W2 | a 1 2");
    assert_eq!(demand("item,W1,W2\n12\" pipe,1,2\n=\"007\",3,4\n", ""), "W1 W2 | 12\" pipe 1 2 | 007 3 4");
}

#[test]
fn numbers_are_exact_in_every_spelling() {
    for cells in [
        "1234.5;1200",
        "1,234.5;1,200",
        "1.234,5;1.200",
        "1 234,50;1\u{202f}200",
        "1'234.5;1’200",
        "1.2345E+03;12e2",
        "$1,234.50;+1200.",
        "１２３４．５;2400/2",
    ] {
        assert_eq!(quantities(cells, ""), "1234.5 1200", "{cells}");
    }
    assert_eq!(quantities("12,34,567;1,000", ""), "1234567 1000");
    assert_eq!(quantities("0.125;1.125", ""), "0.125 1.125");
    assert_eq!(quantities("0.1;123456789012345678901234567890", ""), "0.1 123456789012345678901234567890");
    for minus in ["-2", "−2", "(2)", "2-"] {
        assert_eq!(demand(format!("item,week,qty\na,1,5\na,1,{minus}\n"), ""), "1 | a 3");
    }
}

#[test]
fn a_mark_before_three_digits_needs_evidence() {
    refused("item;W1;W2\na;1.200;7\n", "", &["line 2", "--decimal point", "--decimal comma"]);
    assert_eq!(quantities("1.200;7", "--decimal point"), "1.2 7");
    assert_eq!(quantities("1.200;7", "--decimal comma"), "1200 7");
    let commas = "item,W1,W2\na,\"1,200\",7\n";
    assert_eq!(demand(commas, ""), "W1 W2 | a 1200 7");
    warned(commas, "", &["read as 1200", "--decimal comma"]);
    refused("item;W1;W2\na;1.5;2,5\n", "", &["\"1.5\"", "\"2,5\""]);
    refused("item;W1;W2\na;1.5;2\n", "--decimal comma", &["\"1.5\"", "--decimal"]);
}

#[test]
fn near_numbers_are_refused() {
    for cell in ["1 2", "1,2,3", "12 kg", "5%", "NaN", "inf", "1e", "--1", "1/0", "TRUE", "0x10", "."] {
        refused(format!("item;W1;W2\na;1;{cell}\n"), "", &["line 2", "\"W2\""]);
    }
}

#[test]
fn unicode_with_or_without_a_mark() {
    let text = "item\tW1\tW2\r\nCafe\u{301}\t1\t2\r\n";
    for text in [text.to_string(), format!("\u{feff}{text}")] {
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [little, big, text.into_bytes()] {
            assert_eq!(demand(bytes, ""), "W1 W2 | Café 1 2");
        }
    }
}

fn encoded(names: &str, encoding: &'static Encoding) -> (Vec<u8>, String) {
    let file: String = names.split(',').map(|name| format!("{name},1,2\n")).collect();
    let expected: String = names.split(',').map(|name| format!(" | {name} 1 2")).collect();
    (encoding.encode(&format!("item,W1,W2\n{file}")).0.into_owned(), format!("W1 W2{expected}"))
}

#[test]
fn a_code_page_is_detected_and_reported() {
    for (names, encoding) in [
        ("Käse", WINDOWS_1252),
        ("Café", WINDOWS_1252),
        ("Jalapeño,Müsli,Weißbier", WINDOWS_1252),
        ("Crème brûlée,Pâté 5 €", WINDOWS_1252),
        ("Молоко,Хлеб ржаной,Сахар,Масло сливочное", WINDOWS_1251),
        ("牛乳,りんごジュース,食パン,みかんの缶詰", SHIFT_JIS),
        ("牛奶,苹果汁,全麦面包,鸡蛋,白砂糖,大米", GBK),
    ] {
        let (bytes, expected) = encoded(names, encoding);
        assert_eq!(demand(&bytes, ""), expected);
        warned(&bytes, "", &[encoding.name(), "--encoding"]);
    }
}

#[test]
fn too_little_text_for_a_code_page_asks_for_it() {
    for (name, encoding, label) in
        [("Чай", WINDOWS_1251, "cp1251"), ("茶", SHIFT_JIS, "cp932"), ("Mąka", WINDOWS_1250, "cp1250")]
    {
        let (bytes, expected) = encoded(name, encoding);
        refused(&bytes, "", &["line 2", "--encoding"]);
        assert_eq!(demand(&bytes, &format!("--encoding {label}")), expected);
    }
    refused(b"item,W1,W2\nCaf\xc3\xa9,1,2\nTh\xe9,1,2\n", "", &["line 3", "not valid UTF-8"]);
    refused("item,W1\n", "--encoding klingon", &["klingon"]);
}
