"""The library's likelihood, in the place of bilby's ``GravitationalWaveTransient``."""

import io
import sys
from collections.abc import Mapping
from typing import Any

import bilby
import numpy as np

from .._errors import ArgumentError, DomainError
from .._keys.options import Options, read
from .._network import Marginal, Network, Placement, Response
from .._signal import Signal
from ._generator import WaveformGenerator
from ._marginals import marginalise
from ._strain import DEFAULT_MINIMUM_FREQUENCY, LIKELIHOOD_KEYS, set_band
from ._unwinding import LATE_ANGLES

Point = dict[str, Any]
#: What bilby's own likelihood gives a point without a signal.
_IMPOSSIBLE = -sys.float_info.max
_TURNED_BY_THE_PHASE = ("spin_1x", "spin_1y", "spin_2x", "spin_2y", "phi_1", "phi_2")


class Likelihood(bilby.gw.GravitationalWaveTransient):
    """The same likelihood as its parent's with our generator, at a few times the cost of a solve.

    It marginalises over distance, time and phase with all modes. The data, the noise and the band are read once, when
    it is made. It needs no fiducial point, lookup table or jitter, and takes those only as other likelihoods do.
    """

    # Results and pickles store this path.
    __module__ = "seobnrv6ehm.bilby"

    # bilby_pipe passes only what is named here, and not keyword-only.
    def __init__(
        self,
        interferometers: Any,
        waveform_generator: WaveformGenerator,
        fiducial_parameters: Mapping[str, Any] | None = None,
        priors: Any = None,
        time_marginalization: bool = False,
        distance_marginalization: bool = False,
        phase_marginalization: bool = False,
        calibration_marginalization: bool = False,
        distance_marginalization_lookup_table: object = None,
        jitter_time: object = None,
        reference_frame: Any = "sky",
        time_reference: str = "geocenter",
    ) -> None:
        _check_generator(waveform_generator)
        frame = {"reference_frame": reference_frame, "time_reference": time_reference}
        super().__init__(interferometers, waveform_generator, priors=priors, **frame)
        _check_calibration(self.interferometers, calibration_marginalization, priors or {})
        self.network = _network_of(self.interferometers, waveform_generator.waveform_arguments)
        self.time_marginalization, self.phase_marginalization = time_marginalization, phase_marginalization
        self.distance_marginalization = distance_marginalization

        wanted: dict[Marginal, tuple[bool, str]] = {
            "time": (time_marginalization, f"{self.time_reference}_time"),
            "phase": (phase_marginalization, "phase"),
            "distance": (distance_marginalization, "luminosity_distance"),
        }
        self._over = {name: key for name, (is_wanted, key) in wanted.items() if is_wanted}
        self._stand_ins = {key: marginalise(self.network, name, key, priors) for name, key in self._over.items()}
        rewound = [name for late, name in LATE_ANGLES.items() if late in (priors or {})]
        # bilby adds these to a result, by generate_posterior_sample_from_marginalized_likelihood.
        self._marginalized_parameters += [*self._stand_ins, *rewound]
        self._last: tuple[Options, Signal] | None = None
        if priors is not None:
            for key, value in self._stand_ins.items():
                priors[key] = value

    @property
    def cached_lookup_table_filename(self) -> io.BytesIO:
        """An empty archive, since bilby_pipe loads this whenever the distance is marginalised."""
        np.savez(archive := io.BytesIO())
        return io.BytesIO(archive.getvalue())

    def _point(self, parameters: Mapping[str, Any] | None) -> Point:
        point = {**(self.parameters if parameters is None else parameters), **self._stand_ins}
        if "phase" in self._over and "phi_jl" in point:
            # A result's samples have these for the phase that was drawn, which the stand-in has replaced.
            return {key: value for key, value in point.items() if key not in _TURNED_BY_THE_PHASE}
        return point

    def _marginals(self, options: Options) -> list[Marginal]:
        """With the angles about J, bilby's phase turns the in-plane spins too."""
        return ["orbital_phase" if name == "phase" and "phi_jl" in options.names else name for name in self._over]

    def _options(self, point: Point) -> Options:
        options: Options = self.waveform_generator.options_at(point)
        set_band(options, self.waveform_generator.sampling_frequency / 2)
        return options

    def _placement(self, options: Options, point: Point) -> Placement:
        point = point | self.get_sky_frame_parameters(point)
        ra, dec, time, psi = point["ra"], point["dec"], point["geocent_time"], point["psi"]
        # The time that is marginalised may be a detector's.
        origin = point[self._over.get("time", "geocent_time")]
        responses = [
            Response(
                detector.antenna_response(ra, dec, detector.reference_time or time, psi, "plus"),
                detector.antenna_response(ra, dec, detector.reference_time or time, psi, "cross"),
                detector.time_delay_from_geocenter(ra, dec, time) + (time - origin),
            )
            for detector in self.interferometers
        ]
        return Placement(responses, origin, **options.view())

    def _value(self, signal: Signal, placement: Placement, over: list[Marginal]) -> float:
        if over:
            return self.network.marginalize(signal, placement, over)
        return self.network.evaluate(signal, placement).log_likelihood_ratio

    def _signal(self, options: Options) -> Signal:
        if (last := self._last) is None or not _still_serves(*last, options):
            last = self._last = options, Signal(options)
        return last[1]

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_last": None}

    def _solved(self, parameters: Mapping[str, Any] | None) -> tuple[Signal, Placement, list[Marginal]]:
        options = self._options(point := self._point(parameters))
        return self._signal(options), self._placement(options, point), self._marginals(options)

    def log_likelihood_ratio(self, parameters: Mapping[str, Any] | None = None) -> float:
        try:
            return self._value(*self._solved(parameters))
        except DomainError:
            if self.waveform_generator.waveform_arguments.get("catch_waveform_errors") in (None, True):
                return _IMPOSSIBLE
            raise

    def compute_per_detector_log_likelihood(self, parameters: Point | None = None) -> Point:
        parameters = self.parameters if parameters is None else parameters
        signal, placement, over = self._solved(parameters)
        for index, detector in enumerate(self.interferometers):
            alone = [it if i == index else Response(0.0, 0.0, it.delay) for i, it in enumerate(placement.responses)]
            value = self._value(signal, placement._replace(responses=alone), over)
            parameters[f"{detector.name}_log_likelihood"] = value
        return dict(parameters)

    def generate_posterior_sample_from_marginalized_likelihood(self, parameters: Point | None = None) -> Point:
        """Draws the marginalised parameters, and adds the angles that late ones stand for."""
        point = dict(self.parameters if parameters is None else parameters)
        options = self._options(placed := self._point(point))
        if self._over:
            placement, random = self._placement(options, placed), bilby.core.utils.random.rng
            drawn = self.network.draw(self._signal(options), placement, self._marginals(options), random)
            values = {"time": drawn.time, "phase": drawn.phi_ref, "distance": drawn.distance}
            point |= {key: values[name] for name, key in self._over.items()}
        return point | {name: options[name] for late, name in LATE_ANGLES.items() if late in point}


def _still_serves(solved: Options, signal: Signal, options: Options) -> bool:
    """Another sky position needs no new solve. Nor does another view, unless it turns the spins."""
    if solved.given != options.given:
        return False
    return not signal.is_precessing or all(solved.get(name) == options.get(name) for name in ("theta_jn", "phi_ref"))


def _check_generator(generator: Any) -> None:
    if not isinstance(generator, WaveformGenerator):
        raise ArgumentError(f"waveform_generator is a {type(generator)}: use seobnrv6ehm.bilby.WaveformGenerator")
    if asked := [key for key in generator.waveform_arguments if key.startswith(("frequenc", "fiducial"))]:
        raise ArgumentError(f"the generator serves another likelihood's {asked[0]}: make a new one")


def _check_calibration(detectors: Any, is_marginalised: bool, priors: Mapping[str, Any]) -> None:
    models = (it.calibration_model for it in detectors)
    causes = [
        *(["calibration_marginalization"] if is_marginalised else []),
        *(f"the calibration model {model}" for model in models if type(model) is not bilby.gw.calibration.Recalibrate),
        *(f"the prior of {key}" for key in priors if key.startswith("recalib_")),
    ]
    if causes:
        raise ArgumentError(
            f"{causes[0]} is not served: this likelihood has no calibration errors; leave them out, or use "
            "bilby's GravitationalWaveTransient or its multiband likelihood"
        )


def _network_of(detectors: Any, arguments: Mapping[str, Any]) -> Network:
    options, network = read(arguments, own=(*LIKELIHOOD_KEYS, "late_*")), Network()
    for detector in detectors:
        network.add(
            detector.frequency_domain_strain,
            np.where(detector.frequency_mask, detector.power_spectral_density_array, np.inf),
            delta_f=1 / detector.duration,
            start_time=detector.start_time,
            f_min=options.get("minimum_frequency", DEFAULT_MINIMUM_FREQUENCY),
            f_max=options.get("f_max") or np.inf,
        )
    return network
