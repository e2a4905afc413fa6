//! The address of a value in a TOML file, such as `initial.region[0].x`.

use std::fmt;

use toml_edit::{Item, TableLike};

use crate::input::same_name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum KeySegment {
    Name(String),
    Index(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct KeyPath(pub Vec<KeySegment>);

impl KeyPath {
    pub fn of(names: &[&str]) -> Self {
        Self(names.iter().map(|&name| KeySegment::Name(name.to_owned())).collect())
    }

    pub fn parse(text: &str) -> Option<Self> {
        let mut segments = Vec::new();
        let mut rest = text.trim();
        while !rest.is_empty() {
            if let Some(bracketed) = rest.strip_prefix('[') {
                let (index, after) = bracketed.split_once(']')?;
                segments.push(KeySegment::Index(index.trim().parse().ok()?));
                rest = after;
                continue;
            }
            if !segments.is_empty() {
                rest = rest.strip_prefix('.')?;
            }
            let (name, after) = match rest.chars().next()? {
                quote @ ('"' | '\'') => rest[1..].split_once(quote)?,
                _ => rest.split_at(rest.find(['.', '[']).unwrap_or(rest.len())),
            };
            segments.push(KeySegment::Name(Some(name.trim()).filter(|name| !name.is_empty())?.to_owned()));
            rest = after;
        }
        // No key of a case lies deeper.
        (1..=6).contains(&segments.len()).then_some(Self(segments))
    }

    pub fn key(&self, name: &str) -> Self {
        Self([&self.0[..], &[KeySegment::Name(name.to_owned())]].concat())
    }

    pub fn index(&self, index: usize) -> Self {
        Self([&self.0[..], &[KeySegment::Index(index)]].concat())
    }

    /// Tests the path against a dotted pattern, in which `*` stands for any one segment.
    pub fn matches(&self, pattern: &str) -> bool {
        let wanted = pattern.split('.');
        wanted.clone().count() == self.0.len()
            && wanted.zip(&self.0).all(|(name, segment)| name == "*" || segment.is(name))
    }

    /// Counts the leading segments that this path has in common with another.
    pub fn common_prefix_length(&self, other: &Self) -> usize {
        self.0.iter().zip(&other.0).take_while(|(a, b)| a.is(&b.word())).count()
    }

    /// Returns the items along the path, as far as they exist.
    pub fn items_along<'a>(&'a self, root: &'a Item) -> impl Iterator<Item = &'a Item> {
        self.0.iter().scan(root, |item, segment| {
            *item = segment.child(item)?;
            Some(*item)
        })
    }

    pub fn find<'a>(&self, root: &'a Item) -> Option<&'a Item> {
        self.0.iter().try_fold(root, |item, segment| segment.child(item))
    }
}

impl KeySegment {
    pub fn word(&self) -> String {
        match self {
            Self::Name(name) => name.clone(),
            Self::Index(index) => index.to_string(),
        }
    }

    pub fn is(&self, name: &str) -> bool {
        same_name(&self.word(), name)
    }

    /// Returns the segment as an index, so that `region.0` is taken for `region[0]`.
    pub fn position(&self) -> Option<usize> {
        self.word().parse().ok()
    }

    fn child<'a>(&self, parent: &'a Item) -> Option<&'a Item> {
        match parent.as_table_like() {
            Some(table) => table.get(&key_as_written(table, &self.word())?),
            None => parent.get(self.position()?),
        }
    }
}

/// Returns the key as this table spells it.
pub fn key_as_written(table: &dyn TableLike, name: &str) -> Option<String> {
    let exact = table.iter().find(|(key, _)| *key == name);
    exact.or_else(|| table.iter().find(|(key, _)| same_name(key, name))).map(|(key, _)| key.to_owned())
}

/// Returns the members of an array of values or of tables.
pub fn elements(item: &Item) -> Option<Vec<&Item>> {
    (item.is_array() || item.is_array_of_tables()).then(|| (0_usize..).map_while(|index| item.get(index)).collect())
}

impl fmt::Display for KeyPath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (position, segment) in self.0.iter().enumerate() {
            let dot = if position == 0 { "" } else { "." };
            match segment {
                KeySegment::Index(index) => write!(f, "[{index}]")?,
                KeySegment::Name(name) if name.contains('"') => write!(f, "{dot}'{name}'")?,
                KeySegment::Name(name) if name.contains(['.', '[', '=', '\'', ' ']) => write!(f, "{dot}\"{name}\"")?,
                KeySegment::Name(name) => write!(f, "{dot}{}", crate::input::excerpt(name))?,
            }
        }
        Ok(())
    }
}
