/* A quarter of an hour of signal, streamed through a buffer of one second. */
#include "example.h"
#include <math.h>

#define RATE 4096

int main(void) {
    seob6_params *params = seob6_params_new();
    seob6_waveform *waveform = seob6_waveform_new();
    check(seob6_params_set_binary(params, 1.4 * SEOB6_MSUN_SI, 1.4 * SEOB6_MSUN_SI, 0, 0));
    check(seob6_params_set_bound_orbit(params, 10.0, 0.1, 0.0, SEOB6_ANOMALY_RELATIVISTIC));
    check(seob6_waveform_solve(waveform, params));

    static double hplus[RATE], hcross[RATE];
    double sum = 0;
    int seconds = 0;
    /* The last block runs past the end of the signal, where the samples are zero. */
    for (double t = get(waveform, SEOB6_START_TIME); t < get(waveform, SEOB6_END_TIME); t++, seconds++) {
        check(seob6_waveform_polarizations(waveform, 40 * MPC, 0.5, 0, 0, t, 1.0 / RATE, RATE, hplus, hcross));
        for (int i = 0; i < RATE; i++) sum += hplus[i] * hplus[i] + hcross[i] * hcross[i];
    }
    printf("%.0f orbits, %d s, from a handle of %.0f kB; root-sum-square strain %.3e per root Hz\n",
           get(waveform, SEOB6_ORBITS), seconds, get(waveform, SEOB6_MEMORY_BYTES) / 1000, sqrt(sum / RATE));
    seob6_waveform_free(waveform);
    seob6_params_free(params);
    return 0;
}
