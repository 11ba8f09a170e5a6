//! What a site puts around its pages: the bar with the search box, front matter, and the pages that
//! lead from an alias to its page.

use rman::tree::Manual;
use rman_document::escaped_markdown;
use rman_document::html::{self, Frame, escaped};

use super::Format;
use super::catalogue::PageName;
use super::record::PageRecord;

const STYLE_FILE: &str = "rman.css";
const SCRIPT_FILE: &str = "rman.js";
/// The copy of the user's style sheet.
pub const CUSTOM_STYLE_FILE: &str = "rman-custom.css";

/// The files that all pages in HTML share, with their contents.
pub fn assets() -> [(&'static str, String); 2] {
    [
        (STYLE_FILE, [html::STYLE, include_str!("site.css")].concat()),
        (SCRIPT_FILE, include_str!("site.js").into()),
    ]
}

pub fn html(title: &str, index: &str, has_stylesheet: bool) -> Frame {
    let link = |file| format!("<link rel=\"stylesheet\" href=\"{file}\">\n");
    let styles =
        link(STYLE_FILE) + &if has_stylesheet { link(CUSTOM_STYLE_FILE) } else { String::new() };
    Frame {
        head: format!("{styles}<script defer src=\"{SCRIPT_FILE}\"></script>\n"),
        bar: format!(
            "<nav class=\"bar\" aria-label=\"Site\"><a href=\"{index}\">{}</a>\n\
             <form role=\"search\"><input type=\"search\" aria-label=\"Search the manual\" \
             placeholder=\"Search the manual\"></form></nav>\n",
            escaped(title)
        ),
    }
}

/// A page's title and summary in YAML, of which JSON's strings are a part.
pub fn front_matter(manual: &Manual) -> String {
    // A site's generator may put these into its HTML as they are.
    let quoted =
        |text: &str| serde_json::Value::from(text.replace('<', "‹").replace('>', "›")).to_string();
    let summary = quoted(&manual.summary.replace('"', "”"));
    format!("---\ntitle: {}\ndescription: {summary}\n---\n\n", quoted(&manual.reference()))
}

/// The page of an alias. In HTML it redirects, by script if it can, for only that keeps the anchor.
pub fn redirection(alias: &PageName, target: &PageRecord, format: Format) -> String {
    let (alias, name, address) = (alias.to_string(), target.name.to_string(), target.address());
    match format {
        Format::Markdown => {
            format!(
                "# {}\n\nSee [{}]({address}).\n",
                escaped_markdown(&alias, false),
                escaped_markdown(&name, true)
            )
        }
        Format::Html => format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{}</title>\n\
             <script>location.replace(\"{address}\" + location.hash)</script>\n\
             <noscript><meta http-equiv=\"refresh\" content=\"0; url={address}\"></noscript>\n\
             <p>See <a href=\"{address}\">{}</a>.</p>\n</html>\n",
            escaped(&alias),
            escaped(&name)
        ),
    }
}
