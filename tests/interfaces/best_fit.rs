//! The example that reads text files and fits a binary.
#![cfg(target_os = "linux")]

use crate::c_build::{compile, library_dir, output_of};
use crate::common::*;
use seobnrv6ehm::*;
use std::fmt::Write;
use std::process::Command;

const PEAK: f64 = 1_000_000_006.0;

#[test]
fn the_example_finds_an_injection_and_refuses_bad_files() {
    let (mut params, dt, count) = (physical(30.0, 24.0, 0.1, 0.1, 20.0, 0.25, 1.0), 1.0 / 2048.0, 9 * 2048);
    let view = View::new(7e8 * PC_SI, 0.0);
    let [strain, _] = polarizations(
        &solve(params.set_time_before_peak(6.0).unwrap()),
        &view,
        (Times::Uniform { t0: -6.0, dt }, count),
    );
    let (mut rows, mut noise) = (String::from("time,strain\r\n"), String::from("# Hz, 1/sqrt(Hz)\n\n"));
    for (index, h) in strain.iter().enumerate() {
        write!(rows, "{},{h:e}\r\n", PEAK - 6.0 + dt * index as f64).unwrap();
    }
    for f in geometric_list(10.0, 1000.0, 200) {
        writeln!(noise, "{f}\t{:e}", 4e-24 * (1.0 + (40.0 / f).powi(4)).sqrt()).unwrap();
    }
    let (program, folder) =
        (compile("examples_c/best_fit.c", "plain", library_dir(), &[]), tempfile::tempdir().unwrap());
    let command = |rows: &str, noise: &str| {
        let paths = ["strain.csv", "noise.txt"].map(|name| folder.path().join(name));
        paths.iter().zip([rows, noise]).for_each(|(path, text)| std::fs::write(path, text).unwrap());
        let mut command = Command::new(&program);
        command.args(paths).args([&(PEAK + 0.03).to_string(), "4", "18", "30"]);
        command
    };

    let output = output_of(&mut command(&rows, &noise));
    let value = |name: &str| {
        output.lines().find(|line| line.starts_with(name)).unwrap().rsplit(' ').next().unwrap().parse::<f64>().unwrap()
    };
    let chirp_mass = (30.0f64 * 24.0).powf(0.6) / 54.0f64.powf(0.2);
    for (name, expected, tolerance) in [
        ("chirp mass", chirp_mass, 0.2),
        ("eccentricity", 0.25, 0.01),
        ("effective distance", 700.0, 30.0),
        ("peak time", PEAK, 1e-3),
    ] {
        assert!((value(name) - expected).abs() < tolerance, "{output}");
    }

    let gap = rows.replacen("\r\n1000000001,", "\r\n#", 1);
    for (rows, noise, words) in [
        (&rows, &noise.replace('.', ","), "line 3: a row must be two finite numbers"),
        (&rows, &noise.replace("e-2", "e-4"), "amplitude spectral density"),
        (&gap, &noise, "evenly spaced"),
    ] {
        let output = command(rows, noise).output().unwrap();
        assert!(
            !output.status.success() && String::from_utf8_lossy(&output.stderr).contains(words),
            "{words}: {output:?}"
        );
    }
}
