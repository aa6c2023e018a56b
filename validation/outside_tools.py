"""Checks through other people's software: PyCBC's match, and gw_eccentricity on the authors' published output."""

import dataclasses

import numpy as np
from gw_eccentricity import measure_eccentricity
from pycbc.filter import optimized_match
from pycbc.types import FrequencySeries, TimeSeries

import seobnrv6ehm as s6
from report import Report


def against_pycbc(aplus: s6.Metric, report: Report) -> None:
    dt, n, differences = 1 / 4096, 1 << 15, []
    frequencies = np.fft.rfftfreq(n, dt)
    psd = np.interp(frequencies, np.asarray(aplus.frequencies), np.asarray(aplus.psd))
    metric = dataclasses.replace(
        aplus, frequencies=frequencies, psd=psd, f_min=20, f_max=1024, rise=0, fall=0, length=n
    )

    def strain(mass1: float, e: float, phi_ref: float) -> TimeSeries:
        signal = s6.solve(mass1=mass1, mass2=20, f22_start=15, eccentricity=e)
        hplus = signal.polarizations(dt, distance=100, inclination=0.7, phi_ref=phi_ref, taper=True)[1]
        return TimeSeries(np.pad(hplus, (0, n - len(hplus))), delta_t=dt)

    a = strain(30, 0.2, 0)
    for b in (strain(30.001, 0.2, 0), strain(30, 0.201, 0.3), strain(30.2, 0.19, 1), strain(28, 0.1, 2)):
        theirs = optimized_match(a, b, FrequencySeries(psd, delta_f=frequencies[1]), 20, 1024)[0]
        differences.append(abs(1 - theirs - metric.match(a.numpy(), b.numpy(), dt).mismatch))
    report.check(
        "Difference from PyCBC's optimized_match, four pairs",
        f"{max(differences):.0e}",
        "below 1e-6",
        max(differences) < 1e-6,
    )


def against_the_authors(report: Report) -> None:
    """Their values are in a notebook of L. Pompili's eccentric-pe-aux (April 2026)."""
    eccentric = s6.solve(mass1=30, mass2=20, f22_start=10, eccentricity=0.5, backward_time=1000 * 50 * s6.MTSUN_SI)
    t, modes = eccentric.modes(1 / 4096, distance=1, modes=[(2, 2)])
    t_circular, circular = s6.solve(mass1=30, mass2=20, f22_start=8).modes(1 / 4096, distance=1, modes=[(2, 2)])
    found = measure_eccentricity(
        fref_in=20,
        method="ResidualAmplitude",
        dataDict={"t": t, "hlm": modes, "t_zeroecc": t_circular, "hlm_zeroecc": circular},
        extra_kwargs={"treat_mid_points_between_pericenters_as_apocenters": True},
    )
    report.near("The authors' output: e_gw at 20 Hz", found["eccentricity"], 0.32226, 3e-4, ".5f")
    report.near("The authors' output: mean anomaly", found["mean_anomaly"], 1.041, 0.04, ".3f")
