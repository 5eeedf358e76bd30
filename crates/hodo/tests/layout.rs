//! No two modules of a crate import each other, directly or through others.
//!
//! A module and those inside it count as one, so the test compares the siblings in each folder. A
//! name that is re-exported counts for the module that defines it.
#![allow(clippy::unwrap_used, reason = "the test's own helpers fail by panicking too")]

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Item, UseTree, Visibility};

type Name = Vec<String>;

/// The paths that one file mentions, each with the name that it gives them and whether it hands
/// that on.
#[derive(Default)]
struct Mentions(Vec<(Name, String, bool)>);

impl Mentions {
    fn add(&mut self, tree: &UseTree, path: &[String], is_public: bool) {
        let longer = |part: &syn::Ident| [path, &[part.to_string()]].concat();
        match tree {
            UseTree::Path(item) => self.add(&item.tree, &longer(&item.ident), is_public),
            UseTree::Group(item) => {
                item.items.iter().for_each(|tree| self.add(tree, path, is_public))
            }
            UseTree::Name(item) => {
                self.0.push((longer(&item.ident), item.ident.to_string(), is_public))
            }
            UseTree::Rename(item) => {
                self.0.push((longer(&item.ident), item.rename.to_string(), is_public))
            }
            UseTree::Glob(_) => self.0.push((path.to_vec(), String::new(), is_public)),
        }
    }
}

impl Visit<'_> for Mentions {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Use(item) => {
                self.add(&item.tree, &[], !matches!(item.vis, Visibility::Inherited))
            }
            // The only modules that are written inside a file are tests.
            Item::Mod(_) => {}
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let name: Name = path.segments.iter().map(|part| part.ident.to_string()).collect();
        self.0.extend((name.len() > 1).then(|| (name, String::new(), false)));
        visit::visit_path(self, path);
    }
}

fn read(file: &Path, mut module: Name, all: &mut BTreeMap<Name, Mentions>) {
    let stem = file.file_stem().unwrap().to_str().unwrap();
    module.extend((!["src", "lib", "mod"].contains(&stem)).then(|| stem.to_owned()));
    if file.is_dir() && stem != "tests" {
        file.read_dir()
            .unwrap()
            .for_each(|entry| read(&entry.unwrap().path(), module.clone(), all));
    } else if file.extension().is_some_and(|extension| extension == "rs")
        && !["tests", "samples"].contains(&stem)
    {
        let syntax = syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap();
        all.entry(module).or_default().visit_file(&syntax);
    }
}

/// The module that defines what a path names.
fn home(all: &BTreeMap<Name, Mentions>, mut module: Name, path: &[String]) -> Name {
    for (k, part) in path.iter().enumerate() {
        let inner = [&module[..], std::slice::from_ref(part)].concat();
        let import = all[&module].0.iter().find(|(from, name, _)| name == part && from[0] != *part);
        match (part.as_str(), import) {
            ("self", _) => {}
            ("crate", _) => module.clear(),
            ("super", _) => drop(module.pop()),
            _ if all.contains_key(&inner) => module = inner,
            (_, Some((from, ..))) => return home(all, module, &[from, &path[k + 1..]].concat()),
            _ => break,
        }
    }
    module
}

/// Each module with the siblings that it imports.
fn imports(name: &str) -> BTreeSet<[Name; 2]> {
    let mut all = BTreeMap::new();
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src"),
        vec![],
        &mut all,
    );
    let mut pairs = BTreeSet::new();
    for (from, mentions) in &all {
        for (path, ..) in mentions.0.iter().filter(|(.., is_public)| !is_public) {
            let to = home(&all, from.clone(), path);
            let parting = from.iter().zip(&to).position(|(a, b)| a != b);
            pairs.extend(parting.map(|k| [from[..=k].to_vec(), to[..=k].to_vec()]));
        }
    }
    pairs
}

#[test]
fn imports_run_in_no_circle() {
    for name in ["hodo-core", "hodo-doc", "hodo"] {
        let mut pairs = imports(name);
        assert!(pairs.len() > 100, "only {} imports were found in {name}", pairs.len());
        // An import is in no circle if nothing leads to its start, or nothing goes on from its end.
        for _ in 0..pairs.len() {
            let [starts, ends] =
                [0, 1].map(|k| BTreeSet::from_iter(pairs.iter().map(|pair| pair[k].clone())));
            pairs.retain(|[from, to]| ends.contains(from) && starts.contains(to));
        }
        assert!(pairs.is_empty(), "these imports of {name} run in a circle: {pairs:#?}");
    }
}

#[test]
fn no_reader_or_writer_imports_another() {
    let is_format =
        |module: &Name| ["native", "import", "export", "toolpath"].contains(&&*module.concat());
    assert_eq!(imports("hodo-doc").iter().find(|pair| pair.iter().all(is_format)), None);
}
