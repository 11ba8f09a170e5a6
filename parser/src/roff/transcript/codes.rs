//! The numbers under which the typesetter carries roles and the parts of a document.

use rman_document::transcript::Part;
use rman_document::tree::{InsetRole, ParagraphRole, Role};

/// A node's style holds its role as a number. This lists the roles from number 1 on.
const ROLES: [Role; 11] = [
    Role::Code,
    Role::Flag,
    Role::Argument,
    Role::Command,
    Role::Keyword,
    Role::Path,
    Role::Variable,
    Role::Environment,
    Role::Constant,
    Role::Function,
    Role::Type,
];

type MakePart = fn(u8) -> Part;

/// The parts of a document, as the request `mark@tree` names them. Each is made from a number.
const PARTS: [(&str, MakePart); 8] = [
    ("body", |_| Part::Body),
    ("heading", Part::Heading),
    ("title", |_| Part::Paragraph(ParagraphRole::Title)),
    ("author", |_| Part::Paragraph(ParagraphRole::Author)),
    ("institution", |_| Part::Paragraph(ParagraphRole::Institution)),
    ("abstract", |number| Part::Inset(InsetRole::Abstract, number)),
    ("quotation", |number| Part::Inset(InsetRole::Quotation, number)),
    ("footnote", |number| Part::Inset(InsetRole::Footnote, number)),
];

pub(in crate::roff) fn of_role(role: Role) -> u8 {
    ROLES.iter().position(|&known| known == role).map_or(0, |index| index as u8 + 1)
}

pub(super) fn role(code: u8) -> Option<Role> {
    ROLES.get(usize::from(code.checked_sub(1)?)).copied()
}

pub(in crate::roff) fn of_part(name: &[u8], number: u8) -> Option<u16> {
    let index = PARTS.iter().position(|(known, _)| known.as_bytes() == name)?;
    Some(u16::from_le_bytes([index as u8, number]))
}

pub(super) fn part(code: u16) -> Part {
    let [index, number] = code.to_le_bytes();
    PARTS.get(usize::from(index)).map_or(Part::Body, |(_, make)| make(number))
}
