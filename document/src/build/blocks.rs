//! Nesting by indents, and the blocks that hold no others.

use super::item::{Item, Matter};
use super::lists::{self, Headed};
use super::{heads, inlines, tables};
use crate::transcript::Part;
use crate::tree::{Block, Inline};

/// Blocks that are indented further are taken as they come, which bounds every walk of the tree.
const MAX_DEPTH: u32 = 12;

/// What the place of some items says about them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Context {
    pub(super) is_synopsis: bool,
    pub(super) depth: u32,
}

impl Context {
    pub(super) fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

/// The blocks of some items. Those right of `margin` are inset, unless a head claims them.
pub(super) fn of(mut items: &mut [Item], margin: i32, context: Context) -> Vec<Block> {
    // Most cells and descriptions are one block, and an empty vector would grow to hold four.
    let (mut blocks, mut list) = (Vec::with_capacity(items.len().min(1)), Vec::new());
    let may_nest = context.depth < MAX_DEPTH;
    while let Some(&first) = items.first() {
        let is_inset = may_nest && first.level() > margin && !first.is(Part::Unfilled);
        if may_nest
            && !is_inset
            && let Some(headed) = take_headed(&mut items, context)
        {
            list.push(headed);
            continue;
        }
        lists::append(std::mem::take(&mut list), &mut blocks);
        if is_inset {
            let inner = take_while(&mut items, |_, item| item.level() > margin);
            append_inset(nested(inner, context), &mut blocks);
        } else {
            blocks.push(take_leaf(&mut items, context));
        }
    }
    lists::append(list, &mut blocks);
    blocks
}

/// The blocks of an inset, a description or a cell, whose first line sets their margin.
pub(super) fn nested(items: &mut [Item], context: Context) -> Vec<Block> {
    let margin = items.first().map_or(0, Item::level);
    of(items, margin, context.deeper())
}

/// Takes the first item, and those after it that `belongs` accepts. It is given the one before too.
fn take_while<'i, 't>(
    items: &mut &'i mut [Item<'t>],
    belongs: impl Fn(&Item, &Item) -> bool,
) -> &'i mut [Item<'t>] {
    let count = 1 + items.windows(2).take_while(|pair| belongs(&pair[0], &pair[1])).count();
    items.split_off_mut(..count).unwrap_or_default()
}

fn take_headed<'t>(items: &mut &mut [Item<'t>], context: Context) -> Option<Headed<'t>> {
    let (head, gap) = (heads::find(items, context)?, items[0].gap);
    let body = &mut items.split_off_mut(..head.end)?[head.body_start..];
    if let Some(rest) = head.rest_of_line {
        let column = body[0].hang.max(body[0].indent + 1);
        body[0] = Item { indent: column, hang: column, ..body[0].with_line(Part::Filled, rest) };
    }
    let first_line = body.first().filter(|first| first.is(Part::Filled)).and_then(Item::text);
    let tags = match heads::options_after_bullet(&head.tags, first_line) {
        Some((options, rest)) => {
            body[0] = body[0].with_line(Part::Filled, rest);
            vec![options]
        }
        None => head.tags,
    };
    let skipped =
        usize::from(body.first().and_then(Item::text).is_some_and(|text| text.is_empty()));
    Some(Headed { gap, tags, blocks: nested(&mut body[skipped..], context) })
}

/// Lists, examples and tables are usually indented, which says nothing more of them.
fn append_inset(inner: Vec<Block>, blocks: &mut Vec<Block>) {
    if inner.iter().any(|block| matches!(block, Block::Paragraph { .. })) {
        blocks.push(Block::Inset { blocks: inner });
    } else {
        inner.into_iter().for_each(|block| lists::push(block, blocks));
    }
}

fn take_leaf(items: &mut &mut [Item], context: Context) -> Block {
    let first = items[0];
    match first.matter {
        Matter::Table(grid, store) => {
            take_while(items, |_, _| false);
            Block::Table(tables::of_grid(grid, store, context))
        }
        Matter::Line(Part::Row, _) => {
            let rows = take_while(items, |_, item| item.is(Part::Row) && item.gap == 0);
            Block::Table(tables::of_rows(rows))
        }
        Matter::Line(Part::Unfilled, _) => {
            let lines = take_while(items, |_, item| {
                item.is(Part::Unfilled) && (item.gap == 0 || item.level() >= first.level())
            });
            Block::Example { text: inlines::example(lines) }
        }
        Matter::Line(_, text) if context.is_synopsis && first.hangs() => {
            take_while(items, |_, _| false);
            Block::Synopsis { text: inlines::joined([text].into_iter()) }
        }
        Matter::Line(..) => {
            let count = heads::paragraph_length(items, context);
            let lines = items.split_off_mut(..count).unwrap_or_default();
            paragraph(inlines::joined(lines.iter().filter_map(Item::text)))
        }
    }
}

fn paragraph(mut text: Vec<Inline>) -> Block {
    let is_alone = text.len() == 1;
    match text.pop_if(|last| is_alone && matches!(last, Inline::Equation { .. })) {
        Some(Inline::Equation { formula }) => Block::Equation { formula },
        _ => Block::Paragraph { text },
    }
}
