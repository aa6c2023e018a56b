"""``convert_samples`` on what pesummary itself reads and writes."""

import numpy as np
import pesummary.io
import pytest
from pesummary.utils.samples_dict import MultiAnalysisSamplesDict, SamplesDict

import seobnrv6ehm as s6

TABLE = {"mass_1": [30.0, 31.0], "mass_2": [20.0, 15.5], "spin_1z": [-0.3, 0.5], "spin_2z": [0.1, -0.2]}
TABLE |= {"eccentricity": [0.1, 0.2], "mean_per_ano": [1.0, 4.0], "log_likelihood": [50.0, 51.0]}


def eccentricities(samples, **keys):
    return s6.convert_samples(samples, 12, reference_frequency=20, **keys)["eccentricity"]


@pytest.mark.parametrize("kind", ["dat", "json", "hdf5", "pesummary", "lalinference"])
def test_its_files(tmp_path, kind):
    name = f"samples.{ {'pesummary': 'h5', 'lalinference': 'hdf5'}.get(kind, kind) }"
    SamplesDict(TABLE).write(package="gw", file_format=kind, outdir=str(tmp_path), filename=name)
    for samples in (tmp_path / name, SamplesDict(TABLE)):
        np.testing.assert_allclose(eccentricities(samples), eccentricities(TABLE), rtol=1e-9)


def test_one_analysis_of_several(tmp_path):
    analyses = {"first": {name: column[::-1] for name, column in TABLE.items()}, "second": TABLE}
    place = {"outdir": str(tmp_path), "filename": "all.h5"}
    pesummary.io.write(MultiAnalysisSamplesDict(analyses), file_format="pesummary", hdf5=True, **place)
    with pytest.raises(s6.ArgumentError, match=r"first.*second.*name one"):
        eccentricities(tmp_path / "all.h5")
    np.testing.assert_allclose(eccentricities(tmp_path / "all.h5", label="second"), eccentricities(TABLE), rtol=1e-9)
