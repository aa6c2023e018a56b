"""PyCBC's functions, models and programs."""

import subprocess
import sys

import h5py
import numpy as np
import pycbc.filter
import pycbc.inference.models as models
import pycbc.psd
import pytest
from pycbc import waveform
from pycbc.detector import Detector
from pycbc.inject import InjectionSet
from pycbc.io import FieldArray
from pycbc.types import zeros
from pycbc.waveform.bank import FilterBank, find_variable_start_frequency
from pycbc.waveform.generator import FDomainCBCGenerator, FDomainDetFrameGenerator
from pycbc.waveform.waveform_modes import sum_modes

import seobnrv6ehm as s6
from seobnrv6ehm.pycbc import length
from support import (
    BINARY,
    DF,
    DT,
    F_MAX,
    FLAGGED,
    FLAGGED_ORBIT,
    VIEW,
    complete,
    deviation,
    direct,
    example,
    generic,
    run,
    spectra,
    squared_error,
)

CIRCULAR = {**BINARY, "approximant": "SEOBNRv6EHM", "f_lower": 20, "distance": 400, "inclination": 1, "coa_phase": 0.3}
SOURCE = {**CIRCULAR, "eccentricity": 0.2}
POINT = {**SOURCE, "mean_per_ano": 1.0}


def fd(source=POINT, **more):
    return waveform.get_fd_waveform(**{"delta_f": DF, "f_final": F_MAX, **source, **more})


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"anomaly": 2}, {"anomaly": 2}),
        ({"rel_anomaly": 2}, {"anomaly": 2}),
        ({"rel_anomaly": 2, "mean_per_ano": 2}, {"anomaly": 2}),
        ({"mean_anomaly": 2}, {"anomaly": 2, "anomaly_type": "mean"}),
        ({"anomaly": 2, "anomaly_type": "mean"}, {"anomaly": 2, "anomaly_type": "mean"}),
        ({"anomaly": 1, "ModeArray": [(2, 2), (3, 3)]}, {"modes": [(2, 2), (3, 3)]}),
        ({"anomaly": 1, "ModeArray": "22 33"}, {"modes": [(2, 2), (3, 3)]}),
        ({"anomaly": 1, "ModeArray": 22.0}, {"modes": [(2, 2)]}),
        ({"anomaly": 1, "mode_array": [(2, m) for m in range(-2, 3)]}, {"modes": [(2, 2), (2, 1)]}),
        ({"anomaly": 1, "f_ref": 10}, {"f22_start": 10}),
        (
            {"anomaly": 1, "f_lower": np.float32(20.1), "f_ref": 20.1},
            {"f22_start": 20.1, "minimum_frequency": float(np.float32(20.1))},
        ),
        (
            {"anomaly": 1, "f_lower": 20.1, "f_ref": np.float32(20.1)},
            {"f22_start": float(np.float32(20.1)), "minimum_frequency": 20.1},
        ),
        (
            {"anomaly": 1, "time_before_peak": 3, "lambda1": 0, "ra": 1, "mchirp": 21},
            {"time_before_peak": 3, "minimum_frequency": 0},
        ),
        ({"anomaly": 1, "spin1z": 0, "spin1_a": 0.7, "spin1_polar": np.pi}, {"spin1z": -0.7}),
    ],
)
def test_keys_are_used(keys, expected):
    assert deviation(fd(SOURCE, **keys), spectra(complete(**expected))) < 1e-9


def test_f_max_ends_the_series():
    assert len(fd(f_final=0, f_max=300)[0]) == len(fd(f_max=300)[0]) == len(fd(f_final=300)[0]) == 1201


@pytest.mark.parametrize(
    "keys",
    [
        {"rel_anomaly": 1, "radial_anomaly_type": "mean_anomaly"},
        {"mean_anomaly": 1, "anomaly_type": "relativistic"},
        {"anomaly": 1, "mean_per_ano": 2},
        {"eccentricty": 0.2, "eccentricity": 0},
        {"modes": [(2, 2)]},
        {"liv": 1},
        {"mode_array": [(2, 2, 2), (2, 2, 1)]},
        {"spin1_a": 0.7, "spin1_polar": 1},
    ],
)
def test_conflicts_and_misspellings_are_refused(keys):
    with pytest.raises(s6.ArgumentError, match=next(iter(keys))):
        fd(SOURCE, **keys)


def test_generic_orbits_and_flagged_signals():
    orbit = {"separation": 500, "delta_energy": 0.005}
    for momentum in ({"p_phi": 4.2}, {"momentum": 4.2, "momentum_type": "p_phi"}):
        assert deviation(fd(CIRCULAR, **orbit, **momentum), spectra(generic(4.2, 1.005, minimum_frequency=20))) < 1e-7
    with pytest.raises(s6.DomainError, match="strong_field"):
        fd(CIRCULAR, **FLAGGED, **FLAGGED_ORBIT)
    kept = fd(CIRCULAR, **FLAGGED, **FLAGGED_ORBIT, strong_field="paper")
    expected = s6.solve(**FLAGGED, **FLAGGED_ORBIT, minimum_frequency=20, strong_field="paper")
    assert deviation(kept, spectra(expected)) < 1e-9


@pytest.mark.parametrize("more", [{}, {"f_lower": 15}, {"f_lower": 15, "f_ref": 25}, {"f_ref": 16}])
def test_a_sequence_is_the_series(more):
    bins = [90, 1000, 81, 333]
    found = waveform.get_fd_waveform_sequence(**POINT | more, sample_points=np.array(bins) * DF)
    assert deviation(found, [h.numpy()[bins] for h in fd(**more)]) < 1e-7


def test_a_sequence_without_f_lower_starts_at_its_lowest_point():
    source, expected = {key: value for key, value in POINT.items() if key != "f_lower"}, [h[80:82] for h in fd()]
    assert deviation(waveform.get_fd_waveform_sequence(**source, f_ref=20, sample_points=[20, 20.25]), expected) < 1e-7
    with pytest.warns(s6.InputWarning, match="lowest of the sample_points"):
        assert deviation(waveform.get_fd_waveform_sequence(**source, sample_points=[20, 20.25]), expected) < 1e-7


def test_modes_sum_to_the_polarizations_in_both_domains():
    modes = waveform.get_td_waveform_modes(**POINT, delta_t=DT)
    strain = sum_modes({name: u.numpy() + 1j * v.numpy() for name, (u, v) in modes.items()}, 1.0, np.pi / 2 - 0.3)
    hplus, hcross = waveform.get_td_waveform(**POINT, delta_t=DT)
    assert len(modes) == 12 and modes[4, -3][1].start_time == hplus.start_time
    assert deviation([strain.real, -strain.imag], [hplus, hcross]) < 1e-9
    assert deviation([hplus, hcross], complete().series(DT, **VIEW)[1:]) < 1e-9
    for bare in ({"time_before_peak": 0}, {"condition": 0}):
        found = waveform.get_td_waveform(**POINT, **bare, delta_t=DT)
        assert deviation(found, direct().polarizations(DT, **VIEW)[1:]) < 1e-9

    modes = waveform.get_fd_waveform_modes(**POINT, delta_f=DF, f_final=F_MAX)
    harmonics = {name: sum_modes({name: 1.0}, 1.0, np.pi / 2 - 0.3) for name in modes}
    hplus = sum(y.real * modes[name][0].numpy() - y.imag * modes[name][1].numpy() for name, y in harmonics.items())
    hcross = -sum(y.imag * modes[name][0].numpy() + y.real * modes[name][1].numpy() for name, y in harmonics.items())
    assert len(modes) == 12 and deviation([hplus, hcross], fd()) < 1e-8


TEMPLATE = {"approximant": "SEOBNRv6EHM", "mass1": 30, "mass2": 15, "eccentricity": 0.25, "f_lower": 20}


@pytest.mark.parametrize(
    "more", [{}, {"f_ref": 20, "f_lower": 30}, {"f_ref": 20, "f_lower": 120}, {"segment_duration": 2}]
)
def test_a_template_has_the_length_that_is_reported_and_keeps_its_orbit(more):
    source = TEMPLATE | more
    template = waveform.get_waveform_filter(zeros(4097, complex), **source, delta_f=DF, f_final=F_MAX)
    band = {"minimum_frequency": source["f_lower"], "segment_duration": more.get("segment_duration", 0)}
    signal = s6.solve(mass1=30, mass2=15, eccentricity=0.25, f22_start=20, **band)
    assert deviation([template], signal.fd_polarizations(DF, F_MAX, distance=1)[1:2]) < 1e-9
    series = waveform.get_td_waveform(**source, delta_t=DT)[0]
    assert template.chirp_length == -signal.taper_start_time == pytest.approx(-float(series.start_time), abs=1e-8)


def test_a_coarse_grid_tells_long_signals_apart_as_a_fine_one_does():
    def match(delta_f):
        source = {"approximant": "SEOBNRv6EHM", "mass1": 1.4, "mass2": 1.3, "f_lower": 30, "f_final": F_MAX}
        pair = [waveform.get_fd_waveform(**source, eccentricity=e, delta_f=delta_f)[0] for e in (0, 0.02)]
        return pycbc.filter.match(*pair, pycbc.psd.aLIGOZeroDetHighPower(len(pair[0]), delta_f, 30), 30)[0]

    assert match(1 / 128) == pytest.approx(0.785, abs=0.005) and match(1 / 4) == pytest.approx(
        match(1 / 128), abs=0.015
    )


@pytest.mark.parametrize("more", [{}, {"eccentricity": 0.05}, {"time_before_peak": 20}, {"time_before_peak": 0}])
def test_a_time_series_is_not_aliased(more):
    source = {"approximant": "SEOBNRv6EHM", "mass1": 10, "mass2": 5, "f_lower": 20, **more}
    series = waveform.get_td_waveform(**source, delta_t=1 / 1024)[0]
    found = series.to_frequencyseries(1 / 64)
    f = found.sample_frequencies.numpy()
    found = found.numpy() * np.exp(-2j * np.pi * f * float(series.start_time))
    expected = waveform.get_fd_waveform(**source, delta_f=1 / 64, f_final=512)[0].numpy()
    band = (f > 200) & (f < 506)
    # The bare start's abrupt edge has a little power there.
    assert squared_error(found[band], expected[band]) < (2e-3 if more.get("time_before_peak") == 0 else 1e-7)


def test_the_series_from_a_spectrum_has_e_at_the_callers_frequency():
    source = {"approximant": "SEOBNRv6EHM", "mass1": 30, "mass2": 12, "eccentricity": 0.2, "f_lower": 20}
    source |= {"delta_t": 1 / 1024, "segment_duration": 32}
    pair = [
        generate(**source | more)[0]
        for generate, more in (
            (waveform.get_td_waveform_from_fd, {"segment_duration": 0}),
            (waveform.get_td_waveform, {}),
        )
    ]
    pair = [h.time_slice(max(-31, h.start_time), h.end_time).to_frequencyseries(1 / 64) for h in pair]
    psd = pycbc.psd.aLIGOZeroDetHighPower(len(pair[0]), 1 / 64, 20)
    assert pycbc.filter.match(*pair, psd, 20, 500, subsample_interpolation=True)[0] > 0.999


def write_bank(path, **columns):
    with h5py.File(path, "w") as file:
        for name, column in {"mass2": 15.0, "spin1z": 0.0, "spin2z": 0.0, **columns}.items():
            file[name] = np.broadcast_to(column, np.shape(columns["mass1"]))
        file.attrs["parameters"] = list(file)
    return str(path)


@pytest.mark.parametrize(
    ("columns", "cutoff"), [({}, 20), ({"f_lower": 20.0}, 20), ({"f_lower": 20.0}, 25), ({"f_lower": 20.0}, None)]
)
@pytest.mark.parametrize("longest", [None, 1])
def test_a_search_leaves_e_where_a_bank_without_f_ref_has_it(tmp_path, columns, cutoff, longest):
    path = write_bank(tmp_path / "bank.hdf", mass1=[30.0, 31.0], eccentricity=0.25, **columns)
    flags = {"approximant": "SEOBNRv6EHM", "low_frequency_cutoff": cutoff, "max_template_length": longest}
    template = FilterBank(path, 16385, 1 / 16, np.complex64, **flags)[0]
    source = {"mass1": 30, "mass2": 15, "eccentricity": 0.25, "f22_start": 20}
    signal = s6.solve(**source, minimum_frequency=template.f_lower, segment_duration=16)
    expected = signal.fd_polarizations(1 / 16, F_MAX, distance=1 / pycbc.DYN_RANGE_FAC)[1]
    assert deviation([template.numpy()[:8000]], [expected[:8000]]) < 1e-6
    assert template.chirp_length == -signal.taper_start_time <= (longest if longest and cutoff else 16)


def test_a_bank_whose_start_frequencies_are_overwritten_needs_f_ref(tmp_path):
    path = write_bank(tmp_path / "bank.hdf", mass1=[30.0, 31.0], eccentricity=0.25, f_lower=[20.0, 22.0])
    with pytest.raises(s6.ArgumentError, match="give the bank a column f_ref"):
        FilterBank(path, 4097, DF, np.complex64, approximant="SEOBNRv6EHM", low_frequency_cutoff=20)[0]


def test_a_search_cannot_shorten_a_generic_orbit_for_ever():
    source = {"mass1": 30, "mass2": 20, "separation": 500, "energy": 1.005, "p_phi": 4.2}
    with pytest.raises(s6.ArgumentError, match="time_before_peak"):
        find_variable_start_frequency("SEOBNRv6EHM", source, 20, 0.1, delta_f=100)


@pytest.mark.parametrize(
    "more",
    [{}, {"mode_array": [(2, 2)]}, {"mass2": 4, "spin1z": 0.9}, {"mass2": 4, "spin1z": -0.9, "mode_array": "22"}],
)
def test_next_to_no_power_lies_beyond_the_end_frequency(more):
    source = {key: value for key, value in POINT.items() if key != "f_lower"} | more
    end, power = waveform.get_waveform_end_frequency(**source), np.abs(fd(f_final=8192, **more)[0].numpy()) ** 2
    assert power[int(end / DF) :].sum() < 1e-4 * power[80:].sum() < power[int(end / DF / 10) :].sum()


SKY = {"ra": 1.0, "dec": 0.5, "polarization": 0.0, "tc": 3.0}


def model(kind, varied, left_out=(), truth=None, **more):
    static = POINT | SKY | {"f_lower": 16, "distance": 1000} | (truth or {})
    generator = FDomainDetFrameGenerator(FDomainCBCGenerator, 0, ["H1"], delta_f=DF, f_final=F_MAX, **static)
    data, psds = generator.generate(), {"H1": pycbc.psd.aLIGOZeroDetHighPower(4097, DF, 10)}
    static = {key: value for key, value in static.items() if key not in (*varied, *left_out)}
    band = {"low_frequency_cutoff": {"H1": 20}, "high_frequency_cutoff": {"H1": 900}}
    return kind(varied, data, psds=psds, static_params=static, **band, **more)


def loglr(model, **point):
    model.update(**point)
    return model.loglr


def test_a_model_skips_a_refusal():
    skipping = model(models.GaussianNoise, ["eccentricity"], ignore_failed_waveforms=True)
    assert loglr(skipping, eccentricity=0.95) == -np.inf < 0 < loglr(skipping, eccentricity=0.2)


def test_the_relative_model_equals_the_full_one_or_stops():
    circular, flags = {"eccentricity": 0.02}, {"epsilon": 0.02, "marginalize_phase": False}
    full = model(models.GaussianNoise, ["eccentricity"], truth=circular)
    binned = model(models.Relative, ["eccentricity"], truth=circular, fiducial_params=circular, **flags)
    for e in (0.02, 0.022):
        assert 20 < loglr(full, eccentricity=e) == pytest.approx(loglr(binned, eccentricity=e), abs=0.1)
    with pytest.raises(s6.ArgumentError, match=r"relative binning would be wrong.*gaussian_noise"):
        loglr(binned, eccentricity=0.3)


@pytest.mark.parametrize("kind", [models.Relative, models.MarginalizedPhaseGaussianNoise])
def test_the_phase_is_marginalized_for_the_quadrupole_alone(kind):
    circular = {"eccentricity": 0.02}
    flags = {"fiducial_params": circular} if kind is models.Relative else {}
    assert loglr(model(kind, ["eccentricity"], truth=circular | {"mode_array": "22"}, **flags), **circular) > 20
    with pytest.raises(s6.ArgumentError, match="turn it off"):
        loglr(model(kind, ["eccentricity"], truth=circular, **flags), **circular)


def test_an_inference_model_keeps_what_came_before_its_data_out_of_them():
    static = POINT | SKY | {"eccentricity": 0.4, "distance": 1000}
    generator = FDomainDetFrameGenerator(FDomainCBCGenerator, 0, delta_f=DF, f_final=F_MAX, **static)
    (found,) = generator.generate().values()
    signal = direct(eccentricity=0.4, minimum_frequency=20, segment_duration=4, segment_start=-3)
    assert deviation([abs(found)], [abs(signal.fd_polarizations(DF, F_MAX, **VIEW | {"distance": 1000})[1])]) < 1e-9


def test_the_model_of_modes_peaks_at_the_full_likelihood():
    left_out = ("coa_phase", "polarization")
    marginal = model(
        models.MarginalizedHMPolPhase, ["eccentricity"], left_out, polarization_samples=2, coa_phase_samples=9
    )
    full = model(models.GaussianNoise, ["eccentricity", "coa_phase"])
    marginal.update(eccentricity=0.2)
    _, phases, values, *_ = marginal._loglr(return_unmarginalized=True)
    expected = [loglr(full, eccentricity=0.2, coa_phase=np.pi / 2 - phase) for phase in phases]
    np.testing.assert_allclose(values, expected, atol=1e-3)
    assert np.isfinite(marginal.loglr)


IMPORT = "import pycbc.waveform as w\n"
CALL = "print(len(w.get_td_waveform(approximant={!r}, mass1=30, mass2=20, f_lower=20, delta_t=1e-3)[0]) > 1000)\n"


def test_importing_pycbc_neither_loads_nor_needs_the_library():
    mapped = "print(bool(re.search(r'libseobnrv6ehm|seobnrv6ehm/_native', open('/proc/self/maps').read())))\n"
    script = "import re\n" + IMPORT + mapped + CALL.format("SEOBNRv6EHM") + mapped
    assert run(sys.executable, "-c", script).split()[-3:] == ["False", "True", "True"]
    attempt = f"try: {CALL.format('SEOBNRv6EHM')}except OSError as error: print(error)"
    script = IMPORT + CALL.format("IMRPhenomD") + attempt
    assert "True\n/no/library" in run(sys.executable, "-c", script, SEOB6_LIBRARY="/no/library")


def test_another_package_may_have_the_name(tmp_path):
    (tmp_path / "other.py").write_text("def td(**p):\n    return [[]] * 2\n")
    (info := tmp_path / "other-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: other\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "".join(f"[pycbc.waveform.{kind}]\nSEOBNRv6EHM = other:td\n" for kind in ("td", "fd"))
    )
    take = "import seobnrv6ehm.pycbc; seobnrv6ehm.pycbc.register()\n"
    script = IMPORT + CALL.format("SEOBNRv6EHM") + CALL.format("SEOBNRv6EHM_seob6") + take + CALL.format("SEOBNRv6EHM")
    output = run(sys.executable, "-c", script, path=tmp_path)
    assert "SEOBNRv6EHM_seob6" in output and output.split()[-3:] == ["False", "True", "True"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = example("pycbc", tmp_path_factory.mktemp("programs"))
    run(sys.executable, "make_inputs.py", cwd=folder)
    return folder


def loudest_trigger(folder, *flags):
    assert "InputWarning" not in run("./search.sh", *flags, cwd=folder)
    with h5py.File(folder / "triggers.hdf") as file:
        keys = ("snr", "end_time", "template_hash", "template_duration", "sigmasq")
        loudest = {key: file["H1"][key][np.argmax(file["H1/snr"])] for key in keys}
    assert loudest["template_hash"] == 5 and loudest["end_time"] == pytest.approx(1126259642, abs=0.03)
    return loudest


def test_pycbc_inspiral_finds_the_injection_with_all_its_snr(folder):
    """The expected SNR is that of a far longer signal, which no band has shortened."""
    signal = s6.solve(mass1=30, mass2=15, eccentricity=0.25, f22_start=20, time_before_peak=1500, taper_duration=1)
    f, plus, cross = signal.fd_polarizations(1 / 2048, 1000, distance=500)
    factors = Detector("H1").antenna_pattern(1.375, -1.21, 0, 1126259642)
    psd = pycbc.psd.aLIGOZeroDetHighPower(len(f), 1 / 2048, 10).numpy()[20 * 2048 : -1]
    expected = np.sqrt(4 / 2048 * np.sum(np.abs(factors[0] * plus + factors[1] * cross)[20 * 2048 : -1] ** 2 / psd))
    assert 37.1 < expected < 38
    # The noise's own share of the SNR has a standard deviation of 1.
    assert loudest_trigger(folder)["snr"] == pytest.approx(expected, abs=3)
    quiet = loudest_trigger(folder, "--fake-strain", "zeroNoise")
    # The search's own filters and sampling take 0.6%, as they do from IMRPhenomXAS. The bare start would lose 7%.
    assert quiet["snr"] == pytest.approx(0.994 * expected, rel=0.002)


def test_a_search_can_shorten_its_templates(folder):
    loudest = loudest_trigger(folder, "--max-template-length", "2")
    assert loudest["snr"] > 30 and 1.5 < loudest["template_duration"] <= 2


BANK = """[variable_params]
mass1 =
mass2 =
[static_params]
approximant = {}
[prior-mass1]
name = uniform
min-mass1 = 3.0
max-mass1 = 3.2
[prior-mass2]
name = uniform
min-mass2 = 2.8
max-mass2 = 3.0
"""


def test_a_stochastic_bank_is_as_dense_as_for_lals_model(tmp_path):
    def templates(approximant):
        (tmp_path / "bank.ini").write_text(BANK.format(approximant))
        flags = f"""--output-file {approximant}.hdf --input-config bank.ini --minimal-match 0.97 --seed 1
            --low-frequency-cutoff 20 --psd-model aLIGOZeroDetHighPower --tolerance 0.003
            --tau0-crawl 200 --tau0-start 0 --tau0-end 100 --tau0-threshold 0.5"""
        run("pycbc_brute_bank", *flags.split(), cwd=tmp_path)
        with h5py.File(tmp_path / f"{approximant}.hdf") as file:
            return len(file["mass1"])

    theirs = templates("IMRPhenomXAS")
    assert theirs > 100 and templates("SEOBNRv6EHM") == pytest.approx(theirs, rel=0.1)


def screen(*arguments, cwd):
    done = subprocess.run([sys.executable, "-c", SCREEN, *arguments], cwd=cwd, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


SCREEN = """import sys, importlib.metadata as metadata
(script,) = metadata.entry_points(group="console_scripts", name="seob6-screen")
sys.exit(script.load()())"""
REFUSED = {"mass1": [30.0, 60.0, 28.0], "mass2": [15.0, 50.0, 15.0], "eccentricity": [0.25, 0.45, 0.0]}


def test_a_banks_refused_rows_are_listed_and_left_out(tmp_path):
    write_bank(tmp_path / "bank.hdf", **REFUSED)
    assert "--low-frequency-cutoff" in screen("bank.hdf", cwd=tmp_path)[1]
    status, text = screen("bank.hdf", "--low-frequency-cutoff", "20", cwd=tmp_path)
    assert status == 1 and "row 1: no initial state" in text and "1 of 3 rows" in text
    assert screen("bank.hdf", "--low-frequency-cutoff", "20", "--output", "kept.hdf", cwd=tmp_path)[0] == 0
    bank = FilterBank(
        str(tmp_path / "kept.hdf"), 4097, DF, np.complex64, approximant="SEOBNRv6EHM", low_frequency_cutoff=20
    )
    assert [template.params.mass1 for template in bank] == [30, 28]

    (tmp_path / "bank.xml").write_text("<LIGO_LW/>")
    status, text = screen("bank.xml", "--output", "other.hdf", cwd=tmp_path)
    assert status == 2 and "must be HDF5" in text and not (tmp_path / "other.hdf").exists()


def test_an_injection_files_refused_rows_are_left_out(tmp_path):
    rows = FieldArray.from_kwargs(**{key: np.array(column) for key, column in REFUSED.items()}, tc=np.arange(3.0))
    InjectionSet.write(str(tmp_path / "all.hdf"), rows, static_args={"approximant": "SEOBNRv6EHM", "f_lower": 20.0})
    status, text = screen("all.hdf", "--output", "all.hdf", cwd=tmp_path)
    table = InjectionSet(str(tmp_path / "all.hdf")).table
    assert status == 0 and "row 1:" in text and (table.tc.tolist(), table.f_lower.tolist()) == ([0, 2], [20, 20])


def test_pycbc_inference_runs(folder):
    flags = ("--config-files", "inference.ini", "--output-file", "samples.hdf", "--seed", "1")
    assert "InputWarning" not in run("pycbc_inference", *flags, cwd=folder)
    with h5py.File(folder / "samples.hdf") as file:
        ratios = file["samples/loglikelihood"][:] - file["samples"].attrs["lognl"]
        assert ratios.max() == pytest.approx(-file["samples"].attrs["lognl"], rel=0.01) and ratios.max() > 100


def test_a_scattering_without_modes_has_no_length():
    source = {"mass1": 30, "mass2": 30, "f_lower": 20, "separation": 300, "energy": 1.25, "p_phi": 10}
    assert length(**source, strong_field="paper") > 0
    with pytest.raises(s6.DomainError, match="the modes carry"):
        length(**source)
