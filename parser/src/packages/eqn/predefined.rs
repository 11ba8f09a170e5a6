//! The macros that every equation may use.

/// The Greek letters, each with the letter that follows `*` in its special character's name.
const GREEK: &str = "alpha a beta b gamma g delta d epsilon e zeta z eta y theta h iota i \
    kappa k lambda l mu m nu n xi c omicron o pi p rho r sigma s tau t upsilon u phi f chi x \
    psi q omega w";

pub(super) fn definition(name: &str) -> Option<String> {
    let typed = |class: &str, text: &str| format!("{{ type \"{class}\" {text} }}");
    let large = |symbol: &str| typed("operator", &format!("vcenter {symbol}"));
    let accent = |symbol: &str| format!("accent {{ roman \"{symbol}\" }}");
    Some(match name {
        "arc" | "cos" | "cosh" | "det" | "exp" | "Im" | "lim" | "ln" | "log" | "max" | "min"
        | "Re" | "sin" | "sinh" | "tan" | "tanh" => typed("operator", &format!("roman \"{name}\"")),
        "and" | "for" | "if" => format!("{{ roman \"{name}\" }}"),
        "sum" => large(r"\[*S]"),
        "prod" => large(r"\[*P]"),
        "int" => large(r"\[is]"),
        "union" => large(r"\[cu]"),
        "inter" => large(r"\[ca]"),
        "hat" => accent("^"),
        "dot" => accent(r"\[a.]"),
        "dotdot" => accent(r"\[ad]"),
        "tilde" => r#"accent { "~" }"#.into(),
        "utilde" => r#"uaccent { "~" }"#.into(),
        "vec" => r#"accent { up 52 "\[->]" }"#.into(),
        "dyad" => r#"accent { up 52 "\[<>]" }"#.into(),
        "approx" => typed("relation", r#""\[~=]""#),
        "==" | "!=" | "->" | "<-" => typed("relation", &format!(r"\[{name}]")),
        "<<" => typed("relation", "{ < back 20 < }"),
        ">>" => typed("relation", "{ > back 20 > }"),
        "+-" => typed("binary", r"\[+-]"),
        "times" => typed("binary", r"\[mu]"),
        "cdot" => typed("binary", r"\[md]"),
        "..." | "ldots" => typed("inner", "{ . . . }"),
        "cdots" => typed("inner", r"{ \[md] \[md] \[md] }"),
        "del" | "grad" => r"\[gr]".into(),
        "inf" => r"\[if]".into(),
        "partial" => r"\[pd]".into(),
        "prime" => r"\[fm]".into(),
        "dollar" => r#"{ roman "$" }"#.into(),
        "half" => "{ 1 smallover 2 }".into(),
        "nothing" => r#""""#.into(),
        _ => return greek(name),
    })
}

fn greek(name: &str) -> Option<String> {
    let mut words = GREEK.split(' ');
    words.find(|word| word.len() > 1 && word.eq_ignore_ascii_case(name))?;
    let letter = words.next()?;
    let capital = name.starts_with(|first: char| first.is_ascii_uppercase());
    Some(format!(r"\[*{}]", if capital { letter.to_ascii_uppercase() } else { letter.into() }))
}
