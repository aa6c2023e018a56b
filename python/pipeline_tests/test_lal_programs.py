"""LALSuite's own programs and modules, unedited, with the companion in front of them."""

import io
import re
import sys
from pathlib import Path

import h5py
import lal
import lalinspiral
import lalsimulation
import numpy as np
import pytest
from pycbc.inject import InjectionSet

import seobnrv6ehm as s6
from seobnrv6ehm._c.library import companion_path
from stock import INSPINJ, NEWEST_WHEEL, PREFIX, TRIGGER, output_of, rows_in, shell, signal_of, view_of, write_table
from support import BINARY, DT, ROOT, VIEW, complete, deviation, direct, run, spectra, squared_error

INSPIRAL = "lalsim-inspiral -a SEOBNRv6EHM -M 30 -m 20 -Z 0.3 -z -0.1 -d 400 -C -i 1.0 -u 0.3 -f 20 -R 2048"
CAPTURE = {"separation": 100, "energy": 1.002, "angular_momentum": 1.0}
#: For each orbit: the flags, and the keys of the direct call.
ORBITS = {
    "bound": ("-e 0.2 -U 1.0", {"f22_start": 20, "eccentricity": 0.2, "anomaly": 1.0}),
    "precessing": (
        "-e 0.2 -X 0.4 -Y -0.2 -x 0.1 -y 0.5",
        {"f22_start": 20, "eccentricity": 0.2, "spin1x": 0.4, "spin1y": -0.2, "spin2x": 0.1, "spin2y": 0.5},
    ),
    "capture": ("-p " + ",".join(f"{key}={value}" for key, value in CAPTURE.items()), CAPTURE),
}
#: Each row's text, and its keys.
ROWS = {
    "eccentricity=0.1": {"eccentricity": 0.1},
    "eccentricity=0.2,meanPerAno=2,anomaly_type:STRING=mean": {"eccentricity": 0.2, "mean_anomaly": 2},
    "": {},
}
#: The squared error at 1 kHz of a GPS time in double precision, which is how PyCBC places an injection.
ROUNDED_TIME = (2 * np.pi * 1000 * np.spacing(float(TRIGGER)) / 2) ** 2
RUN = (sys.executable, "-m", "seobnrv6ehm", "run", "--")


def columns(line, **variables):
    return np.loadtxt(io.StringIO(output_of(line, **variables))).T


def solved(row, text, **more):
    keys = dict(ROWS[text])
    if "mean_anomaly" in keys:
        keys |= {"anomaly": keys.pop("mean_anomaly"), "anomaly_type": "mean"}
    return signal_of(row, **keys, **more)


def in_detector(signal, step, time, sky, view):
    t, *strain = signal.series(step, **view)
    series = [
        lal.CreateREAL8TimeSeries("", lal.LIGOTimeGPS(time) + t[0], 0, step, lal.StrainUnit, len(t)) for _ in "+x"
    ]
    series[0].data.data, series[1].data.data = strain
    return lalsimulation.SimDetectorStrainREAL8TimeSeries(*series, *sky, lal.cached_detector_by_prefix["H1"])


def test_the_readmes_line():
    line = re.search(r"LD_PRELOAD=.*", (ROOT / "README.md").read_text())[0]
    t, *strain = columns(line, LD_PRELOAD="", LD_LIBRARY_PATH=str(Path(companion_path()).parent))
    times, *expected = s6.solve(mass1=30, mass2=20, f22_start=15, eccentricity=0.3).polarizations(1 / 16384, distance=1)
    assert deviation(strain, expected) < 1e-9 and np.abs(t - times).max() < 2e-9


@pytest.mark.parametrize("orbit", ORBITS)
def test_lalsim_inspiral(orbit):
    flags, keys = ORBITS[orbit]
    plain, whole = s6.solve(**BINARY, **keys), s6.solve(**BINARY, **keys, minimum_frequency=20)
    assert deviation(columns(f"{INSPIRAL} {flags}")[1:], plain.polarizations(DT, **VIEW)[1:]) < 1e-9
    assert deviation(columns(f"{INSPIRAL} {flags} -c")[1:], whole.series(DT, **VIEW)[1:]) < 1e-9
    for more in ("-F", "-F -c"):
        f, *parts = columns(f"{INSPIRAL} {flags} {more}")
        expected = whole.fd_polarizations(f[1], f[-1], **VIEW)[1:]
        assert f[-1] == 1024 and deviation([parts[0] + 1j * parts[1], parts[2] + 1j * parts[3]], expected) < 1e-9


@pytest.mark.parametrize("orbit", ORBITS)
def test_piped_into_lalsim_detector_strain(orbit):
    flags, keys = ORBITS[orbit]
    line = f"{INSPIRAL} {flags} -c | lalsim-detector-strain -D H1 -t {TRIGGER} -r -a 1.2 -d 0.3 -p 0.4"
    t, strain = columns(line, SEOB6_LAL_KEYS="segment_duration=4")
    signal = s6.solve(**BINARY, **keys, minimum_frequency=20, segment_duration=4)
    expected = in_detector(signal, DT, TRIGGER, (1.2, 0.3, 0.4), VIEW)
    assert abs(t[0] - float(expected.epoch)) < 1e-6 and deviation([strain], [expected.data.data]) < 1e-5


def test_words_come_from_the_environment():
    strain = columns(f"{INSPIRAL} -e 0.2 -U 1.0", SEOB6_LAL_KEYS="anomaly_type=mean; mode_array=(2,2),(3,3)")[1:]
    expected = direct(anomaly_type="mean", modes=[(2, 2), (3, 3)])
    assert deviation(strain, expected.polarizations(DT, **VIEW)[1:]) < 1e-9
    done = shell(INSPIRAL, SEOB6_LAL_KEYS="eccentricty=0.2")
    assert done.returncode and not done.stdout and "did you mean eccentricity?" in done.stderr
    assert output_of(INSPIRAL.replace("SEOBNRv6EHM", "IMRPhenomD"), SEOB6_LAL_KEYS="eccentricty=0.2")


def test_inspinj_places_each_row_at_its_snr(tmp_path):
    snr = "--snr-distr uniform --min-snr 20 --max-snr 20 --ifos H1 --ligo-fake-psd LALAdLIGO --ligo-start-freq 25"
    output_of(f"{INSPINJ} --gps-end-time {TRIGGER + 150} --disable-spin {snr}", tmp_path, SEOB6_LAL_KEYS="ecc=0.4")
    f = np.arange(25 * 64, 1024 * 64) / 64
    noise = np.array([lalsimulation.SimNoisePSDaLIGOZeroDetHighPower(frequency) for frequency in f])

    def snr_of(row, eccentricity):
        signal = signal_of(row, eccentricity=eccentricity, minimum_frequency=20)
        sky = (row.longitude, row.latitude, row.polarization, lal.GreenwichMeanSiderealTime(row.geocent_end_time))
        response = lal.ComputeDetAMResponse(lal.cached_detector_by_prefix["H1"].response, *sky)
        strain = np.dot(response, signal.fd_polarizations(frequencies=f, **view_of(row))[1:])
        return np.sqrt(4 / 64 * np.sum(np.abs(strain) ** 2 / noise))

    rows = rows_in(tmp_path / "table.xml")
    assert [snr_of(row, 0.4) for row in rows] == pytest.approx([20] * 3, rel=1e-3)
    assert all(abs(snr_of(row, 0) / 20 - 1) > 0.01 for row in rows)


@pytest.mark.parametrize(
    ("python", "path", "version"),
    [
        (sys.executable, None, "6.2.1"),
        (sys.executable, NEWEST_WHEEL, "7.0.1.1"),
        (PREFIX / "bin/python", None, "6.2.0"),
    ],
    ids=["wheel", "newest wheel", "conda-forge"],
)
def test_a_script_for_lal_and_bilby(tmp_path, python, path, version):
    rows = write_table(tmp_path, *ROWS)
    run(*RUN, python, Path(__file__).with_name("stock_script.py"), cwd=tmp_path, path=path)
    found = np.load(tmp_path / "found.npz")
    assert found["version"] == version
    assert deviation(found["series"], direct().polarizations(DT, **VIEW)[1:]) < 1e-9
    band = np.arange(4097) >= 80
    assert deviation(found["lal_binary_black_hole"], band * spectra(complete())) < 1e-9
    without_spins = complete(spin1z=0, spin2z=0, anomaly=0)
    assert deviation(found["lal_eccentric_binary_black_hole_no_spins"], band * spectra(without_spins)) < 1e-9
    for index, (row, text) in enumerate(zip(rows, ROWS, strict=True)):
        conditioned = solved(row, text, minimum_frequency=20).series(DT, **view_of(row))[1:]
        assert deviation(found[f"InspiralTDWaveformFromSimInspiral{index}"], conditioned) < 1e-9
        plain = solved(row, text).polarizations(DT, **view_of(row))[1:]
        assert deviation(found[f"SimInspiralChooseWaveformFromSimInspiral{index}"], plain) < 1e-9


def test_lals_reader_takes_f_final_for_the_reference(tmp_path):
    (row,) = write_table(tmp_path, "eccentricity=0.1")
    row.f_final = 25
    strain = [h.data.data for h in lalinspiral.InspiralTDWaveformFromSimInspiral(row, DT)]
    expected = signal_of(row, eccentricity=0.1, f22_ref=25, minimum_frequency=20)
    assert deviation(strain, expected.series(DT, **view_of(row))[1:]) < 1e-9


def injected(row, text, f_lower=20):
    signal = solved(row, text, minimum_frequency=f_lower)
    return in_detector(signal, DT, row.geocent_end_time, (row.longitude, row.latitude, row.polarization), view_of(row))


def test_pycbc_injects_each_row_with_its_orbit(tmp_path):
    rows = write_table(tmp_path, *ROWS)
    start, end = TRIGGER - 32, TRIGGER + 160
    flags = f"""--fake-strain zeroNoise --fake-strain-sample-rate 2048 --sample-rate 2048 --low-frequency-cutoff 10
        --channel-name H1:STRAIN --gps-start-time {start} --gps-end-time {end} --pad-data 0 --output-precision double
        --injection-file table.xml --output-strain-file strain.hdf"""
    assert "SEOBNRv6EHM" not in run(*RUN, "pycbc_condition_strain", *flags.split(), cwd=tmp_path)
    expected = lal.CreateREAL8TimeSeries("", start, 0, DT, lal.StrainUnit, round((end - start) / DT))
    expected.data.data[:] = 0
    for row, text in zip(rows, ROWS, strict=True):
        lalsimulation.SimAddInjectionREAL8TimeSeries(expected, injected(row, text), None)
    with h5py.File(tmp_path / "strain.hdf") as file:
        assert squared_error(file["H1:STRAIN"][:], expected.data.data) < ROUNDED_TIME


def test_a_programs_own_cutoff_does_not_move_a_rows_eccentricity(tmp_path):
    (row,) = write_table(tmp_path, "eccentricity=0.1")
    table = InjectionSet(str(tmp_path / "table.xml"))
    strain = table.make_strain_from_inj_object(table.table[0], DT, "H1", f_lower=15)
    assert squared_error(strain.numpy(), injected(row, "eccentricity=0.1", 15).data.data) < ROUNDED_TIME


@pytest.mark.parametrize("text", ["eccentricty=0.1", "simulation.h5"])
def test_a_row_with_a_bad_key_is_refused(tmp_path, text):
    (row,) = write_table(tmp_path, text)
    for read in (lalinspiral.InspiralTDWaveformFromSimInspiral, lalinspiral.SimInspiralChooseWaveformFromSimInspiral):
        with pytest.raises(RuntimeError, match=r"Invalid argument|Wrong name"):
            read(row, DT)
    table = InjectionSet(str(tmp_path / "table.xml"))
    with pytest.raises(s6.ArgumentError, match=f'numrel_data = "{text}"'):
        table.make_strain_from_inj_object(table.table[0], DT, "H1")


def test_refusals_do_not_flood_the_log():
    script = """import lal, lalsimulation as sim
for _ in range(1500):
    try:
        sim.SimInspiralChooseFDWaveform(*[90 * lal.MSUN_SI] * 2, *[0] * 6, 1e24, 0, 0, 0, 0.3, 0, 1, 300, 512, 0, None,
                                        sim.GetApproximantFromString("SEOBNRv6EHM"))
    except RuntimeError as error:
        print(error)"""
    lines = run(*RUN, sys.executable, "-c", script).splitlines()
    reasons = [line for line in lines if "lower the start frequency" in line]
    assert lines.count("Internal function call failed: Input domain error") == 1500
    assert len(reasons) == 8 and "1000 such messages" in reasons[-1] and len(lines) < 1550


def test_registering_too_late_is_refused():
    script = """import lalsimulation, seobnrv6ehm
try:
    print(seobnrv6ehm.register_with_lal())
except seobnrv6ehm.ArgumentError as error:
    print(error)"""
    assert "before anything imports lalsimulation" in run(sys.executable, "-c", script)
    assert run(*RUN, sys.executable, "-c", script).endswith("6006\n")
