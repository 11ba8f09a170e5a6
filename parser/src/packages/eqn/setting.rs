//! Places the parts of an equation, by the rules of The TeXbook's appendix G.
//!
//! Sizes are reckoned in basic units, but each motion is rounded to whole cells. As in groff, most
//! scripts therefore stay on the baseline. Characters have neither height nor depth.

use std::fmt::Write;

use rman_devices::{Device, Special};

use super::characters::character;
use super::formula::{Class, Formula, Justification, Stack};

const CELL: i64 = 24;
const LINE: i64 = 40;
const AXIS: i64 = em(26);
const X_HEIGHT: i64 = em(45);

/// Basic units for hundredths of an em.
const fn em(hundredths: i64) -> i64 {
    hundredths * CELL / 100
}

/// The nearest number of steps, with halves going towards zero.
fn steps(distance: i64, step: i64) -> i64 {
    (distance + (step / 2 - 1) * distance.signum()) / step
}

/// The roff text that draws a formula and leaves the position at its end.
pub(super) fn set(formula: &Formula, device: Device) -> String {
    let block = Setter { device, is_script: false }.block(formula);
    let mut text = String::new();
    let mut position = (0, 0);
    let mut move_to = |text: &mut String, column: i64, line: i64, width: i64| {
        for (escape, distance) in
            [('v', (line - position.1) * LINE), ('h', (column - position.0) * CELL)]
        {
            if distance != 0 {
                let _ = write!(text, r"\{escape}'{distance}u'");
            }
        }
        position = (column + width, line);
    };
    for piece in &block.pieces {
        move_to(&mut text, piece.column, piece.line, piece.cells);
        let _ = write!(text, r"\f[{}]\&{}", piece.font, piece.text);
    }
    move_to(&mut text, block.advance, 0, 0);
    for extra in [-(block.height - em(85)).max(0), (block.depth - em(35)).max(0)] {
        if steps(extra, LINE) != 0 {
            let _ = write!(text, r"\x'{extra}u'");
        }
    }
    text
}

/// Text at a position, in cells right of a block's start and lines below its baseline.
#[derive(Clone)]
struct Placed {
    column: i64,
    line: i64,
    cells: i64,
    font: String,
    text: String,
}

#[derive(Clone, Default)]
struct Block {
    pieces: Vec<Placed>,
    /// The cells that the block takes in a row, which rounding can set apart from its width.
    advance: i64,
    width: i64,
    height: i64,
    depth: i64,
}

impl Block {
    fn of_width(width: i64) -> Self {
        Self { advance: steps(width, CELL), width, ..Self::default() }
    }

    /// Draws `other` at a whole number of cells and lines from the start.
    fn draw(&mut self, other: Self, column: i64, line: i64) {
        self.pieces.extend(other.pieces.into_iter().map(|piece| Placed {
            column: piece.column + column,
            line: piece.line + line,
            ..piece
        }));
    }

    /// Draws `other` in a column, raised by a distance, and grows to hold it.
    fn raise(&mut self, other: Self, column: i64, up: i64) {
        self.height = self.height.max(other.height + up);
        self.depth = self.depth.max(other.depth - up);
        self.draw(other, column, steps(-up, LINE));
    }

    fn centre(&mut self, other: Self, up: i64) {
        let column = steps((self.width - other.width) / 2, CELL);
        self.raise(other, column, up);
    }

    fn append(&mut self, other: Self) {
        let column = self.advance;
        self.advance += other.advance;
        self.width += other.width;
        self.raise(other, column, 0);
    }
}

#[derive(Clone, Copy)]
struct Setter {
    device: Device,
    is_script: bool,
}

impl Setter {
    fn script(self, formula: &Formula) -> Block {
        Self { is_script: true, ..self }.block(formula)
    }

    fn block(self, formula: &Formula) -> Block {
        let script = |part: &Option<Box<Formula>>| part.as_ref().map(|part| self.script(part));
        match formula {
            Formula::Text { text, font, .. } => self.text(text, font),
            Formula::Space(width) => Block::of_width(steps(em((*width).into()), CELL) * CELL),
            Formula::Row(items) => self.row(items),
            // Its second impression falls in the same cells, so that `fat` changes nothing.
            Formula::Classed(_, base) | Formula::Fat(base) => self.block(base),
            Formula::Scripts { base, below, above } => {
                scripts(self.block(base), is_character(base), script(below), script(above))
            }
            Formula::Limits { base, below, above } => {
                limits(self.block(base), script(below), script(above))
            }
            Formula::Fraction { above, below, is_small } => self.fraction(above, below, *is_small),
            Formula::Root(base) => self.root(self.block(base)),
            Formula::Accent { base, accent, is_below } => {
                let (base, accent) = (self.block(base), self.block(accent));
                let mut block = Block::of_width(base.width.max(accent.width));
                let up = if *is_below { -base.depth } else { (base.height - X_HEIGHT).max(0) };
                block.centre(accent, up);
                block.centre(base, 0);
                block
            }
            Formula::Bar { base, is_below } => {
                let base = self.block(base);
                let up = if *is_below { -base.depth - em(14) } else { base.height + em(14) };
                let mut block = Block::default();
                block.raise(self.rule(r"\[ru]", base.width), 0, up);
                block.append(base);
                block
            }
            Formula::Moved { base, right, up } => {
                let mut block = Block::of_width(em((*right).into()));
                block.append(raised(self.block(base), em((*up).into())));
                block
            }
            Formula::Centred(base) => {
                let base = self.block(base);
                let up = (base.depth - base.height) / 2 + AXIS;
                raised(base, up)
            }
            Formula::Pile(column) => self.grid(std::slice::from_ref(column), 0),
            Formula::Matrix(columns) => self.grid(columns, em(17)),
            Formula::Fenced { left, base, right } => {
                let mut block = self.fence(left, true);
                block.append(self.block(base));
                block.append(self.fence(right, false));
                block
            }
        }
    }

    fn text(self, text: &str, font: &str) -> Block {
        let (mut rest, mut cells) = (text, 0);
        while let Ok((after, character)) = character(rest) {
            rest = after;
            let special = match character.as_bytes() {
                [b'\\', b'(', ..] => Special::from_name(&character[2..]),
                [b'\\', b'[', .., b']'] => Special::from_name(&character[2..character.len() - 1]),
                [b'\\', b'f' | b'&' | b'|' | b'^' | b'%' | b':', ..] => continue,
                [0x80..=0xFF, ..] => character.chars().next().map(Special::from_char),
                _ => None,
            };
            cells += special.map_or(1, |special| special.shape(self.device).columns.into());
        }
        let piece = Placed { column: 0, line: 0, cells, font: font.into(), text: text.into() };
        Block { pieces: vec![piece], ..Block::of_width(cells * CELL) }
    }

    fn rule(self, character: &str, width: i64) -> Block {
        /// No terminal is wider, and a page must not be able to ask for any amount of text.
        const LONGEST: i64 = 500;
        self.text(&character.repeat(steps(width, CELL).clamp(1, LONGEST) as usize), "I")
    }

    fn row(self, items: &[Formula]) -> Block {
        use Class::*;
        let mut classes: Vec<_> = items.iter().map(class).collect();
        for at in 0..classes.len() {
            let lacks_left = at == 0
                || matches!(classes[at - 1], Binary | Operator | Relation | Opening | Punctuation);
            let lacks_right = matches!(classes.get(at + 1), Some(Relation | Closing | Punctuation));
            if classes[at] == Binary && (lacks_left || lacks_right) {
                classes[at] = Ordinary;
            }
        }
        // No space fills half a cell, so spaces only count towards the width.
        let spaces = classes.windows(2).map(|pair| match (pair[0], pair[1]) {
            (Suppress | Opening, _) | (_, Suppress | Closing) | (Relation, Relation) => 0,
            (Ordinary | Operator | Closing | Inner, Operator) | (Operator, Ordinary) => 17,
            _ if self.is_script => 0,
            (Punctuation, _) => 17,
            (Binary, _) | (_, Binary) => 22,
            (Relation, _) | (_, Relation) => 28,
            (Inner, _) | (_, Inner) => 17,
            _ => 0,
        });
        let mut block = Block { width: em(spaces.sum()), ..Block::default() };
        items.iter().for_each(|item| block.append(self.block(item)));
        block
    }

    fn fraction(self, above: &Formula, below: &Formula, is_small: bool) -> Block {
        let inner = Self { is_script: self.is_script || is_small, ..self };
        let (above, below) = (inner.block(above), inner.block(below));
        let (up, down, gap) = if is_small { (em(40), em(36), 0) } else { (em(70), em(70), em(12)) };
        let (up, down) = (up.max(above.depth + AXIS + gap), down.max(below.height - AXIS + gap));
        let width = above.width.max(below.width).max(CELL);
        let rule = self.rule(r"\[ru]", width);
        let mut block = Block { advance: steps(width, CELL), ..Block::of_width(width + em(24)) };
        block.centre(above, up);
        block.centre(below, -down);
        block.draw(rule, 0, 0);
        block
    }

    fn root(self, base: Block) -> Block {
        let mut sign = self.text(r"\[sqrt]", "I");
        let (sign_width, width) = (sign.width, base.width.max(CELL));
        // ASCII has no overline but the underline of the row above.
        sign.append(match self.device {
            Device::Ascii => raised(self.rule(r"\[ru]", width), LINE),
            _ => self.rule(r"\[sqrtex]", width),
        });
        let mut block = Block::of_width(sign_width + width);
        block.raise(sign, 0, base.height + X_HEIGHT / 4);
        let column = steps((block.width - base.width + sign_width) / 2, CELL);
        block.raise(base, column, 0);
        block
    }

    fn grid(self, columns: &[Stack], margin: i64) -> Block {
        let set = |column: &Stack| column.rows.iter().map(|row| self.block(row)).collect();
        let cells: Vec<Vec<Block>> = columns.iter().map(set).collect();
        let needs = cells
            .iter()
            .flat_map(|rows| rows.windows(2))
            .map(|pair| pair[0].depth + pair[1].height);
        let pitch = (needs.fold(em(140), |most, need| most.max(need + em(20))) + LINE / 2) / LINE;
        let gaps = cells.iter().map(Vec::len).max().unwrap_or(1) as i64 - 1;
        let top = (pitch * LINE).saturating_mul(gaps).min(i32::MAX.into()) / 2;

        let mut block = Block::of_width(2 * margin);
        for (number, (column, rows)) in columns.iter().zip(cells).enumerate() {
            let width = rows.iter().map(|row| row.width).max().unwrap_or(0);
            let mut stack = Block::of_width(width);
            for (index, row) in (0..).zip(rows) {
                let indent = match column.alignment {
                    Justification::Left => 0,
                    Justification::Centre => (width - row.width) / 2,
                    Justification::Right => width - row.width,
                };
                let up = top - index * pitch * LINE;
                stack.height = stack.height.max(row.height + up);
                stack.depth = stack.depth.max(row.depth - up);
                stack.draw(row, steps(indent, CELL), index * pitch - steps(top, LINE));
            }
            block.append(Block::of_width(if number > 0 { em(100) } else { 0 }));
            block.append(stack);
        }
        block
    }

    /// A large bracket. Its parts, where the device has them, all fall in one cell.
    fn fence(self, name: &str, is_left: bool) -> Block {
        let has_parts = self.device == Device::Utf8;
        let parts: &[&str] = match name {
            "" => &[],
            "(" if has_parts => &[r"\[parenlefttp]", r"\[parenleftbt]"],
            ")" if has_parts => &[r"\[parenrighttp]", r"\[parenrightbt]"],
            "[" if has_parts => &[r"\[bracketlefttp]", r"\[bracketleftbt]"],
            "]" if has_parts => &[r"\[bracketrighttp]", r"\[bracketrightbt]"],
            "{" if has_parts => &[r"\[lt]", r"\[lk]", r"\[lb]"],
            "}" if has_parts => &[r"\[rt]", r"\[rk]", r"\[rb]"],
            "floor" if has_parts => {
                &[if is_left { r"\[bracketleftbt]" } else { r"\[bracketrightbt]" }]
            }
            "ceiling" if has_parts => {
                &[if is_left { r"\[bracketlefttp]" } else { r"\[bracketrighttp]" }]
            }
            "floor" => &[if is_left { r"\[lf]" } else { r"\[rf]" }],
            "ceiling" => &[if is_left { r"\[lc]" } else { r"\[rc]" }],
            "<" => &[r"\[la]"],
            ">" => &[r"\[ra]"],
            _ => &[name],
        };
        let font = if parts.len() > 1 || has_parts && matches!(name, "floor" | "ceiling") {
            "I"
        } else {
            "R"
        };
        let mut block = Block::default();
        for part in parts.iter().map(|part| self.text(part, font)) {
            (block.width, block.advance) = (part.width, part.advance);
            block.draw(part, 0, 0);
        }
        block
    }
}

fn class(formula: &Formula) -> Class {
    match formula {
        Formula::Text { class, .. } | Formula::Classed(class, _) => *class,
        Formula::Space(_) => Class::Suppress,
        Formula::Fraction { .. } | Formula::Fenced { .. } => Class::Inner,
        Formula::Limits { .. } => Class::Operator,
        Formula::Scripts { base, .. }
        | Formula::Moved { base, .. }
        | Formula::Centred(base)
        | Formula::Fat(base) => class(base),
        _ => Class::Ordinary,
    }
}

fn is_character(formula: &Formula) -> bool {
    matches!(formula, Formula::Text { .. })
}

fn raised(base: Block, up: i64) -> Block {
    let mut block = Block { advance: base.advance, width: base.width, ..Block::default() };
    block.raise(base, 0, up);
    block
}

fn scripts(
    mut base: Block,
    is_character: bool,
    below: Option<Block>,
    above: Option<Block>,
) -> Block {
    let (mut up, mut down) =
        if is_character { (0, 0) } else { (base.height - em(38), base.depth + em(5)) };
    if let Some(above) = &above {
        up = up.max(em(42)).max(above.depth + X_HEIGHT / 4);
    }
    match (&below, &above) {
        (Some(below), Some(above)) => down = down.max(em(23)).max(above.depth - up + below.height),
        (Some(below), None) => down = down.max(em(20)).max(below.height - X_HEIGHT * 4 / 5),
        _ => {}
    }
    let width =
        [&below, &above].into_iter().flatten().map(|script| script.width).max().unwrap_or(0);
    let column = base.advance;
    for (script, up) in [(above, up), (below, -down)] {
        if let Some(script) = script {
            base.raise(script, column, up);
        }
    }
    base.append(Block::of_width(width + em(5)));
    base
}

fn limits(base: Block, below: Option<Block>, above: Option<Block>) -> Block {
    let widths = [&below, &above].into_iter().flatten().map(|limit| limit.width);
    let mut block = Block::of_width(widths.fold(base.width, i64::max));
    if let Some(above) = above {
        let up = (em(11) + above.depth).max(em(20)) + base.height;
        block.centre(above, up);
        block.height += em(10);
    }
    if let Some(below) = below {
        let down = (em(17) + below.height).max(em(60)) + base.depth;
        block.centre(below, -down);
        block.depth += em(10);
    }
    block.centre(base, 0);
    block
}
