//! Splitting the line of a NAME section, `name, name - description`, at its dash.

const DASHES: [char; 6] = ['-', '‐', '—', '–', '−', '－'];
const COMMAS: [char; 3] = [',', '、', '，'];

/// One line of a NAME section.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub names: Vec<String>,
    pub description: String,
    /// Whether the dash touches a word, as in `tea- brew`. man-db cannot index such a line.
    pub is_loose: bool,
}

impl Summary {
    /// The summaries in plain text that has one on each line. Only if no dash stands by itself is
    /// a loose one accepted, because it may as well belong to an option or a name.
    pub fn all_in(text: &str) -> Vec<Self> {
        // Names may fill several lines before the one that has the description.
        let text = text.replace(", \n", ",\n").replace(",\n", ", ");
        let mut summaries: Vec<_> = text.lines().filter_map(Self::at_free_dash).collect();
        if summaries.is_empty() {
            summaries.extend(text.lines().find_map(Self::at_loose_dash));
        }
        summaries
    }

    fn at_free_dash(line: &str) -> Option<Self> {
        let dash =
            line.split_whitespace().find(|word| word.chars().all(|c| DASHES.contains(&c)))?;
        let (names, rest) = line.split_at(dash.as_ptr().addr() - line.as_ptr().addr());
        Self::new(names, &rest[dash.len()..], false)
    }

    /// A long dash, or a short one with a space on one side, after names of one word each.
    fn at_loose_dash(line: &str) -> Option<Self> {
        let (at, _) = line.match_indices(DASHES).find(|&(at, dash)| {
            matches!(dash, "—" | "–")
                || line[..at].ends_with(' ')
                || line[at + dash.len()..].starts_with(' ')
        })?;
        let summary = Self::new(
            line[..at].trim_end_matches(DASHES),
            line[at..].trim_start_matches(DASHES),
            true,
        )?;
        summary.names.iter().all(|name| !name.contains(' ')).then_some(summary)
    }

    fn new(names: &str, description: &str, is_loose: bool) -> Option<Self> {
        let squeezed =
            |text: &str| text.trim().split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let names: Vec<_> =
            names.split(COMMAS).map(squeezed).filter(|name| !name.is_empty()).collect();
        (!names.is_empty()).then(|| Self { names, description: squeezed(description), is_loose })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Vec<String> {
        let show =
            |own: Summary| format!("{}: {} {}", own.names.join("|"), own.description, own.is_loose);
        Summary::all_in(text).into_iter().map(show).collect()
    }

    #[test]
    fn a_free_dash_wins_over_a_loose_one() {
        assert_eq!(read("a-b,\nc -- do -x - y\nd -e"), ["a-b|c: do -x - y false"]);
    }

    #[test]
    fn a_loose_dash_counts_only_after_single_words() {
        assert_eq!(read("tea—brew"), ["tea: brew true"]);
        assert_eq!(read("pot, tea- brew"), ["pot|tea: brew true"]);
        assert!(read("runs tea -v").is_empty() && read("tea-brew").is_empty());
    }
}
