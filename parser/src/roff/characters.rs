//! Special characters by name, and the meanings that a page gives to characters.

use rman_devices::{Device, Special};
use rman_layout::{Glyph, Item, Node};
use rustc_hash::FxHashMap;

use super::{Interpreter, Name, Packages, Text, Token};
use crate::{Category, Problem, Severity};

/// The characters that groff shows in other shapes on a Unicode terminal.
const TYPOGRAPHIC: [(Glyph, char); 6] = [
    (Glyph::ascii(b'-'), '‐'),
    (Glyph::ascii(b'\''), '’'),
    (Glyph::ascii(b'`'), '‘'),
    (Glyph::ascii(b'^'), 'ˆ'),
    (Glyph::ascii(b'~'), '˜'),
    (Glyph::MINUS, '−'),
];

/// What a character does besides showing itself.
#[derive(Clone, Debug, Default)]
pub(super) struct Meaning {
    pub(super) translation: Option<Token>,
    pub(super) definition: Option<Text>,
    pub(super) role: Option<CharacterRole>,
    /// The character whose shape it takes, where nothing else applies.
    look: Option<char>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CharacterRole {
    FieldDelimiter,
    FieldPadding,
    HyphenIndicator,
}

#[derive(Debug, Default)]
pub(super) struct Characters {
    named: FxHashMap<Name, Glyph>,
    /// By the glyph's index; most have none.
    meanings: Vec<Meaning>,
    /// How many printable ASCII characters have a meaning.
    meaningful_ascii: u8,
    pub(super) roles: [Option<Glyph>; 3],
}

impl Meaning {
    fn is_some(&self) -> bool {
        self.translation.is_some()
            || self.definition.is_some()
            || self.role.is_some()
            || self.look.is_some()
    }
}

impl Characters {
    /// Whether all printable ASCII characters simply show themselves.
    pub(super) fn is_ascii_plain(&self) -> bool {
        self.meaningful_ascii == 0
    }

    /// The character of this name, if the page has used it before.
    pub(super) fn known(&self, name: Name) -> Option<Glyph> {
        self.named.get(&name).copied()
    }

    pub(super) fn meaning(&self, glyph: Glyph) -> Option<&Meaning> {
        self.meanings.get(glyph.index()).filter(|meaning| meaning.is_some())
    }

    pub(super) fn has_meaning(&self, glyph: Glyph) -> bool {
        self.meaning(glyph).is_some()
    }

    pub(super) fn edit(&mut self, glyph: Glyph, edit: impl FnOnce(&mut Meaning)) {
        if self.meanings.len() <= glyph.index() {
            self.meanings.resize_with(glyph.index() + 1, Meaning::default);
        }
        let meaning = &mut self.meanings[glyph.index()];
        let had_one = meaning.is_some();
        edit(meaning);
        if glyph.as_ascii().is_some_and(|byte| byte >= b' ') {
            self.meaningful_ascii =
                self.meaningful_ascii + u8::from(meaning.is_some()) - u8::from(had_one);
        }
    }

    /// Gives a role to a character, and takes it from the one that had it.
    pub(super) fn set_role(&mut self, role: CharacterRole, glyph: Option<Glyph>) {
        if let Some(old) = std::mem::replace(&mut self.roles[role as usize], glyph) {
            self.edit(old, |meaning| meaning.role = None);
        }
        if let Some(glyph) = glyph {
            self.edit(glyph, |meaning| meaning.role = Some(role));
        }
    }
}

impl<P: Packages> Interpreter<'_, P> {
    pub(super) fn named_character(&mut self, name: Name) -> Token {
        Token::Special(self.named_glyph(name))
    }

    pub(super) fn named_glyph(&mut self, name: Name) -> Glyph {
        let glyphs = self.typesetter.glyphs_mut();
        *self.characters.named.entry(name).or_insert_with(|| {
            self.names.with_text(name, |text| {
                let special = str::from_utf8(text).ok().and_then(Special::from_name);
                match special.map(|special| (special, special.to_char())) {
                    Some((_, ascii @ '!'..='~')) if text.starts_with(b"char") => {
                        Glyph::ascii(ascii as u8)
                    }
                    Some((special, _)) => glyphs.special(special),
                    None => glyphs.unknown(),
                }
            })
        })
    }

    /// Reads what follows `\[`: a name, or a base and its accents.
    pub(super) fn bracketed_character(&mut self) -> Option<Token> {
        let (name, has_accents) = self.bracketed_name(true)?;
        if !has_accents {
            // The codes of the no-break space and the soft hyphen act as those characters do.
            return Some(match name {
                _ if name == Name::short(b"char160") => self.no_break_space(),
                _ if name == Name::short(b"char173") => Token::HyphenIndicator,
                _ => self.named_character(name),
            });
        }
        let accents = self.read_args(name, b']');
        let accents: Vec<_> =
            accents.iter().filter_map(|accent| str::from_utf8(accent).ok()).collect();
        let base = self.names.text(name);
        Some(match Special::composite(&base, &accents) {
            Some(special) => Token::Special(self.typesetter.glyphs_mut().special(special)),
            None => {
                let name = self.names.get(format!("{base} {}", accents.join(" ")).as_bytes());
                self.named_character(name)
            }
        })
    }

    /// The character that the current token is, if it is one.
    pub(super) fn glyph(&self) -> Option<Glyph> {
        match self.lexer.token {
            Token::Char(byte) => Some(Glyph::ascii(byte)),
            Token::Special(glyph) => Some(glyph),
            Token::Escape if self.lexer.escape.is_ascii_graphic() => {
                Some(Glyph::ascii(self.lexer.escape))
            }
            Token::Escape => Some(Glyph::ascii(b'\\')),
            _ => None,
        }
    }

    /// Reads a request's next argument as a character.
    pub(super) fn character_argument(&mut self) -> Option<Glyph> {
        self.skip_spaces();
        self.glyph().inspect(|_| self.advance())
    }

    /// Whether the device or the page has a look for the character.
    pub(super) fn is_available(&self, glyph: Glyph) -> bool {
        let meaning = self.characters.meaning(glyph);
        self.typesetter.glyphs().exists(glyph) || meaning.is_some_and(|m| m.definition.is_some())
    }

    pub(super) fn set_character(&mut self) {
        let Some(glyph) = self.glyph() else { return };
        match self.characters.meaning(glyph) {
            None => self.set_shape(glyph),
            Some(meaning) => self.set_meaning(glyph, meaning.role, meaning.translation),
        }
    }

    fn set_meaning(
        &mut self,
        glyph: Glyph,
        role: Option<CharacterRole>,
        translation: Option<Token>,
    ) {
        let pads_at_spaces = self.characters.roles[CharacterRole::FieldPadding as usize].is_none();
        match (role, translation) {
            (Some(CharacterRole::FieldDelimiter), _) => {
                self.typesetter.field_delimiter(pads_at_spaces)
            }
            (Some(CharacterRole::FieldPadding), _) if self.typesetter.is_in_field() => {
                self.typesetter.add_padding()
            }
            (Some(CharacterRole::HyphenIndicator), _) | (_, Some(Token::HyphenIndicator)) => {
                self.typesetter.add_hyphen_indicator();
            }
            (_, Some(Token::Item(node))) => self.typesetter.add_node(node),
            (_, Some(Token::Special(other))) => self.set_definition_or_shape(other),
            _ => self.set_definition_or_shape(glyph),
        }
    }

    fn set_definition_or_shape(&mut self, glyph: Glyph) {
        let Some(text) = self.characters.meaning(glyph).and_then(|m| m.definition.clone()) else {
            let look = self.characters.meaning(glyph).and_then(|m| m.look).map(Special::from_char);
            let shape = look.map_or(glyph, |look| self.typesetter.glyphs_mut().special(look));
            return self.set_shape(shape);
        };
        // Within its own definition, a character is itself.
        self.characters.edit(glyph, |meaning| meaning.definition = None);
        let escape = std::mem::replace(&mut self.lexer.escape, b'\\');
        let mut nodes = Vec::new();
        self.without_compatibility(|roff| nodes = roff.measure(&text).0);
        self.lexer.escape = escape;
        self.characters.edit(glyph, |meaning| meaning.definition = Some(text));
        nodes.into_iter().for_each(|node| self.typesetter.add_node(node.inert()));
        self.typesetter.add(Item::Alias(glyph));
    }

    fn set_shape(&mut self, glyph: Glyph) {
        match self.typesetter.glyphs().character(glyph) {
            Some('\0'..' ' | '\x7f') => {}
            Some(_) => self.typesetter.add_glyph(glyph),
            None => self.warn_of_unknown(glyph),
        }
    }

    fn warn_of_unknown(&mut self, glyph: Glyph) {
        if self.findings.wants(Severity::Warning(Category::Char)) {
            self.spend(self.characters.named.len());
            let named = self.characters.named.iter().find(|&(_, &named)| named == glyph);
            let name = named.map(|(&name, _)| self.names.text(name)).unwrap_or_default();
            self.warn(Problem::UndefinedCharacter(name));
        }
    }

    /// Gives the characters that a Unicode terminal has typographic shapes for those shapes.
    pub(super) fn use_typographic_punctuation(&mut self) {
        self.characters.meanings.reserve(Glyph::MINUS.index() + 1);
        TYPOGRAPHIC.iter().for_each(|&(glyph, _)| self.use_typographic_look(glyph));
    }

    /// A manual package keeps punctuation in ASCII by defining it, so a page can undo that.
    pub(super) fn use_typographic_look(&mut self, glyph: Glyph) {
        let look = TYPOGRAPHIC.iter().find(|&&(ascii, _)| ascii == glyph);
        if let Some(&(_, look)) = look.filter(|_| self.config.device == Device::Utf8) {
            self.characters.edit(glyph, |meaning| meaning.look = Some(look));
        }
    }

    pub(super) fn use_ascii_punctuation(&mut self) {
        for (glyph, _) in TYPOGRAPHIC {
            if self.characters.has_meaning(glyph) {
                self.characters
                    .edit(glyph, |meaning| (meaning.look, meaning.definition) = (None, None));
            }
        }
    }

    /// The ASCII character that gives this glyph.
    pub(super) fn typed_as(&self, glyph: Glyph) -> Option<u8> {
        let character = self.typesetter.glyphs().character(glyph);
        let typographic = TYPOGRAPHIC.iter().find(|&&(_, look)| Some(look) == character);
        typographic.map_or(glyph, |&(ascii, _)| ascii).as_ascii()
    }

    /// The nodes that a tab or leader repeats.
    pub(super) fn fill_of(&mut self, glyph: Option<Glyph>) -> Vec<Node> {
        glyph
            .map(|glyph| self.scratch(|roff| roff.set_definition_or_shape(glyph)).0)
            .unwrap_or_default()
    }
}
