"""PyCBC's functions, models and programs."""

import sys

import h5py
import numpy as np
import pycbc.inference.models as models
import pycbc.psd
import pytest
from pycbc import waveform
from pycbc.types import zeros
from pycbc.waveform.bank import find_variable_start_frequency
from pycbc.waveform.generator import FDomainCBCGenerator, FDomainDetFrameGenerator
from pycbc.waveform.waveform_modes import sum_modes

import seobnrv6ehm as s6
from support import (
    BINARY,
    DF,
    DT,
    F_MAX,
    FLAGGED,
    FLAGGED_ORBIT,
    VIEW,
    deviation,
    direct,
    example,
    generic,
    run,
    spectra,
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
        ({"anomaly": 1, "f_lower": np.float32(20.1), "f_ref": 20.1}, {"f22_start": 20.1}),
        ({"anomaly": 1, "f_lower": 20.1, "f_ref": np.float32(20.1)}, {"f22_start": float(np.float32(20.1))}),
        ({"anomaly": 1, "time_before_peak": 3, "lambda1": 0, "ra": 1, "mchirp": 21}, {"time_before_peak": 3}),
        ({"anomaly": 1, "spin1z": 0, "spin1_a": 0.7, "spin1_polar": np.pi}, {"spin1z": -0.7}),
    ],
)
def test_keys_are_used(keys, expected):
    assert deviation(fd(SOURCE, **keys), spectra(direct(**expected))) < 1e-9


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
        {"spin1_a": 0.7, "spin1_polar": 1},
    ],
)
def test_conflicts_and_misspellings_are_refused(keys):
    with pytest.raises(s6.ArgumentError, match=next(iter(keys)).replace("spin1_a", "spin1_norm")):
        fd(SOURCE, **keys)


def test_generic_orbits_and_flagged_signals():
    orbit = {"separation": 500, "delta_energy": 0.005}
    for momentum in ({"p_phi": 4.2}, {"momentum": 4.2, "momentum_type": "p_phi"}):
        assert deviation(fd(CIRCULAR, **orbit, **momentum), spectra(generic(4.2, 1.005))) < 1e-7
    with pytest.raises(s6.DomainError, match="higher_modes"):
        fd(CIRCULAR, **FLAGGED, **FLAGGED_ORBIT)
    kept = fd(CIRCULAR, **FLAGGED, **FLAGGED_ORBIT, skip_warnings="none")
    assert deviation(kept, spectra(s6.solve(**FLAGGED, **FLAGGED_ORBIT))) < 1e-9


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
    assert deviation([hplus, hcross], direct().polarizations(DT, **VIEW)[1:]) < 1e-9

    modes = waveform.get_fd_waveform_modes(**POINT, delta_f=DF, f_final=F_MAX)
    harmonics = {name: sum_modes({name: 1.0}, 1.0, np.pi / 2 - 0.3) for name in modes}
    hplus = sum(y.real * modes[name][0].numpy() - y.imag * modes[name][1].numpy() for name, y in harmonics.items())
    hcross = -sum(y.imag * modes[name][0].numpy() + y.real * modes[name][1].numpy() for name, y in harmonics.items())
    assert len(modes) == 12 and deviation([hplus, hcross], fd()) < 1e-8


TEMPLATE = {"approximant": "SEOBNRv6EHM", "mass1": 30, "mass2": 15, "eccentricity": 0.25, "f_lower": 20}


def test_a_template_has_its_length_and_keeps_its_orbit():
    template = waveform.get_waveform_filter(zeros(4097, complex), **TEMPLATE, delta_f=DF, f_final=F_MAX)
    signal = s6.solve(mass1=30, mass2=15, eccentricity=0.25, f22_start=20)
    assert template.chirp_length == pytest.approx(1.29, abs=0.005)
    assert deviation([template], signal.fd_polarizations(DF, F_MAX, distance=1)[1:2]) < 1e-9


def test_a_raised_f_lower_shortens_a_template_and_leaves_e_at_f_ref():
    source = TEMPLATE | {"f_ref": 20, "f_lower": 30}
    template = waveform.get_waveform_filter(zeros(4097, complex), **source, delta_f=DF, f_final=F_MAX)
    signal = s6.solve(mass1=30, mass2=15, eccentricity=0.25, f22_start=20, time_before_peak=template.chirp_length)
    assert deviation([template], signal.fd_polarizations(DF, F_MAX, distance=1)[1:2]) < 1e-9
    # A circular orbit is the same wherever it is defined, so its length from 30 Hz is known.
    circular = source | {"eccentricity": 0}
    lengths = [waveform.get_waveform_filter_length_in_time(**circular | more) for more in ({}, {"f_ref": 0})]
    assert lengths[0] == pytest.approx(lengths[1], rel=0.02)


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


def model(kind, varied, left_out=(), **more):
    static = POINT | SKY | {"f_lower": 16, "distance": 1000}
    generator = FDomainDetFrameGenerator(FDomainCBCGenerator, 0, ["H1"], delta_f=DF, f_final=F_MAX, **static)
    data, psds = generator.generate(), {"H1": pycbc.psd.aLIGOZeroDetHighPower(4097, DF, 10)}
    static = {key: value for key, value in static.items() if key not in (*varied, *left_out)}
    band = {"low_frequency_cutoff": {"H1": 20}, "high_frequency_cutoff": {"H1": 900}}
    return kind(varied, data, psds=psds, static_params=static, **band, **more)


def loglr(model, **point):
    model.update(**point)
    return model.loglr


def test_the_relative_model_equals_the_full_one():
    full = model(models.GaussianNoise, ["eccentricity"])
    binned = model(
        models.Relative, ["eccentricity"], fiducial_params={"eccentricity": 0.2}, epsilon=0.02, marginalize_phase=False
    )
    for e in (0.2, 0.202):
        assert 20 < loglr(full, eccentricity=e) == pytest.approx(loglr(binned, eccentricity=e), abs=0.1)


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


@pytest.mark.parametrize(("flags", "longest"), [((), 1.29), (("--max-template-length", "1"), 1)])
def test_pycbc_inspiral_finds_the_injection(folder, flags, longest):
    assert "InputWarning" not in run("./search.sh", *flags, cwd=folder)
    with h5py.File(folder / "triggers.hdf") as file:
        loudest = {
            key: file["H1"][key][np.argmax(file["H1/snr"])]
            for key in ("snr", "end_time", "template_hash", "template_duration")
        }
    assert loudest["snr"] > 15 and loudest["end_time"] == pytest.approx(1126259642, abs=0.03)
    assert loudest["template_hash"] == 5 and 0.8 * longest < loudest["template_duration"] < longest


def test_pycbc_inference_runs_with_the_relative_model(folder):
    flags = ("--config-files", "inference.ini", "--output-file", "samples.hdf", "--seed", "1")
    assert "InputWarning" not in run("pycbc_inference", *flags, cwd=folder)
    with h5py.File(folder / "samples.hdf") as file:
        ratios = file["samples/loglikelihood"][:] - file["samples"].attrs["lognl"]
        assert ratios.max() == pytest.approx(-file["samples"].attrs["lognl"], rel=0.01) and ratios.max() > 100
