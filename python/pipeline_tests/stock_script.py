"""A script that knows only LAL and bilby. It saves what they give for the name, and for each row of table.xml."""

import bilby
import lal
import lalinspiral
import lalmetaio
import lalsimulation
import numpy as np

approximant = lalsimulation.SimInspiralGetApproximantFromString("SEOBNRv6EHM")
source = (30 * lal.MSUN_SI, 20 * lal.MSUN_SI, 0, 0, 0.3, 0, 0, -0.1, 4e8 * lal.PC_SI, 1.0, 0.3, 0, 0.2, 1.0)
strain = lalsimulation.SimInspiralChooseTDWaveform(*source, 1 / 2048, 20, 0, None, approximant)
found = {"series": [h.data.data for h in strain]}

orbit = lal.CreateDict()
lal.DictInsertREAL8Value(orbit, "eccentricity", 0.2)
lal.DictInsertREAL8Value(orbit, "meanPerAno", 1.0)
point = {"mass_1": 30, "mass_2": 20, "luminosity_distance": 400, "theta_jn": 1.0, "phase": 0.3}
arguments = {"waveform_approximant": "SEOBNRv6EHM", "reference_frequency": 20, "minimum_frequency": 20}
for name, more, extra in [
    ("lal_binary_black_hole", {"chi_1": 0.3, "chi_2": -0.1}, {"lal_waveform_dictionary": orbit}),
    ("lal_eccentric_binary_black_hole_no_spins", {"eccentricity": 0.2}, {}),
]:
    generator = bilby.gw.WaveformGenerator(
        4, 2048, frequency_domain_source_model=getattr(bilby.gw.source, name), waveform_arguments=arguments | extra
    )
    found[name] = [generator.frequency_domain_strain(point | more)[part] for part in ("plus", "cross")]

row = table = lalmetaio.SimInspiralTableFromLIGOLw("table.xml")
while row:
    for read in (lalinspiral.InspiralTDWaveformFromSimInspiral, lalinspiral.SimInspiralChooseWaveformFromSimInspiral):
        found[f"{read.__name__}{row.simulation_id}"] = [h.data.data for h in read(row, 1 / 2048)]
    row = row.next
np.savez("found.npz", version=lalsimulation.__version__, **found)
