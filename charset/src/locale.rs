//! Locale names, which also name the directories of translated pages.

use crate::Charset;

/// The parts of `language[_TERRITORY][.charset][@modifier]`. Absent parts are empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Locale<'a> {
    pub language: &'a str,
    pub territory: &'a str,
    pub charset: &'a str,
    pub modifier: &'a str,
}

impl<'a> Locale<'a> {
    pub fn parse(name: &'a str) -> Self {
        let (name, modifier) = name.split_once('@').unwrap_or((name, ""));
        let (name, charset) = name.split_once('.').unwrap_or((name, ""));
        let (language, territory) = name.split_once(['_', '-']).unwrap_or((name, ""));
        Self { language, territory, charset, modifier }
    }

    /// The character set that the language was written in before UTF-8.
    pub fn legacy_charset(&self) -> Charset {
        let name = match (self.language, self.territory) {
            _ if self.modifier == "euro" => "iso-8859-15",
            ("sr", _) if self.modifier == "latin" => "iso-8859-2",
            ("cs" | "hr" | "hu" | "pl" | "ro" | "sk" | "sl" | "bs", _) => "iso-8859-2",
            ("eo" | "mt", _) => "iso-8859-3",
            ("mk" | "sr", _) => "iso-8859-5",
            ("el", _) => "iso-8859-7",
            ("he", _) => "iso-8859-8",
            ("tr", _) => "iso-8859-9",
            ("lt" | "lv", _) => "iso-8859-13",
            ("be" | "bg", _) => "windows-1251",
            ("ru", _) => "koi8-r",
            ("uk", _) => "koi8-u",
            ("ja", _) => "euc-jp",
            ("ko", _) => "euc-kr",
            ("th", _) => "tis-620",
            ("zh", "TW" | "HK") => "big5",
            ("zh", _) => "gbk",
            _ => return Charset::LATIN1,
        };
        Charset::from_name(name).unwrap_or(Charset::LATIN1)
    }
}
