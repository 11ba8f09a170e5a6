//! What a page's language changes: letters, hyphenation and sentence spacing.

use rman_layout::{HyphenMode, Patterns, Script, Traits};

use crate::roff::Interpreter;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Language {
    pub(crate) script: Script,
    patterns: Option<Patterns>,
    /// The mode in which macro packages hyphenate.
    pub(crate) hyphen_mode: HyphenMode,
    /// Whether a sentence is followed by two spaces.
    spaces_sentences: bool,
}

impl Default for Language {
    fn default() -> Self {
        Self {
            script: Script::default(),
            patterns: Some(Patterns::ENGLISH),
            hyphen_mode: HyphenMode(4),
            spaces_sentences: true,
        }
    }
}

impl Language {
    /// The language of a locale's name, such as `de` or `pt_BR`.
    pub(crate) fn of(locale: Option<&str>) -> Self {
        let Some(code) = locale.and_then(|name| name.split(['_', '-', '.', '@']).next()) else {
            return Self::default();
        };
        Self::with_macro_file(code).unwrap_or_else(|| Self {
            patterns: Patterns::for_language(code).or(Some(Patterns::ENGLISH)),
            ..Self::default()
        })
    }

    /// One of the languages that groff has a macro file for.
    pub(crate) fn with_macro_file(code: &str) -> Option<Self> {
        let european = |code, mode| Self {
            script: Script { is_letter: char::is_alphabetic, ..Script::default() },
            patterns: Patterns::for_language(code),
            hyphen_mode: HyphenMode(mode),
            spaces_sentences: false,
        };
        Some(match code {
            "en" => Self::default(),
            "cs" | "de" | "it" => european(code, 1),
            "den" => european("de", 1),
            "fr" => european(code, 4),
            "sv" => european(code, 32),
            "ja" | "zh" => Self {
                script: Script { traits: ideograph_traits, ..Script::default() },
                ..Self::default()
            },
            _ => return None,
        })
    }

    pub(crate) fn apply(self, roff: &mut Interpreter) {
        roff.language = self;
        roff.typesetter.hyphenator.patterns = self.patterns;
        let settings = &mut roff.typesetter.env.settings;
        settings.hyphen_mode = self.hyphen_mode;
        settings.sentence_space_size = if self.spaces_sentences { settings.space_size } else { 0 };
    }
}

fn ideograph_traits(character: char) -> Traits {
    match character {
        '、' | '。' | '，' | '．' | '：' | '；' | '？' | '！' | '）' | '」' | '』' | '】' => {
            Traits::NEVER_STARTS_LINE
        }
        '（' | '「' | '『' | '【' => Traits::NEVER_ENDS_LINE,
        '\u{3041}'..='\u{30FF}' | '\u{4E00}'..='\u{9FFF}' => Traits::IDEOGRAPHIC,
        _ => Traits::NONE,
    }
}
