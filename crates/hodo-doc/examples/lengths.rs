//! Prints the exact length of each path of a drawing, and the total for each layer.
//!
//! `cargo run -p hodo-doc --example lengths -- drawing.svg`

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;

use hodo_doc::{ImportOptions, Progress};

fn main() -> Result<(), Box<dyn Error>> {
    let file = PathBuf::from(std::env::args_os().nth(1).ok_or("name a drawing")?);
    let loaded = hodo_doc::read(&file, &ImportOptions::default(), &Progress::default())?;
    loaded.notes.iter().for_each(|note| eprintln!("{note}"));

    let (unit, mut totals) = (loaded.document.units.symbol(), BTreeMap::new());
    for named in &loaded.document.paths {
        let length = named.path.arc_length();
        println!("{length:12.3} {unit}  {}", named.name.as_deref().unwrap_or("(no name)"));
        *totals.entry(named.layer.as_deref().unwrap_or("(no layer)")).or_insert(0.0) += length;
    }
    totals.iter().for_each(|(layer, total)| println!("{total:12.3} {unit}  all of {layer}"));
    Ok(())
}
