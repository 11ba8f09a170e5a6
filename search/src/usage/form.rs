//! Reading the options in one way to call a command, such as `new [-dP] [-s name]`.

/// An option as a form shows it.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct ShownOption<'f> {
    pub name: String,
    /// What the form calls its value, if it takes one.
    pub placeholder: Option<&'f str>,
}

/// The options of a form. A group such as `[-dP]` gives one for each letter.
pub(super) fn options(form: &str) -> Vec<ShownOption<'_>> {
    let tokens: Vec<_> = tokens(form).collect();
    let (mut shown, mut depth) = (Vec::new(), 0usize);
    for (at, &token) in tokens.iter().enumerate() {
        match token {
            "[" => depth += 1,
            "]" => depth = depth.saturating_sub(1),
            _ => {}
        }
        let (name, attached) = token.split_once('=').map_or((token, None), |(a, b)| (a, Some(b)));
        if !name.starts_with('-') || !name.trim_start_matches('-').starts_with(is_letter_or_digit) {
            continue;
        }
        // Outside brackets, the word after an option may as well be an operand.
        let next = tokens.get(at + 1).copied().filter(|next| depth > 0 && is_placeholder(next));
        match attached.or(next) {
            None if depth > 0 && is_cluster(&name[1..]) => {
                let letters = name[1..].chars().map(|letter| format!("-{letter}"));
                shown.extend(letters.map(|name| ShownOption { name, placeholder: None }));
            }
            placeholder => shown.push(ShownOption { name: name.to_owned(), placeholder }),
        }
    }
    shown
}

/// The words of a form, with each bracket and bar as a word of its own.
pub(super) fn tokens(form: &str) -> impl Iterator<Item = &str> {
    const SIGNS: [char; 7] = ['[', ']', '{', '}', '(', ')', '|'];
    let pieces = form.split([' ', '\n', ',']).flat_map(|word| word.split_inclusive(SIGNS));
    let halves = pieces.flat_map(|piece| {
        let (word, sign) = piece.split_at(piece.len() - usize::from(piece.ends_with(SIGNS)));
        [word, sign]
    });
    halves.filter(|token| !token.is_empty())
}

fn is_letter_or_digit(character: char) -> bool {
    character.is_ascii_alphanumeric()
}

fn is_placeholder(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphabetic() || first == '<' || first == '⟨')
}

/// Whether letters are several options, and not one word such as `force`.
fn is_cluster(letters: &str) -> bool {
    let bytes = letters.as_bytes();
    let is_word = bytes.len() > 3 && bytes.iter().all(u8::is_ascii_lowercase) && !bytes.is_sorted();
    letters.chars().all(|own| is_letter_or_digit(own) || own == '@')
        && (0..bytes.len()).all(|at| !bytes[..at].contains(&bytes[at]))
        && !is_word
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(form: &str) -> String {
        let show = |own: ShownOption<'_>| own.name + own.placeholder.unwrap_or_default();
        options(form).into_iter().map(show).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_group_of_letters_is_told_from_a_word() {
        assert_eq!(read("new [-dP] [-force] [-abcd]"), "-d -P -force -a -b -c -d");
    }

    #[test]
    fn a_value_is_attached_or_shares_the_brackets() {
        assert_eq!(read("a [ -q | -s NAME ] [-t=SHELF] --bind old"), "-q -sNAME -tSHELF --bind");
    }
}
