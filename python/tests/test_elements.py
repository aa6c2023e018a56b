"""Orbital elements, and tables of samples at another frequency."""

import threading

import bilby
import numpy as np
import pandas as pd
import pytest

import seobnrv6ehm as s6
from seobnrv6ehm._posteriors import samples as _samples
from seobnrv6ehm.bilby import WaveformGenerator

SOURCE = {"mass1": 30, "mass2": 20, "spin1z": 0.3, "f22_start": 15, "eccentricity": 0.3, "anomaly": 1.0}


def posterior(n, seed=1):
    rng = np.random.default_rng(seed)
    ranges = {"chirp_mass": (15, 25), "mass_ratio": (0.3, 1), "chi_1": (-0.6, 0.6), "chi_2": (-0.6, 0.6)}
    ranges |= {"eccentricity": (0, 0.25), "mean_per_ano": (0, 6.28), "phase": (0, 6.28), "theta_jn": (0, 3.14)}
    ranges |= {"luminosity_distance": (300, 500), "ra": (0, 6.28), "log_likelihood": (50, 60)}
    return pd.DataFrame({name: rng.uniform(*limits, n) for name, limits in ranges.items()}, index=np.arange(n) + 7)


def test_elements_at_times_and_frequencies():
    signal = s6.solve(**SOURCE)
    found = signal.elements(f22=[15, 10, 400, 20])
    assert found.missing.tolist() == ["", "", "strong_field", ""] and np.isnan(found.eccentricity[2])
    assert (found.t[0], found.eccentricity[0], found.relativistic_anomaly[0]) == (signal.reference_time, 0.3, 1)
    again = signal.elements(times=found.t[[1, 3]])
    np.testing.assert_allclose(np.array(again[:-1]), np.array(found[:-1])[:, [1, 3]], rtol=1e-7)
    assert signal.elements(times=-1e9).missing == ["not_reached"] and len(signal.elements(f22=[]).t) == 0
    flyby = s6.solve(mass1=30, mass2=30, separation=1e3, energy=1.02, angular_momentum=1.5)
    assert flyby.elements(times=0).missing == ["unbound"] and flyby.warnings == set()
    for bad in ({}, {"times": 0, "f22": 20}, {"f22": 0}, {"times": [[0]]}):
        with pytest.raises(s6.ArgumentError):
            signal.elements(**bad)


@pytest.mark.parametrize(("f22", "keys"), [(10, {}), (26, {}), (10, {"anomaly_type": "mean"})])
def test_converted_samples_give_the_same_strain(f22, keys):
    table = posterior(12)
    table.loc[7, "mass_ratio"] = 1.5
    kept = table.copy()
    converted = s6.convert_samples(table, f22, reference_frequency=20, **keys)
    pd.testing.assert_frame_equal(table, kept)
    assert (converted.reference_frequency == f22).all() and (converted.missing_elements == "").all()
    same = [name for name in table if name not in ("eccentricity", "mean_per_ano", "phase")]
    pd.testing.assert_frame_equal(converted[same], table[same])
    generators = [WaveformGenerator(4, 1024, waveform_arguments={"reference_frequency": f, **keys}) for f in (20, f22)]
    for index in table.index:
        points = (samples.loc[index, list(table)].to_dict() for samples in (table, converted))
        before, after = (g.frequency_domain_strain(point)["plus"] for g, point in zip(generators, points, strict=True))
        assert np.linalg.norm(after - before) ** 2 < 2e-6 * np.linalg.norm(before) ** 2


def test_a_result_of_bilby_needs_no_keyword_unless_it_is_mislabelled():
    table = posterior(4).assign(chi_2=0.0, dec=0.3, psi=1.0, geocent_time=0.0)
    expected = s6.convert_samples(table, 10, reference_frequency=20)
    detectors = bilby.gw.detector.InterferometerList(["H1"])
    detectors.set_strain_data_from_zero_noise(1024, 4, start_time=-3)
    likelihood = bilby.gw.GravitationalWaveTransient(detectors, WaveformGenerator(4, 1024))
    full = bilby.gw.conversion.generate_all_bbh_parameters(table.reset_index(drop=True), likelihood)
    assert len(full.columns) > 35
    np.testing.assert_allclose(s6.convert_samples(full, 10).eccentricity, expected.eccentricity, rtol=1e-6)

    mislabelled = bilby.gw.conversion.generate_all_bbh_parameters(table)
    with pytest.raises(s6.ArgumentError, match="default label"):
        s6.convert_samples(mislabelled, 10)
    found = s6.convert_samples(mislabelled, 10, reference_frequency=20)
    np.testing.assert_allclose(found.eccentricity, expected.eccentricity, rtol=1e-6)


def test_other_tables_and_names():
    columns = {"mass1": [30, 31], "mass2": [20, 20], "eccentricity": [0.1, 0.2], "mean_anomaly": [1.0, 2.0]}
    columns |= {"spin1z": [0, 0], "spin2z": [0, 0], "f_ref": [20, 15], "coa_phase": [0.5, 0.5]}
    converted = s6.convert_samples(columns, 12)
    assert list(converted) == [*columns, "missing_elements"]
    one = s6.solve(mass1=31, mass2=20, f22_start=15, eccentricity=0.2, anomaly=2, anomaly_type="mean").elements(f22=12)
    expected = [one.eccentricity[0], one.mean_anomaly[0], (0.5 + one.phase[0]) % (2 * np.pi), 12]
    assert [converted[name][1] for name in ("eccentricity", "mean_anomaly", "coa_phase", "f_ref")] == expected
    without_phase = {name: column for name, column in columns.items() if name != "coa_phase"}
    np.testing.assert_equal(s6.convert_samples(without_phase, 12, coa_phase=0.5), converted)
    records = np.rec.fromarrays(list(columns.values()), names=list(columns))
    np.testing.assert_equal(s6.convert_samples(records, 12), converted)
    assert len(s6.convert_samples(pd.DataFrame(columns)[:0], 12)) == 0

    captures = {"mass1": [20, 20], "mass2": [20, 20], "delta_energy": [1e-5, 0.02], "p_phi": [5.0, 6.0]}
    converted = s6.convert_samples(captures, 30, separation=1000, chi_1=0, chi_2=0)
    assert converted["missing_elements"].tolist() == ["", "unbound"] and "p_phi" not in converted
    assert 0.1 < converted["eccentricity"][0] < 0.9


def test_a_sample_without_elements_spoils_no_other():
    table = {"mass1": [30, 200, 30], "mass2": [20, 200, 20], "eccentricity": [0.1, 0.1, 0.97]}
    converted = s6.convert_samples(table | {"chi_1": [0] * 3, "chi_2": [0] * 3}, 30, reference_frequency=5, anomaly=0)
    for found in (converted, s6.convert_samples(converted, 20)):
        assert found["missing_elements"].tolist() == ["", "strong_field", "no_initial_state"]
        assert np.isnan(found["eccentricity"]).tolist() == [False, True, True]


@pytest.mark.parametrize(
    ("columns", "keys", "words"),
    [
        ({}, {"reference_frequency": None}, "reference_frequency is missing"),
        ({"f_ref": [10, 10]}, {}, "one option"),
        ({"eccentricity": [0.1, 1.2]}, {}, "sample 1: eccentricity"),
        ({"eccentricity": [0.1, "high"]}, {}, "sample 1: eccentricity"),
        ({"lambda_1": [0, 300]}, {}, "sample 1: lambda_1"),
        ({"mean_per_anom": [1, 2]}, {"anomaly": None}, "mean_per_ano is missing.*rename it: mean_per_anom"),
        ({"mass2": [20]}, {}, "one length"),
        ({}, {"anomaly_typ": "mean"}, "did you mean"),
        ({}, {"threads": -1}, "threads"),
    ],
)
def test_bad_tables_are_refused(columns, keys, words):
    table = {"mass1": [30, 31], "mass2": [20, 20], "eccentricity": [0.1, 0.2]}
    with pytest.raises(s6.ArgumentError, match=words):
        s6.convert_samples(
            table | columns, 10, **{"reference_frequency": 20, "chi_1": 0, "chi_2": 0, "anomaly": 0} | keys
        )


def test_threads_and_progress(capsys, monkeypatch):
    table, fractions, workers, convert = posterior(30), [], set(), _samples._converted
    monkeypatch.setattr(_samples, "_converted", lambda *row: workers.add(threading.get_ident()) or convert(*row))
    several = s6.convert_samples(table, 15, reference_frequency=20, threads=3, progress=fractions.append)
    assert len(workers) == 3 and fractions == sorted(fractions) and fractions[-1] == 1
    assert capsys.readouterr().err == ""
    pd.testing.assert_frame_equal(
        several, s6.convert_samples(table, 15, reference_frequency=20, threads=1, progress=True)
    )
    assert capsys.readouterr().err.endswith("100%\n")
    with pytest.raises(s6.CancelledError):
        s6.convert_samples(table, 15, reference_frequency=20, progress=lambda fraction: fraction > 0.2)
