//! What kind of thing a query asks for, as far as its English wording tells.

use crate::words::is_stop_word;

/// Each kind favours some sections. A query may be of several kinds, or of none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Intent {
    /// "How do I ...", or another question about the user's own system, other than in C.
    pub is_task: bool,
    pub is_about_c: bool,
    /// It reads like an error message.
    pub is_message: bool,
    pub is_setting: bool,
    /// "What is ...".
    pub is_concept: bool,
    /// The name of a constant, variable or keyword, if the query is little else.
    pub identifier: Option<String>,
}

const TASK: &[&str] = &["how to", "how much", "how many", "my", "command", "which program"];
const C: &[&str] = &["function", "system call", "syscall", "libc", "struct", "api"];
#[rustfmt::skip]
const MESSAGE: &[&str] = &[
    "cannot", "denied", "refused", "failed", "invalid", "unable", "unavailable", "no such",
    "too many", "too long", "not permitted", "not supported", "not found", "errno", "error",
];
#[rustfmt::skip]
const SETTING: &[&str] = &[
    "config", "configure", "configuration", "conf", "setting", "settings", "etc", "file format",
    "format of", "syntax", "directive", "unit file",
];
#[rustfmt::skip]
const CONCEPT: &[&str] = &[
    "what is", "what are", "how does", "difference between", "overview", "introduction", "explain",
    "explained", "list of", "work", "works",
];
/// In a query of more words, an identifier is a detail and not the subject.
const MOST_WORDS_WITH_IDENTIFIER: usize = 3;

impl Intent {
    /// `words` are those of `text`, in lower case.
    pub fn of(text: &str, words: &[String]) -> Self {
        let spaced = format!(" {} ", words.join(" "));
        let has = |cues: &[&str]| cues.iter().any(|cue| spaced.contains(&format!(" {cue} ")));
        let is_about_c = has(C)
            || text.contains("()")
            || ((0..words.len()).any(|place| names_c(words, place))
                && !text.to_lowercase().contains(" -c"));
        let is_personal = text.split(' ').skip(1).any(|word| word == "I" || word == "i")
            || matches!(words.first().map(String::as_str), Some("which" | "who" | "why"));
        let subjects = (0..words.len()).filter(|&place| !is_framing(words, place));
        let subjects = subjects.filter(|&place| !is_stop_word(&words[place]));
        let names = text.split(|own: char| !own.is_alphanumeric() && own != '_');
        let identifier = names.filter(|name| is_identifier(name)).max_by_key(|name| name.len());
        let is_subject = |name: &&str| {
            subjects.count() <= MOST_WORDS_WITH_IDENTIFIER - 1 + name.split('_').count()
        };
        Self {
            is_task: (has(TASK) || is_personal) && !is_about_c,
            is_about_c,
            is_message: has(MESSAGE) || words.first().is_some_and(|first| first == "no"),
            is_setting: has(SETTING),
            is_concept: has(CONCEPT),
            identifier: identifier.filter(is_subject).map(String::from),
        }
    }
}

/// Whether a word is written as only names in code are: `o_flag`, `ProxyJump`, `EAGAIN`. Shorter
/// words in capitals are mostly abbreviations.
fn is_identifier(word: &str) -> bool {
    let has_inner_capital = word.chars().skip(1).any(char::is_uppercase);
    word.len() > 3 && (word.contains('_') || has_inner_capital)
}

/// Whether the word at a place only frames the question, as "what does ... mean" and "in C" do.
#[rustfmt::skip]
pub(crate) fn is_framing(words: &[String], place: usize) -> bool {
    let is_question = matches!(&*words[0], "how" | "what" | "why" | "where" | "when" | "which");
    match &*words[place] {
        "what" | "why" | "where" | "does" | "did" | "me" | "am" | "we" | "should" | "please" => true,
        "do" | "when" | "there" | "mean" | "means" | "work" | "works" => is_question,
        "want" | "need" => place > 0 && words[place - 1] == "i",
        "find" | "figure" => words.get(place + 1).is_some_and(|next| next == "out"),
        "out" => place > 0 && matches!(&*words[place - 1], "find" | "figure"),
        _ => names_c(words, place) || place < kind_words(words),
    }
}

/// Whether a word in lower case is so vague that the manual may well use another for it.
#[rustfmt::skip]
pub(crate) fn is_vague(word: &str) -> bool {
    matches!(word,
        "get" | "see" | "make" | "put" | "take" | "go" | "use" | "using" | "keep" | "let" | "give"
        | "some" | "something" | "thing" | "things" | "way" | "ways" | "kind" | "sure" | "just"
        | "another" | "other" | "specific" | "given" | "certain" | "particular" | "up" | "so"
        | "who")
}

/// How many words at the start say what kind of thing is wanted, as in "system call to ...".
fn kind_words(words: &[String]) -> usize {
    let first: Vec<_> = words.iter().take(3).map(String::as_str).collect();
    match first[..] {
        ["command" | "function" | "syscall" | "tool", "to" | "for" | "that", _] => 1,
        ["system", "call", "to" | "for" | "that"] | ["c", "function", _] => 2,
        _ => 0,
    }
}

fn names_c(words: &[String], place: usize) -> bool {
    let before = place.checked_sub(1).map(|before| &*words[before]);
    let after = words.get(place + 1).map(String::as_str);
    words[place] == "c"
        && (matches!(before, Some("in" | "from"))
            || matches!(after, Some("function" | "program" | "code" | "api"))
            || (words.len() > 2
                && (before.is_none() || after.is_none())
                && !matches!(before, Some("ctrl" | "control"))))
}

#[cfg(test)]
mod tests {
    use crate::Query;

    #[test]
    fn the_frame_of_a_question_is_not_searched_for() {
        let query = Query::new("How do I sort an array in C?", "");
        let words: Vec<_> = query.terms.iter().map(|term| &*term.word).collect();
        assert_eq!(words, ["sort", "array"]);
        assert!(query.intent.is_about_c && !query.intent.is_task);
        assert!(!Query::new("what", "").is_empty());
    }

    #[test]
    fn an_identifier_counts_only_as_the_subject() {
        let identifier = |text| Query::new(text, "").intent.identifier;
        assert_eq!(identifier("what does SO_KEEP_WARM mean").as_deref(), Some("SO_KEEP_WARM"));
        assert_eq!(identifier("print every large file as JSON"), None);
    }
}
