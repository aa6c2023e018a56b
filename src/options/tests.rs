use super::Options;
use super::table::options;
use crate::error::{Error, Result};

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

fn listed(text: &str) -> Result<Vec<(&'static str, String)>> {
    Ok(Options::new().set_text("numrel_data", text)?.entries().collect())
}

#[test]
fn a_list_is_read_however_it_is_typed() {
    let expected = [("eccentricity", "0.3"), ("ModeArray", "22,33"), ("radial_anomaly_type", "mean")];
    for text in [
        "eccentricity=0.3,ModeArray=22 33,radial_anomaly_type:STRING=mean",
        " ecc = 0.3 ; mode_array = (2,2), (3,3) ; anomaly_type = 'Mean' ;",
        "\"eccentricity:real8=3e-1 ModeArray=22,33\r\n\tradial_anomaly_type=mean,ecc=0.3\"",
    ] {
        assert_eq!(listed(text).unwrap(), expected.map(|(key, value)| (key, value.to_owned())), "{text}");
    }
    assert_eq!(listed(" , ").unwrap(), []);
}

#[test]
fn a_bad_list_is_refused_by_name() {
    for (text, words) in [
        ("simulation.h5", "KEY=VALUE"),
        ("eccentricity=", "KEY=VALUE"),
        ("eccentricity==0.3", "KEY=VALUE"),
        ("=0.3", "KEY=VALUE"),
        ("eccentricity=0,3", "it must be a number"),
        ("eccentricity=0.3,meanPerAno", "it must be a number"),
        ("eccentricty=0", "did you mean eccentricity?"),
        ("colour=red", "no such key"),
        ("eccentricity=0.3,eccentricity=0.4", "give one of them"),
        ("lambda1=400", "no tides"),
        ("units=physical", "cannot be set in a list"),
    ] {
        let Err(Error::Argument(message)) = listed(text) else { panic!("{text}") };
        assert!(message.starts_with(&format!("numrel_data = {text:?}: ")) && message.contains(words), "{message}");
    }
}

#[test]
fn a_later_key_does_not_replace_a_listed_one() {
    let mut options = Options::new();
    options.set_text("numrel_data", "eccentricity=0.3").unwrap().set_number("eccentricity", 0.0).unwrap();
    assert_eq!(options.or_zero("eccentricity"), 0.3);
    assert!(options.set_number("eccentricity", 0.4).is_err());
}
