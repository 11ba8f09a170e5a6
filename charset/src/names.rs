//! The names that locales, iconv, man-db, preconv and Emacs give to character sets.

use encoding_rs as web;

use crate::codec::{Codec, Dialect};
use crate::single_byte;

/// The proper name and the codec of a character set. Letter case and punctuation in `name` are
/// ignored.
pub(crate) fn find(name: &str) -> Option<(&'static str, Codec)> {
    let name = name.split("//").next()?.to_ascii_lowercase();
    let endings = ["-unix", "-dos", "-mac", "-with-signature"];
    let name = endings.iter().fold(&*name, |name, end| name.strip_suffix(end).unwrap_or(name));
    let bare: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
    let bare =
        ["iso10646", "mule"].iter().find_map(|start| bare.strip_prefix(start)).unwrap_or(&bare);
    let short = bare.strip_prefix("iso").unwrap_or(bare);
    let by_label = |label: &str| web::Encoding::for_label_no_replacement(label.as_bytes());
    standard(short).or_else(|| single_byte::listed(bare)).or_else(|| {
        let encoding = by_label(bare).or_else(|| by_label(short)).or_else(|| by_label(name));
        let encoding = encoding.or_else(|| by_label(&format!("iso{short}")))?;
        // `encoding_rs` knows more names for Latin-1 and its relatives, but maps them to Windows's
        // sets.
        let is_windows = ["125", "874"].iter().any(|number| name.contains(number));
        let proper = match encoding.name() {
            "windows-1252" if !is_windows => "latin1",
            "windows-1254" if !is_windows => "latin5",
            proper => &proper.to_ascii_lowercase().replace(['-', '_'], ""),
        };
        standard(proper).or(Some((encoding.name(), Codec::Web(encoding, Dialect::Web))))
    })
}

/// The sets that `encoding_rs` lacks, knows by fewer names, or reads differently from iconv.
fn standard(name: &str) -> Option<(&'static str, Codec)> {
    let as_web =
        |encoding: &'static web::Encoding| (encoding.name(), Codec::Web(encoding, Dialect::Web));
    let wide = |unit, is_big_endian| Codec::Wide { unit, is_big_endian };
    Some(match name {
        "utf8" => ("UTF-8", Codec::Utf8),
        "ascii" | "usascii" | "csascii" | "ansix341968" | "646" | "646us" => {
            ("US-ASCII", Codec::Ascii)
        }
        "latin1" | "88591" => ("ISO-8859-1", Codec::Latin1),
        "latin5" | "88599" => ("ISO-8859-9", Codec::Web(web::WINDOWS_1254, Dialect::Iso)),
        "885911" => ("ISO-8859-11", Codec::Web(web::WINDOWS_874, Dialect::Iso)),
        "tis620" => ("TIS-620", Codec::Web(web::WINDOWS_874, Dialect::Tis)),
        "cp874" | "windows874" => as_web(web::WINDOWS_874),
        "latin7" => as_web(web::ISO_8859_13),
        "latin8" => as_web(web::ISO_8859_14),
        "latin0" | "latin9" => as_web(web::ISO_8859_15),
        "latin10" | "885916" => as_web(web::ISO_8859_16),
        "cyrilliciso8bit" => as_web(web::ISO_8859_5),
        "greekiso8bit" => as_web(web::ISO_8859_7),
        "koi8r" | "cyrillickoi8" | "cp878" => as_web(web::KOI8_R),
        "koi8u" => ("KOI8-U", Codec::Web(web::KOI8_U, Dialect::Koi8U)),
        "koi8ru" => ("KOI8-RU", Codec::Web(web::KOI8_U, Dialect::Web)),
        "macintosh" | "macroman" => ("MACINTOSH", Codec::Web(web::MACINTOSH, Dialect::MacRoman)),
        "maccyrillic" => ("MAC-CYRILLIC", Codec::Web(web::X_MAC_CYRILLIC, Dialect::MacCyrillic)),
        "eucjp" | "ujis" | "eucjapan" | "eucjapan1990" | "japaneseiso8bit" | "japaneseeuc"
        | "jis8" => ("EUC-JP", Codec::Web(web::EUC_JP, Dialect::Jis)),
        "2022jp" | "iso2022jp" => ("ISO-2022-JP", Codec::Web(web::ISO_2022_JP, Dialect::Jis)),
        "shiftjis" | "sjis" => ("SHIFT_JIS", Codec::Web(web::SHIFT_JIS, Dialect::Jis)),
        "cp932" | "ms932" | "windows31j" => ("CP932", Codec::Web(web::SHIFT_JIS, Dialect::Web)),
        "euckr" | "euckorea" | "koreaniso8bit" | "koreaneuc" => {
            ("EUC-KR", Codec::Web(web::EUC_KR, Dialect::KsX1001))
        }
        "cp949" | "uhc" | "windows949" => ("CP949", Codec::Web(web::EUC_KR, Dialect::Web)),
        "gb2312" | "euccn" | "eucchina" | "cngb" | "cngb2312" | "chineseiso8bit" | "chineseeuc" => {
            ("GB2312", Codec::Web(web::GBK, Dialect::Gb2312))
        }
        "cp936" | "ms936" => as_web(web::GBK),
        "big5" | "cp950" | "cnbig5" | "chinesebig5" => {
            ("BIG5", Codec::Web(web::BIG5, Dialect::Big5))
        }
        "big5hkscs" => ("BIG5-HKSCS", Codec::Web(web::BIG5, Dialect::Web)),
        "utf16" => ("UTF-16", wide(2, None)),
        "utf16le" | "ucs2" | "ucs2le" => ("UTF-16LE", wide(2, Some(false))),
        "utf16be" | "ucs2be" => ("UTF-16BE", wide(2, Some(true))),
        "utf32" => ("UTF-32", wide(4, None)),
        "utf32le" | "ucs4le" => ("UTF-32LE", wide(4, Some(false))),
        "utf32be" | "ucs4" | "ucs4be" => ("UTF-32BE", wide(4, Some(true))),
        _ => return None,
    })
}
