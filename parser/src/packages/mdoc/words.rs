//! Macros that style words: arguments, flags, names, authors, references and links.

use rman_devices::{Font, MarkKind};
use rman_document::tree::Role;
use rman_layout::{Change, Node};

use super::boxes::{self, Purpose};
use super::phrase::{BAR, Flow, Phrase, WordKind};
use super::sections::Section;

/// Whether `.An` starts a new line.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Authors {
    pub are_split: bool,
    pub have_begun: bool,
}

impl Phrase<'_, '_> {
    /// Sets the words up to the next macro in a font.
    pub fn styled(&mut self, font: Font) -> Flow {
        if self.next_kind().is_none() {
            return self.lacks_argument();
        }
        self.roff.set_font(font);
        Flow::Joined
    }

    /// Like [`Self::styled`], and gives the words a role in the document tree.
    pub fn with_role(&mut self, font: Font, role: Role) -> Flow {
        let flow = self.styled(font);
        self.roff.set_role(role);
        flow
    }

    /// `.Pa`: a path. The default is `~`.
    pub fn path(&mut self) -> Flow {
        let flow = self.styled_or(Font::Italic, b"~");
        self.roff.set_role(Role::Path);
        flow
    }

    /// Like [`Self::styled`], but prints `default` if no word follows.
    pub fn styled_or(&mut self, font: Font, default: &[u8]) -> Flow {
        self.set_opening_punctuation();
        if self.next_text().is_none() {
            self.substitute(&[default]);
        }
        self.styled(font)
    }

    /// Sets text in place of the last word that was taken.
    pub fn print(&mut self, parts: &[&[u8]]) -> Flow {
        self.substitute(parts);
        Flow::Joined
    }

    /// `.Ap` and `.Ta`: joins the neighbouring words with an apostrophe or a tab. At the start of a
    /// line they are errors.
    pub fn join_with(&mut self, text: &[u8]) -> Flow {
        if self.taken == 1 && (self.is_command(b"Ap") || self.is_command(b"Ta")) {
            return self.ignore_rest();
        }
        if text == b"\t" && boxes::innermost(self.roff) == Some(Purpose::Enclosure) {
            // The tab's width depends on where the enclosure ends up, so the box stores it
            // uninterpreted.
            self.roff.queue_nodes(&[Node::raw(b'\t')]);
            self.has_output = true;
        } else {
            self.write(text);
        }
        Flow::Joined
    }

    /// `.Ar`: a command's argument. The default is `file ...`.
    pub fn argument(&mut self) -> Flow {
        let starts_line = self.taken == 1 && self.is_command(b"Ar");
        let flow = self.styled_or(Font::Italic, br"file\ ...");
        self.roff.set_role(Role::Argument);
        if starts_line {
            self.apply_font_escapes_early();
        }
        flow
    }

    /// `.Fl`: a command's flags. Each word gets a leading dash.
    pub fn flags(&mut self) -> Flow {
        self.set_opening_punctuation();
        self.roff.set_font(Font::Bold);
        self.roff.set_role(Role::Flag);
        self.adds_dashes = true;
        if self.next_text().is_some_and(|text| text != BAR.as_bytes()) {
            return Flow::Joined;
        }
        self.write(br"\|\-\|");
        match self.next_kind() {
            None => return Flow::Spaced,
            Some(WordKind::Text) => self.set_space(self.roff.mdoc().spacing.gap()),
            Some(_) => {}
        }
        Flow::Joined
    }

    /// `.Nm`: a command's name. Without an argument it repeats the first name that it was given.
    pub fn name(&mut self) -> Flow {
        self.set_opening_punctuation();
        let font =
            if self.roff.mdoc().section == Section::Name { self.base_font } else { Font::Bold };
        let given = self.next_text().map(<[u8]>::to_vec);
        if self.roff.mdoc().name.is_empty() {
            match &given {
                Some(name) => self.roff.mdoc_mut().name.clone_from(name),
                None => return self.lacks_argument(),
            }
        }
        let is_given = given.is_some();
        let name = given.unwrap_or_else(|| self.roff.mdoc().name.clone());
        self.roff.spend(name.len());
        if self.is_in_synopsis() && self.is_command(b"Nm") && (is_given || self.words.len() == 1) {
            // If the remembered name has several words, such as "git add", only the first counts
            // for the indent.
            let space = name.windows(2).position(|pair| pair[1] == b' ' && pair[0] != b'\\');
            let end = space.filter(|_| !is_given).map_or(name.len(), |before| before + 1);
            super::functions::begin_command(self.roff, &name[..end]);
        }
        if is_given {
            return self.with_role(font, Role::Command);
        }
        self.substitute(&[&name]);
        if let Some(name) = self.take() {
            self.roff.set_font(font);
            self.roff.set_role(Role::Command);
            self.set_word(&name);
            self.roff.change(Change::Font(self.base_font));
        }
        Flow::Spaced
    }

    /// `.An`: an author's name. In the AUTHORS section, or after `-split`, each starts a new line.
    pub fn author(&mut self) -> Flow {
        if let Some(option @ (b"-split" | b"-nosplit")) = self.next_text() {
            self.roff.mdoc_mut().authors =
                Authors { are_split: option == b"-split", have_begun: true };
            self.take();
            return self.ignore_rest();
        }
        let authors = &mut self.roff.mdoc_mut().authors;
        if authors.are_split && std::mem::replace(&mut authors.have_begun, true) {
            self.roff.run_break();
        }
        self.styled(self.base_font)
    }

    /// `.Xr name section`: a reference to another page.
    pub fn reference(&mut self) -> Flow {
        self.set_opening_punctuation();
        let Some(name) = self.take_text() else { return self.lacks_argument() };
        let Some(section) = self.take_text() else {
            self.set_word_in_font(&name, Font::Italic);
            return Flow::Spaced;
        };
        if self.roff.config().marks {
            let target = [self.text(&name), b"(", self.text(&section), b")"].concat();
            self.roff.begin_mark(MarkKind::Reference, Some(&target));
        }
        self.set_word_in_font(&name, Font::Italic);
        self.write_in_font(b"(", Font::Roman);
        self.write_stored(&section);
        self.write_in_font(b")", Font::Roman);
        self.roff.end_mark(MarkKind::Reference);
        Flow::Spaced
    }

    /// `.Lk address [text]`: a link. The words up to any final punctuation are its text, and none
    /// of them calls a macro.
    pub fn link(&mut self) -> Flow {
        let Some(address) = self.take() else { return self.lacks_argument() };
        let target = self.text(&address).to_vec();
        self.roff.begin_mark(MarkKind::Link, Some(&target));
        let end = self.start_of_final(|kind| matches!(kind, WordKind::Closing));
        while self.taken < end
            && let Some(word) = self.take()
        {
            self.set_word_in_font(&word, Font::Italic);
            self.write_in_font(if self.taken < end { b" " } else { b": " }, self.base_font);
        }
        self.set_in_font(&address, Font::Roman);
        self.roff.end_mark(MarkKind::Link);
        Flow::Spaced
    }

    /// `.Mt`: a mail address.
    pub fn mail_address(&mut self) -> Flow {
        self.styled_or(Font::Italic, b"~");
        if let Some(address) = self.take() {
            let target = [b"mailto:", self.text(&address)].concat();
            self.roff.begin_mark(MarkKind::Link, Some(&target));
            self.set_word(&address);
            self.roff.end_mark(MarkKind::Link);
        }
        Flow::Spaced
    }

    /// `.Pf`: prints its first argument with no space after it.
    pub fn prefix(&mut self) -> Flow {
        if let Some(prefix) = self.take() {
            self.write_stored(&prefix);
        }
        if self.next_kind().is_some() { Flow::Joined } else { Flow::Spaced }
    }

    /// `.Sm on` or `.Sm off`: turns the spaces between words on or off.
    pub fn spacing_mode(&mut self) -> Flow {
        let chosen = match self.next_text() {
            Some(b"on") => Some(false),
            Some(b"off") => Some(true),
            _ => None,
        };
        self.taken += usize::from(chosen.is_some());
        let is_off = chosen.unwrap_or(!self.roff.mdoc().spacing.is_off);
        self.roff.mdoc_mut().spacing.is_off = is_off;
        self.roff.spend(self.words.len() - self.taken);
        (self.taken..self.words.len()).for_each(|index| self.space_word(index));
        let is_open = self.has_output || self.roff.layout().line().is_continued();
        if is_open
            && !is_off
            && !self.roff.mdoc().spacing.follows_tag
            && (self.next_kind().is_none() || !self.has_output)
        {
            super::phrase::end_line(self.roff);
            self.has_output = false;
        }
        Flow::Joined
    }

    /// The index from which all words up to the end of the line are of a wanted kind.
    pub fn start_of_final(&mut self, is_wanted: impl Fn(WordKind) -> bool) -> usize {
        let count =
            self.words[self.taken..].iter().rev().take_while(|word| is_wanted(word.kind)).count();
        self.roff.spend(count);
        self.words.len() - count
    }
}
