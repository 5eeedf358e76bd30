//! Reading and writing files, by choosing among `native`, `import` and `export`.

pub(crate) mod read;
pub(crate) mod write;
