//! Reading a page's NAME section as plain text, for the index that `whatis` and `apropos` search.
//!
//! Running each page would be too slow for a whole manual, so only the usual macros are understood.

use rman_devices::styled_chars;

use crate::plain::Strings;
use crate::{Arguments, Summary, control_line, without_comment};

/// "Name" in the languages that pages are translated into, in lower case.
const HEADINGS: &str = "name names ad adı bezeichnung ime isim jméno meno naam nafn nama namn \
    navn nazwa nev név nimi nom nombre nome nomo nosaukums nume pavadinimas tên όνομα ονομα \
    име имя ім'я імʼя ім’я назва название назив назначение наименование نام 名前 名字 名称 名稱 \
    命令名 이름 명칭";

/// The text of a NAME section, a summary to a line.
#[derive(Default)]
pub struct NameSection {
    text: String,
    /// Whether the next section was reached, so that reading more would add nothing.
    pub is_closed: bool,
}

/// Whether a heading is NAME, in any language.
pub fn is_name_heading(heading: &str) -> bool {
    // The Turkish capital İ becomes i and a combining dot.
    let heading = heading.to_lowercase().replace('\u{307}', "");
    let is_known = |word: &str| HEADINGS.split(' ').any(|known| known == word);
    heading.split([' ', '(', ':']).find(|word| !word.is_empty()).is_some_and(is_known)
        || is_known(&heading.replace(' ', ""))
}

impl NameSection {
    /// The rest of a section of more bytes than this is not read.
    pub const LONGEST: usize = 32 << 10;

    /// `is_formatted` says that the text is a cat page, a formatter's output, and not roff.
    pub fn of_page(text: &str, is_formatted: bool) -> Self {
        if is_formatted { Self::of_cat(text) } else { Self::of_source(text) }
    }

    pub fn summaries(&self) -> Vec<Summary> {
        Summary::all_in(&self.text)
    }

    /// Reads a formatted page, in which a heading is any line without an indent.
    fn of_cat(text: &str) -> Self {
        let text: String = styled_chars(text).map(|(character, _)| character).collect();
        let is_heading = |line: &str| line.starts_with(|first: char| !first.is_whitespace());
        let mut section = Self::default();
        for line in text.lines().skip_while(|l| !is_heading(l) || !is_name_heading(l)).skip(1) {
            if is_heading(line) || section.text.len() > Self::LONGEST {
                section.is_closed = true;
                break;
            }
            match line.trim() {
                "" => section.text.push('\n'),
                line => match line.strip_suffix(['‐', '\u{ad}']) {
                    Some(broken) => section.text.push_str(broken),
                    None => section.text.extend([line, " "]),
                },
            }
        }
        section
    }

    fn of_source(text: &str) -> Self {
        let mut strings = Strings::default();
        let mut section = Self::default();
        let (mut inside, mut no_fill) = (false, false);
        let mut lines = lines(text);
        while let Some(line) = lines.next() {
            // `.if n` and `.ie n` test for a terminal, so the rest of the line counts.
            let line = [".ie n ", ".if n "]
                .iter()
                .find_map(|test| line.strip_prefix(test))
                .unwrap_or(line);
            let (request, rest) = split_request(line);
            match request {
                // A macro definition, or an ignored block, runs to `..` or to the name that it
                // gives.
                Some("de" | "de1" | "am" | "ig") => {
                    let end = rest
                        .split(' ')
                        .next()
                        .filter(|end| request == Some("ig") && !end.is_empty());
                    let is_end = |name| name == "." || Some(name) == end;
                    lines.find(|line| split_request(line).0.is_some_and(is_end));
                }
                Some("ds" | "ds1") => strings.define(rest),
                Some("SH" | "Sh" | "SS" | "Ss") if inside => {
                    section.is_closed = true;
                    break;
                }
                Some("SH" | "Sh") => {
                    let next_line = || lines.next().map_or("", |line| split_request(line).1);
                    let heading = Some(rest).filter(|r| !r.is_empty()).unwrap_or_else(next_line);
                    inside = is_name_heading(&strings.plain(&arguments(heading).join(" ")));
                }
                _ if !inside => {}
                _ if section.text.len() > Self::LONGEST => {
                    section.is_closed = true;
                    break;
                }
                Some(request @ ("nf" | "fi")) => no_fill = request == "nf",
                Some(request) => section.add_request(request, rest, &strings),
                None => {
                    if line.is_empty() || no_fill {
                        section.text.push('\n');
                    }
                    section.add_text(line, &strings);
                }
            }
        }
        section
    }

    fn add_text(&mut self, text: &str, strings: &Strings<'_>) {
        let current = self.text.rsplit('\n').next().unwrap_or_default();
        let spaced = (!current.contains(" - ")).then(|| with_spaced_dash(text)).flatten();
        self.text.push_str(&strings.plain(spaced.as_deref().unwrap_or(text)));
        if !text.ends_with("\\c") && !text.ends_with('\\') {
            self.text.push(' ');
        }
    }

    /// Adds what a macro of man or mdoc prints. A paragraph or a break starts a new summary.
    fn add_request(&mut self, request: &str, rest: &str, strings: &Strings<'_>) {
        let words = arguments(rest);
        let text = match request {
            "br" | "sp" | "PP" | "LP" | "P" | "IP" | "HP" | "TP" | "Pp" => {
                return self.text.push('\n');
            }
            "B" | "I" | "SM" | "SB" => words.join(" "),
            "BR" | "BI" | "IR" | "IB" | "RB" | "RI" => words.concat(),
            "Nm" if self.text.contains(" - ") || words.is_empty() => match words.is_empty() {
                true => self.text.split([',', ' ']).next().unwrap_or_default().to_owned(),
                false => words.join(" "),
            },
            "Nm" => words.join(",") + ",",
            "Nd" => format!("- {}", words.join(" ")),
            "Xr" | "MR" if words.len() > 1 => {
                format!("{}({}){}", words[0], words[1], words[2..].concat())
            }
            "Dq" | "Qq" => format!("\"{}\"", words.join(" ")),
            "Pq" => format!("({})", words.join(" ")),
            "Ux" => "UNIX".to_owned(),
            "At" => "AT&T UNIX".to_owned(),
            "Bx" => words.concat() + "BSD",
            "Fx" => format!("FreeBSD {}", words.join(" ")),
            "Nx" => format!("NetBSD {}", words.join(" ")),
            "Ox" => format!("OpenBSD {}", words.join(" ")),
            "Tn" | "Em" | "Sy" | "Li" | "Pa" | "Ar" | "Cm" | "Ic" | "Dv" | "Fn" | "Va" | "Vt"
            | "Ql" | "Sq" | "No" | "Ev" => words.join(" "),
            _ => return,
        };
        self.add_text(&text, strings);
    }
}

/// Like `str::lines`, but faster over a long preamble.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

/// Puts spaces around a dash that the source marks as one, but that lacks them: `tea\- brew` or
/// `tea\(embrew`. Once the line is plain text, that dash would look like any hyphen.
fn with_spaced_dash(text: &str) -> Option<String> {
    if [" - ", " \\- ", " -- ", " \\-\\- "].iter().any(|spaced| text.contains(spaced)) {
        return None;
    }
    let minus = text.find("\\- ").or_else(|| text.find(" \\-").map(|at| at + 1));
    let minus =
        minus.filter(|&at| !text[..at].ends_with("\\-") && !text[at + 2..].starts_with("\\-"));
    let long =
        ["\\(em", "\\[em]"].into_iter().filter_map(|dash| Some((text.find(dash)?, dash.len())));
    let (at, length) = minus.map(|at| (at, 2)).into_iter().chain(long).min()?;
    Some(format!("{} - {}", &text[..at], &text[at + length..]))
}

/// A control line's name and arguments, or no name and a text line.
fn split_request(line: &str) -> (Option<&str>, &str) {
    control_line(line).map_or((None, line), |(name, rest)| (Some(name), rest.trim_ascii()))
}

fn arguments(text: &str) -> Vec<&str> {
    Arguments::new(without_comment(text)).map(|argument| argument.text).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(page: &str, is_formatted: bool) -> Vec<String> {
        let spell = |s: Summary| format!("{}: {}", s.names.join("|"), s.description);
        NameSection::of_page(page, is_formatted).summaries().into_iter().map(spell).collect()
    }

    #[test]
    fn names_may_span_lines_and_fonts() {
        let page = ".SH\n\"NAME\"\n.BR a ,\nb\\-c\n\\- it\\(aqs \\fIso\\fP \\\" no\n.br\nd\\- e\n";
        assert_eq!(spelled(page, false), ["a|b-c: it's so", "d: e"]);
    }

    #[test]
    fn headings_inside_macro_definitions_do_not_count() {
        let page = ".de X\n.SH NAME\nx \\- y\n..\n.ds p prog\n.SH ИМЯ\n\\*p \\- да\n";
        assert_eq!(spelled(page, false), ["prog: да"]);
    }

    #[test]
    fn a_heading_for_terminals_ends_the_section() {
        assert_eq!(spelled(".SH NAME\na \\- b\n.ie n .SS c\nd\n", false), ["a: b"]);
    }

    #[test]
    fn formatted_pages_are_understood() {
        let page = "A(1)\n\nN\x08NAME\n   a - one hyphen‐\n   ated word\n\nSYNOPSIS\n   b - c\n";
        assert_eq!(spelled(page, true), ["a: one hyphenated word"]);
    }
}
