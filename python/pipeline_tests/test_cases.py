"""The table of cases.txt, through C, LAL, the command line and each framework."""

import ctypes
import os
import subprocess
from pathlib import Path

import lal
import lalsimulation
import numpy as np
import pycbc.waveform
import pytest
from astropy import units as u

import seobnrv6ehm as s6
from seobnrv6ehm import pyseobnr
from seobnrv6ehm._c import library
from seobnrv6ehm._c.header import c
from seobnrv6ehm.bilby import WaveformGenerator
from seobnrv6ehm.gwsignal import SEOBNRv6EHM
from support import deviation, from_lal

DF, F_MAX, BAND = 0.25, 512, slice(80, 2049)
SEGMENT = {"segment_duration": 4, "segment_start": -3}
USUAL = {"mass1": 30, "mass2": 20, "f22_start": 20, "distance": 400, "inclination": 1, **SEGMENT}
MASSES = ("mass1", "mass2", "total_mass", "chirp_mass")
LINES = Path(__file__).with_name("cases.txt").read_text().splitlines()
CASES = [[" ".join(side.split()) for side in line.split("->")] for line in LINES if "->" in line]


def keys_in(text):
    def value(word):
        try:
            return float(word)
        except ValueError:
            return word

    return {key: value(word) for key, _, word in (item.partition("=") for item in text.split())}


def in_si(keys):
    sizes = dict.fromkeys(MASSES, s6.MSUN_SI) | {"distance": s6.MPC_SI}
    return {key: value * sizes[key] if key in sizes else value for key, value in keys.items()}


def by_c(keys):
    handles = [library.Handle(kind) for kind in ("options", "params", "waveform", "fourier")]
    options, params, waveform, fourier = handles
    for key, value in in_si(keys | {"f_max": F_MAX}).items():
        if library.functions()["options_set_text"](options, key.encode(), str(value).encode()) == c.ERR_ARGUMENT:
            raise s6.ArgumentError(library.last_error())
    library.call("options_apply", options, c.FREQUENCY_DOMAIN, params)
    library.call("waveform_solve", waveform, params)
    view, spectra = library.read(ctypes.c_double * 4, "options_view", options), np.empty((2, 2049), complex)
    library.call("fourier_polarizations", fourier, waveform, *view, DF, 2049, *map(library.pointer, spectra), None)
    return spectra[0]


def by_lal(keys):
    dictionary = lal.CreateDict()
    for key, value in in_si(keys | {"deltaF": DF, "f_max": F_MAX}).items():
        (lal.DictInsertStringValue if isinstance(value, str) else lal.DictInsertREAL8Value)(dictionary, key, value)
    try:
        generator = lalsimulation.SimInspiralChooseGenerator(s6.register_with_lal(), None)
        return lalsimulation.SimInspiralGenerateFDWaveform(dictionary, generator)[0].data.data
    except RuntimeError as error:
        raise from_lal(error) from None


def by_command_line(keys):
    flags = [f"--set={key}={value}" for key, value in keys.items()]
    command = [os.environ["SEOB6_PROGRAM"], "-F", "--delta-f", str(DF), "-R", str(2 * F_MAX), *flags]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise ValueError(done.stderr)
    columns = np.loadtxt(done.stdout.splitlines())
    return columns[:, 1] + 1j * columns[:, 2]


def by_pycbc(keys):
    source = {"approximant": "SEOBNRv6EHM", "f_lower": 20, "delta_f": DF, "f_final": F_MAX, **keys}
    if not isinstance(modes := source.get("mode_array", []), list):
        # PyCBC has a parser of its own for text under that name.
        source |= {"mode_array": None, "ModeArray": modes}
    return pycbc.waveform.get_fd_waveform(**source)[0].numpy()


def by_gwsignal(keys):
    units = dict.fromkeys(MASSES, u.solMass) | {"distance": u.Mpc}
    source = {key: value * units[key] if key in units else value for key, value in keys.items()}
    return SEOBNRv6EHM().generate_fd_waveform(**source, deltaF=DF, f_max=F_MAX)[0].value


def by_bilby(keys):
    arguments = {"catch_waveform_errors": False, "f22_ref": keys.pop("f22_ref", None)}
    generator = WaveformGenerator(1 / DF, 2 * F_MAX, waveform_arguments=arguments)
    generator.parameter_conversion = lambda point: (point, [])
    return generator.frequency_domain_strain(keys)["plus"]


def by_pyseobnr(keys):
    h = pyseobnr.GenerateWaveform(keys | {"deltaF": DF, "f_max": F_MAX}).generate_fd_polarizations()[0]
    return h.data.data * np.exp(-2j * np.pi * DF * np.arange(h.data.length) * float(h.epoch))


def by_solve(text):
    keywords = {"mass1": 30, "mass2": 20, "f22_start": 20, "minimum_frequency": 20, **SEGMENT} | keys_in(text)
    if keywords.pop("bare", None) is not None:
        del keywords["minimum_frequency"]
    if "modes" in keywords:
        keywords["modes"] = [divmod(int(float(mode)), 10) for mode in str(keywords["modes"]).split(",")]
    return s6.solve(**keywords).fd_polarizations(DF, F_MAX, distance=400, inclination=1)[1]


INTERFACES = [by_c, by_lal, by_command_line, by_pycbc, by_gwsignal, by_bilby, by_pyseobnr]


@pytest.mark.parametrize("interface", INTERFACES)
@pytest.mark.parametrize(("given", "expected"), CASES, ids=[case[0] for case in CASES])
def test_every_interface_agrees(interface, given, expected):
    keys = {key: value for key, value in (USUAL | keys_in(given)).items() if value != "-"}
    if interface is by_pyseobnr and "momentum" in keys and "momentum_type" not in keys:
        # The authors' files mean p_phi by it.
        expected = "separation=300 energy=1.005 angular_momentum=1.02"
    outcome, _, words = expected.partition(" ")
    if outcome in ("refused", "skipped"):
        kind = (
            ValueError if interface is by_command_line else s6.DomainError if outcome == "skipped" else s6.ArgumentError
        )
        with pytest.raises(kind, match=words):
            interface(keys)
    else:
        assert deviation([interface(keys)[BAND]], [by_solve(expected)[BAND]]) < 1e-6


def test_the_accepted_cases_differ_from_the_usual_one_where_they_should():
    usual = by_solve("")
    assert len(CASES) > 70
    for _, expected in CASES:
        if expected and not expected.startswith(("refused", "skipped")):
            assert deviation([by_solve(expected)[BAND]], [usual[BAND]]) > 1e-5, expected
