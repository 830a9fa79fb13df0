//! The address that a class types.

use axum::http::Uri;
use std::fmt;
use std::str::FromStr;

/// A scheme, a host and a port, written as a browser writes them in `Origin`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    scheme: String,
    /// With its port, unless that is the scheme's own.
    host: String,
}

impl Origin {
    /// Whether a `Host` header names it. A proxy may leave out the port, or add its scheme's own.
    pub(crate) fn has_host(&self, host: &str) -> bool {
        split_port(host).0.eq_ignore_ascii_case(split_port(&self.host).0)
    }
}

/// `name:80` is `("name", Some(80))`. What does not end in a port is all name.
pub(crate) fn split_port(host: &str) -> (&str, Option<u16>) {
    let split =
        host.rsplit_once(':').and_then(|(name, port)| Some((name, Some(port.parse().ok()?))));
    split.unwrap_or((host, None))
}

impl FromStr for Origin {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let wrong = |why| {
            format!(
                "`--origin {text}` {why}; write it as `http://192.168.1.20:8040` or `https://fox.example.edu`"
            )
        };
        let uri: Uri = text.to_lowercase().parse().map_err(|_| wrong("is not an address"))?;
        let (Some(scheme @ ("http" | "https")), Some(authority)) =
            (uri.scheme_str(), uri.authority())
        else {
            return Err(wrong("does not start with `http://` or `https://`"));
        };
        let (name, port) = split_port(authority.as_str());
        if name != authority.host() || ["", "0.0.0.0", "[::]"].contains(&name) {
            return Err(wrong("is not an address that a browser can go to"));
        }
        if uri.path() != "/" || text.contains(['?', '#']) {
            return Err(wrong("has a path, but the page must be at the root of its host"));
        }
        let usual = if scheme == "http" { 80 } else { 443 };
        let host =
            port.filter(|&port| port != usual).map_or(name.into(), |port| format!("{name}:{port}"));
        Ok(Origin { scheme: scheme.into(), host })
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}://{}", self.scheme, self.host)
    }
}
