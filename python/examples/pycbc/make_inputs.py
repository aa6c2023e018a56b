"""Writes injection.hdf, with one eccentric signal, and bank.hdf, with six templates around it."""

import itertools

import h5py
import numpy as np
from pycbc.inject import InjectionSet
from pycbc.io import FieldArray

SOURCE = {"mass1": 30.0, "mass2": 15.0, "eccentricity": 0.25, "distance": 500.0, "inclination": 0.0, "coa_phase": 0.0}
PLACE = {"tc": 1126259642.0, "ra": 1.375, "dec": -1.21, "polarization": 0.0}
STATIC = {"approximant": "SEOBNRv6EHM", "f_lower": 20.0}

InjectionSet.write("injection.hdf", FieldArray.from_kwargs(**SOURCE, **PLACE), static_args=STATIC)

mass1, eccentricity = np.array(list(itertools.product((28.0, 30.0), (0.0, 0.15, 0.25)))).T
constant = {"mass2": 15.0, "spin1z": 0.0, "spin2z": 0.0, "f_lower": 20.0}
with h5py.File("bank.hdf", "w") as bank:
    bank["mass1"], bank["eccentricity"] = mass1, eccentricity
    # PyCBC's own hash leaves out the eccentricity, and would take these templates for duplicates.
    bank["template_hash"] = np.arange(len(mass1))
    for name, value in constant.items():
        bank[name] = np.full(len(mass1), value)
    bank.attrs["parameters"] = list(bank)
