//! The requests for fonts, colours, and the translation and definition of characters.

use std::rc::Rc;

use rman_devices::Special;
use rman_layout::{Change, Glyph, Item, Traits};

use crate::roff::Request;
use crate::roff::characters::CharacterRole;
use crate::roff::{Interpreter, Name, Packages, Token, Unit};

/// The charge to the expansion limit for each character of a class.
const MEMBER_COST: usize = 32;

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"color" => |roff| roff.requests.has_color = roff.count(1) != 0,
        b"fam" => |roff| {
            let [current, previous] = roff.requests.families;
            let family = if roff.has_argument() { roff.name() } else { None };
            roff.requests.families = [family.unwrap_or(previous), current];
        },
        b"ft" => |roff| {
            let name = roff.name().unwrap_or_default();
            roff.select_font(name);
        },
        b"gcolor" => |roff| {
            let name = roff.name().unwrap_or_default();
            roff.select_color(name);
        },
        b"ftr" => |roff| _ = translate_font(roff),
        b"fp" => |roff| _ = mount_font(roff),
        b"tr" | b"trin" | b"trnt" => translate,
        b"char" => |roff| _ = define(roff, false),
        b"fchar" | b"schar" => |roff| _ = define(roff, true),
        b"fschar" => |roff| _ = roff.name().and_then(|_| define(roff, true)),
        b"rchar" => undefine,
        b"rfschar" => |roff| _ = roff.name().map(|_| undefine(roff)),
        b"cflags" => |roff| _ = set_traits(roff),
        b"class" => |roff| _ = define_class(roff),
        b"hcode" => set_letters,
        b"shc" => set_hyphen,
        b"hc" => |roff| assign_role(roff, CharacterRole::HyphenIndicator),
        b"fc" => |roff| {
            [CharacterRole::FieldDelimiter, CharacterRole::FieldPadding]
                .into_iter()
                .for_each(|role| assign_role(roff, role))
        },
        b"device" => |roff| {
            let command = roff.string_argument();
            roff.device_command(&String::from_utf8_lossy(&command));
            roff.queue_item(Item::DeviceCommand);
        },
        // These print nothing on a terminal, but like any device command they begin an output line.
        b"tag" | b"taga" | b"devicem" => |roff| roff.queue_item(Item::DeviceCommand),
        _ => return None,
    })
}

fn translate_font(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let from = roff.required_name()?;
    let to = roff.name().unwrap_or(from);
    roff.fonts.translate(from, to);
    Some(())
}

fn mount_font(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let position = roff.number(Unit::NONE)?.to_string();
    let name = roff.required_name()?;
    let file = roff.name().unwrap_or(name);
    let font = roff.fonts.find(file)?;
    roff.fonts.mount(roff.names.get(position.as_bytes()), font);
    roff.fonts.mount(name, font);
    Some(())
}

fn translate(roff: &mut Interpreter<impl Packages>) {
    roff.skip_spaces();
    while let Some(from) = roff.glyph() {
        roff.advance();
        let space = roff.typesetter.settings().space_width();
        let translation = match (roff.glyph(), roff.lexer.token) {
            (Some(to), _) => (to != from).then_some(Token::Special(to)),
            (_, Token::Item(_) | Token::HyphenIndicator) => Some(roff.lexer.token),
            _ => Some(Item::FixedSpace(space).into()),
        };
        roff.characters.edit(from, |rules| rules.translation = translation);
        if !roff.lexer.token.ends_line() {
            roff.advance();
        }
        roff.skip_spaces();
    }
}

fn define(roff: &mut Interpreter<impl Packages>, is_fallback: bool) -> Option<()> {
    let glyph = roff.character_argument()?;
    roff.glyph().is_none().then_some(())?;
    let text = roff.string_argument();
    if !is_fallback || !roff.typesetter.glyphs().exists(glyph) {
        roff.use_typographic_shape(glyph);
        roff.characters.edit(glyph, |rules| rules.definition = Some(Rc::new(text)));
    }
    Some(())
}

fn undefine(roff: &mut Interpreter<impl Packages>) {
    while let Some(glyph) = roff.character_argument() {
        roff.use_typographic_shape(glyph);
        roff.characters.edit(glyph, |rules| rules.definition = None);
    }
}

/// Reads a character, or a class of them.
fn members(roff: &mut Interpreter<impl Packages>) -> Option<Vec<Glyph>> {
    let glyph = roff.character_argument()?;
    let members = roff.requests.classes.get(&glyph).cloned().unwrap_or_else(|| vec![glyph]);
    roff.spend(members.len() * MEMBER_COST);
    Some(members)
}

fn set_traits(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let traits = Traits(roff.number(Unit::NONE)? as u16);
    loop {
        members(roff)?
            .into_iter()
            .for_each(|glyph| roff.typesetter.glyphs_mut().set_traits(glyph, traits));
    }
}

fn define_class(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let class = roff.required_name().map(|name| roff.named_glyph(name))?;
    let mut all = Vec::new();
    while let Some(more) = members(roff) {
        all.extend(more);
        roff.skip_spaces();
        if roff.accept(b'-') {
            let ends = [all.last().copied(), roff.character_argument()];
            let [first, last] = ends.map(|end| roff.typesetter.glyphs().character(end?));
            for character in (first?..=last?).take(u16::MAX.into()) {
                roff.spend(MEMBER_COST * 4);
                all.push(match character {
                    '\0'..='\x7f' => Glyph::ascii(character as u8),
                    _ => roff.typesetter.glyphs_mut().special(Special::from_char(character)),
                });
            }
        }
    }
    roff.requests.classes.insert(class, all);
    Some(())
}

fn set_letters(roff: &mut Interpreter<impl Packages>) {
    while let Some((glyph, model)) = roff.character_argument().zip(roff.character_argument()) {
        roff.typesetter.glyphs_mut().set_letter(glyph, model);
    }
}

fn set_hyphen(roff: &mut Interpreter<impl Packages>) {
    let glyph = roff.character_argument();
    let glyph = glyph.unwrap_or_else(|| roff.named_glyph(Name::short(b"hy")));
    roff.change(Change::Hyphen(glyph));
}

fn assign_role(roff: &mut Interpreter<impl Packages>, role: CharacterRole) {
    let glyph = roff.character_argument();
    roff.characters.set_role(role, glyph);
}
