"""LALInference's own programs, unedited, with the companion in front of them."""

import h5py
import numpy as np
import pytest

from seobnrv6ehm._c.library import companion_path
from stock import NEWEST_WHEEL, PREFIX, TILTED, TRIGGER, output_of, shell, signal_of, view_of, write_table
from support import deviation

DATA = f"""--ifo H1 --H1-cache LALSimAdLIGO --H1-channel none --psdstart 1 --psdlength 64 --seglen 4 --srate 1024
    --dataseed 1 --0noise --trigtime {TRIGGER} --inj table.xml --comp-max 80 --mtotal-max 120 --outfile out"""
OURS = f"--approx SEOBNRv6EHM --aligned-spin {DATA}"
PINNED = "chirpmass,q,polarisation,costheta_jn,rightascension,declination,time"
NEST = "--nlive 32 --nmcmc 20 --randomseed 1 --outfile out.hdf5"


def at_the_injection(folder, flags, program="lalinference_injectedlike", **variables):
    output_of(f"{program} {flags}", folder, **variables)
    return np.genfromtxt(folder / "out.injection", names=True)


def is_the_injection(record):
    """Without noise, the log likelihood is minus half of the squared difference. The table has single precision."""
    return abs(record["logL"]) < 1e-7 * record["optimal_snr"] ** 2


def samples(folder, flags, row, pinned=f"{PINNED},phase", **variables):
    fixed = f"--fix-a_spin1 {row.spin1z!r} --fix-a_spin2 {row.spin2z!r} --fix-distance {row.distance!r}"
    for old in folder.glob("out*"):
        old.unlink()
    done = shell(f"lalinference_nest {NEST} --pinparams [{pinned}] {fixed} {flags}", folder, **variables)
    assert done.returncode == 0, done.stderr[-4000:]
    with h5py.File(folder / "out.hdf5") as file:
        return file["lalinference/lalinference_nest/nested_samples"][:], done.stderr


@pytest.fixture
def row(tmp_path):
    return write_table(tmp_path, "eccentricity=0.25,meanPerAno=2")[0]


@pytest.mark.parametrize(
    ("flags", "keys"),
    [
        ("", {"eccentricity": 0.25, "anomaly": 2}),
        ("--event 1 --inj-fref 17.5", {"eccentricity": 0.1, "anomaly": 1, "anomaly_type": "mean", "f22_ref": 17.5}),
        ("--event 2 --inj-eccentricity 0.3 --inj-meanPerAno 3", {"eccentricity": 0.3, "anomaly": 3}),
        (f"--segment-start {TRIGGER - 3}", {"eccentricity": 0.25, "anomaly": 2, "segment_start": -3}),
        ("--template multiband --amporder 3", {"eccentricity": 0.25, "anomaly": 2}),
    ],
)
def test_the_injection_and_the_template_equal_the_direct_call(tmp_path, flags, keys):
    rows = write_table(tmp_path, "eccentricity=0.25,meanPerAno=2", "eccentricity=0.1,mean_anomaly=1", "")
    event = int(flags.split()[1]) if "--event" in flags else 0
    line = OURS.replace(str(TRIGGER), str(TRIGGER + 64 * event))
    record = at_the_injection(tmp_path, f"{line} {flags} --dump-geocenter-pols")
    _, *parts = np.loadtxt(tmp_path / "H1_FD_geocenter_pols.dat").T
    signal = signal_of(rows[event], **{"minimum_frequency": 20, "segment_duration": 4, "segment_start": -2, **keys})
    expected = signal.fd_polarizations(0.25, 511.75, **view_of(rows[event]))[1:]
    assert deviation([parts[0] + 1j * parts[1], parts[2] + 1j * parts[3]], expected) < 1e-8
    assert is_the_injection(record)
    assert (record["eccentricity"], record["f_ref"]) == (keys["eccentricity"], keys.get("f22_ref", 20))


def test_it_samples_precession_unless_the_spins_are_aligned(tmp_path):
    (row,) = write_table(tmp_path, "eccentricity=0.25,meanPerAno=2", spins=TILTED)
    precessing = OURS.replace("--aligned-spin", "")
    record = at_the_injection(tmp_path, f"{precessing} --dump-geocenter-pols")
    _, *parts = np.loadtxt(tmp_path / "H1_FD_geocenter_pols.dat").T
    signal = signal_of(row, eccentricity=0.25, anomaly=2, minimum_frequency=20, segment_duration=4, segment_start=-2)
    expected = signal.fd_polarizations(0.25, 511.75, **view_of(row))[1:]
    assert signal.is_precessing and deviation([parts[0] + 1j * parts[1], parts[2] + 1j * parts[3]], expected) < 1e-8
    assert is_the_injection(record)

    fixed = f"--pinparams [{PINNED},phase,eccentricity,meanPerAno]"
    output_of(f"lalinference_nest {NEST} {fixed} --fix-distance {row.distance!r} {precessing}", tmp_path)
    with h5py.File(tmp_path / "out.hdf5") as file:
        found = file["lalinference/lalinference_nest/nested_samples"][:]
    assert np.ptp(found["tilt_spin1"]) > 1.5 and np.ptp(found["phi_jl"]) > 4
    assert found["logL"].max() > -2 > -20 > found["logL"].min()
    done = shell(f"lalinference_injectedlike {precessing} --margphi --modeList 22", tmp_path)
    assert done.returncode and "in-plane spins" in done.stderr


def test_a_template_in_time(tmp_path, row):
    record = at_the_injection(tmp_path, f"{OURS} --modeldomain time")
    assert record["matched_filter_snr"] == pytest.approx(at_the_injection(tmp_path, OURS)["optimal_snr"], rel=0.02)


def test_the_mean_anomaly_and_a_capture_from_the_environment(tmp_path, row):
    record = at_the_injection(tmp_path, f"{OURS} --meanPerAno-min -3.2", SEOB6_LAL_KEYS="anomaly_type=mean")
    assert is_the_injection(record) and record["meanPerAno"] == 2
    write_table(tmp_path, "")
    record = at_the_injection(tmp_path, OURS, SEOB6_LAL_KEYS="separation=100,energy=1.002,angular_momentum=1")
    assert is_the_injection(record) and record["optimal_snr"] != at_the_injection(tmp_path, OURS)["optimal_snr"]


def test_the_phase_can_be_marginalized_for_one_mode(tmp_path):
    write_table(tmp_path, "eccentricity=0.25,mode_array=22")
    record = at_the_injection(tmp_path, f"{OURS} --margphi --modeList 22")
    assert record["matched_filter_snr"] == pytest.approx(record["optimal_snr"], abs=0.01)


def test_the_newest_wheels_programs(tmp_path, row):
    record = at_the_injection(tmp_path, OURS, NEWEST_WHEEL / "_lalsuite/bin/lalinference_injectedlike")
    assert record["eccentricity"] == 0.25 and is_the_injection(record)


def test_nested_sampling_recovers_the_orbit_with_either_template(tmp_path, row):
    found, errors = samples(tmp_path, f"{OURS} --eccentricity-max 0.35", row)
    assert 0.33 < found["eccentricity"].max() < 0.35 and found["eccentricity"].min() < 0.03
    assert np.ptp(found["meanPerAno"]) > 5.5 and "XLAL Error" not in errors
    best = found[found["logL"].argmax()]
    assert (best["eccentricity"], best["meanPerAno"]) == pytest.approx((0.25, 2), rel=0.05) and best["logL"] > -0.2
    multiband, _ = samples(tmp_path, f"{OURS} --eccentricity-max 0.35 --template multiband", row)
    np.testing.assert_array_equal(multiband["logL"], found["logL"])


def test_a_fixed_eccentricity(tmp_path, row):
    found, _ = samples(tmp_path, f"{OURS} --fix-eccentricity 0.25", row)
    best = found[found["logL"].argmax()]
    assert "eccentricity" not in found.dtype.names and best["meanPerAno"] == pytest.approx(2, abs=0.02)


def test_a_pinned_orbit(tmp_path, row):
    found, _ = samples(tmp_path, OURS, row, f"{PINNED},eccentricity,meanPerAno")
    assert "meanPerAno" not in found.dtype.names and found["logL"].max() > -0.01


def test_the_default_prior_runs_quietly(tmp_path, row):
    line = f"lalinference_nest {OURS} --nlive 1000 --nmcmc 1 --tolerance 1e9".replace(
        "--comp-max 80 --mtotal-max 120", ""
    )
    done = shell(line, tmp_path)
    assert done.returncode == 0 and len(done.stderr.splitlines()) < 20, done.stderr[-4000:]


def test_other_models_run_as_without_the_companion(tmp_path):
    (row,) = write_table(tmp_path, "", waveform="IMRPhenomDpseudoFourPN")
    flags = f"--approx IMRPhenomDpseudoFourPN {DATA} --template multiband"
    found = [samples(tmp_path, flags, row, PINNED, LD_PRELOAD=preload)[0] for preload in ("", companion_path())]
    assert len(found[0]) > 32 and found[0].tobytes() == found[1].tobytes()


def test_our_injection_and_templates_go_with_other_models(tmp_path, row):
    assert "eccentricity" not in samples(tmp_path, f"--approx IMRPhenomD {DATA}", row, PINNED)[0].dtype.names
    write_table(tmp_path, "", waveform="IMRPhenomDpseudoFourPN")
    assert at_the_injection(tmp_path, OURS)["eccentricity"] == 0


@pytest.mark.parametrize(
    ("flags", "keys", "remedy"),
    [
        ("--fref 100 --chirpmass-min 45", "", "lower --fref"),
        ("--margphi", "", "--modeList 22"),
        ("--tidal", "", "the model has no tides"),
        ("--vary-flow", "", "give --fref"),
        ("--inj-eccentricity 0.1", "", "give one of them"),
        ("--inj-meanPerAno two", "", "it must be a number"),
        ("", "eccentricity=0.25", "--fix-eccentricity"),
        ("", "colour=red", "no such key"),
    ],
)
def test_a_run_that_would_be_wrong_stops_at_once(tmp_path, row, flags, keys, remedy):
    done = shell(f"lalinference_nest {OURS} --nlive 32 {flags}", tmp_path, SEOB6_LAL_KEYS=keys)
    assert done.returncode in (1, 255) and remedy in done.stderr and len(done.stderr.splitlines()) < 40


def test_a_reduced_basis_and_an_unplaced_segment_are_refused(tmp_path, row):
    (tmp_path / "sizes").write_text("8 1 1 8")
    np.arange(1.0, 100).tofile(tmp_path / "numbers")
    files = ("roqnodesLinear", "roqnodesQuadratic", "H1-roqweightsLinear", "H1-roqweightsQuadratic", "roq-times")
    basis = " ".join(["--roqtime_steps sizes", *(f"--{name} numbers" for name in files)])
    assert "leave the ROQ flags out" in shell(f"lalinference_nest {OURS} --nlive 32 {basis}", tmp_path).stderr
    line = OURS.replace(f"--trigtime {TRIGGER}", f"--segment-start {TRIGGER - 2}")
    assert "give --trigtime" in shell(f"lalinference_nest {line} --nlive 32 --margtime", tmp_path).stderr


def test_an_unknown_lalinference_gets_an_error(tmp_path, row):
    library = (PREFIX / "lib/liblalinference.so").read_bytes()
    (tmp_path / "later.so").write_bytes(library.replace(b"\x004.1.9\0", b"\x009.1.9\0"))
    preload = f"LD_LIBRARY_PATH={PREFIX}/lib LD_PRELOAD=$LD_PRELOAD:./later.so"
    done = shell(f"{preload} lalinference_injectedlike {OURS}", tmp_path)
    assert done.returncode == 1 and "LALInference has the version 9.1.9" in done.stderr
