//! JSON with a segment to a line, so that a change to one segment is a change to one line.

use std::io::{self, Write};

use serde_json::ser::Formatter;

/// The document, its list of paths, a path and its list of segments.
const LEVELS_IN_PATHS: usize = 4;
/// The document and the value of one of its keys, which gives a layer or a label a line.
const LEVELS_ELSEWHERE: usize = 2;

/// Gives each member of the outer levels a line, and keeps deeper levels on one line.
#[derive(Default)]
pub(super) struct Layout {
    depth: usize,
    in_top_key: bool,
    in_paths: bool,
    in_path_key: bool,
    in_identity: bool,
    is_empty: bool,
}

impl Layout {
    fn breaks_lines(&self) -> bool {
        // A path's identity is one line, however many nodes it has.
        let is_identity = self.in_identity && self.depth >= LEVELS_IN_PATHS;
        !is_identity && self.depth <= if self.in_paths { LEVELS_IN_PATHS } else { LEVELS_ELSEWHERE }
    }

    fn open<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        self.is_empty = true;
        out.write_all(bracket)
    }

    fn member<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.is_empty = false;
        if self.breaks_lines() {
            write!(out, "{}\n{:2$}", if first { "" } else { "," }, "", 2 * self.depth)
        } else {
            out.write_all(if first { b"" } else { b", " })
        }
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.breaks_lines() && !self.is_empty {
            write!(out, "\n{:1$}", "", 2 * (self.depth - 1))?;
        }
        self.depth -= 1;
        self.is_empty = false;
        out.write_all(bracket)
    }
}

impl Formatter for Layout {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.member(out, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.in_top_key = self.depth == 1;
        self.in_path_key = self.in_paths && self.depth == LEVELS_IN_PATHS - 1;
        if first && !self.breaks_lines() {
            out.write_all(b" ")?;
        }
        self.member(out, first)
    }

    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if self.in_top_key {
            self.in_paths = text == "paths";
        }
        if self.in_path_key {
            self.in_identity = text == "identity";
        }
        out.write_all(text.as_bytes())
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        (self.in_top_key, self.in_path_key) = (false, false);
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        let padded = !self.breaks_lines() && !self.is_empty;
        self.close(out, if padded { b" }" } else { b"}" })
    }
}
