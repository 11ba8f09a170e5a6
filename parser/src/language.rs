//! What a page's language changes: letters, line breaks, sentence spacing and default titles.

use rman_layout::{Change, HyphenMode, Patterns, Script, Traits, Typesetter};

use crate::Config;

/// The names of the manuals of sections 1 to 9, with a bar between each two.
const ENGLISH_MANUALS: &str = "General Commands Manual|System Calls Manual|\
    Library Functions Manual|Kernel Interfaces Manual|File Formats Manual|Games Manual|\
    Miscellaneous Information Manual|System Manager's Manual|Kernel Developer's Manual";
const CZECH_MANUALS: &str = "Manuál uživatelských příkazů|Manuál systémových volání|\
    Manuál funkcí knihovny|Manuál rozhraní jádra|Manuál pro formáty souborů|Herní manuál|\
    Různé informační manuál|Manuál správce systému|Manuál vývojáře jádra";
const FRENCH_MANUALS: &str = "Manuel des commandes générales|Manuel des appels système|\
    Manuel des fonctions de la bibliothèque|Manuel des interfaces du noyau|\
    Manuel des formats de fichiers|Manuel des jeux|Manuel d'informations diverses|\
    Manuel du gestionnaire de système|Manuel du développeur de noyau";
const GERMAN_MANUALS: &str = "Handbuch für allgemeine Befehle|Handbuch für Systemaufrufe|\
    Handbuch zu Bibliotheksfunktionen|Handbuch zu Kernel-Schnittstellen|\
    Handbuch zu Dateiformaten|Spielehandbuch|Sonstiges Informationshandbuch|\
    Handbuch des Systemmanagers|Handbuch für Kernel-Entwickler";
const ITALIAN_MANUALS: &str = "Manuale dei comandi generali|Manuale delle chiamate di sistema|\
    Manuale delle funzioni di libreria|Manuale delle interfacce del kernel|\
    Manuale dei formati di file|Manuale dei giochi|Manuale di informazioni varie|\
    Manuale del gestore di sistema|Manuale dello sviluppatore del kernel";
const SWEDISH_MANUALS: &str = "Handbok för allmänna kommandon|Handbok för systemsamtal|\
    Handbok för biblioteksfunktioner|Handbok för kärngränssnitt|Handbok för filformat|\
    Spelhandbok|Handbok för diverse information|Systemchefens handbok|\
    Handbok för kärnutvecklare";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Language {
    /// The language's code, as `.hla` takes it. `name` is the value of the string `locale`.
    pub(crate) code: &'static str,
    pub(crate) name: &'static str,
    pub(crate) script: Script,
    patterns: Option<Patterns>,
    /// The mode in which macro packages hyphenate.
    pub(crate) hyphen_mode: HyphenMode,
    /// Whether a sentence is followed by two spaces.
    spaces_sentences: bool,
    manuals: &'static str,
}

impl Language {
    pub(crate) const ENGLISH: Self = Self {
        code: "en",
        name: "english",
        script: Script { is_letter: |_| false, traits: any_ideographs },
        patterns: Some(Patterns::ENGLISH),
        hyphen_mode: HyphenMode(4),
        spaces_sentences: true,
        manuals: ENGLISH_MANUALS,
    };

    /// The language that the options name, as a locale such as `de` or `pt_BR`.
    pub(crate) fn of(config: &Config) -> Self {
        let locale = config.language.as_deref().unwrap_or("en");
        let code = locale.split(['_', '-', '.', '@']).next().unwrap_or_default();
        Self::with_macro_file(code).unwrap_or_else(|| {
            // groff knows nothing of this language, and never hyphenates its letters. rman uses its
            // own patterns for it, unless hyphenation is off.
            let patterns = Patterns::for_language(code).filter(|_| config.hyphenate);
            let mut language = Self { patterns, ..Self::ENGLISH };
            if patterns.is_some() {
                language.script.is_letter = char::is_alphabetic;
            }
            // Korean has spaces between its words.
            if code == "ko" {
                language.script.traits = |_| Traits::NONE;
            }
            language
        })
    }

    /// One of the languages that groff has a macro file for.
    pub(crate) fn with_macro_file(code: &str) -> Option<Self> {
        let european = |code, name, mode, manuals, is_letter| Self {
            code,
            name,
            script: Script { is_letter, ..Self::ENGLISH.script },
            patterns: Patterns::for_language(code),
            hyphen_mode: HyphenMode(mode),
            spaces_sentences: false,
            manuals,
        };
        let ideographic = |name, traits| Self {
            code: "en",
            name,
            script: Script { traits, ..Self::ENGLISH.script },
            patterns: None,
            hyphen_mode: HyphenMode::OFF,
            spaces_sentences: true,
            manuals: "",
        };
        Some(match code {
            "en" | "C" | "POSIX" | "" => Self::ENGLISH,
            "cs" => european("cs", "czech", 1, CZECH_MANUALS, |c| is_among(c, "áéíóúýčďěňřšťůž")),
            "de" | "den" => european("de", "german", 1, GERMAN_MANUALS, |c| {
                is_among(c, "àáâãäåæçèéêëìíîïñòóôöøúûüß")
            }),
            "fr" => european("fr", "french", 4, FRENCH_MANUALS, |c| is_among(c, "àâçèéêëîïôùûüÿœ")),
            "it" => european("it", "italian", 1, ITALIAN_MANUALS, |_| false),
            "sv" => european("sv", "swedish", 32, SWEDISH_MANUALS, |c| is_among(c, "äåéö")),
            "ja" => ideographic("japanese", japanese),
            "zh" => ideographic("chinese", chinese),
            _ => return None,
        })
    }

    pub(crate) fn apply(self, typesetter: &mut Typesetter) {
        let space = typesetter.settings().space_size();
        typesetter.change(Change::Script(self.script));
        typesetter.change(Change::Patterns(self.patterns));
        typesetter.change(Change::Hyphenation(self.hyphen_mode));
        typesetter.change(Change::SpaceSizes(space, if self.spaces_sentences { space } else { 0 }));
    }

    /// The hyphenation mode for output with page breaks, where a page's last line is not
    /// hyphenated.
    pub(crate) fn paged_hyphen_mode(self) -> HyphenMode {
        match self.hyphen_mode {
            HyphenMode::OFF => HyphenMode::OFF,
            HyphenMode(mode) => HyphenMode(mode & !1 | 2),
        }
    }

    /// The title of the manual that a section belongs to, such as "General Commands Manual" for 1.
    /// It is empty for an unknown section.
    pub(crate) fn manual_of(self, section: &[u8]) -> &'static str {
        let &[digit @ b'1'..=b'9'] = section else { return "" };
        self.manuals.split('|').nth(usize::from(digit - b'1')).unwrap_or_default()
    }
}

fn is_among(character: char, lower_case: &str) -> bool {
    character.to_lowercase().all(|letter| lower_case.contains(letter))
}

// A line breaks only between two characters that both have one of the traits below. In Japanese
// and Chinese, groff gives none to closing punctuation, so no line breaks on either side of it.

fn chinese(character: char) -> Traits {
    match character {
        '\u{4E00}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' => Traits::IDEOGRAPHIC,
        '“' | '〈' | '《' | '「' | '『' | '【' | '（' => Traits::IDEOGRAPHIC,
        _ => Traits::NONE,
    }
}

fn japanese(character: char) -> Traits {
    match character {
        _ if "ぁぃぅぇぉっゃゅょァィゥェォッャュョ・ー".contains(character) => {
            Traits::NEVER_STARTS_LINE
        }
        '\u{3041}'..='\u{3096}' | '\u{30A0}'..='\u{30FF}' | '〔' | '［' | '｛' => {
            Traits::IDEOGRAPHIC
        }
        '“' | '〈' | '《' => Traits::NONE,
        _ => chinese(character),
    }
}

/// For Japanese or Chinese in a page that is not known to be in either, which groff never breaks.
fn any_ideographs(character: char) -> Traits {
    match character {
        ..'\u{3000}' => Traits::NONE,
        _ if "、。，．：；？！）］｝」』】〕〉》々".contains(character) => {
            Traits::NEVER_STARTS_LINE
        }
        _ if "（［｛「『【〔〈《".contains(character) => Traits::NEVER_ENDS_LINE,
        '\u{3400}'..='\u{4DBF}' | '\u{20000}'..='\u{323AF}' => Traits::IDEOGRAPHIC,
        _ => japanese(character),
    }
}
