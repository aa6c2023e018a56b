use super::table::options;

/// `make keys` sets SEOB6_UPDATE, which rewrites the page's table.
#[test]
fn the_page_of_keys_has_the_table() {
    const HEAD: &str = "| Key and aliases | Meaning |\n|---|---|\n";
    let mut table = String::new();
    for rows in options().split_inclusive(|row| !row.remark.is_empty()) {
        let names = Vec::from_iter(rows.iter().map(|row| row.names.join("`, `")));
        table += &format!("| `{}` | {} |\n", names.join("`; `"), rows[rows.len() - 1].remark);
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    let page = std::fs::read_to_string(path).unwrap();
    let (before, rest) = page.split_once(HEAD).unwrap();
    let wanted = format!("{before}{HEAD}{table}\n{}", rest.split_once("\n\n").unwrap().1);
    match std::env::var_os("SEOB6_UPDATE") {
        Some(_) => std::fs::write(path, wanted).unwrap(),
        None => assert!(page == wanted, "run `make keys`"),
    }
}
