//! The files of the page.

use crate::refusal::Refusal;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::{Uri, header};
use axum::response::IntoResponse;
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::{fs, io};
use walkdir::WalkDir;

const INDEX: &str = "/index.html";

/// The built page. It is read once, so no request ever reaches the file system.
#[derive(Debug, Default)]
pub struct Site {
    files: HashMap<String, Bytes>,
}

impl Site {
    /// A page that is built into the program. Each path is from the page's folder.
    pub fn embedded(files: impl IntoIterator<Item = (&'static Path, &'static [u8])>) -> Self {
        Site {
            files: files.into_iter().map(|(path, bytes)| (address(path), bytes.into())).collect(),
        }
    }

    /// Reads every file under a folder.
    ///
    /// # Errors
    /// If one cannot be read, or there is no `index.html`.
    pub fn load(folder: &Path) -> io::Result<Self> {
        let mut files = HashMap::new();
        for entry in WalkDir::new(folder) {
            let entry = entry?;
            if entry.file_type().is_file() {
                let parts = entry.path().strip_prefix(folder).map_err(io::Error::other)?;
                files.insert(address(parts), fs::read(entry.path())?.into());
            }
        }
        if !files.contains_key(INDEX) {
            return Err(io::Error::other("it has no index.html; `playground/start` builds it"));
        }
        Ok(Site { files })
    }
}

fn address(path: &Path) -> String {
    path.iter().map(|part| format!("/{}", part.display())).collect()
}

pub(crate) async fn serve(
    State(site): State<Arc<Site>>,
    uri: Uri,
) -> Result<impl IntoResponse, Refusal> {
    let address = if uri.path() == "/" { INDEX } else { uri.path() };
    let bytes = site.files.get(address).ok_or(Refusal::NoSuchPage)?.clone();
    let kind = mime_guess::from_path(address).first_or_octet_stream();
    Ok(([(header::CONTENT_TYPE, kind.to_string())], bytes))
}
