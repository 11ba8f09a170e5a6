//! Locale names, which also name the directories of translated pages.

use crate::Charset;

/// The locales that are not UTF-8 when their name has no character set, as glibc has them.
#[rustfmt::skip]
const LEGACY_LOCALES: &[(&str, &str)] = &[
    ("BIG5", "zh_TW"),
    ("BIG5-HKSCS", "zh_HK"),
    ("CP1251", "be_BY bg_BG"),
    ("CP1255", "yi_US"),
    ("EUC-JP", "ja_JP"),
    ("EUC-KR", "ko_KR"),
    ("GB2312", "zh_CN|SG"),
    ("GEORGIAN-PS", "ka_GE"),
    ("ISO-8859-1", "aa_DJ af_ZA br_FR ca_ES da_DK de_AT|BE|CH|DE|IT|LU \
        en_AU|BW|CA|DK|GB|HK|IE|NZ|PH|SG|US|ZA|ZW \
        es_AR|BO|CL|CO|CR|DO|EC|ES|GT|HN|MX|NI|PA|PE|PR|PY|SV|US|UY|VE et_EE eu_ES|FR \
        fi_FI fo_FO fr_BE|CA|CH|FR|LU ga_IE gl_ES gv_GB id_ID is_IS it_CH|IT kl_GL \
        kw_GB ms_MY nb_NO nl_BE|NL nn_NO oc_FR om_KE pt_BR|PT so_DJ|KE|SO sq_AL st_ZA \
        sv_FI|SE tl_PH uz_UZ wa_BE xh_ZA zu_ZA"),
    ("ISO-8859-10", "lg_UG"),
    ("ISO-8859-13", "lt_LT lv_LV mi_NZ"),
    ("ISO-8859-14", "cy_GB"),
    ("ISO-8859-15", "an_ES ast_ES ca_AD|FR|IT gd_GB mg_MG"),
    ("ISO-8859-2", "bs_BA cs_CZ hr_HR hsb_DE hu_HU pl_PL ro_RO sk_SK sl_SI"),
    ("ISO-8859-3", "mt_MT"),
    ("ISO-8859-5", "mk_MK ru_RU"),
    ("ISO-8859-6", "ar_AE|BH|DZ|EG|IQ|JO|KW|LB|LY|MA|OM|QA|SA|SD|SY|TN|YE"),
    ("ISO-8859-7", "el_GR|CY"),
    ("ISO-8859-8", "he_IL"),
    ("ISO-8859-9", "ku_TR tr_CY|TR"),
    ("KOI8-T", "tg_TJ"),
    ("KOI8-U", "ru_UA uk_UA"),
    ("PT154", "kk_KZ"),
    ("TIS-620", "th_TH"),
];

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
        let (name, modifier) = name.split_once(['@', ',']).unwrap_or((name, ""));
        let (name, charset) = name.split_once('.').unwrap_or((name, ""));
        let (language, territory) = name.split_once(['_', '-']).unwrap_or((name, ""));
        Self { language, territory, charset, modifier }
    }

    /// The character set of a terminal in this locale, going by the name alone.
    pub fn terminal_charset(&self) -> Charset {
        let name = match *self {
            Self { language: "C" | "POSIX", charset: "", .. } => "ascii",
            Self { charset: "", modifier: "euro", .. } if self.language != "el" => "iso-8859-15",
            Self { charset: "", modifier: "" | "euro", language, territory } => {
                let covers = |locale: &str| match locale.split_once('_') {
                    Some((own, territories)) => {
                        own == language && territories.split('|').any(|own| own == territory)
                    }
                    None => false,
                };
                let legacy = LEGACY_LOCALES.iter().find(|(_, all)| all.split(' ').any(covers));
                legacy.map_or("UTF-8", |(charset, _)| charset)
            }
            Self { charset: "", .. } => "UTF-8",
            Self { charset, .. } => charset,
        };
        Charset::from_name(name).unwrap_or(Charset::ASCII)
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
            ("zh", "TW") => "big5",
            ("zh", "HK") => "big5-hkscs",
            ("zh", _) => "gbk",
            _ => return Charset::LATIN1,
        };
        Charset::from_name(name).unwrap_or(Charset::LATIN1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_locale_without_a_suffix_is_legacy_only_if_it_is_that_old() {
        let charset = |name| Locale::parse(name).terminal_charset().name();
        for name in ["en_IN", "vi_VN", "sr_RS", "be_BY@latin", "eo", "UTF-8", "de_DE.utf8@euro"] {
            assert_eq!(charset(name), "UTF-8", "{name}");
        }
        let legacy = ["en_US", "de_DE@euro", "ru_RU", "ja_JP", "C"].map(charset);
        assert_eq!(legacy, ["ISO-8859-1", "ISO-8859-15", "ISO-8859-5", "EUC-JP", "US-ASCII"]);
    }
}
