//! The layout of docs/architecture.md: imports point up its table, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module may import from its own entry and from earlier ones. The empty name is the crate's public root.
const LAYERS: [&str; 18] = [
    "error",
    "numerics",
    "model::binary",
    "model::dynamics",
    "model::modes",
    "model::merger",
    "model::precession",
    "model",
    "solver",
    "signal",
    "waveform",
    "options",
    "harmonics",
    "spectrum",
    "likelihood",
    "analysis",
    "",
    "ffi",
];

type Module = Vec<String>;
type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// The code of every module in a folder, other than tests and programs, without its comments.
fn read_modules(folder: &Path, prefix: &[String], modules: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module =
            if ["lib", "main", "mod"].contains(&name) { prefix.to_vec() } else { [prefix, &[name.into()]].concat() };
        if ["bin", "tests", "test_data"].contains(&name) {
            continue;
        } else if path.is_dir() {
            read_modules(&path, &module, modules);
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            modules.insert(module, text.lines().flat_map(|line| [line.split("//").next().unwrap(), "\n"]).collect());
        }
    }
}

/// Every path with a `::` in the code; a tree such as `a::{b, c::d}` gives one for each leaf.
fn paths(code: &str) -> Vec<Vec<&str>> {
    let (mut found, mut prefixes, mut path) = (Vec::new(), vec![Vec::new()], Vec::new());
    for token in code.split_inclusive(|c: char| !(c.is_alphanumeric() || "_:".contains(c))) {
        let word = token.trim_end_matches(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
        path.clone_from(prefixes.last().unwrap());
        path.extend(word.split("::").filter(|name| !name.is_empty()));
        if token.ends_with('{') {
            prefixes.push(if word.ends_with("::") { path.clone() } else { Vec::new() });
        } else if !word.is_empty() && path.len() > 1 {
            found.push(path.clone());
        }
        if token.ends_with('}') {
            prefixes.pop();
        }
    }
    found
}

/// For each module, the files that its paths lead to.
fn imports(folder: &str) -> Imports {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &[], &mut modules);
    let resolve = |module: &Module, path: &[&str]| {
        let mut target = module.clone();
        for &name in path {
            match name {
                "crate" => target.clear(),
                "super" => drop(target.pop()),
                _ if modules.contains_key(&[&target[..], &[name.into()]].concat()) => target.push(name.into()),
                _ => break,
            }
        }
        Some(target).filter(|target| target != module)
    };
    let of = |module, code| paths(code).iter().filter_map(|path| resolve(module, path)).collect();
    modules.iter().map(|(module, code)| (module.clone(), of(module, code))).collect()
}

/// Takes away modules that import nothing more, or that nothing imports; what is left lies on circles.
fn circles(mut imports: Imports) -> Vec<String> {
    while let Some(loose) = imports.keys().find(|&module| {
        !imports[module].iter().any(|target| imports.contains_key(target))
            || !imports.values().any(|targets| targets.contains(module))
    }) {
        imports.remove(&loose.clone());
    }
    imports.keys().map(|module| module.join("::")).collect()
}

#[test]
fn imports_point_up_the_layers() {
    let layer = |module: &Module| {
        let of_depth = |depth: usize| LAYERS.iter().position(|&name| name == module[..depth].join("::"));
        (module.len().min(1)..=module.len())
            .rev()
            .find_map(of_depth)
            .unwrap_or_else(|| panic!("{module:?} has no layer"))
    };
    let imports = imports("src");
    assert!(imports.values().map(BTreeSet::len).sum::<usize>() > 300);
    for (module, targets) in &imports {
        for target in targets {
            assert!(layer(target) <= layer(module), "{module:?} imports {target:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for folder in ["src", "src/bin/seob6"] {
        assert_eq!(circles(imports(folder)), [""; 0]);
    }
}
