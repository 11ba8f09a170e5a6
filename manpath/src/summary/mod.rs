//! What a page's NAME section says.

mod plain;

use plain::Strings;
use rman_devices::styled_chars;

/// "Name" in the languages that pages are translated into, in lower case.
const HEADINGS: &str = "name names ad adı bezeichnung ime isim jméno meno naam nafn nama namn \
    navn nazwa nev név nimi nom nombre nome nomo nosaukums nume pavadinimas tên όνομα ονομα \
    име имя ім'я імʼя ім’я назва название назив назначение наименование نام 名前 名字 名称 名稱 \
    命令名 이름 명칭";

const DASHES: [char; 5] = ['-', '—', '–', '−', '－'];

/// The rest of a longer NAME section is not read.
const LONGEST_SECTION: usize = 32 << 10;

/// One `name, name - description` line of a NAME section.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub names: Vec<String>,
    pub description: String,
}

/// The text of a NAME section, a summary to a line.
#[derive(Default)]
pub(crate) struct NameSection {
    text: String,
    /// Whether the next section was reached, so that reading more would add nothing.
    pub is_closed: bool,
}

impl Summary {
    /// The summaries of a man or mdoc page, or of a formatted one.
    pub fn of_page(text: &str, is_formatted: bool) -> Vec<Self> {
        NameSection::of_page(text, is_formatted).summaries()
    }

    fn parse(line: &str) -> Option<Self> {
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let is_dash = |word: &&str| word.chars().all(|c| DASHES.contains(&c));
        let dash = words.iter().position(is_dash).filter(|&dash| dash > 0)?;
        let names = words[..dash].join(" ");
        let names = names.split([',', '、', '，']).map(str::trim).filter(|name| !name.is_empty());
        let names = names.map(String::from).collect();
        Some(Self { names, description: words[dash + 1..].join(" ") })
    }
}

fn is_name_heading(heading: &str) -> bool {
    let heading = heading.to_lowercase().replace('\u{307}', "");
    let is_known = |word: &str| HEADINGS.split(' ').any(|known| known == word);
    heading.split([' ', '(', ':']).find(|word| !word.is_empty()).is_some_and(is_known)
        || is_known(&heading.replace(' ', ""))
}

impl NameSection {
    pub fn of_page(text: &str, is_formatted: bool) -> Self {
        if is_formatted { Self::of_cat(text) } else { Self::of_source(text) }
    }

    pub fn summaries(&self) -> Vec<Summary> {
        let mut summaries = Vec::new();
        // Names may fill several lines before the one that has the description.
        let mut names = String::new();
        for line in self.text.lines() {
            names.push_str(line);
            match line.contains(DASHES).then(|| Summary::parse(&names)).flatten() {
                Some(summary) => summaries.push(summary),
                None if line.trim_end().ends_with(',') => continue,
                None => {}
            }
            names.clear();
        }
        summaries
    }

    fn of_cat(text: &str) -> Self {
        let text: String = styled_chars(text).map(|(character, _)| character).collect();
        let is_heading = |line: &str| line.starts_with(|first: char| !first.is_whitespace());
        let mut section = Self::default();
        for line in text.lines().skip_while(|l| !is_heading(l) || !is_name_heading(l)).skip(1) {
            if is_heading(line) || section.text.len() > LONGEST_SECTION {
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
            // The condition `n` is true on a terminal.
            let line = [".ie n ", ".if n "]
                .iter()
                .find_map(|test| line.strip_prefix(test))
                .unwrap_or(line);
            let (request, rest) = split_request(line);
            match request {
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
                _ if section.text.len() > LONGEST_SECTION => {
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
        // A dash that opens a line, or has a space on one side only, still ends the names.
        let current = self.text.rsplit('\n').next().unwrap_or_default();
        let loose_dash = !current.contains(" - ") && !text.contains(" - ");
        let spaced = (loose_dash && !text.contains(" \\- "))
            .then(|| text.find("\\- ").or_else(|| text.find(" \\-").map(|at| at + 1)))
            .flatten()
            .filter(|&at| !text[..at].ends_with("\\-") && !text[at + 2..].starts_with("\\-"))
            .map(|at| format!("{} - {}", &text[..at], &text[at + 2..]));
        self.text.push_str(&strings.plain(spaced.as_deref().unwrap_or(text)));
        if !text.ends_with("\\c") && !text.ends_with('\\') {
            self.text.push(' ');
        }
    }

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

/// A control line's name and arguments, or no name and a text line.
fn split_request(line: &str) -> (Option<&str>, &str) {
    let Some(call) = line.strip_prefix(['.', '\'']) else { return (None, line) };
    let call = call.trim_ascii_start();
    let end = call.bytes().position(|byte| matches!(byte, b' ' | b'\t' | b'\\' | b'"'));
    let (name, rest) = call.split_at(end.unwrap_or(call.len()));
    (Some(name), rest.trim_ascii())
}

fn arguments(text: &str) -> Vec<&str> {
    let mut rest = text.split("\\\"").next().unwrap_or_default().trim_ascii();
    let mut words = Vec::new();
    while !rest.is_empty() {
        let (text, end) = rest.strip_prefix('"').map_or((rest, ' '), |quoted| (quoted, '"'));
        let (word, after) = text.split_once(end).unwrap_or((text, ""));
        words.push(word);
        rest = after.trim_ascii_start();
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(page: &str, is_formatted: bool) -> Vec<String> {
        let spell = |s: Summary| format!("{}: {}", s.names.join("|"), s.description);
        Summary::of_page(page, is_formatted).into_iter().map(spell).collect()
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
