//! A case in a link: JSON, compressed by zlib (RFC 1950), in URL-safe base64 (RFC 4648). The checksum of zlib shows any
//! damage.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde_json::{Value, json};

use crate::case::limits::MAX_FILE_BYTES;
use crate::case::{Case, MeshKind, Preset};
use crate::input::InputError;

const FORMAT: u64 = 1;
const BEST_COMPRESSION: u8 = 9;
const DAMAGED: &str = "it is cut off or damaged; copy the whole of it again";

pub struct LinkedCase {
    pub case: Case,
    /// The case was made from this preset.
    pub preset: Option<&'static Preset>,
    /// What the window shows of the case, in its own terms, or null.
    pub window: Value,
}

impl LinkedCase {
    pub(super) fn pack(&self) -> Result<String, InputError> {
        if matches!(self.case.mesh.kind, MeshKind::File { .. }) {
            return Err(InputError("a link cannot hold a mesh file; send the case file and its mesh".to_owned()));
        }
        self.case.validate().map_err(|error| InputError(format!("the link would not open: {error}")))?;
        let (case, preset) = (self.case.to_toml_without_files(), self.preset.map(|preset| preset.name));
        let text = json!({ "format": FORMAT, "preset": preset, "case": case, "window": self.window }).to_string();
        if text.len() as u64 > MAX_FILE_BYTES {
            return Err(InputError("a link holds at most 1 MiB; remove some measured data".to_owned()));
        }
        Ok(BASE64.encode(compress_to_vec_zlib(text.as_bytes(), BEST_COMPRESSION)))
    }

    pub(super) fn unpack(packed: &str) -> Result<Self, String> {
        let compressed = BASE64.decode(packed).map_err(|_| DAMAGED)?;
        let text = decompress_to_vec_zlib_with_limit(&compressed, MAX_FILE_BYTES as usize).map_err(|error| {
            let too_large = "its case is larger than the limit of 1 MiB; ask for the case file";
            if error.status == TINFLStatus::HasMoreOutput { too_large } else { DAMAGED }
        })?;
        let content: Value = serde_json::from_slice(&text).map_err(|_| DAMAGED)?;
        let format = content["format"].as_u64().ok_or(DAMAGED)?;
        if format != FORMAT {
            return Err(format!("it has format {format}, and this Bowshock reads format {FORMAT}; update Bowshock"));
        }
        let case = Case::from_toml_without_files(content["case"].as_str().ok_or(DAMAGED)?);
        Ok(Self {
            case: case.map_err(|error| error.to_string())?,
            preset: content["preset"].as_str().and_then(Preset::named),
            window: content["window"].clone(),
        })
    }
}
