//! The page: one HTML document with the bundle from `web/` inside it.

use std::io;

use crate::guard::secret;

const SCRIPT: &str = include_str!("../page/bundle.js");
const STYLE: &str = include_str!("../page/bundle.css");

/// The live page, or with `report` (JSON) one that needs no server.
pub fn page(report: Option<&str>) -> io::Result<String> {
    let nonce = secret()?;
    let connect = if report.is_some() { "'none'" } else { "'self'" };
    // JSON has `<` only inside strings, and without it no text can end the element.
    let report = report.map_or_else(String::new, |json| {
        let json = json.replace('<', "\\u003c");
        format!("<script id=\"report\" type=\"application/json\">{json}</script>\n")
    });
    Ok(format!(
        r#"<!doctype html><html lang="en" data-generator="rustydl">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; connect-src {connect}; script-src 'nonce-{nonce}'; style-src 'nonce-{nonce}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>rustydl</title>
<style nonce="{nonce}">{STYLE}</style>
{report}<script type="module" nonce="{nonce}">{SCRIPT}</script>
</head>
<body></body>
</html>
"#
    ))
}
