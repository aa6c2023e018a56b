"""Every parameter in each framework's own lists is used or refused, or is known to leave this model's signal alone."""

import bilby
import lal
import lalsimulation
import numpy as np
import pycbc.waveform
import pytest
from astropy import units as u
from lalsimulation.gwsignal.core import parameter_conventions, utils

import seobnrv6ehm as s6
from seobnrv6ehm import _signal, pyseobnr
from seobnrv6ehm._keys.options import read
from seobnrv6ehm.bilby import WaveformGenerator
from seobnrv6ehm.gwsignal import SEOBNRv6EHM
from support import BINARY, DT, VIEW, deviation, direct, from_lal, generic


def ignored(call, trials):
    """The keys that neither change the strain nor are refused by name."""
    plain, found = call({}), set()
    for key, value in trials.items():
        try:
            strain = call({key: value})
        except s6.ArgumentError as error:
            assert key in str(error)
        else:
            found |= {key} if np.array_equal(strain, plain) else set()
    return found


def by_pycbc(more):
    source = {
        "approximant": "SEOBNRv6EHM",
        **BINARY,
        "f_lower": 20,
        "eccentricity": 0.2,
        "inclination": 1,
        "delta_t": DT,
    }
    return pycbc.waveform.get_td_waveform(**source | more)[0].numpy()


def by_gwsignal(more):
    source = {"mass1": 30 * u.solMass, "mass2": 20 * u.solMass, "eccentricity": 0.2, "inclination": 1, "deltaT": DT}
    return SEOBNRv6EHM().generate_td_waveform(**source | more)[0].value


def by_bilby(more):
    point = {"mass_1": 30, "mass_2": 20, "luminosity_distance": 1, "theta_jn": 1, "psi": 0, "eccentricity": 0.2}
    return WaveformGenerator(4, 1024).frequency_domain_strain(point | more)["plus"]


def test_pycbcs_parameters():
    trials = dict.fromkeys(pycbc.waveform.waveform.default_args, 0.4) | {
        "mass1": 31,
        "mass2": 21,
        "f_lower": 19,
        "f_ref": 21,
    }
    trials |= {"mode_array": [(2, 2)], "delta_t": DT / 2, "approximant": "SEOBNRv6EHM"}
    with pytest.warns(s6.InputWarning, match="amplitude_order"):
        found = ignored(by_pycbc, trials)
    assert len(trials) > 50
    assert found == {"approximant", "delta_f", "f_final", "f_final_func", "amplitude_order", "tidal_order"}


def test_gwsignals_parameters():
    units = parameter_conventions.Cosmo_units_dictionary
    trials = {str(key): 0.4 * units.get(key, u.one) for key in parameter_conventions.full_parameter_list}
    trials |= {"mass1": 31 * u.solMass, "mass2": 21 * u.solMass, "f22_start": 19, "f22_ref": 21, "ModeArray": [(2, 2)]}
    trials |= {"lmax": 2, "condition": 1, "deltaT": DT / 2}
    # A direction means nothing without a magnitude.
    directions = {f"spin{body}_{angle}" for body in (1, 2) for angle in ("tilt", "phi")}
    assert len(trials) > 100 and ignored(by_gwsignal, trials) == {"approximant", "deltaF", "f_max", *directions}


def test_bilbys_parameters():
    sets = bilby.gw.source.PARAMETER_SETS
    trials = dict.fromkeys(sets["spin"] | sets["tidal"] | sets["phase"], 0.4)
    assert ignored(by_bilby, trials) == {"tilt_1", "tilt_2", "phi_12", "phi_jl"}


@pytest.fixture
def approximant():
    return s6.register_with_lal()


@pytest.fixture
def by_lal(approximant):
    def call(keys, generate=lalsimulation.SimInspiralChooseTDWaveform, orbit=(0.2, 0.0)):
        binary = (30 * lal.MSUN_SI, 20 * lal.MSUN_SI, 0, 0, 0.3, 0, 0, -0.1)
        dictionary = lal.CreateDict()
        for key, value in keys.items():
            (lal.DictInsertStringValue if isinstance(value, str) else lal.DictInsertREAL8Value)(dictionary, key, value)
        try:
            strain = generate(*binary, 400 * s6.MPC_SI, 1.0, 0.3, 0, *orbit, DT, 20, 0, dictionary, approximant)
        except RuntimeError as error:
            raise from_lal(error) from None
        return [h.data.data for h in strain]

    return call


def lals_keys():
    """The keys of LAL's insert functions, by those functions' names, which bilby takes as waveform arguments."""
    prefix, found = "SimInspiralWaveformParamsInsert", {}
    for name in (name for name in dir(lalsimulation) if name.startswith(prefix) and "ModeArray" not in name):
        getattr(lalsimulation, name)(
            dictionary := lal.CreateDict(), "x" if name.endswith(("NumRelData", "SpinTaylorVersion")) else 1
        )
        found[name.removeprefix(prefix)] = next(iter(utils.from_lal_dict(dictionary)))
    return found


def test_lals_effects_are_refused_everywhere(by_lal):
    source = {*parameter_conventions.full_parameter_list[:38], "condition", "redshift", "eccentricity"}
    harmless = ("Phenom", "EOB", "PNTidalOrder", "PNAmplitudeOrder")
    effects = {name: key for name, key in lals_keys().items() if key not in source and not name.startswith(harmless)}
    assert len(effects) > 100
    for call in (by_lal, by_pycbc, by_gwsignal, by_bilby):
        assert ignored(call, dict.fromkeys(effects.values(), 3.0)) == set()
    assert ignored(by_bilby, dict.fromkeys(effects, 3.0)) == set()

    # LAL's own defaults, and the settings of its other models, do no harm.
    defaults = {
        key: getattr(lalsimulation, f"SimInspiralWaveformParamsLookup{name}")(None) for name, key in effects.items()
    }
    others = {key: 3.0 for name, key in lals_keys().items() if name.startswith(harmless)}
    keys = {key: float(value) for key, value in (defaults | others).items() if key != "numreldata"}
    assert deviation(by_lal(keys), by_lal({})) == 0


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"rel_anomaly": 1.0}, {}),
        ({"mean_anomaly": 1.0}, {"anomaly_type": "mean"}),
        (
            {"rel_anomaly": 1.0, "time_before_peak": 2.0, "accuracy": "high"},
            {"time_before_peak": 2, "accuracy": "high"},
        ),
        ({"rel_anomaly": 1.0, "backward_time": 1.0, "label": "x"}, {"backward_time": 1}),
        ({"rel_anomaly": 1.0, "taper_duration": 0.5, "taper_placement": "before"}, {"backward_time": 0.5}),
    ],
)
def test_lal_reads_the_shared_options(by_lal, keys, expected):
    assert deviation(by_lal(keys), direct(**expected).polarizations(DT, **VIEW)[1:]) < 1e-9


def test_lal_reads_generic_orbits_and_refuses_conflicts(by_lal):
    orbit = {"separation": 300.0, "delta_energy": 0.005}
    for momentum in ({"p_phi": 4.2}, {"momentum": 4.2, "momentum_type": "p_phi"}, {"angular_momentum": 1.1}):
        assert (
            deviation(by_lal(orbit | momentum, orbit=(0, 0)), generic(4.2, 1.005, 300).polarizations(DT, **VIEW)[1:])
            < 1e-7
        )
    outward = {"direction": "outward", "scattering_end": 0.51}
    expected = generic(6, 1.005, 300, **outward).polarizations(DT, **VIEW)[1:]
    assert deviation(by_lal(orbit | outward | {"p_phi": 6.0}, orbit=(0, 0)), expected) < 1e-7
    for bad, words in (
        ({"eccentricty": 0.2}, "did you mean eccentricity"),
        ({"initial_eccentricity": 0.2}, "did you mean eccentricity"),
        ({"rel_anomaly": 1.0, "radial_anomaly_type": "mean"}, "rel_anomaly"),
        ({"rel_anomaly": 1.0, "mean_anomaly": 2.0}, "give one"),
        ({"accuracy": "best"}, "accuracy"),
    ):
        with pytest.raises(s6.ArgumentError, match=words):
            by_lal(bad, orbit=(0, 0))
    with pytest.raises(s6.DomainError, match="orbits"):
        by_lal({"max_orbits": 3.0})


def test_every_adapter_skips_the_papers_direct_plunge_on_request(by_lal):
    def by_pyseobnr(more):
        return pyseobnr.GenerateWaveform(BINARY | more).generate_td_polarizations()

    orbit = {"separation": 300.0, "delta_energy": 0.002, "eccentricity": 0, "strong_field": "paper"}
    plunge, whirl, skip = orbit | {"p_phi": 2.8}, orbit | {"p_phi": 4.0}, {"skip_warnings": "final_spin, direct_plunge"}
    assert by_bilby(plunge).any() and by_bilby(whirl | skip).any()
    for call in (by_pycbc, by_gwsignal, by_pyseobnr, lambda more: by_bilby(more | {"catch_waveform_errors": False})):
        assert all(len(call(keys)) for keys in (plunge, whirl | skip))
        with pytest.raises(s6.DomainError, match="direct_plunge"):
            call(plunge | skip)

    assert all(len(by_lal(keys, orbit=(0, 0))) for keys in (plunge, whirl | skip, plunge | {"skip_warnings": "none"}))
    with pytest.raises(s6.DomainError, match="warning direct_plunge"):
        by_lal(plunge | skip, orbit=(0, 0))
    with pytest.raises(s6.ArgumentError, match="must be one of"):
        by_lal(plunge | {"skip_warnings": "plunge"}, orbit=(0, 0))
    assert len(by_lal({"skip_warnings": " ".join({*_signal._WARNINGS.values()} - {"signal_cut"})})) == 2


def test_lals_cache_keeps_the_dictionarys_eccentricity(by_lal):
    def through_the_cache(*arguments):
        cache = lalsimulation.CreateSimInspiralWaveformCache()
        source, (step, start, reference, dictionary, approximant) = arguments[:10], arguments[14:]
        return lalsimulation.SimInspiralChooseTDWaveformFromCache(
            0.3, step, *source[:8], start, reference, *source[8:], dictionary, approximant, cache
        )

    assert deviation(by_lal({}, through_the_cache), by_lal({}, orbit=(0, 0))) == 0
    assert deviation(by_lal({"eccentricity": 0.2}, through_the_cache), by_lal({})) == 0


@pytest.mark.parametrize("momentum", [4.5, 6.0, 8.5])
def test_the_authors_captures_are_captures(momentum):
    source = {"mass1": 75, "mass2": 75, "separation": 500, "energy": 1 + 2e-6, "momentum": momentum}
    assert pyseobnr.GenerateWaveform(source | {"time_before_peak": 2}).model.signal.outcome == "capture"


def test_a_lists_keys_count_as_given_and_a_labels_words_do_not():
    listed = "ecc = 0.1, anomaly_type:STRING=mean"
    options = read({"numrel_data": listed, "approximant": "distance and inclination"})
    assert options.names == {"units", "eccentricity", "radial_anomaly_type"}
