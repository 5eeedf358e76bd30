//! From the bytes of a value to text. Before AutoCAD 2007 they are in a code page.

use std::borrow::Cow;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS, UTF_8, WINDOWS_1252};

use super::groups::{Group, Groups};
use crate::FileError;
use crate::error::quoted;
use crate::import::text;

/// The first version in UTF-8.
const UNICODE_VERSION: &str = "AC1021";

/// The file without a byte-order mark, and whether it was Unicode. An editor may have saved it so.
pub(super) fn without_mark(bytes: &[u8]) -> Result<(Cow<'_, [u8]>, bool), FileError> {
    if let Some(rest) = bytes.strip_prefix("\u{feff}".as_bytes()) {
        return Ok((rest.into(), true));
    }
    if Encoding::for_bom(bytes).is_some() || bytes.iter().take(2).any(|&byte| byte == 0) {
        return Ok((text::decode(bytes)?.content.into_owned().into_bytes().into(), true));
    }
    Ok((bytes.into(), false))
}

impl Groups<'_> {
    /// Returns a note if the encoding had to be guessed.
    pub fn choose_encoding(&mut self, is_unicode: bool) -> Option<String> {
        let [version, page] = ["$ACADVER", "$DWGCODEPAGE"]
            .map(|name| self.variable(name).map(|group| self.text(group).trim().to_uppercase()));
        let texts = || self.all.iter().filter(|g| g.code < 10).map(|group| self.value(*group));
        let is_ascii = texts().all(<[u8]>::is_ascii);
        let is_utf8 = texts().all(|text| str::from_utf8(text).is_ok());
        let is_modern = version.is_some_and(|version| version.as_str() >= UNICODE_VERSION);
        let named = page.as_deref().and_then(code_page);
        // Many programs write UTF-8 under the usual code page, which never forms it by chance.
        if is_ascii
            || is_unicode
            || (is_utf8 && (is_modern || named.is_none_or(|it| it == WINDOWS_1252)))
        {
            self.encoding = UTF_8;
            return None;
        }
        self.encoding = named.unwrap_or(WINDOWS_1252);
        (named.is_none() || is_modern).then(|| {
            let page = page.map_or("no code page".to_owned(), |page| {
                format!("the code page {}", quoted(&page))
            });
            format!(
                "The file names {page}, and was read as {}; check the names.",
                self.encoding.name()
            )
        })
    }

    /// The first group of a variable in the header.
    pub fn variable(&self, name: &str) -> Option<Group> {
        let is_it = |pair: &&[Group]| {
            pair[0].code == 9 && self.value(pair[0]).trim_ascii() == name.as_bytes()
        };
        self.all.windows(2).find(is_it).map(|pair| pair[1])
    }

    /// With `\U+00E9` and `\M+18140` spelt out.
    pub fn text(&self, group: Group) -> String {
        let text = self.encoding.decode_without_bom_handling(self.value(group)).0;
        let mut parts = text.split('\\');
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |mut text, part| {
            match escape(part) {
                Some((letter, rest)) => text.extend([&letter, rest]),
                None => text.extend(["\\", part]),
            }
            text
        })
    }
}

/// The character that the text after a backslash starts with, and the rest.
fn escape(text: &str) -> Option<(String, &str)> {
    let code = |digits: &str| u16::from_str_radix(digits.get(..4)?, 16).ok();
    if let Some(digits) = text.strip_prefix("U+") {
        return Some((char::from_u32(code(digits)?.into())?.to_string(), &digits[4..]));
    }
    let (page, digits) = text.strip_prefix("M+")?.split_at_checked(1)?;
    let encoding = [("1", SHIFT_JIS), ("2", BIG5), ("3", EUC_KR), ("5", GBK)]
        .into_iter()
        .find(|e| e.0 == page)?
        .1;
    Some((
        encoding.decode_without_bom_handling(&code(digits)?.to_be_bytes()).0.into_owned(),
        &digits[4..],
    ))
}

/// For a name such as `ANSI_1251` or `DOS866`.
fn code_page(name: &str) -> Option<&'static Encoding> {
    match name.trim_start_matches("ANSI_").trim_start_matches("DOS") {
        "932" => Some(SHIFT_JIS),
        "936" => Some(GBK),
        "949" => Some(EUC_KR),
        "950" => Some(BIG5),
        "866" => Some(IBM866),
        number => [format!("windows-{number}"), name.to_owned()]
            .iter()
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Encoding::output_encoding),
    }
}
