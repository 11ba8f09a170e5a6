//! Escapes that combine characters, motions or rules into one unbreakable token.

use rman_layout::{Columns, Item, Node, Rows};

use super::escapes::Delimiter;
use super::{Interpreter, MeasuredText, Name, Packages, Token, Unit};

/// The most characters in a line that is drawn with `\l` or `\L`.
const MAX_REPEATS: i32 = i16::MAX as i32;

fn right(distance: Columns) -> Node {
    Item::Motion(distance).into()
}

fn down(distance: Rows) -> Node {
    Item::VerticalMotion(distance).into()
}

impl<P: Packages> Interpreter<'_, P> {
    fn compound(&mut self, nodes: Vec<Node>) -> Option<Token> {
        self.spend(nodes.len());
        self.lexer.compound = nodes.into_iter().map(Node::inert).collect();
        Some(Token::Compound)
    }

    fn piece(&mut self) -> MeasuredText {
        self.scratch(|roff| _ = roff.set_token())
    }

    fn delimited_pieces(&mut self) -> Option<Vec<MeasuredText>> {
        let delimiter = self.open_delimiter()?;
        let mut pieces = Vec::new();
        while self.is_before(delimiter) {
            self.spend(size_of::<MeasuredText>());
            pieces.push(self.piece());
            self.advance();
        }
        Some(pieces)
    }

    /// `\zc`: prints `c` without moving right.
    pub(super) fn zero_width_escape(&mut self) -> Option<Token> {
        self.advance();
        if self.lexer.token.ends_line() {
            return Some(self.lexer.token);
        }
        let (mut nodes, width) = self.piece();
        nodes.push(right(-width));
        self.compound(nodes)
    }

    /// `\Z'text'`: prints the text, and returns to where it started.
    pub(super) fn returning_escape(&mut self) -> Option<Token> {
        let delimiter = self.read_delimiter()?;
        let (mut nodes, width) = self.scratch_until(delimiter);
        self.is_before(delimiter);
        let drop = nodes.iter().map(|node| match node.item() {
            Item::VerticalMotion(rows) | Item::VerticalRule(rows) => rows,
            _ => Rows::ZERO,
        });
        nodes.extend([down(-drop.sum::<Rows>()), right(-width)]);
        self.compound(nodes)
    }

    /// `\o'abc'`: prints the characters centred on top of each other.
    pub(super) fn overstrike_escape(&mut self) -> Option<Token> {
        let pieces = self.delimited_pieces()?;
        let widest = pieces.iter().map(|piece| piece.1).max()?;
        let mut nodes = Vec::new();
        for (piece, width) in pieces {
            let margin = (widest - width).half();
            nodes.push(right(margin));
            nodes.extend(piece);
            nodes.push(right(-margin - width));
        }
        nodes.push(right(widest));
        self.compound(nodes)
    }

    /// `\b'abc'`: stacks the characters vertically, as for a tall bracket.
    pub(super) fn pile_escape(&mut self) -> Option<Token> {
        let pieces = self.delimited_pieces()?;
        let widest = pieces.iter().map(|piece| piece.1).max()?;
        let height = Rows(pieces.len() as i32);
        let above = height - (height - Rows::ONE).half();
        let mut nodes = vec![down(-above)];
        for (piece, width) in pieces {
            nodes.push(down(Rows::ONE));
            nodes.extend(piece);
            nodes.push(right(-width));
        }
        nodes.extend([down(above - height), right(widest)]);
        self.compound(nodes)
    }

    /// Reads the length of a line in basic units, and the character to draw it with.
    fn line_arguments(&mut self, unit: Unit, default: &[u8]) -> Option<(i32, MeasuredText)> {
        let delimiter = self.open_number_delimiter()?;
        let length = self.number(unit);
        if self.lexer.token == Item::Dummy.into()
            || self.lexer.token == Item::TransparentDummy.into()
        {
            self.advance();
        }
        length.or_else(|| {
            self.is_before(delimiter);
            None
        })?;
        let piece = if self.is_before(delimiter) {
            let piece = self.piece();
            self.advance();
            self.is_before(delimiter);
            piece
        } else {
            self.lexer.token = self.named_character(Name::short(default));
            self.piece()
        };
        Some((length?, piece))
    }

    /// `\l'length c'`: draws a horizontal line by repeating a character.
    pub(super) fn horizontal_line_escape(&mut self) -> Option<Token> {
        let (length, (piece, width)) = self.line_arguments(Unit::EM, b"ru")?;
        let length = Columns::from_units(length);
        let (back, span) = (length.min(Columns::ZERO), length.max(-length));
        let count = (span.0 / width.0.max(1)).min(MAX_REPEATS / (piece.len() as i32).max(1));
        let mut nodes = vec![right(back + span - width.times(count))];
        nodes.extend(piece.repeat(count as usize));
        nodes.push(right(back));
        self.compound(nodes)
    }

    /// `\L'length c'`: draws a vertical line by repeating a character.
    pub(super) fn vertical_line_escape(&mut self) -> Option<Token> {
        let (length, (mut piece, width)) = self.line_arguments(Unit::LINE, b"br")?;
        let length = Rows::from_units(length);
        let up = length.min(Rows::ZERO);
        piece.insert(0, down(Rows::ONE));
        piece.push(right(-width));
        let mut nodes = vec![down(up)];
        nodes.extend(piece.repeat(length.0.abs().min(MAX_REPEATS / piece.len() as i32) as usize));
        nodes.extend([down(up), right(width)]);
        self.compound(nodes)
    }

    /// `\D`: a terminal can draw only horizontal and vertical lines. For other shapes it only
    /// moves.
    pub(super) fn drawing_escape(&mut self) -> Option<Token> {
        let delimiter = self.open_number_delimiter()?;
        let command = self.lexer.token;
        let steps =
            if self.is_before(delimiter) { self.drawing_steps(delimiter) } else { Vec::new() };
        let across: Columns = steps.iter().map(|step| step.0).sum();
        let below: Rows = steps.iter().map(|step| step.1).sum();
        let draw = |&(across, below): &(Columns, Rows)| match (across, below) {
            // A line of no length has no direction, and shows as a cross.
            (Columns::ZERO, Rows::ZERO) => {
                vec![Item::HorizontalRule(across).into(), Item::VerticalRule(below).into()]
            }
            (_, Rows::ZERO) => vec![Item::HorizontalRule(across).into()],
            (Columns::ZERO, _) => vec![Item::VerticalRule(below).into()],
            _ => vec![right(across), down(below)],
        };
        self.compound(match command {
            Token::Char(b'l') => steps.iter().take(1).flat_map(draw).collect(),
            Token::Char(b'p') => {
                let closed = steps.iter().copied().chain([(-across, -below)]);
                closed.flat_map(|step| draw(&step)).chain([right(across), down(below)]).collect()
            }
            Token::Char(b'c' | b'C' | b'e' | b'E') => vec![right(across)],
            Token::Char(b'a' | b'~' | b'P') => vec![right(across), down(below)],
            _ => Vec::new(),
        })
    }

    fn drawing_steps(&mut self, delimiter: Delimiter) -> Vec<(Columns, Rows)> {
        self.advance();
        let mut steps = Vec::new();
        while self.has_argument() && !self.is_at(delimiter) {
            let Some(across) = self.columns() else { break };
            self.skip_spaces();
            let below = if self.is_at(delimiter) { None } else { self.rows() };
            steps.push((across, below.unwrap_or_default()));
        }
        while self.is_before(delimiter) {
            self.advance();
        }
        steps
    }
}
