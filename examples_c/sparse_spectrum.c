/* Two neutron stars over 256 s, at the few frequencies that a multiband or relative-binning likelihood asks for. */
#include "example.h"
#include <math.h>

#define COUNT 200

int main(void) {
    seob6_params *params = seob6_params_new();
    seob6_waveform *waveform = seob6_waveform_new();
    seob6_fourier *fourier = seob6_fourier_new();
    check(seob6_params_set_binary(params, 1.45 * SEOB6_MSUN_SI, 1.32 * SEOB6_MSUN_SI, 0, 0));
    /* The orbit is defined at 20 Hz, but its higher harmonics pass 20 Hz earlier, so fill the segment. */
    check(seob6_params_set_bound_orbit(params, 20.0, 0.1, 0.0, SEOB6_ANOMALY_RELATIVISTIC));
    check(seob6_params_set_time_before_peak(params, 254.0));
    check(seob6_waveform_solve(waveform, params));

    double frequencies[COUNT], hplus[2 * COUNT], hcross[2 * COUNT];
    for (int i = 0; i < COUNT; i++) frequencies[i] = 20.0 * pow(1024.0 / 20.0, i / (COUNT - 1.0));
    check(seob6_fourier_polarizations_at(fourier, waveform, 40 * MPC, 0.5, 0, 0, frequencies, COUNT, hplus, hcross));

    printf("The signal begins at %.1f s, and its orbit is defined at %.1f s.\n", get(waveform, SEOB6_START_TIME),
           get(waveform, SEOB6_REFERENCE_TIME));
    for (int i = 0; i < COUNT; i += 40) printf("|h+(%.1f Hz)| = %.3e s\n", frequencies[i], hypot(hplus[2 * i], hplus[2 * i + 1]));
    seob6_fourier_free(fourier);
    seob6_waveform_free(waveform);
    seob6_params_free(params);
    return 0;
}
