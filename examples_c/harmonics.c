/* The harmonics of two black holes at the start and the end of four years of LISA. */
#include "example.h"

#define YEAR (365.25 * 86400)

int main(void) {
    seob6_params *params = seob6_params_new();
    seob6_waveform *waveform = seob6_waveform_new();
    seob6_harmonics *harmonics = seob6_harmonics_new();
    check(seob6_params_set_binary(params, 36 * SEOB6_MSUN_SI, 29 * SEOB6_MSUN_SI, 0, 0));
    check(seob6_params_set_bound_orbit(params, 0.015, 0.1, 0.0, SEOB6_ANOMALY_RELATIVISTIC));
    check(seob6_params_set_observation_time(params, 4 * YEAR));
    check(seob6_waveform_solve(waveform, params));

    size_t count = 0;
    check(seob6_harmonics_find(harmonics, waveform, 1e-3));
    check(seob6_harmonics_count(harmonics, &count));
    seob6_harmonic_index *indices = malloc(count * sizeof *indices);
    check(seob6_harmonics_indices(harmonics, count, indices));

    const double times[] = {get(waveform, SEOB6_START_TIME), get(waveform, SEOB6_HARMONICS_END_TIME)};
    printf("The mission ends %.2f years before the merger.\n", -times[1] / YEAR);
    for (size_t i = 0; i < count; i++) {
        const seob6_harmonic_index index = indices[i];
        seob6_harmonic_point points[2];
        check(seob6_harmonics_in_time(harmonics, index.l, index.m, index.n, 400 * MPC, times, 2, points));
        printf("(%d,%d,%+d) goes from %6.2f to %6.2f mHz, and from an amplitude of %.1e to %.1e\n", index.l, index.m,
               index.n, 1e3 * points[0].frequency, 1e3 * points[1].frequency, points[0].amplitude, points[1].amplitude);
    }
    free(indices);
    seob6_harmonics_free(harmonics);
    seob6_waveform_free(waveform);
    seob6_params_free(params);
    return 0;
}
