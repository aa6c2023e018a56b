/* An eccentric merger. Usage: eccentric_merger [file for the columns t, h+, hx] */
#include "example.h"
#include <math.h>

int main(int argc, char **argv) {
    seob6_params *params = seob6_params_new();
    seob6_waveform *waveform = seob6_waveform_new();
    check(seob6_params_set_binary(params, 30 * SEOB6_MSUN_SI, 20 * SEOB6_MSUN_SI, 0.3, -0.1));
    check(seob6_params_set_bound_orbit(params, 15.0, 0.3, 0.0, SEOB6_ANOMALY_RELATIVISTIC));
    check(seob6_waveform_solve(waveform, params));

    const double start = get(waveform, SEOB6_START_TIME), dt = 1.0 / 4096;
    size_t n = 0;
    check(seob6_waveform_length(waveform, dt, &n));
    double *hplus = malloc(n * sizeof *hplus), *hcross = malloc(n * sizeof *hcross);
    check(seob6_waveform_polarizations(waveform, 500 * MPC, 0.4, 0.0, 0.0, start, dt, n, hplus, hcross));

    double peak = 0;
    for (size_t i = 0; i < n; i++) peak = fmax(peak, hypot(hplus[i], hcross[i]));
    printf("30 + 20 solar masses, e = 0.3 at 15 Hz, 500 Mpc\n");
    printf("  %.1f orbits in %.3f s, %zu samples, peak strain %.3e\n", get(waveform, SEOB6_ORBITS), -start, n, peak);
    printf("  remnant: %.2f solar masses, spin %.4f\n", get(waveform, SEOB6_FINAL_MASS) / SEOB6_MSUN_SI,
           get(waveform, SEOB6_FINAL_SPIN));

    int failed = 0;
    if (argc > 1) {
        FILE *file = fopen(argv[1], "w");
        for (size_t i = 0; file && i < n; i++) fprintf(file, "%.9f %.9e %.9e\n", start + i * dt, hplus[i], hcross[i]);
        failed = !file || fclose(file) != 0;
        if (failed) perror(argv[1]);
        else printf("  wrote t, h+ and hx to %s\n", argv[1]);
    }
    free(hplus);
    free(hcross);
    seob6_waveform_free(waveform);
    seob6_params_free(params);
    return failed;
}
