//! The numbers of a Gmsh file, one after another, from text or binary alike.

use crate::input::{excerpt, parse_real};
use crate::mesh::MeshError;
use crate::mesh::limits::over_limit;

#[derive(Clone, Copy)]
pub struct Binary {
    pub big_endian: bool,
    /// The width of a count or a tag in format 4.1.
    pub size_bytes: usize,
}

pub struct Scanner<'a> {
    bytes: &'a [u8],
    at: usize,
    pub binary: Option<Binary>,
    /// The name of the present section, for error messages.
    pub section: String,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, binary: None, section: String::new() }
    }

    pub fn error(&self, message: impl std::fmt::Display) -> MeshError {
        let place = match self.binary {
            Some(_) => format!("byte {}", self.at),
            None => format!(
                "line {}",
                1 + self.bytes[..self.at.saturating_sub(1)].iter().filter(|&&byte| byte == b'\n').count()
            ),
        };
        MeshError(format!("{place}, in ${}: {message}", excerpt(&self.section)))
    }

    fn cut_off(&self) -> MeshError {
        self.error("the file is cut off; export or copy it again")
    }

    fn skip_space(&mut self) {
        self.at += self.bytes[self.at..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
    }

    /// Returns the next line that is not blank.
    pub fn line(&mut self) -> Option<String> {
        self.skip_space();
        let line = self.bytes[self.at..].split_inclusive(|&byte| byte == b'\n').next()?;
        self.at += line.len();
        Some(String::from_utf8_lossy(line).trim().to_owned())
    }

    pub fn required_line(&mut self) -> Result<String, MeshError> {
        self.line().ok_or_else(|| self.cut_off())
    }

    /// Reads the line that ends the section; with `skipping`, whatever comes before it too.
    pub fn end_section(&mut self, skipping: bool) -> Result<(), MeshError> {
        let end = format!("$End{}", self.section);
        loop {
            match self.required_line()? {
                line if line.eq_ignore_ascii_case(&end) => return Ok(()),
                _ if skipping => {}
                _ if self.at == self.bytes.len() => return Err(self.cut_off()),
                _ => return Err(self.error("the section holds more than it announces")),
            }
        }
    }

    pub fn take<const N: usize>(&mut self) -> Result<[u8; N], MeshError> {
        let mut bytes = *self.bytes[self.at..].first_chunk().ok_or_else(|| self.cut_off())?;
        self.at += N;
        if self.binary.is_some_and(|binary| binary.big_endian) {
            bytes.reverse();
        }
        Ok(bytes)
    }

    fn word<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, MeshError> {
        self.skip_space();
        let rest = &self.bytes[self.at..];
        let word = &rest[..rest.iter().position(u8::is_ascii_whitespace).ok_or_else(|| self.cut_off())?];
        self.at += word.len();
        std::str::from_utf8(word).ok().and_then(parse).ok_or_else(|| {
            let advice = if word.starts_with(b"$") { "; the section holds less than it announces" } else { "" };
            self.error(format!("expected {what}, but found \"{}\"{advice}", excerpt(&String::from_utf8_lossy(word))))
        })
    }

    pub fn int(&mut self) -> Result<i32, MeshError> {
        match self.binary {
            Some(_) => self.take().map(i32::from_le_bytes),
            None => self.word("a whole number", |word| word.parse().ok()),
        }
    }

    pub fn size(&mut self) -> Result<usize, MeshError> {
        match self.binary {
            Some(Binary { size_bytes: 4, .. }) => self.take().map(|bytes| u32::from_le_bytes(bytes) as usize),
            Some(_) => self.take().map(|bytes| u64::from_le_bytes(bytes) as usize),
            None => self.word("a count or a tag", |word| word.parse().ok()),
        }
    }

    pub fn real(&mut self) -> Result<f64, MeshError> {
        match self.binary {
            Some(_) => self.take().map(f64::from_le_bytes),
            None => self.word("a finite number with a decimal point", parse_real),
        }
    }

    pub fn count(&mut self, what: &str, limit: usize) -> Result<usize, MeshError> {
        let count = self.size()?;
        self.limited(count, what, limit)
    }

    /// Reads a count and that many tags, without the signs that give their orientation.
    pub fn tags(&mut self, limit: usize) -> Result<Vec<i32>, MeshError> {
        (0..self.count("tags", limit)?).map(|_| self.int().map(i32::saturating_abs)).collect()
    }

    /// Reads a count on a line of its own, which is text in a binary file too.
    pub fn count_line(&mut self, what: &str, limit: usize) -> Result<usize, MeshError> {
        let line = self.required_line()?;
        let count =
            line.parse().map_err(|_| self.error(format!("\"{}\" is not a number of {what}", excerpt(&line))))?;
        self.limited(count, what, limit)
    }

    fn limited(&self, count: usize, what: &str, limit: usize) -> Result<usize, MeshError> {
        if count <= limit { Ok(count) } else { Err(self.error(over_limit(what, count, limit))) }
    }
}
