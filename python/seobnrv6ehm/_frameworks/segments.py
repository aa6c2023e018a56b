"""States the stretch of data that a framework analyses, so that nothing outside it wraps around into it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._keys.options import Options
from .callers import callers

#: In seconds. Unless its times say otherwise, bilby's data end this long after the trigger.
_AFTER_THE_TRIGGER = 2.0
#: In seconds. A time this near the data's start is no trigger: bilby puts it there to marginalise over it.
_LEAST_LEAD = 0.1


def _lead(start: float, duration: float, time: Any) -> float | None:
    lead = np.nan if time is None else float(time if isinstance(time, float) else np.mean(time)) - start
    return lead if _LEAST_LEAD < lead < duration else None


def set_segment(options: Options, start: float, duration: float, time: Any) -> None:
    """``time`` is the peak's, by the same clock as ``start``; or None."""
    options.setdefault("segment_duration", duration)
    if lead := _lead(start, options["segment_duration"], time):
        options.setdefault("segment_start", -lead)


def set_bilbys_segment(options: Options, generator: Any, point: Mapping[str, Any]) -> None:
    # With a detector as the reference of time, its time is the one that is sampled.
    times = (value for key, value in point.items() if key[2:] == "_time")
    time, duration, start = point.get("geocent_time", next(times, None)), generator.duration, generator.start_time
    if time is not None and not _lead(start, duration, time):
        # A generator learns the data's start from the likelihood, but an injection comes before that.
        start = next(
            (
                frame.f_locals["self"].start_time
                for _, frame in callers("bilby.gw.detector")
                if "self" in frame.f_locals
            ),
            start,
        )
    set_segment(options, start, duration, time)
    stated = options["segment_duration"]
    # A time before the peak says how much of the signal the data hold.
    if not options.get("time_before_peak") and 0 < stated < np.inf:
        options.setdefault("segment_start", -max(stated - _AFTER_THE_TRIGGER, stated / 2))
