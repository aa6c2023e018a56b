//! The 19 waveforms of a separate implementation; tests/data/README.md describes them.

use crate::common::*;
use seobnrv6ehm::*;
use serde_json::Value;

fn params_of(case: &Value) -> Params {
    let get = |key: &str| case[key].as_f64().unwrap();
    let (q, chi1, chi2) = (get("q"), get("chi1"), get("chi2"));
    let mut params = if case["e"].is_null() {
        generic(q, chi1, chi2, get("separation"), get("energy"), get("angular_momentum"))
    } else {
        bound(q, chi1, chi2, get("omega_avg"), get("e"), get("zeta"))
    };
    params.set_backward_time(get("t_back")).unwrap();
    params
}

fn columns(name: &str) -> Vec<Vec<f64>> {
    let text =
        std::fs::read_to_string(format!("{}/tests/data/waveforms/{name}.csv", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let rows: Vec<Vec<f64>> =
        text.lines().filter_map(|line| line.split(',').map(|x| x.parse().ok()).collect::<Option<_>>()).collect();
    assert!(rows.len() > if name.starts_with("precession") { 60 } else { 100 });
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

/// Of each mode and polarization as a fraction of its peak, and of the scattering angle in radians.
struct Tolerances {
    signal: f64,
    angle: f64,
}

const HIGH: Tolerances = Tolerances { signal: 1e-4, angle: 1e-6 };
/// The default promises a mismatch of 1e-6: an error of 7e-4 in the orbital phase, and four times that in (4,4).
const DEFAULT: Tolerances = Tolerances { signal: 2.8e-3, angle: 7e-4 };

/// With the flat noise of the promise, and without shifting the time or the phase.
fn mismatch(a: &[f64], b: &[f64]) -> f64 {
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    1.0 - product(a, b) / (product(a, a) * product(b, b)).sqrt()
}

fn check_precessing(accuracy: Accuracy, set: InstructionSet, tolerances: &Tolerances) {
    for (name, q, chi, elements, past, final_spin) in [
        ("circular", 3.0, [[0.5, 0.4, 0.2], [-0.3, 0.5, -0.1]], (0.018, 0.0, 0.0), 0.0, 0.724679905),
        ("eccentric", 1.5, [[0.3, -0.6, -0.3], [-0.5, 0.2, 0.5]], (0.012, 0.4, 1.0), 500.0, 0.663179552),
        ("retrograde", 7.0, [[0.35, 0.1, -0.8], [0.2, 0.3, 0.1]], (0.018, 0.1, 2.0), 0.0, -0.357856114),
    ] {
        let mut params = paper(precessing(q, chi, elements).set_backward_time(past).unwrap());
        let waveform = solve(params.set_accuracy(accuracy).set_instruction_set(Some(set)).unwrap());
        let (s, columns) = (summary(&waveform), columns(&format!("precession-{name}")));
        let times: Vec<f64> = columns[0].iter().map(|t| (t + s.reference_time).max(s.start_time)).collect();
        let strain = polarizations(&waveform, &VIEW, list(&times));
        let mut deviations = Vec::from_iter(strain.iter().zip(&columns[20..]).map(|(h, theirs)| deviation(h, theirs)));
        for ((l, m), parts) in [(2, 2), (2, 0), (3, -1)].into_iter().zip(columns[14..].chunks(2)) {
            let expected = Vec::from_iter(parts[0].iter().zip(&parts[1]).map(|(&re, &im)| Complex64::new(re, im)));
            deviations.push(deviation(&mode(&waveform, l, m, list(&times)), &expected));
        }
        for (row, found) in spins(&waveform, list(&times)).into_iter().enumerate() {
            // Their spins are in the co-precessing frame, and their quaternion has either sign.
            let frame = [8, 9, 10, 11].map(|column| columns[column][row]);
            let along: f64 = frame.iter().zip(found.frame).map(|(a, b)| a * b).sum();
            deviations.extend(frame.iter().zip(found.frame).map(|(a, b)| (a - b * along.signum()).abs()));
            if times[row] <= s.merger.unwrap().matching_time {
                let theirs = [2, 5].map(|first| rotated(frame, [0, 1, 2].map(|i| columns[first + i][row])));
                let ours = [found.chi1, found.chi2];
                deviations.extend(theirs.as_flattened().iter().zip(ours.as_flattened()).map(|(a, b)| (a - b).abs()));
            }
        }
        assert!(deviations.iter().all(|&d| d < tolerances.signal), "{name}: {}", peak(&deviations));
        assert!(mismatch(&strain[0], &columns[20]) < 1e-6 && (s.merger.unwrap().final_spin - final_spin).abs() < 1e-8);
    }
}

fn check(accuracy: Accuracy, set: InstructionSet, tolerances: &Tolerances) {
    check_precessing(accuracy, set, tolerances);
    let cases: serde_json::Map<String, Value> = serde_json::from_str(include_str!("../data/waveforms.json")).unwrap();
    assert_eq!(cases.len(), 16);
    for (name, case) in cases {
        let waveform = solve(paper(&params_of(&case)).set_accuracy(accuracy).set_instruction_set(Some(set)).unwrap());
        let (s, columns) = (summary(&waveform), columns(&name));
        let times: Vec<f64> = columns[0].iter().map(|t| t + s.reference_time).collect();
        let mut deviations: Vec<f64> = (MODES.into_iter().zip(columns[1..].chunks(2)))
            .map(|((l, m), parts)| {
                let expected: Vec<_> =
                    parts[0].iter().zip(&parts[1]).map(|(&re, &im)| Complex64::new(re, im)).collect();
                deviation(&mode(&waveform, l, m as i32, list(&times)), &expected)
            })
            .collect();
        let strain = polarizations(&waveform, &VIEW, list(&times));
        deviations.extend(strain.iter().zip(&columns[13..]).map(|(h, expected)| deviation(h, expected)));
        let mismatch = mismatch(&strain[0], &columns[13]);
        let peak_error = (-s.reference_time - case["t_peak"].as_f64().unwrap()).abs();
        println!(
            "{name:36} {accuracy:?} {set:?}: deviation {:.1e}, t_peak {peak_error:.1e}, mismatch {mismatch:.1e}",
            peak(&deviations)
        );
        assert!(
            deviations.iter().all(|&d| d < tolerances.signal) && peak_error < 0.01 && mismatch < 1e-6,
            "{name}: {deviations:?}, t_peak {peak_error}, mismatch {mismatch}"
        );

        assert_eq!(s.merger.is_some(), case["merges"] == true);
        if let Some(merger) = s.merger {
            assert!((merger.matching_time - s.reference_time - case["t_match"].as_f64().unwrap()).abs() < 0.01);
            assert_eq!(s.outcome == Outcome::Capture, name.starts_with("capture"));
        } else {
            assert!((s.end_time - s.reference_time - case["t_end"].as_f64().unwrap()).abs() < 0.01);
            assert!(
                (s.scattering_angle.unwrap() - case["scattering_angle"].as_f64().unwrap()).abs() < tolerances.angle
            );
        }
    }
}

#[test]
fn reference_accuracy() {
    check(Accuracy::Reference, InstructionSet::best(), &HIGH);
}

#[test]
fn high_accuracy_on_every_instruction_set() {
    for set in instruction_sets() {
        check(Accuracy::High, set, &HIGH);
    }
}

#[test]
fn default_accuracy_on_every_instruction_set() {
    for set in instruction_sets() {
        check(Accuracy::Default, set, &DEFAULT);
    }
}
