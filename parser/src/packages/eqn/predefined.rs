//! The macros that every equation may use: those that eqn(1) lists, with what a terminal shows.

/// The Greek letters, each with the letter that follows `*` in its special character's name.
#[rustfmt::skip]
const GREEK: [(&str, char); 24] = [
    ("alpha", 'a'), ("beta", 'b'), ("gamma", 'g'), ("delta", 'd'), ("epsilon", 'e'), ("zeta", 'z'),
    ("eta", 'y'), ("theta", 'h'), ("iota", 'i'), ("kappa", 'k'), ("lambda", 'l'), ("mu", 'm'),
    ("nu", 'n'), ("xi", 'c'), ("omicron", 'o'), ("pi", 'p'), ("rho", 'r'), ("sigma", 's'),
    ("tau", 't'), ("upsilon", 'u'), ("phi", 'f'), ("chi", 'x'), ("psi", 'q'), ("omega", 'w'),
];

/// What a name stands for. Special characters are given by their names.
enum Predefined<'n> {
    Symbol(&'n str),
    Binary(&'n str),
    Relation(&'n str),
    LargeOperator(&'n str),
    /// The name itself, upright.
    Word,
    Function,
    /// An accent whose character is designed to sit on top of a lower-case letter.
    Accent(&'n str),
    /// An accent whose character is designed for the baseline, and so is raised by half an em.
    Arrow(&'n str),
    /// Two copies of a sign, as in `<<`. Together they count as one thin space narrower than they
    /// are.
    Doubled(char),
    Ellipsis(&'n str),
    Source(&'n str),
}

fn meaning(name: &str) -> Option<Predefined<'_>> {
    use Predefined::*;
    Some(match name {
        "arc" | "cos" | "cosh" | "det" | "exp" | "Im" | "lim" | "ln" | "log" | "max" | "min"
        | "Re" | "sin" | "sinh" | "tan" | "tanh" => Function,
        "and" | "for" | "if" => Word,
        "sum" => LargeOperator("*S"),
        "prod" => LargeOperator("*P"),
        "int" => LargeOperator("is"),
        "union" => LargeOperator("cu"),
        "inter" => LargeOperator("ca"),
        "hat" => Accent(r#"roman "^""#),
        "dot" => Accent(r#"font R "\[a.]""#),
        "dotdot" => Accent(r#"font R "\[ad]""#),
        "tilde" => Accent(r#""~""#),
        // It counts as three quarters of an em deep.
        "utilde" => Source(r#"uaccent { down 75 "~" }"#),
        "vec" => Arrow("->"),
        "dyad" => Arrow("<>"),
        "approx" => Source(r#"{ type relation "\[~=]" }"#),
        "==" | "!=" | "->" | "<-" => Relation(name),
        "<<" => Doubled('<'),
        ">>" => Doubled('>'),
        "+-" => Binary(name),
        "times" => Binary("mu"),
        "cdot" => Binary("md"),
        "..." | "ldots" => Ellipsis("."),
        "cdots" => Ellipsis(r"\[md]"),
        "del" | "grad" => Symbol("gr"),
        "inf" => Symbol("if"),
        "partial" => Symbol("pd"),
        "prime" => Symbol("fm"),
        "dollar" => Source("$"),
        "half" => Source("{ 1 smallover 2 }"),
        "nothing" => Source(r#""""#),
        _ => return None,
    })
}

pub(super) fn definition(name: &str) -> Option<String> {
    let Some(meaning) = meaning(name) else { return greek(name) };
    Some(match meaning {
        Predefined::Symbol(symbol) => format!(r"\[{symbol}]"),
        Predefined::Binary(symbol) => format!(r#"{{ type "binary" \[{symbol}] }}"#),
        Predefined::Relation(symbol) => format!(r#"{{ type "relation" \[{symbol}] }}"#),
        Predefined::LargeOperator(symbol) => {
            format!(r#"{{ type "operator" vcenter \[{symbol}] }}"#)
        }
        Predefined::Word => format!(r#"{{ roman "{name}" }}"#),
        Predefined::Function => format!(r#"{{ type "operator" roman "{name}" }}"#),
        Predefined::Accent(mark) => format!("accent {{ {mark} }}"),
        Predefined::Arrow(symbol) => format!(r#"accent {{ up 50 "\[{symbol}]" }}"#),
        Predefined::Doubled(sign) => {
            format!("{{ {sign} back 17 {sign} }}")
        }
        Predefined::Ellipsis(dot) => format!(r#"{{ type "inner" {{ {dot} {dot} {dot} }} }}"#),
        Predefined::Source(source) => source.into(),
    })
}

fn greek(name: &str) -> Option<String> {
    let &(small, letter) = GREEK.iter().find(|(small, _)| small.eq_ignore_ascii_case(name))?;
    let is_capital = name.starts_with(|first: char| first.is_ascii_uppercase())
        && (name[1..] == small[1..] || name.bytes().all(|byte| byte.is_ascii_uppercase()));
    let letter = if is_capital { letter.to_ascii_uppercase() } else { letter };
    (is_capital || name == small).then(|| format!(r"\[*{letter}]"))
}
