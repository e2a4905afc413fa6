//! Files, and the text in them.

use std::io::Read;
use std::path::Path;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::InputError;
use crate::platform::files;

/// Decoded text, with `\n` for every line end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    pub content: String,
    /// The note tells the user if the encoding had to be assumed.
    pub note: Option<String>,
}

/// Reads a whole file, unless it is larger than `max_bytes`.
pub fn read_bytes(path: &Path, max_bytes: u64) -> Result<Vec<u8>, InputError> {
    let refusal = |reason: String| InputError(format!("cannot read {}: {reason}", path.display()));
    let too_large = || refusal(format!("it is larger than the limit of {} MiB for this kind of file", max_bytes >> 20));
    let (file, length) = files::open(path).map_err(|error| refusal(error.to_string()))?;
    if length > max_bytes {
        return Err(too_large());
    }
    // A pipe has no length to check beforehand.
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(max_bytes + 1).read_to_end(&mut bytes).map_err(|error| refusal(error.to_string()))?;
    if bytes.len() as u64 > max_bytes { Err(too_large()) } else { Ok(bytes) }
}

pub fn read_text(path: &Path, max_bytes: u64) -> Result<Text, InputError> {
    decode(&read_bytes(path, max_bytes)?).map_err(|error| InputError(format!("{}: {error}", path.display())))
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark; anything else as Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Text, InputError> {
    let encoding = Encoding::for_bom(bytes).map_or_else(|| unmarked_encoding(bytes), |(encoding, _)| encoding);
    let (mut decoded, malformed) = encoding.decode_with_bom_removal(bytes);
    let is_legacy = malformed && encoding == UTF_8;
    if is_legacy {
        // Only the invalid bytes are decoded anew, so that a UTF-8 file which an old editor has added to keeps its
        // letters.
        let chunk =
            |chunk: Utf8Chunk| [chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0].concat();
        decoded = bytes.utf8_chunks().map(chunk).collect::<String>().into();
    }
    // DOS programs end a file with Ctrl-Z.
    let decoded = decoded.trim_end_matches(['\u{1a}', '\0']);
    if decoded.contains('\0') {
        return Err(InputError("this is not a text file in UTF-8 or UTF-16; save it as plain UTF-8 text".to_owned()));
    }
    if malformed && !is_legacy {
        return Err(InputError(format!("the text is not valid {}; save it again as UTF-8", encoding.name())));
    }
    let mut content = decoded.replace('\u{feff}', "");
    if content.contains('\r') {
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    let note = "The file is not UTF-8 and was read as Windows-1252. If its letters look wrong, save it as UTF-8.";
    Ok(Text { content, note: is_legacy.then(|| note.to_owned()) })
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let (pairs, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let mostly_zero = |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0).count() > pairs.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let clean = "T = \"20 °C\"\nt = \"5 µs\"\n";
        for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
            for mark in ["", "\u{feff}"] {
                let text = format!("{mark}{}", clean.replace('\n', line_end));
                let wide = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
                for bytes in [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
                    assert_eq!(decode(&bytes), Ok(Text { content: clean.to_owned(), note: None }));
                }
            }
        }
        let legacy = decode(&WINDOWS_1252.encode(clean).0).unwrap();
        assert_eq!(legacy.content, clean);
        assert!(legacy.note.is_some());
        assert_eq!(decode(b"\xc2\xb0C caf\xe9").unwrap().content, "°C café");
    }

    #[test]
    fn a_binary_file_is_refused() {
        assert!(decode(b"PK\x03\x04\x14\0\x06\0\x08\x11\x12\x13!").unwrap_err().0.contains("not a text file"));
    }
}
