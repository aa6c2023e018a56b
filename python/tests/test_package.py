import dataclasses
import importlib.metadata
import pickle
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import seobnrv6ehm as s6

ROOT = Path(__file__).parents[2]
SOURCE = {"mass1": 30, "mass2": 20, "spin1z": 0.3, "f22_start": 15, "eccentricity": 0.3}


def test_it_needs_only_numpy_and_has_one_version():
    assert s6.__version__ == importlib.metadata.version("seobnrv6ehm")
    assert f"version: {s6.__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert (Path(s6.__file__).parent / "py.typed").exists()
    script = (
        "import sys, seobnrv6ehm.bilby, seobnrv6ehm.pycbc; print({'scipy', 'lal', 'pycbc', 'bilby'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_physical_units_reproduce_a_reference_waveform():
    table = np.loadtxt(ROOT / "tests/data/waveforms/eccentric-moderate.csv", delimiter=",", comments=("#", "t,"))
    second, scale = 60 * s6.MTSUN_SI, 60 * s6.MRSUN_SI / (100 * s6.MPC_SI)
    signal = s6.solve(
        mass1=40,
        mass2=20,
        spin1z=0.3,
        spin2z=-0.2,
        f22_start=0.012 / np.pi / second,
        eccentricity=0.3,
        anomaly=1,
        accuracy="high",
    )
    times = signal.reference_time + table[:, 0] * second
    _, hplus, hcross = signal.polarizations(times=times, distance=100, inclination=1, phi_ref=0.4)
    np.testing.assert_allclose(np.stack([hplus, hcross], 1) / scale, table[:, 13:], atol=1e-6)
    for i, h in enumerate(signal.modes(times=times, distance=100)[1].values()):
        np.testing.assert_allclose(h / scale, table[:, 1 + 2 * i] + 1j * table[:, 2 + 2 * i], atol=1e-6)
    assert 57 < signal.final_mass < 58
    assert (signal.outcome, signal.warnings) == ("merger", set())


def test_the_spectrum_is_numpys_transform_of_the_tapered_signal():
    signal = s6.solve(**SOURCE)
    t, hplus, _ = signal.polarizations(1 / 16384, distance=100, taper=True)
    f, spectrum, _ = signal.fd_polarizations(0.25, 1000, distance=100)
    expected = np.fft.rfft(hplus, 4 * 16384)[: len(f)] / 16384 * np.exp(-2j * np.pi * f * t[0])
    assert np.abs(spectrum - expected).max() < 1e-5 * np.abs(expected).max()
    assert (signal.is_cut_by(0.25), signal.is_cut_by(1)) == (False, True)
    f = signal.fd_polarizations(distance=100)[0]
    assert (signal.is_cut_by(f[1]), signal.is_cut_by(2 * f[1])) == (False, True)
    assert 0.5 <= f[-1] * signal.max_step < 1


def test_spectra_at_any_frequencies_and_of_modes():
    signal = s6.solve(**SOURCE, modes=[(2, 2)], time_before_peak=3)
    assert signal.start_time == pytest.approx(-3, abs=1e-12) and signal.reference_time > -3
    view = {"distance": 100, "phi_ref": np.pi / 2}
    f, hplus, hcross = signal.fd_polarizations(0.25, 512, **view)
    picks = [800, 70, 800, 0]
    listed = signal.fd_polarizations(frequencies=f[picks].tolist(), **view)
    np.testing.assert_allclose(listed, (f[picks], hplus[picks], hcross[picks]), rtol=1e-8)

    # Face-on, h+ - i hx is the (2,2) mode alone.
    both, modes = signal.fd_modes(0.25, 512, distance=100)
    assert list(modes) == list(s6.MODES) and (both[0], both[len(f) - 1], both[-1]) == (-512, 0, 512)
    strain = np.concatenate([(hplus.conj() - 1j * hcross.conj())[:0:-1], hplus - 1j * hcross])
    np.testing.assert_allclose(modes[2, 2] * np.sqrt(5 / (4 * np.pi)), strain, atol=1e-10 * abs(strain).max(), rtol=0)
    mirrored = signal.fd_modes(frequencies=-both[::-2], modes=[(3, -3)], distance=100)[1][3, -3]
    np.testing.assert_allclose(-mirrored.conj(), modes[3, 3][::-2], rtol=1e-7)

    for bad, words in (([20, np.nan], r"frequencies\[1\]"), ([-1], r"frequencies\[0\]"), ([[20]], "shape")):
        with pytest.raises(s6.ArgumentError, match=words):
            signal.fd_polarizations(frequencies=bad, distance=100)
    with pytest.raises(s6.ArgumentError, match="either"):
        signal.fd_polarizations(0.25, frequencies=[20], distance=100)


def test_a_generic_orbit():
    signal = s6.solve(mass1=1, mass2=1, separation=1000, energy=1.02264, angular_momentum=1.6, units="geometric")
    orbit = signal.orbit(1.0)
    assert (signal.outcome, signal.scattering_angle) == ("scattering", pytest.approx(1.5244583097, abs=1e-6))
    assert (orbit.r[0], orbit.energy[0], orbit.angular_momentum[0]) == pytest.approx((1000, 1.02264, 6.4))
    assert orbit.r.min() > 5


def test_errors_are_typed_and_pickle():
    with pytest.raises(s6.DomainError, match=r"^Internal function call failed: Input domain error.*lower") as caught:
        s6.solve(**{**SOURCE, "f22_start": 200})
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.args, copy.reason) == (caught.value.args, "no_initial_state")
    for bad in (
        {"eccentricity": 1},
        {"accuracy": "best"},
        {"modes": [(2.5, 2)]},
        {"modes": [(2, 2, 2), (2, 2, 1)]},
        {"energy": 1.0, "eccentricity": 0},
        {"calibration": {"a7": 1}},
    ):
        with pytest.raises(s6.ArgumentError, match=next(iter(bad))):
            s6.solve(**{**SOURCE, **bad})


def test_any_key_is_an_option_of_solve():
    with pytest.raises(s6.DomainError) as caught:
        s6.solve(**SOURCE | {"mass2": 0.25}, options={"skip_warnings": "mass_ratio"})
    assert caught.value.reason == "mass_ratio"
    for bad in ({"colour": 1}, {"ecc": 0.2}, {"lambda1": 300}, {"units": "geometric"}):
        with pytest.raises(s6.ArgumentError, match=next(iter(bad))):
            s6.solve(**SOURCE, options=bad)


def test_a_batch_equals_single_solves_and_pickles():
    batch = [s6.Parameters(**{**SOURCE, "eccentricity": e}) for e in (0.1, 0.9, 2.0, 0.2)]
    fractions = []
    results = pickle.loads(pickle.dumps(s6.solve_batch(batch, threads=2, progress=fractions.append)))
    assert [type(result) for result in results] == [s6.Signal, s6.DomainError, s6.ArgumentError, s6.Signal]
    np.testing.assert_array_equal(
        results[3].polarizations(1e-3, distance=1), s6.Signal(batch[3]).polarizations(1e-3, distance=1)
    )
    assert fractions[-1] == 1


def test_a_new_signal_takes_the_handle_of_one_that_is_gone_and_no_other():
    kept, gone = s6.solve(**SOURCE), s6.solve(**{**SOURCE, "mass1": 10})
    expected, handle = kept.polarizations(1e-3, distance=1), gone._handle
    del gone
    again, other = s6.solve(**SOURCE), s6.solve(**{**SOURCE, "mass1": 50})
    assert again._handle is handle and other._handle not in (handle, kept._handle)
    for signal in (kept, again):
        np.testing.assert_array_equal(signal.polarizations(1e-3, distance=1), expected)


def test_the_defaults_are_those_of_the_library():
    # Equal copies are passed on, unlike the defaults themselves.
    fields = [field for field in dataclasses.fields(s6.Parameters) if isinstance(field.default, float | str)]
    copies = {field.name: pickle.loads(pickle.dumps(field.default)) for field in fields}
    signals = s6.solve(**SOURCE), s6.solve(**{**copies, **SOURCE})
    np.testing.assert_array_equal(*(signal.polarizations(1e-3, distance=1, taper=True) for signal in signals))
    for beyond in ({"f22_start": 1e-6}, {"backward_time": 2e17}):
        messages = set()
        for given in ({}, copies):
            with pytest.raises(s6.DomainError) as refusal:
                s6.solve(**{**given, **SOURCE, **beyond})
            messages.add((refusal.value.reason, refusal.value.message))
        assert len(messages) == 1 and messages.pop()[0] == "limit"


def test_progress_cancels_and_passes_on_exceptions():
    with pytest.raises(s6.CancelledError):
        s6.Signal(s6.Parameters(**SOURCE), progress=lambda fraction: fraction > 0.5)
    with pytest.raises(ZeroDivisionError):
        s6.Signal(s6.Parameters(**SOURCE), progress=lambda fraction: 1 / fraction)


def test_the_gil_is_released():
    # With so long a switch interval, this thread runs again before the other ends only if that one lets go.
    done, interval = [], sys.getswitchinterval()
    slow = {"mass1": 5, "mass2": 5, "f22_start": 10, "eccentricity": 0.3, "accuracy": "reference"}
    worker = threading.Thread(target=lambda: done.append(s6.solve(**slow)))
    sys.setswitchinterval(100)
    try:
        worker.start()
        ran_meanwhile = not done
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert ran_meanwhile and done


def test_a_noise_curve_may_hold_infinities_but_must_not_have_underflowed():
    f, h = np.arange(1025.0), [s6.solve(**SOURCE | {"mass1": m}).series(1 / 2048, distance=1)[1] for m in (30, 31)]
    psd = 1e-46 * (1 + (40 / np.maximum(f, 1)) ** 4)
    expected = s6.Metric(frequencies=f, psd=psd, f_min=20).match(*h, 1 / 2048).mismatch
    for curve in (np.where(f < 20, np.inf, psd), np.where(f < 20, np.inf, psd * 1e40).astype(np.float32)):
        assert s6.Metric(frequencies=f, psd=curve).match(*h, 1 / 2048).mismatch == pytest.approx(expected, rel=1e-5)
    for curve in (psd, np.where(f < 20, np.inf, psd)):
        with pytest.raises(s6.ArgumentError, match="float32, in which a detector's noise underflows"):
            s6.Metric(frequencies=f, psd=curve.astype(np.float32)).match(*h, 1 / 2048)


def test_the_mismatch_tools():
    parameters = s6.Parameters(mass1=2, mass2=1, f22_start=0.006, eccentricity=0.1, anomaly=np.pi, units="geometric")
    modes = s6.Signal(parameters).modes(1.0, distance=1)[1]
    metric, h22 = s6.Metric(rise=300, f_min=0.008), modes[2, 2]
    assert metric.match(h22, h22 * 1j, 1.0) == pytest.approx((0, 0, 0, -np.pi / 2), abs=1e-6)
    assert (
        metric.sky_averaged_mismatch(modes, modes, 1.0, 1.0)
        < 1e-8
        < 1e-3
        < metric.sky_averaged_mismatch(modes, {(2, 2): h22}, 1.0, 1.0)
    )
    fit = metric.fit_eccentric(parameters, h22, 1.0, eccentricity=(0.05, 0.2), f22_start=(0.0059, 0.00605))
    assert fit[:2] == pytest.approx((0.1, 0.006), rel=1e-2)
    assert parameters.calibration_in_use()["flux_22_v8"] == 40.3


def test_a_fast_scattering_has_its_angle_and_says_why_it_has_no_modes():
    source = {"mass1": 30, "mass2": 30, "separation": 300, "energy": 1.25, "angular_momentum": 2.5}
    signal, papers = s6.solve(**source), s6.solve(**source, strong_field="paper")
    assert signal.scattering_angle == papers.scattering_angle and signal.orbit(1e-3).r.min() < 10
    for name in ("polarizations", "modes", "series", "mode_series", "fd_polarizations", "fd_modes"):
        step = 4 if name.startswith("fd") else 1e-3
        assert len(getattr(papers, name)(step, distance=100)[0])
        with pytest.raises(s6.DomainError, match="the modes carry") as caught:
            getattr(signal, name)(step, distance=100)
        assert caught.value.reason == "strong_field"
