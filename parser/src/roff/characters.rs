//! Special characters such as `\(em`, and the rules by which a page changes what a character
//! prints.

use rman_devices::{Device, Special};
use rman_layout::{Glyph, Item, Node};
use rustc_hash::FxHashMap;

use super::{Interpreter, Name, Packages, Text, Token};
use crate::{Category, Problem, Severity};

/// The ASCII characters that groff prints in typographic shapes on a Unicode terminal, unless a
/// manual package is loaded.
const TYPOGRAPHIC: [(Glyph, char); 6] = [
    (Glyph::ascii(b'-'), '‐'),
    (Glyph::ascii(b'\''), '’'),
    (Glyph::ascii(b'`'), '‘'),
    (Glyph::ascii(b'^'), 'ˆ'),
    (Glyph::ascii(b'~'), '˜'),
    (Glyph::MINUS, '−'),
];

/// What replaces or accompanies a character: its `.tr` translation, its `.char` definition, and its
/// role from `.fc` or `.hc`.
#[derive(Clone, Debug, Default)]
pub(super) struct CharacterRules {
    pub(super) translation: Option<Token>,
    pub(super) definition: Option<Text>,
    pub(super) role: Option<CharacterRole>,
    /// The typographic shape that is printed if no other rule applies.
    shape: Option<char>,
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
    /// Indexed by glyph. Most entries are empty.
    all_rules: Vec<CharacterRules>,
    /// The number of printable ASCII characters that have a rule.
    ascii_with_rules: u8,
    pub(super) roles: [Option<Glyph>; 3],
}

impl CharacterRules {
    fn is_some(&self) -> bool {
        self.translation.is_some()
            || self.definition.is_some()
            || self.role.is_some()
            || self.shape.is_some()
    }
}

impl Characters {
    /// Whether no printable ASCII character has a rule, which the fast path for text requires.
    pub(super) fn is_ascii_plain(&self) -> bool {
        self.ascii_with_rules == 0
    }

    /// The special character with this name, if the page has used it before.
    pub(super) fn known(&self, name: Name) -> Option<Glyph> {
        self.named.get(&name).copied()
    }

    pub(super) fn rules(&self, glyph: Glyph) -> Option<&CharacterRules> {
        self.all_rules.get(glyph.index()).filter(|rules| rules.is_some())
    }

    pub(super) fn has_rules(&self, glyph: Glyph) -> bool {
        self.rules(glyph).is_some()
    }

    pub(super) fn edit(&mut self, glyph: Glyph, edit: impl FnOnce(&mut CharacterRules)) {
        if self.all_rules.len() <= glyph.index() {
            self.all_rules.resize_with(glyph.index() + 1, CharacterRules::default);
        }
        let rules = &mut self.all_rules[glyph.index()];
        let had_one = rules.is_some();
        edit(rules);
        if glyph.as_ascii().is_some_and(|byte| byte >= b' ') {
            self.ascii_with_rules =
                self.ascii_with_rules + u8::from(rules.is_some()) - u8::from(had_one);
        }
    }

    /// Gives a role to a character, and takes it from the one that had it.
    pub(super) fn set_role(&mut self, role: CharacterRole, glyph: Option<Glyph>) {
        if let Some(old) = std::mem::replace(&mut self.roles[role as usize], glyph) {
            self.edit(old, |rules| rules.role = None);
        }
        if let Some(glyph) = glyph {
            self.edit(glyph, |rules| rules.role = Some(role));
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

    /// Reads what follows `\[`: a name such as `em]`, or a base and accents such as `e aa]`.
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

    /// `.if c`: whether the device has the character or the page has defined it.
    pub(super) fn is_available(&self, glyph: Glyph) -> bool {
        let rules = self.characters.rules(glyph);
        self.typesetter.glyphs().exists(glyph) || rules.is_some_and(|m| m.definition.is_some())
    }

    pub(super) fn set_character(&mut self) {
        let Some(glyph) = self.glyph() else { return };
        match self.characters.rules(glyph) {
            None => self.set_shape(glyph),
            Some(rules) => self.set_by_rules(glyph, rules.role, rules.translation),
        }
    }

    fn set_by_rules(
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
        let Some(text) = self.characters.rules(glyph).and_then(|m| m.definition.clone()) else {
            let shape = self.characters.rules(glyph).and_then(|m| m.shape).map(Special::from_char);
            let shape = shape.map_or(glyph, |shape| self.typesetter.glyphs_mut().special(shape));
            return self.set_shape(shape);
        };
        // The definition is removed while it is set, so that a character can be used in its own
        // definition.
        self.characters.edit(glyph, |rules| rules.definition = None);
        let escape = std::mem::replace(&mut self.lexer.escape, b'\\');
        let mut nodes = Vec::new();
        self.without_compatibility(|roff| nodes = roff.measure(&text).0);
        self.lexer.escape = escape;
        self.characters.edit(glyph, |rules| rules.definition = Some(text));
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

    /// Gives the characters in `TYPOGRAPHIC` their typographic shapes.
    pub(super) fn use_typographic_punctuation(&mut self) {
        self.characters.all_rules.reserve(Glyph::MINUS.index() + 1);
        TYPOGRAPHIC.iter().for_each(|&(glyph, _)| self.use_typographic_shape(glyph));
    }

    /// Gives one character its typographic shape. In groff the manual packages keep punctuation in
    /// ASCII with `.char`, so a page's own `.char` or `.rchar` brings the shape back.
    pub(super) fn use_typographic_shape(&mut self, glyph: Glyph) {
        let shape = TYPOGRAPHIC.iter().find(|&&(ascii, _)| ascii == glyph);
        if let Some(&(_, shape)) = shape.filter(|_| self.config.device == Device::Utf8) {
            self.characters.edit(glyph, |rules| rules.shape = Some(shape));
        }
    }

    pub(super) fn use_ascii_punctuation(&mut self) {
        for (glyph, _) in TYPOGRAPHIC {
            if self.characters.has_rules(glyph) {
                self.characters.edit(glyph, |rules| (rules.shape, rules.definition) = (None, None));
            }
        }
    }

    /// The ASCII character that was typed to get this glyph.
    pub(super) fn typed_as(&self, glyph: Glyph) -> Option<u8> {
        let character = self.typesetter.glyphs().character(glyph);
        let typographic = TYPOGRAPHIC.iter().find(|&&(_, shape)| Some(shape) == character);
        typographic.map_or(glyph, |&(ascii, _)| ascii).as_ascii()
    }

    /// The nodes that a tab or leader repeats.
    pub(super) fn fill_of(&mut self, glyph: Option<Glyph>) -> Vec<Node> {
        glyph
            .map(|glyph| self.scratch(|roff| roff.set_definition_or_shape(glyph)).0)
            .unwrap_or_default()
    }
}
