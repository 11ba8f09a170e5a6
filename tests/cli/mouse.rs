//! The mouse in the built-in pager.

use vt100::MouseProtocolMode;

use crate::pager::{open, site};

const WHEEL_UP: &str = "\x1b[<64;5;5M";
const WHEEL_DOWN: &str = "\x1b[<65;5;5M";

#[test]
fn the_wheel_scrolls() {
    let site = site();
    let mut pager = open(&site, "rman long");
    pager.press(WHEEL_DOWN).shows_at_top("many entries").press(WHEEL_UP).shows_at_top("long(1)");
}

#[test]
fn a_click_follows_a_reference_or_picks_from_a_list() {
    let site = site();
    let mut pager = open(&site, "rman long");
    pager.click("other(5)").shows("the other page");
    pager.press("(o").shows("Outline").click("BUGS").shows("The end.").shows_at_top("BUGS");
}

#[test]
fn dragging_selects_and_copies() {
    let site = site();
    let mut pager = open(&site, "rman long");
    pager
        .drag_over("many entries")
        .copies("many entries")
        .shows_with("entries", vt100::Cell::inverse);
}

#[test]
fn the_terminal_can_have_the_mouse_back() {
    let site = site();
    let is_taken = |screen: &vt100::Screen| screen.mouse_protocol_mode() != MouseProtocolMode::None;
    let mut pager = open(&site, "rman long");
    pager.wait_until(is_taken).press("v").wait_until(|screen| !is_taken(screen));
    assert_eq!(pager.press("v").wait_until(is_taken).press("q").ends(), Some(0));
}
