//! Vertical space, pages, their traps and their titles.

use rman_layout::{Change, Glyph, Rows};

use crate::budget::{self, Limit};
use crate::roff::Request;
use crate::roff::{Interpreter, Name, Packages, Unit};

/// The charge to the expansion limit for each trap that a page break passes.
const EJECT_COST: usize = 64;

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"sp" => space,
        b"ns" => |roff| roff.change(Change::NoSpace(true)),
        b"rs" => |roff| roff.change(Change::NoSpace(false)),
        b"ne" => need,
        b"sv" => save_space,
        b"os" => output_saved_space,
        b"vs" => vertical_spacing,
        b"pvs" => post_spacing,
        b"ls" => line_spacing,
        b"mk" => mark,
        b"rt" => return_upward,
        b"bp" => begin_page,
        b"pl" => page_length,
        b"pn" => |roff| roff.change_to(Change::NextPageNumber, page_number),
        b"po" => page_offset,
        b"wh" => |roff| _ = plant_trap(roff),
        b"ch" => |roff| _ = move_trap(roff),
        b"vpt" => |roff| roff.change_to(Change::TrapsEnabled, |roff| roff.count(1) > 0),
        b"fl" => |roff| roff.break_if_allowed(),
        b"tl" => title,
        b"pc" => |roff| roff.requests.page_character = roff.character_argument(),
        _ => return None,
    })
}

fn distance_or_line(roff: &mut Interpreter<impl Packages>) -> Rows {
    roff.rows().unwrap_or(roff.typesetter.settings().vertical_spacing())
}

fn space(roff: &mut Interpreter<impl Packages>) {
    roff.break_if_allowed();
    let distance = distance_or_line(roff);
    roff.typesetter.vertical_space(distance);
}

fn need(roff: &mut Interpreter<impl Packages>) {
    let distance = distance_or_line(roff);
    roff.typesetter.need(distance);
}

fn save_space(roff: &mut Interpreter<impl Packages>) {
    let distance = distance_or_line(roff);
    if roff.typesetter.distance_to_trap() > distance {
        roff.typesetter.force_vertical_space(distance);
    } else {
        roff.requests.saved_space = distance;
    }
}

fn output_saved_space(roff: &mut Interpreter<impl Packages>) {
    let distance = std::mem::take(&mut roff.requests.saved_space);
    if distance > Rows::ZERO {
        roff.typesetter.force_vertical_space(distance);
    }
}

fn vertical_spacing(roff: &mut Interpreter<impl Packages>) {
    let current = roff.typesetter.settings().vertical_spacing();
    let spacing = roff.relative_rows(Unit::POINT, current);
    let spacing = spacing.map(|rows| if rows < Rows::ZERO { Rows::ONE } else { rows });
    roff.change(Change::VerticalSpacing(spacing));
}

fn post_spacing(roff: &mut Interpreter<impl Packages>) {
    let spacing = roff.relative_rows(Unit::POINT, roff.settings().post_spacing());
    roff.change(Change::PostSpacing(spacing.map(|rows| rows.max(Rows::ZERO))));
}

fn line_spacing(roff: &mut Interpreter<impl Packages>) {
    let spacing = roff.number(Unit::NONE).map(|lines| lines.max(1));
    roff.change(Change::LineSpacing(spacing));
}

fn mark(roff: &mut Interpreter<impl Packages>) {
    let position = roff.typesetter.vertical().position();
    match roff.name() {
        Some(name) => roff.registers.set(name, position.units()),
        None => roff.change(Change::Mark),
    }
}

fn return_upward(roff: &mut Interpreter<impl Packages>) {
    let vertical = *roff.typesetter.vertical();
    roff.skip_spaces();
    let target = match roff.accept(b'-') {
        true => roff.rows().map(|distance| vertical.position() - distance),
        false => {
            roff.rows().map(|place| if place < Rows::ZERO { vertical.position() } else { place })
        }
    };
    let distance = target.unwrap_or(vertical.mark()) - vertical.position();
    if distance < Rows::ZERO && (!vertical.no_space() || roff.typesetter.is_diverting()) {
        roff.queue_forced_space(distance);
    }
}

fn page_number(roff: &mut Interpreter<impl Packages>) -> Option<i32> {
    roff.relative_number(Unit::NONE, roff.typesetter.pages().number())
}

fn begin_page(roff: &mut Interpreter<impl Packages>) {
    let number = page_number(roff);
    roff.skip_line();
    if roff.typesetter.is_diverting() {
        return;
    }
    let was_open = roff.typesetter.pages().is_open();
    if was_open || roff.lexer.may_break {
        roff.break_if_allowed();
    }
    if number.is_none() && roff.typesetter.vertical().no_space() {
        return;
    }
    roff.change(Change::NextPageNumber(number.or(roff.typesetter.pages().next_number())));
    if was_open {
        roff.run_sheet_start();
    }
    roff.run_page_break();
}

impl<P: Packages> Interpreter<'_, P> {
    /// Moves down from trap to trap until a new page begins, or until a trap's macro calls `.ex`.
    pub(in crate::roff) fn continue_ejecting(&mut self) {
        let exits = self.requests.exits;
        self.run_traps();
        while self.typesetter.pages().is_ejecting()
            && self.typesetter.pages().traps_enabled()
            && self.requests.exits == exits
            && !self.typesetter.is_diverting()
            && !self.has_stopped()
        {
            self.spend(EJECT_COST);
            self.queue_forced_space(self.typesetter.pages().length().max(Rows::ZERO));
            self.run_traps();
        }
    }
}

fn page_length(roff: &mut Interpreter<impl Packages>) {
    let length = roff.relative_rows(Unit::LINE, roff.typesetter.pages().length());
    roff.change(Change::PageLength(length.unwrap_or(Rows(66))));
}

fn page_offset(roff: &mut Interpreter<impl Packages>) {
    let offset = roff.relative_columns(roff.typesetter.pages().offset());
    roff.change(Change::PageOffset(offset));
}

fn plant_trap(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let position = roff.rows()?;
    let trap = roff.name().map(Into::into);
    roff.change(Change::PageTrap(position, trap));
    if roff.typesetter.pages().trap_count() > budget::TRAPS {
        roff.stop(Limit::Traps);
    }
    Some(())
}

fn move_trap(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let trap = roff.required_name()?.into();
    let position = roff.rows();
    roff.change(Change::TrapPosition(trap, position));
    Some(())
}

fn title(roff: &mut Interpreter<impl Packages>) {
    roff.run_first_page();
    let delimiter = roff.has_argument().then(|| roff.delimiter()).inspect(|_| roff.advance());
    let parts = [(); 3].map(|()| {
        // As in groff, a font that one part of the title selects stays in force after that part.
        let outer = roff.typesetter.begin_scratch();
        while !roff.lexer.token.ends_line() {
            let is_last = delimiter.is_some_and(|delimiter| roff.is_at(delimiter));
            if roff.glyph().is_some() && roff.glyph() == roff.requests.page_character && !is_last {
                let mut number = Vec::new();
                roff.write_register(Name::short(b"%"), 0, &mut number);
                number.into_iter().for_each(|digit| roff.typesetter.add_glyph(Glyph::ascii(digit)));
            } else if !is_last {
                roff.set_token();
            }
            roff.advance();
            if is_last {
                break;
            }
        }
        roff.typesetter.end_scratch(outer)
    });
    roff.skip_line();
    // A title that a trap sets is a page's header or footer, which the document tree leaves out.
    if !(roff.is_transcribing() && roff.requests.is_in_trap) {
        roff.run_title(parts);
    }
}
