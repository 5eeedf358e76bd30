//! One entity or table entry.

use nalgebra::Vector3;

use super::groups::{Group, Groups};
use crate::FileError;
use crate::limits::LONGEST_NAME;

/// From here on, the groups belong to an embedded object or to another program.
const FOREIGN: [u16; 2] = [101, 1001];

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub file: &'a Groups<'a>,
    /// Never empty. The first names its kind.
    pub groups: &'a [Group],
}

impl<'a> Record<'a> {
    pub fn all(file: &'a Groups<'a>) -> impl Iterator<Item = Self> {
        file.all.chunk_by(|_, next| next.code != 0).map(move |groups| {
            let own = groups.iter().skip(1).take_while(|group| !FOREIGN.contains(&group.code));
            Self { file, groups: &groups[..=own.count()] }
        })
    }

    /// Such as `LINE`.
    pub fn kind(&self) -> &'a str {
        str::from_utf8(self.file.value(self.groups[0]).trim_ascii()).unwrap_or("?")
    }

    pub fn place(&self) -> String {
        self.file.place(self.groups[0])
    }

    fn with(&self, code: u16) -> impl Iterator<Item = Group> {
        self.groups.iter().copied().filter(move |group| group.code == code)
    }

    pub fn texts(&self, code: u16) -> impl Iterator<Item = String> {
        self.with(code).map(|group| self.file.text(group))
    }

    /// The name of something; empty if there is none.
    pub fn name(&self, code: u16) -> String {
        self.texts(code).next().unwrap_or_default().trim().chars().take(LONGEST_NAME).collect()
    }

    pub fn numbers(&self, code: u16) -> Result<Vec<f64>, FileError> {
        self.with(code).map(|group| self.file.number(group)).collect()
    }

    pub fn number(&self, code: u16) -> Result<Option<f64>, FileError> {
        self.with(code).next().map(|group| self.file.number(group)).transpose()
    }

    pub fn real(&self, code: u16, usual: f64) -> Result<f64, FileError> {
        Ok(self.number(code)?.unwrap_or(usual))
    }

    pub fn integer(&self, code: u16, usual: i64) -> Result<i64, FileError> {
        Ok(self.number(code)?.map_or(usual, |number| number as i64))
    }

    /// Whether any of these bits of its flags is set.
    pub fn has_flag(&self, bits: i64) -> Result<bool, FileError> {
        Ok(self.integer(70, 0)? & bits != 0)
    }

    /// The point whose x has this code. y and z have the codes 10 and 20 higher.
    pub fn point(&self, code: u16) -> Result<Vector3<f64>, FileError> {
        Ok(Vector3::new(
            self.real(code, 0.0)?,
            self.real(code + 10, 0.0)?,
            self.real(code + 20, 0.0)?,
        ))
    }

    /// The parts that each start with this code, as the vertices of a polyline do.
    pub fn parts(&self, code: u16) -> impl Iterator<Item = Self> {
        let parts = self.groups.chunk_by(move |_, next| next.code != code);
        parts.filter(move |groups| groups[0].code == code).map(|groups| Self { groups, ..*self })
    }
}

/// An entity, with the vertices of a polyline or the attributes of an insert.
pub(super) struct Entity<'a> {
    pub record: Record<'a>,
    pub members: Vec<Record<'a>>,
}
