//! Cuts CSS text into rules and declarations. A value is passed on whole, whatever is in it.

/// `name: value`, perhaps `!important`.
#[derive(Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub important: bool,
}

/// The declarations of a `style` attribute or of a rule's body.
pub(super) fn declarations(text: &str) -> impl Iterator<Item = Declaration<'_>> {
    parts(text, b";").filter_map(|(text, _)| {
        let (name, value) = trimmed(text).split_once(':')?;
        let marked = value
            .rsplit_once('!')
            .filter(|(_, mark)| trimmed(mark).eq_ignore_ascii_case("important"));
        let value = trimmed(marked.map_or(value, |(value, _)| value));
        (!value.is_empty()).then_some(Declaration {
            name: trimmed(name),
            value,
            important: marked.is_some(),
        })
    })
}

/// The selectors and the body of each outermost rule. An at-rule has its name for selectors.
pub(super) fn rules(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let (mut depth, mut selectors) = (0usize, "");
    parts(text, b"{};").filter_map(move |(part, mark)| {
        if mark == Some(b'{') {
            if depth == 0 {
                selectors = trimmed(part);
            }
            depth += 1;
        }
        // The parts are slices of the text, so the body runs from the selectors to this part's end.
        let offset = |inner: &str| inner.as_ptr() as usize - text.as_ptr() as usize;
        let closes = depth == 1 && matches!(mark, Some(b'}') | None) && !selectors.is_empty();
        depth = depth.saturating_sub(usize::from(mark == Some(b'}')));
        let rule =
            closes.then(|| &text[offset(selectors) + selectors.len()..offset(part) + part.len()]);
        Some((selectors, trimmed(rule?).strip_prefix('{')?))
    })
}

/// The text between these marks, each part with the mark that ends it. Marks in comments,
/// quotes and brackets do not count.
pub(super) fn parts<'a>(
    text: &'a str,
    marks: &'a [u8],
) -> impl Iterator<Item = (&'a str, Option<u8>)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let (bytes, mut i) = (text.as_bytes(), 0);
        while let Some(&byte) = bytes.get(i) {
            let closer = match byte {
                _ if marks.contains(&byte) => {
                    rest = Some(&text[i + 1..]);
                    return Some((&text[..i], Some(byte)));
                }
                b'/' if bytes.get(i + 1) == Some(&b'*') => Some((2, "*/")),
                b'"' => Some((1, "\"")),
                b'\'' => Some((1, "'")),
                b'(' => Some((1, ")")),
                _ => None,
            };
            i = closer.map_or(i + 1, |(opener, closer)| {
                text[i + opener..]
                    .find(closer)
                    .map_or(text.len(), |at| i + opener + at + closer.len())
            });
        }
        Some((text, None))
    })
}

/// Without the space and the comments round it.
pub(super) fn trimmed(mut text: &str) -> &str {
    text = text.trim();
    while let Some(comment) = text.strip_prefix("/*") {
        text = comment.split_once("*/").map_or(&text[text.len()..], |(_, rest)| rest).trim();
    }
    while let Some((before, _)) = text.strip_suffix("*/").and_then(|text| text.rsplit_once("/*")) {
        text = before.trim();
    }
    text
}
