//! Rules for pairs of macros that open and close a block, such as `.RS` and `.RE`.

use super::vocabulary::is_parsed;
use crate::Rule;
use crate::report::Report;
use crate::source::{Form, Line, Package, Source};

const MAN_PAIRS: [(&str, &str); 5] =
    [("RS", "RE"), ("EX", "EE"), ("UR", "UE"), ("MT", "ME"), ("SY", "YS")];
#[rustfmt::skip]
const MDOC_PAIRS: [(&str, &str); 16] = [
    ("Bl", "El"), ("Bd", "Ed"), ("Bf", "Ef"), ("Bk", "Ek"), ("Rs", "Re"), ("Fo", "Fc"), ("Xo", "Xc"), ("Oo", "Oc"),
    ("Ao", "Ac"), ("Bo", "Bc"), ("Bro", "Brc"), ("Do", "Dc"), ("Po", "Pc"), ("Qo", "Qc"), ("So", "Sc"), ("Eo", "Ec"),
];
/// mdoc's macros that put brackets or quotes around the rest of their line.
const LINE_ENCLOSURES: [&str; 9] = ["Op", "Aq", "Bq", "Brq", "Dq", "Pq", "Qq", "Ql", "Sq"];
/// A closing macro is looked for among only this many open blocks, which keeps the work linear.
const DEEPEST: usize = 100;

struct OpenBlock<'s> {
    pair: (&'static str, &'static str),
    place: &'s str,
    is_empty: bool,
}

struct Nesting<'s> {
    package: Package,
    open: Vec<OpenBlock<'s>>,
    /// Whether one of the page's own macros may have opened or closed a block in this section.
    is_unsure: bool,
    /// The last macro that encloses the rest of this line, and how many blocks were open before it.
    enclosure: Option<(&'s str, usize)>,
}

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    let mut nesting =
        Nesting { package: source.package, open: Vec::new(), is_unsure: false, enclosure: None };
    for line in &source.lines {
        nesting.take(line, report);
    }
    nesting.end_section(report);
    if let Some(line) = source.open_branches.first() {
        report.add(Rule::UnendedCondition, line, "'\\{' has no '\\}'");
    }
}

impl<'s> Nesting<'s> {
    fn take(&mut self, line: &Line<'s>, report: &mut Report<'_>) {
        self.is_unsure |= line.form == Form::Opaque;
        if matches!(line.name, "SH" | "SS" | "Sh" | "Ss") {
            self.end_section(report);
        }
        if !line.calls_macro() {
            return self.fill();
        }
        self.enclosure = None;
        self.call(line.name, line.head(), line, report);
        if self.package == Package::Mdoc && is_parsed(line.name) {
            for word in line.arguments().filter(|argument| !argument.is_quoted) {
                match word.text.ends_with(['o', 'c', 'q', 'p', 'l']) && word.text.len() <= 3 {
                    true => self.call(word.text, word.text, line, report),
                    false => self.fill(),
                }
            }
        }
    }

    /// Notes that the innermost open block has content.
    fn fill(&mut self) {
        self.open.last_mut().into_iter().for_each(|open| open.is_empty = false);
    }

    fn call(&mut self, name: &str, place: &'s str, line: &Line<'s>, report: &mut Report<'_>) {
        let pairs = if self.package == Package::Man { &MAN_PAIRS[..] } else { &MDOC_PAIRS[..] };
        let Some(&pair) = pairs.iter().find(|pair| pair.0 == name || pair.1 == name) else {
            if name == "It"
                && self.open.last().is_some_and(|open| open.pair.0 == "Bd")
                && self.open.iter().rev().take(DEEPEST).any(|open| open.pair.0 == "Bl")
            {
                self.close_inner("Bl", report);
            }
            if LINE_ENCLOSURES.contains(&name) {
                self.enclosure = Some((place, self.open.len()));
            }
            return self.fill();
        };
        if name == pair.0 {
            self.fill();
            if name == "Bd" && self.open.iter().rev().take(DEEPEST).any(|open| open.pair == pair) {
                report.add(
                    Rule::Unportable,
                    place,
                    "formatters differ on a display within a display",
                );
            }
            // A `.SY` (synopsis) or `.EX` (example) ends an open one of its kind, because they do
            // not nest.
            self.open.pop_if(|open| open.pair == pair && matches!(name, "SY" | "EX"));
            return self.open.push(OpenBlock { pair, place, is_empty: true });
        }
        let Some(depth) = self.open.iter().rev().take(DEEPEST).position(|open| open.pair == pair)
        else {
            // A stray `.RE` is left to the interpreter, which also sees the `.RS` calls in the
            // page's own macros.
            if !self.is_unsure && name != "RE" {
                report.add(
                    Rule::StrayEnd,
                    place,
                    format_args!("'.{}' has no '.{}'", pair.1, pair.0),
                );
            }
            return;
        };
        if matches!(name, "El" | "Ed") {
            self.close_inner(pair.0, report);
            return self.close(self.open.len() - 1, report);
        }
        let enclosure = self
            .enclosure
            .filter(|&(_, outside)| self.open.len() - depth <= outside && name != "Xc");
        let inner = (depth > 0)
            .then(|| self.open[self.open.len() - 1].place)
            .or(enclosure.map(|(place, _)| place));
        if let Some(inner) = inner.filter(|_| self.package == Package::Mdoc) {
            report.add(
                Rule::CrossedBlocks,
                place,
                format_args!("'{name}' ends a block in which '{inner}' is still open"),
            );
        }
        self.close(self.open.len() - 1 - depth, report);
        // With an argument, as in `.RE 1`, it may end several blocks.
        if name == "RE" && line.has_arguments() {
            self.is_unsure = true;
        }
    }

    fn close(&mut self, index: usize, report: &mut Report<'_>) {
        let OpenBlock { pair, place, is_empty } = self.open.remove(index);
        match pair.0 {
            "UR" | "MT" if is_empty => report.add(
                Rule::EmptyBlock,
                place,
                "the link has no text, so it shows only its address",
            ),
            "RS" | "EX" | "Bl" | "Bd" | "Bf" | "Bk" | "Rs" if is_empty => report.add(
                Rule::EmptyBlock,
                place,
                format_args!("nothing stands between '.{}' and '.{}'", pair.0, pair.1),
            ),
            _ => {}
        }
    }

    /// Reports the blocks that are open within the last one of a kind.
    fn close_inner(&mut self, outer: &str, report: &mut Report<'_>) {
        while let Some(open) = self.open.pop_if(|open| open.pair.0 != outer) {
            report_unclosed(&open, report);
        }
    }

    fn end_section(&mut self, report: &mut Report<'_>) {
        // An open `.SY` is no fault, because a heading ends it in every formatter.
        let matters = |open: &OpenBlock<'_>| !self.is_unsure && open.pair.0 != "SY";
        self.open.drain(..).filter(matters).for_each(|open| report_unclosed(&open, report));
        self.is_unsure = false;
    }
}

fn report_unclosed(
    &OpenBlock { pair: (opening, closing), place, .. }: &OpenBlock<'_>,
    report: &mut Report<'_>,
) {
    let rule = if opening == "RS" { Rule::OpenInset } else { Rule::UnclosedBlock };
    report.add(rule, place, format_args!("'.{opening}' has no '.{closing}'"));
}
