use super::leaver;
use super::quasinormal::ringdown_frequencies;
use super::remnant::Remnant;
use crate::model::binary::Binary;
use crate::model::modes::{MODES, MergerFit, merger_fits};
use crate::test_data::{assert_close, complex, components, real};
use num_complex::Complex64;

#[test]
fn calibration_remnant_and_fits_match_the_reference() {
    for (model, case) in components() {
        let (c, remnant) = (model.calibration, Remnant::of(&model.binary));
        for (name, value) in [
            ("a6", c.a6),
            ("dSO", c.d_so),
            ("dt_isco", c.dt_isco),
            ("final_mass", remnant.mass),
            ("final_spin", remnant.spin),
            ("r_isco", remnant.isco_radius()),
        ] {
            assert_close(name, value, real(&case[name]), 1e-9);
        }
        for (m, mu) in (2..).zip(remnant.mixing()) {
            for (l, k, value) in [(m, m, mu.mmm), (m + 1, m, mu.mlm), (m + 1, m + 1, mu.mll)] {
                assert_close("mixing", value, complex(&case["mixing"][format!("mu_{m}{l}{k}")]), 1e-9);
            }
        }
        for (((l, m), fit), w) in MODES.into_iter().zip(merger_fits(&model.binary)).zip(ringdown_frequencies(&remnant))
        {
            let mode = format!("{l}{m}");
            assert_close("qnm", w, complex(&case["qnm"][&mode]), 1e-7);
            let MergerFit { amp, ampdot, ampddot, omega, omegadot, c1f, c2f, d1f, d2f } = fit;
            let names = ["amp", "ampdot", "ampddot", "omega", "omegadot", "c1f", "c2f", "d1f", "d2f"];
            for (name, value) in names.into_iter().zip([amp, ampdot, ampddot, omega, omegadot, c1f, c2f, d1f, d2f]) {
                assert_close(name, value, real(&case["fits"][&mode][name]), 1e-9);
            }
        }
    }
}

fn qnm_rows() -> Vec<(f64, Vec<Complex64>)> {
    let rows = include_str!("../../../tests/data/qnm.csv").lines().skip(3).map(|line| {
        let numbers: Vec<f64> = line.split(',').map(|x| x.parse().unwrap()).collect();
        (numbers[0], numbers[1..].chunks(2).map(|w| Complex64::new(w[0], w[1])).collect())
    });
    rows.collect()
}

#[test]
fn the_quasinormal_table_matches_the_qnm_package() {
    let rows = qnm_rows();
    assert!(rows.len() > 200);
    let mut overtones = 0;
    for (spin, expected) in rows {
        let found = ringdown_frequencies(&Remnant { mass: 1.0, spin });
        for ((mode, found), expected) in MODES.into_iter().zip(found).zip(expected) {
            if mode == (4, 3) && spin > 0.99935 {
                // Here the file jumps to a more damped root; see tests/data/README.md. Both must solve the problem.
                let mut branch = leaver::Branch::new(4, 3);
                assert_close("least damped", found, branch.frequency(spin), 1e-7);
                assert_close("overtone", branch.root_near(expected), expected, 1e-7);
                assert!(found.im > 0.5 * expected.im);
                overtones += 1;
            } else {
                assert_close(&format!("{mode:?} at spin {spin}"), found, expected, 1e-7);
            }
        }
    }
    assert_eq!(overtones, 4);
}

/// `make quasinormal-table` sets SEOB6_UPDATE, which rewrites it.
#[test]
fn leavers_method_regenerates_the_table() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/model/merger/quasinormal_table.rs");
    if std::env::var_os("SEOB6_UPDATE").is_some() {
        return std::fs::write(path, leaver::table_source()).unwrap();
    }
    let numbers = |text: &str| -> Vec<f64> {
        text.split([',', '[', ']']).filter(|word| word.contains('.')).filter_map(|x| x.trim().parse().ok()).collect()
    };
    let (fresh, shipped) = (numbers(&leaver::table_source()), numbers(&std::fs::read_to_string(path).unwrap()));
    assert_eq!((fresh.len(), shipped.len()), (128 * MODES.len(), 128 * MODES.len()));
    assert!(fresh.iter().zip(shipped).all(|(a, b)| (a - b).abs() < 1e-10));
}

#[test]
fn every_accepted_binary_has_a_tabulated_final_spin() {
    let extreme = 1.0 - f64::EPSILON;
    assert!(Remnant::of(&Binary::new(1000.0, 1.0, -extreme, -extreme).unwrap()).spin > -0.999);
}
