"""A framework's spectrum holds its band: against a far longer signal, weighted by Advanced LIGO's design noise."""

import functools

import lal
import lalsimulation
import numpy as np
import pycbc.waveform
import pytest
from astropy import units

import seobnrv6ehm as s6
from seobnrv6ehm.gwsignal import SEOBNRv6EHM

#: Its period is no multiple of anything in the signals, so what wraps around adds no power on average.
DF = 1 / 7.3


@functools.cache
def weights(low):
    f = np.arange(round(1000 / DF) + 1) * DF
    return np.array([(x >= low) / lalsimulation.SimNoisePSDaLIGOZeroDetHighPower(max(x, low)) for x in f])


def missing(found, whole, low=20, inclination=1.0):
    expected = whole.fd_polarizations(DF, 1000, distance=1, inclination=inclination)[1]
    return np.sum(np.abs(np.asarray(found) - expected) ** 2 * weights(low)) / np.sum(
        np.abs(expected) ** 2 * weights(low)
    )


def by_lal(e, **keys):
    dictionary = lal.CreateDict()
    for key, value in keys.items():
        lal.DictInsertREAL8Value(dictionary, key, value)
    source = (36 * lal.MSUN_SI, 29 * lal.MSUN_SI, 0, 0, 0, 0, 0, 0, s6.MPC_SI, 1.0, 0, 0, e, 3.0)
    spectra = lalsimulation.SimInspiralChooseFDWaveform(*source, DF, 20, 1000, 0, dictionary, s6.register_with_lal())
    return spectra[0].data.data


def by_pycbc(e, **keys):
    source = {"mass1": 36, "mass2": 29, "eccentricity": e, "anomaly": 3, "inclination": 1, "f_lower": 20}
    return pycbc.waveform.get_fd_waveform(approximant="SEOBNRv6EHM", **source, **keys, delta_f=DF, f_final=1000)[0]


def by_gwsignal(e, **keys):
    source = {"mass1": 36 * units.solMass, "mass2": 29 * units.solMass, "eccentricity": e, "meanPerAno": 3}
    return SEOBNRv6EHM().generate_fd_waveform(**source, **keys, inclination=1, deltaF=DF, f_max=1000)[0].value


@pytest.mark.parametrize("framework", [by_lal, by_pycbc, by_gwsignal])
@pytest.mark.parametrize("e", [0, 0.1, 0.3, 0.6])
def test_with_no_option_set(framework, e):
    whole = s6.solve(
        mass1=36, mass2=29, f22_start=20, eccentricity=e, anomaly=3, time_before_peak=1e4, taper_duration=1
    )
    assert missing(framework(e), whole) < 1e-3 < 5e-3 < missing(framework(e, time_before_peak=0), whole)


def test_over_all_binaries_wherever_the_segment_has_room():
    random, skipped = np.random.default_rng(27), 0
    for _ in range(150):
        mass, q = np.exp(random.uniform(np.log([5, 1]), np.log([200, 10])))
        low, e = random.choice([20, 20, 30, 40]), 0.6 * random.uniform(-0.2, 1)
        binary = {"mass1": mass * q / (1 + q), "mass2": mass / (1 + q)}
        binary |= dict(zip(("spin1z", "spin2z"), random.uniform(-0.9, 0.9, 2), strict=True))
        orbit = {
            "eccentricity": max(e, 0),
            "anomaly": random.uniform(0, 7),
            "f22_start": low * random.choice([1, 1, 0.6, 2]),
        }
        inclination = np.arccos(random.uniform(-1, 1))
        try:
            s6.solve(**binary, **orbit)
        except s6.DomainError:
            skipped += 1
            continue
        signal = s6.solve(**binary, **orbit, minimum_frequency=low, segment_duration=2048)
        whole = s6.solve(**binary, **orbit, time_before_peak=2048, segment_duration=2048, taper_duration=4 / low)
        if whole.orbit(times=[whole.start_time]).r[0] < 5:
            skipped += 1
            continue
        found = signal.fd_polarizations(DF, 1000, distance=1, inclination=inclination)[1]
        assert missing(found, whole, low, inclination) < 1e-3, (binary, orbit, low, inclination)
    # The box reaches beyond what the model accepts, but must lie mostly within.
    assert skipped < 150 / 2
