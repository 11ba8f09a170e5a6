//! Splitting a source into lines, and telling the page's text from its macro definitions and
//! conditions.

use rman_syntax::{control_line, escapes, without_comment};
use rustc_hash::FxHashMap;

use super::{Form, Line, Source};

/// What can be told of one of the page's own macros without running it.
#[derive(Clone, Copy, Default)]
struct OwnMacro {
    prints: bool,
    leaves_filled: Option<bool>,
}

/// Whether a terminal takes a conditional branch, as far as that shows without running the page.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    Skipped,
    Unknown,
}

struct Classifier<'s, 'o> {
    source: &'o mut Source<'s>,
    /// The number of the next physical line, counted from one.
    next: u32,
    own: FxHashMap<&'s str, OwnMacro>,
    /// The open `\{` blocks, each with its first line and with whether it is taken, given those
    /// around it.
    branches: Vec<(&'s str, Branch)>,
    /// For each `.ie` (if-else) that still awaits its `.el`, whether that `.el` is taken.
    pending_else: Vec<Branch>,
    is_filled: bool,
    /// Whether the text outside each mdoc display or list is filled.
    filled_outside: Vec<bool>,
    is_in_table: bool,
}

pub(super) fn read(source: &mut Source<'_>) {
    let mut classifier = Classifier {
        source,
        next: 1,
        own: FxHashMap::default(),
        branches: Vec::new(),
        pending_else: Vec::new(),
        is_filled: true,
        filled_outside: Vec::new(),
        is_in_table: false,
    };
    while let Some((whole, text)) = classifier.next_line() {
        classifier.take(whole, text);
    }
    classifier.source.open_branches.extend(classifier.branches.iter().map(|&(line, _)| line));
}

impl<'s> Classifier<'s, '_> {
    /// The next logical line, both with and without its comment.
    fn next_line(&mut self) -> Option<(&'s str, &'s str)> {
        let (all, mut last) = (self.source.text, self.source.physical_line(self.next)?);
        let start = Some(self.source.offset_of(last)).filter(|&start| start < all.len())?;
        loop {
            self.next += 1;
            let (at, text) = (self.source.offset_of(last), without_comment(last));
            let backslashes = text.bytes().rev().take_while(|&byte| byte == b'\\').count();
            match self.source.physical_line(self.next).filter(|_| backslashes % 2 == 1) {
                Some(continuation) => last = continuation,
                None => return Some((&all[start..at + last.len()], &all[start..at + text.len()])),
            }
        }
    }

    fn take(&mut self, whole: &'s str, line: &'s str) {
        let mut branch = self.branches.last().map_or(Branch::Taken, |&(_, branch)| branch);
        let (mut text, mut stands_alone) = (line, self.branches.is_empty() && whole == line);
        while let Some((name @ ("if" | "ie" | "el" | "while"), rest)) = control_line(text) {
            let (own, body) = self.condition(name, rest);
            branch = if branch == Branch::Taken || own == Branch::Skipped { own } else { branch };
            text = body.trim_start_matches(' ');
            if let Some(inside) = text.strip_prefix("\\{") {
                self.branches.push((line, branch));
                text = inside.trim_start_matches(' ');
            }
            (text, stands_alone) = (text.strip_prefix("\\\n").unwrap_or(text), false);
        }
        if !self.branches.is_empty() {
            let mut closings = escapes(text).filter(|escape| escape.letter == '}').peekable();
            text = closings.peek().map_or(text, |first| first.before);
            closings.for_each(|_| _ = self.branches.pop());
        }
        let (name, rest) = control_line(text).unwrap_or((&text[..0], text));
        let form = match name {
            "" if text.is_empty() && whole.is_empty() => Form::Blank,
            "" if text.len() > rest.len() || text.is_empty() => return,
            "" => Form::Text,
            _ if name.starts_with(['"', '/']) && name.contains('"') => {
                return self.source.odd_comments.push(text);
            }
            _ => match self.follow_program(name, rest, branch) {
                Some(form) => form,
                None => return,
            },
        };
        let (form, name) = match (branch, form) {
            (Branch::Skipped, _) => return,
            (Branch::Unknown, _) if is_silent(name) => return,
            (Branch::Unknown, _) | (_, Form::Opaque) => (Form::Opaque, &name[..0]),
            _ => (form, name),
        };
        self.follow_modes(name, rest);
        let (is_filled, is_in_table) = (self.is_filled, self.is_in_table);
        self.source.lines.push(Line {
            form,
            text,
            name,
            rest,
            is_filled,
            is_in_table,
            stands_alone,
        });
    }

    /// Reads the condition of `.if`, `.ie`, `.el` or `.while`. Returns whether it holds on a
    /// terminal, and the rest of the line. `n` tests for a terminal, `t` for a typesetter, and
    /// `\n(.g` for groff.
    fn condition(&mut self, name: &str, rest: &'s str) -> (Branch, &'s str) {
        if name == "el" {
            return (self.pending_else.pop().unwrap_or(Branch::Unknown), rest);
        }
        let rest = rest.trim_start_matches(' ');
        let (condition, body) = rest.split_at(condition_length(rest));
        self.source.tested_names.extend(
            condition.trim_start_matches('!').strip_prefix(['d', 'r']).map(str::trim_start),
        );
        let (branch, otherwise) = match condition {
            "n" | "!t" | "\\n(.g" | "\\n[.g]" if name != "while" => {
                (Branch::Taken, Branch::Skipped)
            }
            "t" | "!n" | "!\\n(.g" | "!\\n[.g]" | "0" => (Branch::Skipped, Branch::Taken),
            _ => (Branch::Unknown, Branch::Unknown),
        };
        self.pending_else.extend((name == "ie").then_some(otherwise));
        (branch, body)
    }

    /// Skips a macro definition, an ignored block, an equation or a picture that starts here.
    /// Returns the form of the line, or `None` if it is to be left out.
    fn follow_program(&mut self, name: &'s str, rest: &'s str, branch: Branch) -> Option<Form> {
        let mut words = rest.split_ascii_whitespace();
        match name {
            "de" | "de1" | "am" | "am1" | "dei" | "ami" => {
                let (defined, end) = (words.next()?, words.next());
                let mut own = self.pass_block(end.unwrap_or("."));
                own.prints |= name.starts_with("am");
                // Pages bring their own copies of macros that older systems lack.
                if !matches!(defined, "EX" | "EE" | "UR" | "UE" | "MT" | "ME" | "SY" | "YS" | "TQ")
                {
                    self.own.insert(defined, own);
                }
                return Some(Form::Call);
            }
            "als" => {
                _ = self.own.insert(words.next()?, OwnMacro { prints: true, leaves_filled: None })
            }
            "ig" if branch != Branch::Taken => {}
            "ig" => _ = self.pass_block(words.next().unwrap_or(".")),
            "EQ" | "PS" if !self.own.contains_key(name) || name == "EQ" => {
                self.source.has_equations |= name == "EQ";
                self.pass_block(if name == "EQ" { "EN" } else { "PE" });
                return Some(Form::Opaque);
            }
            _ => {
                let Some(own) = self.own.get(name) else { return Some(Form::Call) };
                if branch != Branch::Skipped {
                    self.is_filled = own.leaves_filled.unwrap_or(self.is_filled);
                }
                return own.prints.then_some(Form::Opaque);
            }
        }
        None
    }

    /// Skips lines up to a call of `end`, and reports what they would do as the body of a macro.
    fn pass_block(&mut self, end: &str) -> OwnMacro {
        let mut own = OwnMacro::default();
        while let Some((_, text)) = self.next_line() {
            match control_line(text) {
                Some((name, _)) if name == end => break,
                Some(("nf" | "EX", _)) => own.leaves_filled = Some(false),
                Some(("fi" | "EE", _)) => own.leaves_filled = Some(true),
                _ => {}
            }
            own.prints |= !control_line(text)
                .is_some_and(|(name, _)| is_silent(name) && name != "ft" || name.is_empty());
        }
        own
    }

    /// Tracks whether later lines are filled, and whether they are in a table.
    fn follow_modes(&mut self, name: &str, rest: &str) {
        match name {
            "nf" | "EX" => self.is_filled = false,
            "fi" | "EE" | "SH" | "SS" | "Sh" => self.is_filled = true,
            "Bd" | "Bl" => {
                self.filled_outside.push(self.is_filled);
                let has = |options: &[&str]| rest.split(' ').any(|word| options.contains(&word));
                self.is_filled =
                    !has(&["-literal", "-unfilled", "-column"]) && (name == "Bd" || self.is_filled);
            }
            "Ed" | "El" => self.is_filled = self.filled_outside.pop().unwrap_or(true),
            "TS" | "TE" => self.is_in_table = name == "TS",
            _ => {}
        }
    }
}

/// Whether a request only defines or sets something, and prints nothing.
fn is_silent(name: &str) -> bool {
    const SILENT: &str = "de de1 am tm nr ds ds1 as rr rm tr ft ftr char mso do nh ad ss";
    SILENT.split(' ').any(|silent| silent == name)
}

/// The length of the condition that text starts with: a letter, a test of a name, a comparison of
/// strings such as `'a'b'`, or a number.
fn condition_length(text: &str) -> usize {
    let start = text.len() - text.trim_start_matches('!').len();
    let word_end = |from: usize| {
        let rest = &text[from..];
        let end = rest.find(' ').unwrap_or(rest.len());
        from + rest[..end].find("\\{").unwrap_or(end)
    };
    match text[start..].chars().next() {
        Some('n' | 't' | 'o' | 'e' | 'v') => start + 1,
        Some('d' | 'r' | 'c' | 'F' | 'm') => {
            word_end(text.len() - text[start + 1..].trim_start().len())
        }
        Some(quote @ ('\'' | '"' | '|' | '@' | '!' | '~')) => {
            text[start..].match_indices(quote).nth(2).map_or(text.len(), |(at, _)| start + at + 1)
        }
        _ => word_end(start),
    }
}
