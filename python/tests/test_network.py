"""The likelihood without a framework."""

import pickle

import numpy as np
import pytest

import seobnrv6ehm as s6

DURATION, START = 8, 100.0
FREQUENCIES = np.arange(512 * DURATION + 1) / DURATION
PSD = 1e-46 * (1 + (40 / np.maximum(FREQUENCIES, 1)) ** 4)
TIMES = np.linspace(-8, 1, 10)
MOVING = s6.Response(np.cos(TIMES / 9), np.sin(TIMES / 9), 0.01, TIMES)


@pytest.fixture(scope="module")
def signal():
    return s6.solve(mass1=25, mass2=10, f22_start=20, eccentricity=0.2, time_before_peak=5)


def recorded(signal, response):
    """The network with just that signal in its data, its placement, and (h|h) by the plain sum."""
    times = np.zeros(1) if response.times is None else response.times
    columns = {name: np.full(len(times), getattr(response, name)) for name in ("plus", "cross", "delay")}
    strain = signal.fd_detector(frequencies=FREQUENCIES, times=times, **columns, distance=500, inclination=1.0)
    network = s6.Network()
    network.add(strain * np.exp(-12j * np.pi * FREQUENCIES), PSD, delta_f=1 / DURATION, start_time=START, f_min=20)
    norm = 4 / DURATION * np.sum((np.abs(strain) ** 2 / PSD)[FREQUENCIES >= 20])
    return network, s6.Placement([response], START + 6, 500, 1.0), norm


@pytest.mark.parametrize("response", [s6.Response(0.5, -0.3, 0.01), s6.Response(1, 0), MOVING])
def test_a_signal_matches_itself(signal, response):
    network, placement, norm = recorded(signal, response)
    for each in (network, pickle.loads(pickle.dumps(network))):
        assert each.evaluate(signal, placement) == pytest.approx((norm / 2, norm, norm), rel=2e-5)
    z, u, v = network.series(signal, placement._replace(time=placement.time - 0.01), delta_t=0.001, count=21)
    assert z.shape == (1, 4, 21) and z.sum((0, 1)).real.argmax() == 10
    assert (z[..., 10].sum().real, (u + v).sum().real) == pytest.approx((norm, norm), rel=2e-5)


def test_the_distance_is_marginalised_and_drawn(signal):
    network, placement, norm = recorded(signal, MOVING)
    network.set_prior("distance", [100, 2100], [1, 1])
    network, distances = pickle.loads(pickle.dumps(network)), np.linspace(100, 2100, 20001)
    terms = np.exp(-norm / 2 * (1 - 500 / distances) ** 2)
    assert network.marginalize(signal, placement, ["distance"]) == pytest.approx(
        norm / 2 + np.log(terms.mean()), abs=0.01
    )
    drawn = network.draw(signal, placement, ["distance"], np.random.default_rng(1))
    assert drawn._replace(distance=500) == placement and 0 < abs(drawn.distance / 500 - 1) < 5 / np.sqrt(norm)


def test_bad_arguments_are_named(signal):
    network, placement, _ = recorded(signal, MOVING)
    with pytest.raises(s6.ArgumentError, match="'sky'"):
        network.marginalize(signal, placement, ["sky"])
    with pytest.raises(s6.ArgumentError, match="no detector may move"):
        network.series(signal, placement, delta_t=0.001, count=2, split="modes")
    with pytest.raises(s6.ArgumentError, match="10 times"):
        network.evaluate(signal, placement._replace(responses=[MOVING._replace(plus=[1, 2])]))
    with pytest.raises(s6.ArgumentError, match="the length of psd"):
        network.add(np.ones(9), np.ones(8), delta_f=1 / DURATION, start_time=0, f_min=0)
