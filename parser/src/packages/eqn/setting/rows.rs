//! Parts side by side, and the space between them.

use super::{EquationSetter, MathStyle};
use crate::packages::eqn::block::{MathBox, em};
use crate::packages::eqn::formula::{AlignmentPoint, Class, Formula};

/// A subscript and a superscript.
pub(super) type ScriptPair<'f> = (Option<&'f Formula>, Option<&'f Formula>);

/// One item of a row, with its subscripts and superscripts. Nested rows are flattened, and the
/// scripts of a row go to its last item.
struct Member<'f> {
    base: &'f Formula,
    scripts: Vec<ScriptPair<'f>>,
}

/// The formula without any `type` keywords around it.
fn without_class(mut formula: &Formula) -> &Formula {
    while let Formula::Classed(_, base) = formula {
        formula = base;
    }
    formula
}

/// Whether a formula is a row whose items are flattened into the row around it.
fn opens_up(formula: &Formula) -> bool {
    match without_class(formula) {
        Formula::Row(items) => !items.is_empty(),
        Formula::Scripts { base, .. } => opens_up(base),
        _ => false,
    }
}

fn collect<'f>(formula: &'f Formula, members: &mut Vec<Member<'f>>) {
    let inner = if opens_up(formula) { without_class(formula) } else { formula };
    match inner {
        Formula::Row(items) if !items.is_empty() => {
            items.iter().for_each(|item| collect(item, members))
        }
        Formula::Scripts { base, below, above } => {
            collect(base, members);
            if let Some(last) = members.last_mut() {
                last.scripts.push((below.as_deref(), above.as_deref()));
            }
        }
        base => members.push(Member { base, scripts: Vec::new() }),
    }
}

pub(super) fn is_character(formula: &Formula) -> bool {
    matches!(without_class(formula), Formula::Character { .. })
}

fn class(formula: &Formula) -> Class {
    use Formula::*;
    match formula {
        Character { class, .. } | Classed(class, _) => *class,
        Space { .. } => Class::Suppress,
        Fraction { .. } => Class::Inner,
        // A row that begins with a nested row takes the class of that row.
        Row(items) => items.first().filter(|first| opens_up(first)).map_or(Class::Ordinary, class),
        InFont(_, base)
        | Sized(_, base)
        | Fat(base)
        | Prime(base)
        | Root(base)
        | Centred(base)
        | Special(_, base)
        | Scripts { base, .. }
        | Limits { base, .. }
        | Accent { base, .. }
        | Bar { base, .. }
        | Moved { base, .. } => class(base),
        Text(_) | AlignmentPoint(_) | Pile(_) | Matrix(_) | Fenced { .. } => Class::Ordinary,
    }
}

/// Makes a binary operator that lacks an operand an ordinary sign, as the minus in `-x` is.
fn demote_operators(classes: &mut [Class]) {
    use Class::*;
    for at in 0..classes.len() {
        let lacks_left = at == 0
            || matches!(
                classes[at - 1],
                Binary | Operator | Relation | Opening | Punctuation | Suppress
            );
        let lacks_right = matches!(classes.get(at + 1), Some(Relation | Closing | Punctuation));
        if classes[at] == Binary && (lacks_left || lacks_right) {
            classes[at] = Ordinary;
        }
    }
}

impl EquationSetter<'_, '_> {
    fn space_between(&self, left: Class, right: Class, context: MathStyle) -> i32 {
        use Class::*;
        let (parameters, unless_script) = (self.parameters, i32::from(!context.is_script));
        match (left, right) {
            (Suppress, _) | (_, Suppress) => 0,
            (Punctuation, _) => parameters.thin_space * unless_script,
            (Opening, _) | (_, Closing) | (Relation, Relation) => 0,
            (Binary, _) | (_, Binary) => parameters.medium_space * unless_script,
            (Relation, _) | (_, Relation) => parameters.thick_space * unless_script,
            (_, Operator) | (Operator, Ordinary) => parameters.thin_space,
            (Inner, _) | (_, Inner) => parameters.thin_space * unless_script,
            _ => 0,
        }
    }

    pub(super) fn row<'f>(&mut self, formula: &'f Formula, context: MathStyle<'f>) -> MathBox {
        let mut members = Vec::new();
        collect(formula, &mut members);
        let shown =
            members.iter().filter(|member| !matches!(member.base, Formula::AlignmentPoint(_)));
        let mut classes: Vec<_> = shown.map(|member| class(member.base)).collect();
        demote_operators(&mut classes);
        let (mut block, mut spaces, mut count) = (MathBox::default(), 0i32, 0);
        let mut tab: Option<AlignmentPoint> = None;
        for Member { base, scripts } in &members {
            let mut part = match base {
                Formula::AlignmentPoint(kind) => {
                    tab = Some(*kind);
                    continue;
                }
                Formula::Row(_) => MathBox::default(),
                _ => self.block(base, context),
            };
            for (number, &pair) in scripts.iter().enumerate() {
                part = self.scripts(part, number == 0 && is_character(base), pair, context);
            }
            if count > 0 {
                let space = self.space_between(classes[count - 1], classes[count], context);
                if space != 0 {
                    block.skip(em(space));
                }
                spaces = spaces.saturating_add(space);
            }
            let own = tab.take().map(|kind| (kind, 0)).or(part.tab);
            part.tab = own.map(|(kind, at)| (kind, at + em(spaces)));
            if members.len() == 1 {
                return part;
            }
            block.append(part);
            count += 1;
        }
        block.width += em(spaces);
        block
    }
}
