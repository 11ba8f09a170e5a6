//! Translates shell wildcards and POSIX extended regular expressions to the syntax of the `regex`
//! crate.

use std::str::Chars;

/// A piece of a regular expression, or the reason why the pattern is invalid.
type Translated = Result<String, &'static str>;

/// Translates a shell pattern. `any` is the expression for one character under `*` or `?`, such as
/// `.` or `\w`.
pub fn from_wildcard(pattern: &str, any: &str) -> String {
    let mut regex = String::new();
    let mut rest = pattern.chars();
    while let Some(character) = rest.next() {
        match character {
            '*' => regex.extend([any, "*"]),
            '?' => regex.push_str(any),
            '[' => regex.push_str(&bracket(&mut rest, &['!', '^']).unwrap_or(literal('['))),
            '\\' => regex.push_str(&literal(rest.next().unwrap_or('\\'))),
            _ => regex.push_str(&literal(character)),
        }
    }
    regex
}

/// Translates an extended regular expression, following glibc where POSIX leaves a choice.
pub fn from_extended(pattern: &str) -> Translated {
    let mut regex = String::new();
    // Offsets in `regex`: the start of each open group, and of the last atom that may be repeated.
    let (mut groups, mut last) = (Vec::new(), None);
    let mut rest = pattern.chars();
    while let Some(character) = rest.next() {
        let start = regex.len();
        if matches!(character, '*' | '+' | '?' | '{') {
            // Wrap the atom in a group, or else the `?` of `a+?` would make the repetition lazy.
            regex.insert_str(last.ok_or("nothing comes before a repetition")?, "(?:");
            let count = if character == '{' { interval(&mut rest)? } else { character.into() };
            regex.extend([")", &count]);
            continue;
        }
        last = Some(start).filter(|_| !matches!(character, '(' | '|' | '^'));
        match character {
            '(' => groups.push(start),
            ')' if !groups.is_empty() => last = groups.pop(),
            '|' | '^' | '$' | '.' => {}
            _ => {
                regex.push_str(&match character {
                    '[' => bracket(&mut rest, &['^'])?,
                    '\\' => escape(rest.next().ok_or("a backslash ends it")?)?,
                    _ => literal(character),
                });
                continue;
            }
        }
        regex.push(character);
    }
    Ok(regex)
}

fn literal(character: char) -> String {
    regex::escape(character.encode_utf8(&mut [0; 4]))
}

fn escape(character: char) -> Translated {
    Ok(match character {
        '<' | '>' | 'b' | 'B' | 'w' | 'W' | 's' | 'S' => format!("\\{character}"),
        '`' => r"\A".into(),
        '\'' => r"\z".into(),
        '1'..='9' => return Err("back-references are not supported"),
        _ => literal(character),
    })
}

/// Translates a repetition count such as `{2,5}`, whose `{` has just been read.
fn interval(characters: &mut Chars<'_>) -> Translated {
    let (bounds, rest) = characters.as_str().split_once('}').ok_or("a { is not closed")?;
    *characters = rest.chars();
    Ok(format!("{{{}{bounds}}}", if bounds.starts_with(',') { "0" } else { "" }))
}

/// Translates the bracket expression whose `[` has just been read.
fn bracket(characters: &mut Chars<'_>, negations: &[char]) -> Translated {
    let text = characters.as_str();
    let (mut class, body) = match text.strip_prefix(negations) {
        Some(body) => (String::from("[^"), body),
        None => (String::from("["), text),
    };
    let mut rest = body;
    while rest.len() == body.len() || !rest.starts_with(']') {
        if let Some((name, after)) = rest.strip_prefix("[:").and_then(|r| r.split_once(":]")) {
            class.push_str(named_class(name).ok_or("there is no such character class")?);
            rest = after;
            continue;
        }
        class.push_str(&element(&mut rest)?);
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.starts_with(']')) {
            rest = after;
            class.extend(["-", &element(&mut rest)?]);
        }
    }
    *characters = rest[1..].chars();
    Ok(class + "]")
}

/// Reads one character of a bracket expression, written as `a`, `[.a.]` or `[=a=]`.
fn element(text: &mut &str) -> Translated {
    let mut rest = text.chars();
    let mut character = rest.next().ok_or("a [ is not closed")?;
    let mut ahead = rest.clone();
    if let ('[', [Some(open @ ('.' | '=')), Some(inner), close, Some(']')]) =
        (character, [(); 4].map(|()| ahead.next()))
        && close == Some(open)
    {
        (character, rest) = (inner, ahead);
    }
    *text = rest.as_str();
    Ok(literal(character))
}

/// Translates a class such as `[:alpha:]`. The `regex` crate has these too, but only for ASCII.
fn named_class(name: &str) -> Option<&'static str> {
    Some(match name {
        "alpha" => r"\p{Alphabetic}",
        "alnum" => r"\p{Alphabetic}0-9",
        "upper" => r"\p{Uppercase}",
        "lower" => r"\p{Lowercase}",
        "digit" => "0-9",
        "xdigit" => "0-9A-Fa-f",
        "space" => r"\s",
        "blank" => r"[\s&&[^\n-\r]]",
        "cntrl" => r"\x00-\x1f\x7f-\x9f",
        "print" => r"[^\x00-\x1f\x7f-\x9f]",
        "graph" => r"[^\s\x00-\x1f\x7f-\x9f]",
        "punct" => r"[^\s\x00-\x1f\x7f-\x9f\p{Alphabetic}0-9]",
        _ => return None,
    })
}
