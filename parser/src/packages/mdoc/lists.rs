//! Lists: `.Bl`, `.It` and `.El`.

use rman_devices::{Font, MarkKind};
use rman_layout::{Columns, Diverted, Item, Rows, TabAlignment, TabStop, TabStops};

use super::boxes::{self, Purpose};
use super::sections::{keep_rows, paragraph};
use super::{
    blank_line, complain, complain_of, has_arguments, leave_line_open, lengths, outdent_next_line,
    phrase, shift_indent,
};
use crate::frame;
use crate::limits::{self, Limit};
use crate::roff::{Args, Interpreter};

/// The least space between a tag and its item.
pub(super) const GUTTER: Columns = Columns(2);

/// Later columns get no tab stop, so that finding the next one stays quick.
const MAX_COLUMNS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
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

impl Kind {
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
    kind: Kind,
    offset: Columns,
    /// How far items are indented, beyond the offset.
    indent: Columns,
    is_compact: bool,
    items: u32,
    /// The numbers of the items that a nested enumeration belongs to, such as `2.1.`.
    prefix: String,
    /// The input line of the last diagnostic.
    last_line: u32,
}

/// `.Bl`
pub(super) fn begin(roff: &mut Interpreter, args: &Args) {
    let Some((kind, mut width)) = args.iter().find_map(Kind::from_option) else {
        return complain(roff, "'.Bl' names no kind of list");
    };
    let (offset, indent, prefix) = (Columns::ZERO, Columns::ZERO, String::new());
    let mut list = List { kind, offset, indent, is_compact: false, items: 0, prefix, last_line: 0 };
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
                let outer = roff.mdoc.lists.last();
                list.prefix = outer
                    .map(|outer| format!("{}{}.", outer.prefix, outer.items))
                    .unwrap_or_default();
                if roff.mdoc.lists.len() > limits::NESTING {
                    roff.stop(&Limit::Nesting("enumerations"));
                }
                width = width.map(|width| width + Columns(list.prefix.len() as i32));
            }
            _ if Kind::from_option(option).is_some() => {}
            _ if kind == Kind::Column => columns.push(lengths::sample(roff, option)),
            _ => complain_of(roff, "unknown option of a list", option),
        }
    }
    list.indent = width.map_or(Columns::ZERO, |width| width + GUTTER);
    shift_indent(roff, list.offset);
    if kind == Kind::Column {
        list.indent = set_column_tabs(roff, &columns);
        if !list.is_compact {
            blank_line(roff);
        }
        roff.typesetter.env.settings.fill = false;
    }
    roff.mdoc.lists.push(list);
}

/// Sets a tab stop after each column, and returns the last one.
fn set_column_tabs(roff: &mut Interpreter, widths: &[Columns]) -> Columns {
    let gutter = Columns(match widths.len() {
        ..5 => 4,
        5 => 3,
        _ => 1,
    });
    let mut position = Columns::ZERO;
    let stops = widths.iter().take(MAX_COLUMNS).map(|&width| {
        position += width + gutter;
        TabStop { position, alignment: TabAlignment::Left }
    });
    let settings = &mut roff.typesetter.env.settings;
    settings.tabs = TabStops::new(&stops.collect::<Vec<_>>(), &[]);
    settings.line_tabs = true;
    position
}

/// `.El`
pub(super) fn end(roff: &mut Interpreter) {
    let Some(list) = roff.mdoc.lists.pop() else {
        shift_indent(roff, -GUTTER);
        return complain(roff, "'.El' has no '.Bl'");
    };
    let has_no_rows = list.kind == Kind::Column && !roff.typesetter.env.settings.fill;
    let indent = list.offset + if has_no_rows { Columns::ZERO } else { list.indent };
    let settings = &mut roff.typesetter.env.settings;
    settings.set_indent(settings.indent.get() - indent);
    roff.break_line();
    if list.kind == Kind::Column {
        frame::default_tabs(roff);
        let settings = &mut roff.typesetter.env.settings;
        (settings.fill, settings.line_tabs) = (true, false);
    }
}

/// `.It`
pub(super) fn item(roff: &mut Interpreter, args: &Args) {
    let Some(list) = roff.mdoc.lists.last_mut() else {
        roff.break_line();
        return complain(roff, "'.It' is outside any list");
    };
    if list.kind == Kind::Tag && args.is_empty() {
        has_arguments(roff, args);
        return roff.break_line();
    }
    list.items = list.items.saturating_add(1);
    let label = match list.kind {
        Kind::Column => return row(roff, args),
        Kind::Diagnostic => return diagnostic(roff, args),
        Kind::Item => return begin_item(roff).map_or((), drop),
        Kind::Tag | Kind::Hang | Kind::Overhang | Kind::Inset => return tag(roff, args),
        Kind::Bullet => br"\fB\(bu\fP".to_vec(),
        Kind::Dash => br"\fB\-\fP".to_vec(),
        Kind::Enumeration => format!(r"{}{}.\&", list.prefix, list.items).into_bytes(),
    };
    let (nodes, width) = roff.measure(&label);
    set_tag(roff, Diverted { nodes, width, height: Rows::ONE });
}

/// Breaks and spaces for an item, and returns the list's kind and indent.
fn begin_item(roff: &mut Interpreter) -> Option<(Kind, Columns)> {
    let &List { kind, indent, is_compact, items, .. } = roff.mdoc.lists.last()?;
    roff.break_line();
    if !is_compact {
        blank_line(roff);
    }
    if items == 1 {
        shift_indent(roff, indent);
    }
    keep_rows(roff, Rows(2));
    Some((kind, indent))
}

fn tag(roff: &mut Interpreter, args: &Args) {
    roff.break_line();
    boxes::begin(roff, Purpose::Tag);
    roff.begin_mark(MarkKind::Tag, None);
    if has_arguments(roff, args) {
        phrase::set_arguments(roff, args, None);
    }
    end_finished_tag(roff);
}

/// Sets the tag that is being collected, unless an enclosure within it is still open.
#[inline]
pub(super) fn end_finished_tag(roff: &mut Interpreter) {
    if let Some(content) = boxes::end(roff, Purpose::Tag) {
        set_tag(roff, content);
    }
}

fn set_tag(roff: &mut Interpreter, mut tag: Diverted) {
    let (kind, indent) = begin_item(roff).unwrap_or((Kind::Inset, Columns::ZERO));
    if matches!(kind, Kind::Tag | Kind::Hang) && tag.height > Rows::ONE {
        let joined = boxes::joined(roff, &tag.nodes);
        tag = if joined.width + GUTTER <= indent {
            joined
        } else {
            Diverted { width: joined.width, ..tag }
        };
    }
    let is_indented = !matches!(kind, Kind::Overhang | Kind::Inset);
    let fits = is_indented && tag.width + GUTTER <= indent;
    if is_indented {
        outdent_next_line(roff, indent);
    }
    phrase::suspend_hyphenation(roff);
    if fits && kind == Kind::Tag {
        roff.typesetter.add_nodes(&tag.nodes);
    } else {
        boxes::refill(roff, &tag.nodes);
    }
    roff.typesetter.recycle(tag.nodes);
    roff.end_mark(MarkKind::Tag);
    roff.mdoc.spacing.follows_tag = fits;
    if fits {
        let distance = indent - roff.typesetter.env.line().width();
        roff.typesetter.add_and_fill(Item::Motion(distance).into());
        leave_line_open(roff);
    } else if kind != Kind::Inset || tag.width > Columns::ZERO {
        roff.end_text_line();
    }
    phrase::resume_hyphenation(roff);
    if !fits && matches!(kind, Kind::Tag | Kind::Overhang) {
        roff.break_line();
    }
}

/// An item of a column list. Text that is too long for its last column goes on beyond it.
fn row(roff: &mut Interpreter, args: &Args) {
    let indent = roff.mdoc.lists.last().map_or(Columns::ZERO, |list| list.indent);
    roff.break_line();
    if !has_arguments(roff, args) {
        return;
    }
    if !std::mem::replace(&mut roff.typesetter.env.settings.fill, true) {
        shift_indent(roff, indent);
    }
    outdent_next_line(roff, indent);
    phrase::set_arguments(roff, args, None);
}

/// Diagnostics on neighbouring input lines share their explanation, and have no space between them.
fn diagnostic(roff: &mut Interpreter, args: &Args) {
    let line = roff.input.line();
    let Some(list) = roff.mdoc.lists.last_mut() else { return };
    let is_neighbour = line.wrapping_sub(std::mem::replace(&mut list.last_line, line)) <= 1;

    if list.is_compact || is_neighbour {
        roff.break_line();
    } else {
        paragraph(roff);
    }

    let font = roff.typesetter.env.settings.font();
    phrase::suspend_hyphenation(roff);
    roff.set_font(Font::Bold);
    roff.begin_mark(MarkKind::Tag, None);
    roff.joined_text(args);
    roff.end_mark(MarkKind::Tag);
    roff.typesetter.env.settings.set_font(font);
    roff.text(br"\~");
    roff.typesetter.add(Item::TransparentDummy);
    roff.end_text_line();
    phrase::resume_hyphenation(roff);
}
