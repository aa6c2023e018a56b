"""Real events: their open strain in bilby's detectors, and the two models' priors and likelihoods."""

import logging
from pathlib import Path
from typing import Any, NamedTuple

import bilby
import h5py
import numpy as np
from bilby.core.prior import PowerLaw, PriorDict, Sine, Uniform
from bilby.gw.prior import AlignedSpin, UniformInComponentsChirpMass, UniformInComponentsMassRatio
from scipy import signal

import data
import seobnrv6ehm.bilby

OURS, PEER = "SEOBNRv6EHM", "IMRPhenomXHM"
#: In Hz: the lower edge of the band, and where the eccentricity, the anomaly and the phase are defined.
F_LOW = 20.0
#: In seconds: the data after the merger, and each ramp of the window.
AFTER_MERGER, ROLL_OFF = 1.0, 0.4
#: In Hz. The noise below it is far above that in the band, and would leak through the window.
HIGH_PASS = 12.0
#: The top of the prior, at F_LOW.
MAX_ECCENTRICITY = 0.3
#: In seconds, to either side of the event's time.
TIME_RANGE = 0.02
#: The sky is sampled about the line between the detectors, and the time is that at Hanford.
FRAME: dict[str, Any] = {"reference_frame": "H1L1", "time_reference": "H1"}

bilby.core.utils.logger.setLevel(logging.WARNING)


class Event(NamedTuple):
    name: str
    #: The GPS time of the merger at Hanford, to within 0.02 s.
    time: float
    duration: float
    #: The band ends at half of this, above the ringdown.
    rate: float
    #: The ranges of the priors, in solar masses in the detector frame and in Mpc.
    chirp_mass: tuple[float, float]
    distance: tuple[float, float]


EVENTS = {
    event.name: event
    for event in (
        Event("GW150914", 1126259462.42, 4, 1024, (24, 38), (50, 1500)),
        Event("GW151226", 1135136350.65, 8, 2048, (9.2, 10.2), (50, 1500)),
    )
}


def detectors(event: Event, folder: Path) -> Any:
    network = bilby.gw.detector.InterferometerList(list(data.DETECTORS))
    for detector in network:
        with h5py.File(folder / data.strain_file(event.name, detector.name)) as file:
            strain, attributes = file["strain/Strain"][:], file["strain/Strain"].attrs
            file_start, step = float(attributes["Xstart"]), float(attributes["Xspacing"])
        strain = signal.sosfiltfilt(signal.butter(8, HIGH_PASS, "highpass", fs=1 / step, output="sos"), strain)
        first = round((event.time + AFTER_MERGER - event.duration - file_start) / step)
        segment = strain[first : first + round(event.duration / step)]
        spectrum = step * np.fft.rfft(segment * signal.windows.tukey(len(segment), 2 * ROLL_OFF / event.duration))
        detector.set_strain_data_from_frequency_domain_strain(
            spectrum[: round(event.duration * event.rate / 2) + 1],
            sampling_frequency=event.rate,
            duration=event.duration,
            start_time=file_start + first * step,
        )
        frequencies, asd = np.loadtxt(folder / data.noise_file(event.name, detector.name), unpack=True)
        detector.power_spectral_density = bilby.gw.detector.PowerSpectralDensity(frequencies, asd_array=asd)
        detector.minimum_frequency, detector.maximum_frequency = F_LOW, min(event.rate / 2, frequencies[-1])
    return network


def generator(event: Event, model: str, only_22: bool = False) -> Any:
    arguments: dict[str, Any] = {"minimum_frequency": F_LOW, "reference_frequency": F_LOW}
    if only_22:
        arguments["mode_array"] = [[2, 2], [2, -2]]
    if model == OURS:
        return seobnrv6ehm.bilby.WaveformGenerator(event.duration, event.rate, waveform_arguments=arguments)
    return bilby.gw.WaveformGenerator(
        event.duration,
        event.rate,
        frequency_domain_source_model=bilby.gw.source.lal_binary_black_hole,
        waveform_arguments={**arguments, "waveform_approximant": model},
    )


def priors(event: Event, model: str) -> Any:
    chosen = {
        "chirp_mass": UniformInComponentsChirpMass(*event.chirp_mass),
        "mass_ratio": UniformInComponentsMassRatio(1 / 8, 1),
        "chi_1": AlignedSpin(a_prior=Uniform(0, 0.99)),
        "chi_2": AlignedSpin(a_prior=Uniform(0, 0.99)),
        "luminosity_distance": PowerLaw(2, *event.distance),
        "theta_jn": Sine(),
        "psi": Uniform(0, np.pi, boundary="periodic"),
        "zenith": Sine(),
        "azimuth": Uniform(0, 2 * np.pi, boundary="periodic"),
        "H1_time": Uniform(event.time - TIME_RANGE, event.time + TIME_RANGE),
    }
    turn = Uniform(0, 2 * np.pi, boundary="periodic")
    if model == OURS:
        return PriorDict(chosen | {"eccentricity": Uniform(0, MAX_ECCENTRICITY), "late_anomaly": turn})
    return PriorDict(chosen | {"phase": turn, "psi": Uniform(0, np.pi / 2, boundary="periodic")})


def likelihood(event: Event, folder: Path, chosen: Any) -> Any:
    """Ours. It fixes what it marginalises in the `chosen` priors."""
    marginals: dict[str, Any] = {f"{name}_marginalization": True for name in ("distance", "time", "phase")}
    return seobnrv6ehm.bilby.Likelihood(
        detectors(event, folder), generator(event, OURS), priors=chosen, **marginals, **FRAME
    )
