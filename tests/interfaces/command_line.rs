//! The `seob6` program.

use crate::common::*;
use seobnrv6ehm::*;
use std::io::Read;
use std::process::{Command, Output, Stdio};

const BINARY: &str = "-M 30 -m 20 -Z 0.3 -z -0.1 -f 15 -e 0.3 -U 90 -d 100 -i 60 -u 30 -R 4096";
const LONG: &str = "-f 3";

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_seob6"));
    command.args(arguments.split_whitespace()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(arguments: &str) -> (Output, String, String) {
    let output = command(arguments).output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8(bytes.clone()).unwrap());
    (output, out, err)
}

fn columns(arguments: &str) -> Vec<Vec<f64>> {
    let (output, text, errors) = run(arguments);
    assert!(output.status.success(), "{errors}");
    let rows: Vec<Vec<f64>> = text
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split(' ').map(|x| x.parse().unwrap()).collect())
        .collect();
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

#[test]
fn in_plane_spins_precess() {
    let mut params = physical(30.0, 20.0, 0.3, -0.1, 15.0, 0.3, 90f64.to_radians());
    let waveform = solve(params.set_in_plane_spins([0.5, -0.2], [-0.3, 0.6]).unwrap());
    let view = View { phi_ref: 30f64.to_radians(), ..View::new(1e8 * PC_SI, 60f64.to_radians()) };
    let (times, arguments) = (grid(&waveform, 1.0 / 4096.0), format!("{BINARY} -X 0.5 -Y -0.2 -x -0.3 -y 0.6"));
    assert!(deviation(&columns(&arguments)[2], &polarizations(&waveform, &view, times)[1]) < 1e-10);
    let table = columns(&format!("{arguments} --write modes"));
    let h20 = Vec::from_iter(mode(&waveform, 2, 0, times).iter().map(|h| h.re / view.distance));
    assert!(table.len() == 43 && deviation(&table[5], &h20) < 1e-10);
    let table = columns(&format!("{arguments} --write spins"));
    assert!(deviation(&table[5], &Vec::from_iter(spins(&waveform, times).iter().map(|at| at.chi2[1]))) < 1e-8);
}

#[test]
fn the_columns_equal_the_library() {
    let waveform = solve(&physical(30.0, 20.0, 0.3, -0.1, 15.0, 0.3, 90f64.to_radians()));
    let view = View { phi_ref: 30f64.to_radians(), ..View::new(1e8 * PC_SI, 60f64.to_radians()) };
    let times = grid(&waveform, 1.0 / 4096.0);
    let ([plus, cross], table) = (polarizations(&waveform, &view, times), columns(BINARY));
    assert!(deviation(&table[1], &plus) < 1e-10 && deviation(&table[2], &cross) < 1e-10);
    assert!((table[0][0] - summary(&waveform).start_time).abs() < 1e-12);

    let table = columns(&format!("{BINARY} --write modes -n 22,33 -P -C -U 1.5707963267948966").replace("-U 90", ""));
    let h33: Vec<_> = table[3]
        .iter()
        .zip(&table[4])
        .map(|(&amp, &phase)| Complex64::from_polar(amp * view.distance, phase))
        .collect();
    assert!(deviation(&h33, &mode(&waveform, 3, 3, times)) < 1e-10 && table[2].is_sorted_by(|a, b| a > b));

    let table = columns(&format!("{BINARY} --write orbit"));
    assert!(deviation(&table[1], &orbit(&waveform, OrbitVariable::Separation, (times.0, table[1].len()))) < 1e-8);

    let table = columns(&format!("{BINARY} -F --delta-f 0.25 --time-before-peak 0"));
    let (mut plus, mut cross) = (vec![Complex64::ZERO; 8193], vec![Complex64::ZERO; 8193]);
    Fourier::new().polarizations(&waveform, &view, 0.25, &mut plus, &mut cross).unwrap();
    assert!(deviation(&table[4], &cross.iter().map(|h| h.im).collect::<Vec<_>>()) < 1e-10);
}

#[test]
fn spectra_of_lists_and_of_modes_equal_the_library() {
    let waveform =
        solve(physical(30.0, 20.0, 0.3, -0.1, 15.0, 0.3, 90f64.to_radians()).set_time_before_peak(3.0).unwrap());
    let view = View { phi_ref: 30f64.to_radians(), ..View::new(1e8 * PC_SI, 60f64.to_radians()) };
    let table = |flags: &str| columns(&format!("{BINARY} --time-before-peak 3 {flags}"));
    let complex = |table: &[Vec<f64>], first: usize| -> Vec<Complex64> {
        table[first].iter().zip(&table[first + 1]).map(|(&re, &im)| Complex64::new(re, im)).collect()
    };
    assert!((table("")[0][0] + 3.0).abs() < 1e-12);

    let listed = table("-F --frequencies 100,20.5,100");
    assert_eq!(listed[0], [100.0, 20.5, 100.0]);
    assert!(deviation(&complex(&listed, 3), &spectra_at(&waveform, &view, &listed[0])[1]) < 1e-10);

    for (flags, rows, first) in [("--frequencies -100,20.5", 2, -100.0), ("--delta-f 0.25", 16385, -2048.0)] {
        let modes = table(&format!("-F --write modes -n 22,33 {flags}"));
        let found: Vec<_> = complex(&modes, 3).iter().map(|h| h * view.distance).collect();
        assert_eq!((modes[0].len(), modes[0][0]), (rows, first));
        assert!(deviation(&found, &mode_spectrum_at(&waveform, 3, 3, &modes[0])) < 1e-8);
    }
}

#[test]
fn harmonics_and_their_remainder_add_up_to_the_modes() {
    let source = "-M 3 -m 2 -f 30 -e 0.2 -R 512 -n 22,33 --time-before-peak 0";
    let names =
        |arguments: &str| run(arguments).1.lines().take_while(|line| line.starts_with('#')).last().unwrap().to_string();
    // The sums of the real parts of each mode's harmonics.
    let sums = |options: &str| {
        let arguments = format!("{source} {options} --write harmonics");
        let (table, names) = (columns(&arguments), names(&arguments));
        ["re_22", "re_33"].map(|mode| {
            let own = Vec::from_iter(names.split(' ').skip(1).zip(&table).filter(|(name, _)| name.starts_with(mode)));
            Vec::from_iter((0..table[0].len()).map(|row| own.iter().map(|(_, column)| column[row]).sum::<f64>()))
        })
    };
    let (modes, in_time) =
        (columns(&format!("{source} --write modes --observation-time 5")), sums("--observation-time 5"));
    assert!(
        modes[0].len() == 2561 && deviation(&in_time[0], &modes[1]) < 1e-3 && deviation(&in_time[1], &modes[3]) < 1e-3
    );

    let (list, modes) = (
        "-F --frequencies 40,60,900 --threshold 1e-3",
        columns(&format!("{source} -F --write modes --frequencies=-40,-60,-900")),
    );
    let (rest, in_frequency) = (columns(&format!("{source} {list} --write remainder")), sums(list));
    for (sums, column) in in_frequency.iter().zip([1, 3]) {
        assert!(deviation(&Vec::from_iter(sums.iter().zip(&rest[column]).map(|(a, b)| a + b)), &modes[column]) < 1e-10);
    }
    assert!(names(&format!("{source} {list} --write harmonics -P")).contains(" amp_22+0 phase_22+0 time_22+0 "));

    for (arguments, phrase) in [
        ("-M 60 -m 60 -f 20 --write harmonics", "does not begin slowly"),
        ("-M 3 -m 2 --write remainder", "--frequency-domain"),
        ("-M 3 -m 2 --threshold 1e-3", "--threshold applies"),
        ("-M 36 -m 29 -f 0.005", "2^30"),
    ] {
        let (output, text, errors) = run(arguments);
        assert!(!output.status.success() && text.is_empty() && errors.contains(phrase), "{arguments}: {errors}");
    }
}

#[test]
fn an_observation_begins_where_the_orbit_is_defined() {
    let spectrum = |more: &str| columns(&format!("{BINARY} -F --frequencies 16,20 --observation-time 0.5 {more}"));
    assert_eq!(spectrum(""), spectrum("--time-before-peak 0"));
    assert_ne!(spectrum(""), spectrum("--set minimum_frequency=15"));
}

#[test]
fn conditioned_output_holds_the_band() {
    let mut params = physical(30.0, 20.0, 0.3, -0.1, 15.0, 0.3, 90f64.to_radians());
    let waveform = solve(params.set_minimum_frequency(15.0).unwrap().set_segment_duration(8.0).unwrap());
    let view = View { phi_ref: 30f64.to_radians(), ..View::new(1e8 * PC_SI, 60f64.to_radians()) };
    let flags = BINARY.replace("-R 4096", "-R 512 --set segment_duration=8");
    let [mut plus, mut cross] = [0; 2].map(|_| vec![0.0; 4096]);
    Fourier::new().series(&waveform, &view, 1.0 / 512.0, &mut plus, &mut cross).unwrap();
    let table = columns(&format!("{flags} -c"));
    assert!(deviation(&table[2], &cross) < 1e-9 && (table[0][0] - summary(&waveform).taper_start_time).abs() < 1e-12);

    let mut mode = vec![Complex64::ZERO; 4096];
    Fourier::new().mode_series(&waveform, 3, 3, view.distance, 1.0 / 512.0, &mut mode).unwrap();
    let table = columns(&format!("{flags} -c --write modes -n 33"));
    assert!(deviation(&table[2], &Vec::from_iter(mode.iter().map(|h| h.im))) < 1e-9);

    let output = command(&format!("{flags} -F --frequencies")).arg("20, 35.5").output().unwrap();
    assert_eq!(output.stdout, run(&format!("{flags} -F --frequencies 20,35.5")).0.stdout);
    let (table, [plus, _]) =
        (columns(&format!("{flags} -F --frequencies 20,35.5")), spectra_at(&waveform, &view, &[20.0, 35.5]));
    assert!(deviation(&table[1], &[plus[0].re, plus[1].re]) < 1e-9);
}

#[test]
fn the_header_reproduces_the_output() {
    let listed = "-M 30 -m 30 --time-before-peak 2 -F --write modes --frequencies -40.25,50,60,70,80";
    for arguments in [BINARY, "-M 30 -m 30 --separation 200 --energy 1.02 --angular-momentum 1.5 -c -n L2", listed] {
        let (_, text, _) = run(arguments);
        let flags: Vec<&str> = text.lines().filter(|line| line.starts_with("# --")).map(|line| &line[2..]).collect();
        assert!(text.len() > 1000 && run(&flags.join(" ")).1 == text);
    }
}

#[test]
fn numbers_may_be_written_as_for_lalsim_inspiral() {
    for (short, long) in [("-1e-05", "-0.00001"), ("-.5", "-0.5"), ("-5E-1", "-0.5")] {
        let flags = |value| format!("-M 30 -m 20 -f 20 -R 4096 -Z {value} -z {value} -u {value} -U {value} -X -0e+0");
        assert_eq!(columns(&flags(short)), columns(&flags(long)));
    }
    assert!(run("-Z -v").2.contains("invalid value '-v'") && run("--output -v").2.contains("value is required"));
}

#[test]
fn the_header_gives_the_unit_of_phases() {
    let [degrees, radians] = ["-P", "-P -C"].map(|flags| format!("-M 30 -m 20 -f 20 -R 4096 {flags}"));
    assert!(run(&degrees).1.contains("# Phases are in degrees") && run(&radians).1.contains("# Phases are in radians"));
    let converted: Vec<_> = columns(&degrees)[2].iter().map(|phase| phase.to_radians()).collect();
    assert!(deviation(&converted, &columns(&radians)[2]) < 1e-14);
}

#[test]
fn the_angular_momentum_may_be_the_orbital_one() {
    let flags = |more| format!("-M 30 -m 10 -Z 0.5 -R 4096 --separation 200 --energy 1.02 --write orbit {more}");
    for orbital in ["--p-phi 6", "--set momentum=6 --set momentum_type=p_phi"] {
        assert!((columns(&flags(orbital))[4][0] - 6.0).abs() < 1e-9 && run(&flags(orbital)).2.is_empty());
    }
    assert_eq!(
        columns(&flags("--set momentum=1.5 --set momentum_type=total")),
        columns(&flags("--angular-momentum 1.5"))
    );
    assert!(run(&flags("--set momentum=1.5")).2.contains("angular_momentum for the first or p_phi for the second"));
    assert!(run(&flags("--angular-momentum 1.5 --p-phi 6")).2.contains("give one of them"));
}

#[test]
fn only_the_papers_direct_plunge_warns() {
    let errors = |l, more| run(&format!("-M 30 -m 30 -R 4096 --separation 200 --energy 1.001 --p-phi {l} {more}")).2;
    assert!(errors(3.0, "--strong-field paper").contains("direct plunge"));
    assert!(errors(4.0, "--strong-field paper").is_empty() && errors(3.0, "").is_empty());
    assert!(errors(0.8, "").contains("set strong_field to"));
}

#[test]
fn a_fast_scattering_has_only_its_orbit() {
    let flags = "-M 30 -m 30 -R 16384 --separation 300 --energy 1.25 --p-phi 10";
    let (output, text, errors) = run(flags);
    assert!(!output.status.success() && text.is_empty() && errors.contains("the modes carry"), "{errors}");
    assert!(columns(&format!("{flags} --write orbit"))[1].iter().any(|&r| r < 3.0));
}

#[test]
fn a_coarse_step_warns_and_a_closed_pipe_is_quiet() {
    assert!(run("-M 3 -m 2 -R 2048").2.contains("(4,4)"));
    assert_eq!(run(BINARY).2, "");
    let mut child = command(&format!("{LONG} -R 40000")).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn failures_give_the_librarys_message_and_leave_files_alone() {
    let directory = tempfile::tempdir().unwrap();
    let (file, plot) = (directory.path().join("h.txt"), directory.path().join("h.svg"));
    let both = format!("--output {} --plot {}", file.display(), plot.display());
    std::fs::write(&file, "kept").unwrap();
    let untouched = || std::fs::read_dir(&directory).unwrap().count() == 1 && std::fs::read(&file).unwrap() == b"kept";
    for (bad, words) in [
        ("-e 1.5", "eccentricity = 1.5"),
        ("-M 90 -m 90 -f 100", "lower the start"),
        ("-d 0", "distance"),
        ("-X 0.8 -Y 0.8", "|chi1|"),
        ("--set colour=red", "no such key"),
        ("-F --frequencies 20,-1", "frequencies[1] = -1"),
        ("-F --write orbit", "--frequency-domain"),
    ] {
        let (output, text, errors) = run(&format!("{bad} {both}"));
        assert!(
            !output.status.success() && text.is_empty() && errors.contains(words) && untouched(),
            "{bad}: {errors}"
        );
    }

    let child = command(&format!("{LONG} --output {}", file.display())).spawn().unwrap();
    while untouched() {
        std::thread::yield_now();
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap().success());
    assert!(!child.wait_with_output().unwrap().status.success() && untouched());

    assert!(run(&format!("{BINARY} {both}")).0.status.success());
    assert_eq!(std::fs::read_to_string(&file).unwrap(), run(BINARY).1);
    assert!(std::fs::read_to_string(&plot).unwrap().contains("<polyline"));
}
