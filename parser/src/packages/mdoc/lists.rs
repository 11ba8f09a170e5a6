//! Lists: `.Bl` begins one, `.It` begins each item, and `.El` ends it.

use rman_devices::{Font, MarkKind};
use rman_layout::{Change, Columns, Diverted, Item, Rows, TabAlignment, TabStop, TabStops};

use super::boxes::{self, Purpose};
use super::sections::{keep_rows, paragraph};
use super::{
    blank_line, has_arguments, lengths, outdent_next_line, phrase, shift_indent, warn_of_unknown,
};
use crate::Problem;
use crate::budget::{self, Limit};
use crate::packages::Roff;
use crate::packages::frame;
use crate::roff::Args;

/// The least space between a tag and its item.
pub(super) const GUTTER: Columns = Columns(2);
/// The rows that must be left on a page for an item to start there, counting the blank line before
/// it.
const ITEM_ROOM: Rows = Rows(3);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ListKind {
    Tag,
    Hang,
    Overhang,
    Inset,
    Diagnostic,
    Item,
    Bullet,
    Dash,
    Enumeration,
    Column,
}

impl ListKind {
    /// The kind that an option names, and the default width of its tags if its items are indented.
    fn from_option(option: &[u8]) -> Option<(Self, Option<Columns>)> {
        Some(match option {
            b"-tag" => (Self::Tag, Some(lengths::INDENT)),
            b"-hang" => (Self::Hang, Some(lengths::INDENT)),
            b"-bullet" => (Self::Bullet, Some(Columns(2))),
            b"-dash" | b"-hyphen" => (Self::Dash, Some(Columns(2))),
            b"-enum" => (Self::Enumeration, Some(Columns(3))),
            b"-ohang" => (Self::Overhang, None),
            b"-inset" => (Self::Inset, None),
            b"-diag" => (Self::Diagnostic, None),
            b"-item" => (Self::Item, None),
            b"-column" => (Self::Column, None),
            _ => return None,
        })
    }
}

#[derive(Debug)]
pub(super) struct List {
    kind: ListKind,
    offset: Columns,
    /// How far items are indented, beyond the offset.
    indent: Columns,
    is_compact: bool,
    items: u32,
    /// In a nested enumeration, the numbers of the enclosing items, such as `2.1.`.
    prefix: String,
    first_line: u32,
    /// In a `-diag` list, the input line of the last item.
    last_line: u32,
}

/// `.Bl -kind [-width width] [-offset width] [-compact]`: begins a list.
pub(super) fn begin(roff: &mut Roff, args: &Args) {
    let Some((mut kind, mut width)) = args.iter().find_map(ListKind::from_option) else {
        return roff.warn(Problem::ListWithoutKind);
    };
    // The document tree recognises an item's description by its indent, which these kinds lack. So
    // for the tree they are set as `-tag` lists.
    if roff.is_transcribing()
        && matches!(kind, ListKind::Overhang | ListKind::Inset | ListKind::Diagnostic)
    {
        (kind, width) = (ListKind::Tag, Some(lengths::INDENT));
    }
    let (offset, indent, prefix) = (Columns::ZERO, Columns::ZERO, String::new());
    let mut list = List {
        kind,
        offset,
        indent,
        is_compact: false,
        items: 0,
        prefix,
        first_line: roff.input_line(),
        last_line: 0,
    };
    let mut columns = Vec::new();
    let mut options = args.iter();
    while let Some(option) = options.next() {
        match option {
            b"-compact" => list.is_compact = true,
            b"-offset" => list.offset = lengths::offset(roff, options.next().unwrap_or_default()),
            b"-width" => {
                let given = lengths::width(roff, options.next().unwrap_or_default());
                width = width.and(Some(given));
            }
            b"-nested" => {
                let outer = roff.mdoc().lists.last();
                list.prefix = outer
                    .map(|outer| format!("{}{}.", outer.prefix, outer.items))
                    .unwrap_or_default();
                if roff.mdoc().lists.len() > budget::NESTING {
                    roff.stop(Limit::Nesting("enumerations"));
                }
                width = width.map(|width| width + Columns(list.prefix.len() as i32));
            }
            _ if ListKind::from_option(option).is_some() => {}
            _ if kind == ListKind::Column => columns.push(lengths::sample(roff, option)),
            _ => warn_of_unknown(roff, "option of a list", option),
        }
    }
    list.indent = width.map_or(Columns::ZERO, |width| width + GUTTER);
    shift_indent(roff, list.offset);
    if kind == ListKind::Column {
        list.indent = set_column_tabs(roff, &columns);
        if !list.is_compact {
            blank_line(roff);
        }
        roff.change(Change::Fill(false));
    }
    roff.mdoc_mut().lists.push(list);
}

/// Sets a tab stop after each column, and returns the last one.
fn set_column_tabs(roff: &mut Roff, widths: &[Columns]) -> Columns {
    let gutter = Columns(match widths.len() {
        ..5 => 4,
        5 => 3,
        _ => 1,
    });
    let mut position = Columns::ZERO;
    let stops = widths.iter().map(|&width| {
        position += width + gutter;
        TabStop { position, alignment: TabAlignment::Left }
    });
    roff.change(Change::Tabs(TabStops::new(&stops.collect::<Vec<_>>(), &[])));
    roff.change(Change::LineTabs(true));
    position
}

/// Drops the lists that were never ended, and warns of each.
pub(super) fn forget_open(roff: &mut Roff) {
    for list in std::mem::take(&mut roff.mdoc_mut().lists) {
        roff.warn_at(list.first_line, Problem::NotClosed("Bl", "El"));
    }
}

/// `.El`: ends a list.
pub(super) fn end(roff: &mut Roff) {
    let Some(list) = roff.mdoc_mut().lists.pop() else {
        shift_indent(roff, -GUTTER);
        return roff.warn(Problem::NotOpen("El", "Bl"));
    };
    let has_no_rows = list.kind == ListKind::Column && !roff.settings().fill();
    let indent = list.offset + if has_no_rows { Columns::ZERO } else { list.indent };
    roff.change(Change::Indent(roff.settings().indent() - indent));
    roff.run_break();
    if list.kind == ListKind::Column {
        frame::default_tabs(roff);
        roff.change(Change::Fill(true));
        roff.change(Change::LineTabs(false));
    }
}

/// `.It`: begins an item. The arguments are its tag, or its cells in a `-column` list.
pub(super) fn item(roff: &mut Roff, args: &Args) {
    let Some(list) = roff.mdoc_mut().lists.last_mut() else {
        roff.run_break();
        return roff.warn(Problem::ItemOutsideList);
    };
    if list.kind == ListKind::Tag && args.is_empty() {
        has_arguments(roff, args);
        return roff.run_break();
    }
    list.items = list.items.saturating_add(1);
    let label = match list.kind {
        ListKind::Column => return row(roff, args),
        ListKind::Diagnostic => return diagnostic(roff, args),
        ListKind::Item => return begin_item(roff).map_or((), drop),
        ListKind::Tag | ListKind::Hang | ListKind::Overhang | ListKind::Inset => {
            return tag(roff, args);
        }
        ListKind::Bullet => br"\fB\(bu\fP".to_vec(),
        ListKind::Dash => br"\fB\-\fP".to_vec(),
        ListKind::Enumeration => format!(r"{}{}.\&", list.prefix, list.items).into_bytes(),
    };
    let (nodes, width) = roff.measure(&label);
    set_tag(roff, Diverted { nodes, width, height: Rows::ONE });
}

/// Leaves the break and the space before an item. Returns the list's kind and indent.
fn begin_item(roff: &mut Roff) -> Option<(ListKind, Columns)> {
    let &List { kind, indent, is_compact, items, .. } = roff.mdoc().lists.last()?;
    roff.run_break();
    keep_rows(roff, ITEM_ROOM);
    if !is_compact {
        blank_line(roff);
    }
    if items == 1 {
        shift_indent(roff, indent);
    }
    Some((kind, indent))
}

fn tag(roff: &mut Roff, args: &Args) {
    roff.run_break();
    boxes::begin(roff, Purpose::Tag);
    roff.begin_mark(MarkKind::Tag, None);
    if has_arguments(roff, args) {
        phrase::set_arguments(roff, args, None);
    }
    end_finished_tag(roff);
}

/// Sets the tag that is being collected, unless an enclosure within it is still open.
pub(super) fn end_finished_tag(roff: &mut Roff) {
    if let Some(content) = boxes::end(roff, Purpose::Tag) {
        set_tag(roff, content);
    }
}

/// Sets an item's tag. If it fits in the list's width, the item's text follows on the same row.
/// Otherwise the text starts on the next row in a `-tag` list, and after a space in a `-hang` list.
fn set_tag(roff: &mut Roff, mut tag: Diverted) {
    let (kind, indent) = begin_item(roff).unwrap_or((ListKind::Inset, Columns::ZERO));
    if matches!(kind, ListKind::Tag | ListKind::Hang) && tag.height > Rows::ONE {
        let joined = boxes::joined(roff, &tag.nodes);
        tag = if joined.width + GUTTER <= indent {
            joined
        } else {
            Diverted { width: joined.width, ..tag }
        };
    }
    let is_indented = !matches!(kind, ListKind::Overhang | ListKind::Inset);
    let fits = is_indented && tag.width + GUTTER <= indent;
    if is_indented {
        outdent_next_line(roff, indent);
    }
    phrase::suspend_hyphenation(roff);
    if fits && kind == ListKind::Tag {
        roff.queue_nodes(&tag.nodes);
    } else {
        roff.run_box_content(&tag.nodes);
    }
    roff.end_mark(MarkKind::Tag);
    roff.mdoc_mut().spacing.follows_tag = fits;
    if fits {
        roff.queue_motion(indent - roff.layout().line().width());
        roff.run_joining_newline();
    } else if kind != ListKind::Inset || tag.width > Columns::ZERO {
        roff.run_newline();
    }
    phrase::resume_hyphenation(roff);
    if !fits && matches!(kind, ListKind::Tag | ListKind::Overhang) {
        roff.run_break();
    }
}

/// An item of a `-column` list: one row, with cells separated by `Ta` or tabs. Text that does not
/// fit continues on the next line, indented past the columns.
fn row(roff: &mut Roff, args: &Args) {
    let indent = roff.mdoc().lists.last().map_or(Columns::ZERO, |list| list.indent);
    roff.run_break();
    if !has_arguments(roff, args) {
        return;
    }
    keep_rows(roff, ITEM_ROOM);
    if !roff.settings().fill() {
        roff.change(Change::Fill(true));
        shift_indent(roff, indent);
    }
    outdent_next_line(roff, indent);
    roff.queue_row_start();
    phrase::set_arguments(roff, args, None);
}

/// An item of a `-diag` list: a message in bold, followed by its explanation. Items on consecutive
/// input lines share an explanation, and have no blank line between them.
fn diagnostic(roff: &mut Roff, args: &Args) {
    let line = roff.input_line();
    let Some(list) = roff.mdoc_mut().lists.last_mut() else { return };
    let is_neighbour = line.wrapping_sub(std::mem::replace(&mut list.last_line, line)) <= 1;
    let is_spaced = !(list.is_compact || is_neighbour);
    roff.run_break();
    keep_rows(roff, ITEM_ROOM);
    if is_spaced {
        paragraph(roff);
    }

    let font = roff.font();
    phrase::suspend_hyphenation(roff);
    roff.set_font(Font::Bold);
    roff.begin_mark(MarkKind::Tag, None);
    roff.run_text(args.joined_from(0));
    roff.end_mark(MarkKind::Tag);
    roff.change(Change::Font(font));
    roff.run_text(br"\~");
    roff.queue_item(Item::TransparentDummy);
    roff.run_newline();
    phrase::resume_hyphenation(roff);
}
