"""Posteriors under the names, and in the files, of each pipeline. The pipeline tests have pesummary write its own."""

import io

import bilby
import h5py
import numpy as np
import pandas as pd
import pytest

import seobnrv6ehm as s6

TABLE = {"mass_1": [30.0, 31.0], "mass_2": [20.0, 15.5], "chi_1": [-0.3, 0.5], "chi_2": [0.1, -0.2]}
TABLE |= {"eccentricity": [0.1, 0.2], "mean_per_ano": [1.0, 4.0]}
TEXT = pd.DataFrame(TABLE).to_csv(index=False)


def expected():
    sources = (
        dict(zip(("mass1", "mass2", "spin1z", "spin2z", "eccentricity", "anomaly"), row, strict=True))
        for row in zip(*TABLE.values(), strict=True)
    )
    return [s6.solve(**source, f22_start=20).elements(f22=12).eccentricity[0] for source in sources]


def convert(samples, **keys):
    return s6.convert_samples(samples, 12, reference_frequency=20, **keys)


def changed(left_out, **columns):
    return {name: column for name, column in TABLE.items() if name not in left_out.split()} | columns


@pytest.mark.parametrize(
    ("table", "name"),
    [
        *((changed("eccentricity", **{name: [0.1, 0.2]}), name) for name in ("ecc", "e0", " Eccentricity")),
        *((changed("chi_1", **{name: [-0.3, 0.5]}), "eccentricity") for name in ("a1z", "s1z", "# chi_1", "a_spin1")),
        *(
            (changed("mean_per_ano", **{name: [1.0, 4.0]}), "eccentricity")
            for name in ("zeta", "meanPerAno", "meanperano")
        ),
        (changed("chi_1", a_1=[0.3, 0.5], cos_tilt_1=[-1, 1]), "eccentricity"),
        (changed("chi_1", a1=[0.3, 0.5], tilt1=[np.pi, 0], phi1=[2.0, 3.0]), "eccentricity"),
        (changed("mass_1 mass_2", total_mass=[50, 46.5], mass_ratio=[2 / 3, 0.5]), "eccentricity"),
        (changed("", minimum_frequency=[1e-3, 1e-3], luminosity_distance=[np.nan, 1]), "eccentricity"),
    ],
)
def test_each_pipelines_names(table, name):
    np.testing.assert_allclose(convert(table)[name], expected(), rtol=1e-6)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (changed("eccentricity", e_20hz=[0.1, 0.2]), "eccentricity is missing.*e_20hz"),
        (changed("chi_2"), "chi_2 is missing"),
        (changed("chi_1 chi_2", chi_eff=[0.1, 0.2]), "chi_1 is missing"),
        (changed("chi_1", a_1=[0.3, 0.5]), "a_1 = 0.3.*direction"),
        (changed("chi_1", a_1=[0.3, 0.5], cos_tilt_1=[0.5, 1]), "with precession, no parameters"),
        (changed("", a1x=[0.2, 0]), "0.2 and 0: with precession"),
        (changed("mean_per_ano", mean_ano=[1.0, 4.0]), "mean_per_ano is missing.*mean_ano"),
        (changed("mass_1 mass_2", mchirp=[21, 20], q=[1.5, 2]), "q = 1.5"),
        (changed("", Chi_1=[0.3, 0.5]), "Chi_1"),
    ],
)
def test_nothing_is_taken_for_zero(table, words):
    with pytest.raises(s6.ArgumentError, match=words):
        convert(table)


@pytest.mark.parametrize("gap", [np.nan, None, "", " ", pd.NA])
@pytest.mark.parametrize("name", ["eccentricity", "chi_2", "mean_per_ano", "mass_1"])
def test_a_gap_gives_its_row_a_reason(name, gap):
    found = convert(pd.DataFrame(TABLE | {name: [TABLE[name][0], gap]}))
    assert found.missing_elements.tolist() == ["", f"no_{name}"]
    np.testing.assert_allclose(found.eccentricity, [expected()[0], np.nan], rtol=1e-6)


RIFT = """# m1 m2 a1x a1y a1z a2x a2y a2z mc eta  ra dec time phiorb incl psi  distance Npts lnL p ps neff  mtotal q chi_eff chi_p eccentricity meanPerAno
30.0 20.0 0.0 0.0 -0.3 0.0 0.0 0.1 21.237175 0.24 1 1 1e9 0.5 1 1 400 9 50 1 1 9 50.0 0.666667 -0.14 0.0 0.1 1.0
31.0 15.5 0.0 0.0 0.5 0.0 0.0 -0.2 18.859451 0.222222 1 1 1e9 0.5 1 1 400 9 50 1 1 9 46.5 0.5 0.266667 0.0 0.2 4.0
"""  # noqa: E501


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        RIFT,
        TEXT.replace(",", ", "),
        TEXT.replace(",", "\t").upper(),
        TEXT.replace(",", ";").replace(".", ",").replace("\n", ";\r\n;;;\r\n"),
        "\ufeffThe mass_1 of our event\n\n" + pd.DataFrame(TABLE).to_csv(quoting=1),
    ],
)
def test_text_files(tmp_path, text):
    (path := tmp_path / "samples.dat").write_text(text, encoding="utf-8")
    found = {name.lower(): column for name, column in convert(path).items()}
    np.testing.assert_allclose(found["eccentricity"], expected(), rtol=1e-6)


def test_a_spreadsheets_error_is_a_gap_and_no_comment(tmp_path):
    (path := tmp_path / "samples.csv").write_text(TEXT.replace("30.0", "#VALUE!") + "# The end\n")
    assert convert(path)["missing_elements"].tolist() == ["no_mass_1", ""]


def test_a_header_that_pandas_has_read():
    table = pd.read_csv(io.StringIO("# " + TEXT.replace(",", ", ")))
    np.testing.assert_allclose(convert(table)[" eccentricity"], expected(), rtol=1e-6)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "needs a header"),
        (b"30 20 0.1\n", "needs a header"),
        ((TEXT + "1,2\n").encode(), "line 4: it has 2 values for 6 names"),
        (TEXT.replace("chi_2", "chi_1").encode(), "several columns named chi_1"),
        (TEXT.encode("utf-16"), "UTF-8"),
        (b'{"samples": []}', "named posterior"),
    ],
)
def test_bad_files(tmp_path, content, words):
    (path := tmp_path / "samples.csv").write_bytes(content)
    with pytest.raises(s6.ArgumentError, match=words):
        convert(str(path))


@pytest.mark.parametrize("extension", ["json", "hdf5"])
def test_bilbys_result_and_its_files(tmp_path, extension):
    posterior = pd.DataFrame(TABLE).assign(waveform_approximant="SEOBNRv6EHM", reference_frequency=20.0)
    result = bilby.core.result.Result("event", str(tmp_path), posterior=posterior, priors={}, search_parameter_keys=[])
    result.save_to_file(extension=extension)
    for samples in (result, tmp_path / f"event_result.{extension}"):
        np.testing.assert_allclose(s6.convert_samples(samples, 12)["eccentricity"], expected(), rtol=1e-6)


def test_lalinferences_file(tmp_path):
    names = ["chirpmass", "q", "a_spin1", "a_spin2", "eccentricity", "meanPerAno", "f_ref", "logL", "phase", "spinO"]
    chirp_mass = bilby.gw.conversion.component_masses_to_chirp_mass(*np.array([TABLE["mass_1"], TABLE["mass_2"]]))
    columns = [chirp_mass, [2 / 3, 0.5], *list(TABLE.values())[2:], [20, 20], [9, 9], [1, 1], [-1, -1]]
    with h5py.File(tmp_path / "posterior.hdf5", "w") as file:
        file["lalinference/lalinference_nest/posterior_samples"] = np.rec.fromarrays(columns, names=names)
    found = s6.convert_samples(tmp_path / "posterior.hdf5", 12)
    np.testing.assert_allclose([found["eccentricity"], found["f_ref"]], [expected(), [12, 12]], rtol=1e-6)
