//! One view of JSON and TOML values that keeps each number's text and each value's place.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use sjrp_core::Number;
use toml::Spanned;
use toml::de::DeValue;

use crate::limits;

/// What is wrong, and at which byte of the text.
#[derive(Debug)]
pub(super) struct Fault {
    pub at: Option<usize>,
    place: String,
    cause: String,
}

pub(super) type Read<T> = Result<T, Fault>;

impl Fault {
    pub fn new(at: Option<usize>, cause: impl fmt::Display) -> Self {
        Self { at, place: String::new(), cause: cause.to_string() }
    }

    /// Names the key, entry or item that holds the place named so far.
    pub fn inside(self, outer: impl fmt::Display) -> Self {
        let comma = if self.place.is_empty() { "" } else { ", " };
        Self { place: format!("{outer}{comma}{}", self.place), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.place.is_empty() { "" } else { ": " };
        write!(f, "{}{colon}{}", self.place, self.cause)
    }
}

/// A value. JSON is split one level at a time, on demand, so no depth of nesting costs stack.
#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    /// Well-formed JSON, and the byte at which it starts.
    Json(&'a str, usize),
    Toml(&'a Spanned<DeValue<'a>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Text,
    Date,
    List,
    Table,
    Boolean,
    Null,
}

/// A user's text, cut to a length that suits a message.
pub(super) fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    shown.extend(text.chars().nth(40).map(|_| "..."));
    shown
}

impl<'a> Node<'a> {
    pub fn at(self) -> usize {
        match self {
            Self::Json(_, at) => at,
            Self::Toml(value) => value.span().start,
        }
    }

    pub fn fault(self, cause: impl fmt::Display) -> Fault {
        Fault::new(Some(self.at()), cause)
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::Json(text, _) => match text.as_bytes().first() {
                Some(b'"') => Kind::Text,
                Some(b'[') => Kind::List,
                Some(b'{') => Kind::Table,
                Some(b't' | b'f') => Kind::Boolean,
                Some(b'n') => Kind::Null,
                _ => Kind::Number,
            },
            Self::Toml(value) => match value.get_ref() {
                DeValue::String(_) => Kind::Text,
                DeValue::Integer(_) | DeValue::Float(_) => Kind::Number,
                DeValue::Boolean(_) => Kind::Boolean,
                DeValue::Datetime(_) => Kind::Date,
                DeValue::Array(_) => Kind::List,
                DeValue::Table(_) => Kind::Table,
            },
        }
    }

    pub fn unexpected(self, wanted: &str) -> Fault {
        let found = match self.kind() {
            Kind::Number => "a number",
            Kind::Text => "text",
            Kind::Date => "a date",
            Kind::List => "a list",
            Kind::Table => "a table of keys",
            Kind::Boolean => "true or false",
            Kind::Null => "null",
        };
        self.fault(format_args!("this is {found}; give {wanted}"))
    }

    /// A string's content, or a number or date as it is written.
    pub fn text(self) -> Read<Cow<'a, str>> {
        let wrong = || Err(self.unexpected("text in quotes"));
        match self {
            Self::Json(text, _) => match self.kind() {
                Kind::Number => Ok(text.into()),
                Kind::Text if !text.contains('\\') => Ok(text[1..text.len() - 1].into()),
                Kind::Text => {
                    serde_json::from_str::<String>(text).map(Cow::Owned).map_err(|_| self.bad_escape())
                }
                _ => wrong(),
            },
            Self::Toml(value) => match value.get_ref() {
                DeValue::String(text) => Ok(Cow::Borrowed(text)),
                DeValue::Float(float) => Ok(float.as_str().into()),
                DeValue::Integer(whole) if whole.radix() == 10 => Ok(whole.as_str().into()),
                DeValue::Integer(whole) => u128::from_str_radix(whole.as_str(), whole.radix())
                    .map(|whole| whole.to_string().into())
                    .map_err(|_| self.fault("the number is too long for this base; write it in decimal")),
                DeValue::Datetime(date) => Ok(date.to_string().into()),
                _ => wrong(),
            },
        }
    }

    fn bad_escape(self) -> Fault {
        self.fault("a \\u escape is half of a surrogate pair; write the character itself")
    }

    pub fn number(self) -> Read<Number> {
        // Most of a large file is short whole numbers.
        if let Self::Json(text, _) = self
            && let Ok(whole) = text.parse::<u32>()
        {
            return Ok(whole.into());
        }
        if !matches!(self.kind(), Kind::Number | Kind::Text) {
            return Err(self.unexpected("a number"));
        }
        let text = self.text()?;
        text.parse().map_err(|why| self.fault(format_args!("\"{}\": {why}", excerpt(&text))))
    }

    /// Reads every entry of a list that may have at most `most`.
    pub fn list<T>(self, most: usize, mut read: impl FnMut(Self) -> Read<T>) -> Read<Vec<T>> {
        let mut entries = Vec::new();
        self.each(most, |entry| {
            let position = entries.len() + 1;
            entries.push(read(entry).map_err(|fault| fault.inside(format_args!("entry {position}")))?);
            Ok(())
        })?;
        entries.shrink_to_fit();
        Ok(entries)
    }

    fn each(self, most: usize, mut visit: impl FnMut(Self) -> Read<()>) -> Read<()> {
        let mut count = 0;
        let mut visit = |entry: Self| {
            count += 1;
            if count > most {
                return Err(
                    self.fault(format_args!("the list is above the limit of {most} entries; shorten it"))
                );
            }
            visit(entry)
        };
        match self {
            Self::Toml(value) if self.kind() == Kind::List => {
                value.get_ref().as_array().into_iter().flatten().map(Self::Toml).try_for_each(visit)
            }
            Self::Json(text, at) if self.kind() == Kind::List => {
                self.split(text, &mut |_, part| visit(Self::part(text, at, part)))
            }
            _ => Err(self.unexpected("a list in [brackets]")),
        }
    }

    /// A table's keys and values in the order written, without those that are null.
    pub fn table(self) -> Read<Vec<(Cow<'a, str>, Self)>> {
        let mut fields: Vec<(Cow<'a, str>, Self)> = Vec::new();
        let mut add = |key: Cow<'a, str>, value: Self| {
            if fields.len() == limits::KEYS {
                return Err(
                    value.fault(format_args!("there are over {} keys; drop the unused", limits::KEYS))
                );
            }
            if fields.iter().any(|field| field.0 == key) {
                return Err(value.fault(format_args!("duplicate key `{}`; keep one", excerpt(&key))));
            }
            fields.push((key, value));
            Ok(())
        };
        match self {
            Self::Toml(value) if self.kind() == Kind::Table => {
                for (key, value) in value.get_ref().as_table().into_iter().flatten() {
                    add(Cow::Borrowed(key.get_ref()), Self::Toml(value))?;
                }
                fields.sort_by_key(|field| field.1.at());
            }
            Self::Json(text, at) if self.kind() == Kind::Table => self.split(text, &mut |key, part| {
                add(Self::part(text, at, key).text()?, Self::part(text, at, part))
            })?,
            _ => return Err(self.unexpected("a table of keys in {braces}")),
        }
        fields.retain(|field| field.1.kind() != Kind::Null);
        Ok(fields)
    }

    /// The node for `part`, a slice of the `whole` that starts at byte `at`.
    pub fn part(whole: &str, at: usize, part: &'a str) -> Self {
        Self::Json(part, at + (part.as_ptr() as usize - whole.as_ptr() as usize))
    }

    fn split(self, json: &'a str, visit: &mut dyn FnMut(&'a str, &'a str) -> Read<()>) -> Read<()> {
        let mut fault = None;
        let parts = Parts(|key, part| visit(key, part).map_err(|found| fault = Some(found)).is_ok());
        let split = serde_json::Deserializer::from_str(json).deserialize_any(parts);
        fault.map_or_else(|| split.map_err(|error| self.fault(error)), Err)
    }
}

/// Passes on the text of each key and value, for as long as the callback returns true.
struct Parts<F>(F);

impl<'a, F: FnMut(&'a str, &'a str) -> bool> Visitor<'a> for Parts<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or a table")
    }

    fn visit_seq<S: SeqAccess<'a>>(mut self, mut list: S) -> Result<(), S::Error> {
        while list.next_element::<&RawValue>()?.is_some_and(|entry| self.0("", entry.get())) {}
        Ok(())
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut table: M) -> Result<(), M::Error> {
        while table.next_entry::<&RawValue, &RawValue>()?.is_some_and(|(k, v)| self.0(k.get(), v.get())) {}
        Ok(())
    }
}
