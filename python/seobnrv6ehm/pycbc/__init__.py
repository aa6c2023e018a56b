"""The functions that PyCBC calls; see docs/frameworks.md. It imports neither PyCBC nor the C library until then.

``mean_per_ano`` is the *relativistic* anomaly unless ``radial_anomaly_type="mean_anomaly"``.
"""

import functools
from typing import Any

from .._c.library import Complex, vector
from .._errors import ArgumentError, warn_once
from .._keys.options import APPROXIMANT, Domain, Options, read
from .._signal import Signal
from ._callers import add_what_the_caller_knows

#: What PyCBC's programs pass besides the parameters in ``pycbc.waveform.parameters``.
_PASSED = (
    *("duration", "return_hc", "out", "ifos", "taper*", "template_*", "preferred_domain", "tc_ref_frame"),
    *("srcmass2", "srcmtotal", "trigger_time", "recalib_*", "calib_*"),
    *("process_id", "simulation_id", "waveform", "source", "*_end_time*", "end_time_gmst", "longitude", "latitude"),
    *("eff_dist_?", "numrel_mode_m??", "bandpass"),
)
#: Columns of a sim_inspiral table that hold other models' parameters, or else 0.
_SPARE_COLUMNS = {"psi0", "psi3", "alpha", *(f"alpha{number}" for number in range(1, 7)), "beta", "theta0", "phi0"}
#: PyCBC derives mass1 and mass2 from these itself, and its q is m1/m2.
_CONVERTED = ("mchirp", "mtotal", "eta", "q")


@functools.cache
def _conventions() -> tuple[dict[str, Any], tuple[str, ...]]:
    """PyCBC's defaults, and the keys that it deals with itself."""
    from pycbc.waveform import parameters, waveform

    listed = (str(value) for value in vars(parameters).values() if isinstance(value, parameters.Parameter))
    return waveform.default_args, (*listed, *_PASSED)


def _options(p: dict[str, Any], domain: Domain = "frequency") -> Options:
    defaults, own = _conventions()
    # Most of what PyCBC passes is its own default, which need not be read.
    given = {key: value for key, value in p.items() if value is not defaults.get(key) and key not in _CONVERTED}
    given = {key: value for key, value in given.items() if key not in _SPARE_COLUMNS or value}
    options = read(given, domain=domain, own=own)
    options.setdefault("distance", defaults["distance"])
    add_what_the_caller_knows(options, p)
    return options


def _for_series(p: dict[str, Any]) -> tuple[Options, Signal, bool]:
    """Also says whether the series is conditioned. The bare start is not, unless it would be aliased."""
    options = _options(p, "time")
    step, is_bare = options["deltaT"], options.get("time_before_peak", 1) == 0 and "condition" not in options
    options.setdefault("condition", 1)
    if is_bare:
        options.setdefault("taper_duration", abs(step))
    signal = Signal(options)
    return options, signal, step > signal.max_step if is_bare else options["condition"] > 0


def td(**p: Any) -> tuple[Any, Any]:
    """h+ and hx as ``TimeSeries``, with all of the signal from ``f_lower`` to the Nyquist frequency."""
    from pycbc.types import TimeSeries

    options, signal, is_conditioned = _for_series(p)
    t, hplus, hcross = (signal.series if is_conditioned else signal.polarizations)(options["deltaT"], **options.view())
    series = functools.partial(TimeSeries, delta_t=options["deltaT"], epoch=t[0], copy=False)
    return series(hplus), series(hcross)


def _for_grid(options: Options) -> tuple[Signal, tuple[float, float], Any]:
    """The signal, its grid's step and end, and the constructor of a series on that grid."""
    from pycbc.types import FrequencySeries

    if not (delta_f := options["deltaF"]) > 0:
        raise ArgumentError(f"delta_f = {delta_f}: it must be positive")
    series = functools.partial(FrequencySeries, delta_f=delta_f, epoch=-1 / delta_f, copy=False)
    return Signal(options), (delta_f, options.get("f_max")), series


def fd(**p: Any) -> tuple[Any, Any]:
    """h+ and hx as ``FrequencySeries``, with all of the signal from ``f_lower`` to ``f_final``."""
    options = _options(p)
    signal, grid, series = _for_grid(options)
    _, hplus, hcross = signal.fd_polarizations(*grid, **options.view())
    return series(hplus), series(hcross)


def fd_sequence(**p: Any) -> tuple[Any, Any]:
    """The same as ``Array``, at ``sample_points``."""
    from pycbc.types import Array

    points, options = vector("sample_points", p["sample_points"]), _options(p)
    if not options.get("f22_start") > 0:
        options.set("f22_start", points[points > 0].min() if (points > 0).any() else 0)
        if options.get("eccentricity") and not options.get("f22_ref"):
            warn_once("without f_lower or f_ref, the eccentricity is defined at the lowest of the sample_points")
    _, hplus, hcross = Signal(options).fd_polarizations(frequencies=points, **options.view())
    return Array(hplus, copy=False), Array(hcross, copy=False)


def td_modes(**p: Any) -> dict[tuple[int, int], tuple[Any, Any]]:
    """The real and the imaginary part of each mode of ``td`` as ``TimeSeries``, for both signs of m."""
    from pycbc.types import TimeSeries

    options, signal, is_conditioned = _for_series(p)
    sample, step = signal.mode_series if is_conditioned else signal.modes, options["deltaT"]
    t, modes = sample(step, distance=options.view()["distance"], modes=signal.source_modes)
    series = functools.partial(TimeSeries, delta_t=step, epoch=t[0])
    return {name: (series(h.real), series(h.imag)) for name, h in modes.items()}


def _spectra_of_parts(mode: Complex) -> tuple[Complex, Complex]:
    """From a mode's spectrum at both signs of f to those of its real and its imaginary part at f >= 0."""
    positive, mirrored = mode[len(mode) // 2 :], mode[len(mode) // 2 :: -1].conj()
    return 0.5 * (positive + mirrored), -0.5j * (positive - mirrored)


def fd_modes(**p: Any) -> dict[tuple[int, int], tuple[Any, Any]]:
    """The transforms of the parts of ``td_modes``, as ``FrequencySeries``."""
    options = _options(p)
    signal, grid, series = _for_grid(options)
    names = signal.source_modes if signal.is_precessing else options.modes()
    _, modes = signal.fd_modes(*grid, distance=options.view()["distance"], modes=names)
    found = {}
    for (degree, order), mode in modes.items():
        real, imaginary = _spectra_of_parts(mode)
        found[degree, order] = series(real), series(imaginary)
        if not signal.is_precessing:
            found[degree, -order] = series((-1) ** degree * real), series(-((-1) ** degree) * imaginary)
    return found


def length(**p: Any) -> float:
    """The time from the start of what ``td`` and ``fd`` give to its peak."""
    options = _options(p)
    signal = Signal(options)
    signal.check_modes()
    # A search raises f_lower until a template is short enough, which might never end.
    if options.get("f22_start") > options.top_frequencies([0])[0]:
        raise ArgumentError(
            f"f_lower = {options['f22_start']} is above the signal, which still lasts "
            f"{-signal.taper_start_time:.3g} s: allow a longer template, or shorten it by time_before_peak"
        )
    return -signal.taper_start_time


def end_frequency(**p: Any) -> float:
    """A frequency above which the signal has next to no power. For a bound orbit it needs only the binary."""
    options = _options(p, "time")
    if not options.get("f22_start"):
        # A bank may leave it open, and any serves.
        options.set("f22_start", 1)
    return options.top_frequencies([0])[0]


@functools.cache
def _add_estimators(name: str) -> None:
    from pycbc.waveform import plugin

    plugin.add_length_estimator(name, length)
    plugin.add_end_frequency_estimator(name, end_frequency)


def register(name: str = APPROXIMANT) -> None:
    """Gives PyCBC these functions under a name, in place of another package's waveforms.

    Importing PyCBC does this already, unless the name is taken.
    """
    from pycbc.waveform import plugin, waveform_modes

    # First, since with a length PyCBC replaces td by a transform from a lower frequency, which would move e.
    _add_estimators(name)
    plugin.add_custom_waveform(name, td, "time", force=True)
    plugin.add_custom_waveform(name, fd, "frequency", force=True)
    plugin.add_custom_waveform(name, fd_sequence, "frequency", sequence=True, force=True)
    # PyCBC has no call that adds a model's modes. This adds our own name to its lists, and changes nothing else.
    waveform_modes._mode_waveform_td[name], waveform_modes._mode_waveform_fd[name] = td_modes, fd_modes
