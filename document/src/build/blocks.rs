//! Building blocks from chunks: nesting them by their indents, and making paragraphs, examples and
//! tables.

use super::chunk::{Chunk, ChunkContent};
use super::lists::{self, ListItem};
use super::{heads, inlines, tables};
use crate::transcript::{Face, LineKind, Origin, Part};
use crate::tree::{Alignment, Block, Inline, Role};

/// Indents past this depth make no further nesting, which bounds the recursion of every walk of the
/// tree.
const MAX_DEPTH: u32 = 12;

/// Where in the page some chunks stand.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BlockContext {
    pub(super) is_synopsis: bool,
    pub(super) depth: u32,
    /// The abstract, quotation or footnote that is being built.
    pub(super) part: Part,
}

impl BlockContext {
    pub(super) fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

/// Builds the blocks of some chunks. Chunks right of `margin` become an inset, unless they are the
/// description of a tag or bullet before them.
pub(super) fn of(mut chunks: &mut [Chunk], margin: i32, context: BlockContext) -> Vec<Block> {
    // Most cells and descriptions are one block, and an empty vector would grow to hold four.
    let (mut blocks, mut list) = (Vec::with_capacity(chunks.len().min(1)), Vec::new());
    let may_nest = context.depth < MAX_DEPTH;
    while let Some(&first) = chunks.first() {
        if may_nest && let Some(inset) = take_marked_inset(&mut chunks, context) {
            lists::append(std::mem::take(&mut list), &mut blocks);
            blocks.push(inset);
            continue;
        }
        let is_inset = may_nest
            && first.level() > margin
            && !first.is(LineKind::Unfilled)
            && first.origin.alignment == Alignment::Left;
        if may_nest
            && !is_inset
            && let Some(item) = take_list_item(&mut chunks, context)
        {
            list.push(item);
            continue;
        }
        lists::append(std::mem::take(&mut list), &mut blocks);
        if is_inset {
            let inner = take_while(&mut chunks, |_, chunk| {
                chunk.level() > margin && chunk.origin.part == first.origin.part
            });
            append_inset(nested(inner, context), &mut blocks);
        } else {
            blocks.push(take_leaf(&mut chunks, context));
        }
    }
    lists::append(list, &mut blocks);
    blocks
}

/// Builds the blocks of an inset, a description or a cell. The first line sets their margin.
pub(super) fn nested(chunks: &mut [Chunk], context: BlockContext) -> Vec<Block> {
    let margin = chunks.first().map_or(0, Chunk::level);
    of(chunks, margin, context.deeper())
}

/// Takes the first chunk, and each later one for as long as `belongs(previous, chunk)` holds.
fn take_while<'i, 't>(
    chunks: &mut &'i mut [Chunk<'t>],
    belongs: impl Fn(&Chunk, &Chunk) -> bool,
) -> &'i mut [Chunk<'t>] {
    let count = 1 + chunks.windows(2).take_while(|pair| belongs(&pair[0], &pair[1])).count();
    chunks.split_off_mut(..count).unwrap_or_default()
}

/// Takes an abstract, a quotation or a footnote, if the chunks start with one.
fn take_marked_inset(chunks: &mut &mut [Chunk], context: BlockContext) -> Option<Block> {
    let Origin { part, line, .. } = chunks[0].origin;
    let Part::Inset(role, _) = Some(part).filter(|&part| part != context.part)? else {
        return None;
    };
    let inner = take_while(chunks, |_, chunk| chunk.origin.part == part);
    let margin = inner
        .iter()
        .filter(|chunk| chunk.origin.alignment == Alignment::Left)
        .map(Chunk::level)
        .min();
    let blocks = of(inner, margin.unwrap_or(0), BlockContext { part, ..context.deeper() });
    Some(Block::Inset { blocks, role: Some(role), id: None, line })
}

/// Takes a tag or bullet with its description, if the chunks start with one.
fn take_list_item<'t>(
    chunks: &mut &mut [Chunk<'t>],
    context: BlockContext,
) -> Option<ListItem<'t>> {
    let (head, Chunk { gap, origin: Origin { line, .. }, .. }) =
        (heads::find(chunks, context)?, chunks[0]);
    let body = &mut chunks.split_off_mut(..head.end)?[head.body_start..];
    if let Some(rest) = head.rest_of_line {
        let column = body[0].hang.max(body[0].indent + 1);
        body[0] =
            Chunk { indent: column, hang: column, ..body[0].with_line(LineKind::Filled, rest) };
    }
    let first_line = body.first().filter(|first| first.is(LineKind::Filled)).and_then(Chunk::text);
    let tags = match heads::options_after_bullet(&head.tags, first_line) {
        Some((options, rest)) => {
            body[0] = body[0].with_line(LineKind::Filled, rest);
            vec![options]
        }
        None => head.tags,
    };
    let skipped =
        usize::from(body.first().and_then(Chunk::text).is_some_and(|text| text.is_empty()));
    Some(ListItem { gap, line, tags, blocks: nested(&mut body[skipped..], context) })
}

/// Appends indented blocks. Only paragraphs get an inset: lists, examples and tables are usually
/// indented, so their indent means nothing.
fn append_inset(inner: Vec<Block>, blocks: &mut Vec<Block>) {
    if inner.iter().any(|block| matches!(block, Block::Paragraph { .. })) {
        let line = inner[0].line();
        blocks.push(Block::Inset { blocks: inner, role: None, id: None, line });
    } else {
        inner.into_iter().for_each(|block| lists::push(block, blocks));
    }
}

/// Takes a table, an example, a synopsis or a paragraph.
fn take_leaf(chunks: &mut &mut [Chunk], context: BlockContext) -> Block {
    let (first, line) = (chunks[0], chunks[0].origin.line);
    match first.content {
        ChunkContent::Table(grid, store) => {
            take_while(chunks, |_, _| false);
            Block::Table(tables::of_grid(grid, store, line, context))
        }
        ChunkContent::PageBreak => {
            take_while(chunks, |_, chunk| matches!(chunk.content, ChunkContent::PageBreak));
            Block::PageBreak { line }
        }
        ChunkContent::Line(LineKind::Unfilled, text) if text.is_equation() => {
            take_while(chunks, |_, _| false);
            paragraph(inlines::joined([text.trimmed()].into_iter()), first.origin)
        }
        ChunkContent::Line(LineKind::Row, _) => {
            let rows = take_while(chunks, |_, chunk| chunk.is(LineKind::Row) && chunk.gap == 0);
            Block::Table(tables::of_rows(rows))
        }
        ChunkContent::Line(LineKind::Unfilled, _) => {
            let lines = take_while(chunks, |_, chunk| {
                chunk.is(LineKind::Unfilled) && (chunk.gap == 0 || chunk.level() >= first.level())
            });
            Block::Example { text: inlines::example(lines), line }
        }
        ChunkContent::Line(_, text) if context.is_synopsis && first.hangs() => {
            take_while(chunks, |_, _| false);
            Block::Synopsis { text: inlines::joined([text].into_iter()), line }
        }
        // mdoc puts a function's type on the line above its name.
        ChunkContent::Line(_, text) if context.is_synopsis && is_type_above_function(chunks) => {
            let lines = chunks.split_off_mut(..2).unwrap_or_default();
            let mut text = inlines::joined([text].into_iter());
            text.push(Inline::Text(Face::default().run(" ".into())));
            text.extend(inlines::joined(lines[1].text().into_iter()));
            Block::Synopsis { text, line }
        }
        ChunkContent::Line(..) => {
            let count = heads::paragraph_length(chunks, context);
            let lines = chunks.split_off_mut(..count).unwrap_or_default();
            paragraph(inlines::joined(lines.iter().filter_map(Chunk::text)), first.origin)
        }
    }
}

fn is_type_above_function(chunks: &[Chunk]) -> bool {
    let starts_with =
        |chunk: &Chunk, role| chunk.text().is_some_and(|text| text.face_at(0).role == Some(role));
    matches!(chunks, [above, below, ..]
        if below.gap == 0 && starts_with(above, Role::Type) && starts_with(below, Role::Function))
}

/// A paragraph, or a displayed equation if the text is nothing but an equation.
fn paragraph(mut text: Vec<Inline>, Origin { line, alignment, part, .. }: Origin) -> Block {
    let is_alone = text.len() == 1;
    match text.pop_if(|last| is_alone && matches!(last, Inline::Equation { .. })) {
        Some(Inline::Equation { formula }) => Block::Equation { formula, line },
        _ => {
            let role = if let Part::Paragraph(role) = part { Some(role) } else { None };
            Block::Paragraph { text, alignment, role, line }
        }
    }
}
