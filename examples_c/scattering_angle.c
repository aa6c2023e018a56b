/* The scattering angle of equal masses against their angular momentum. One handle serves every solve. */
#include "example.h"
#include <math.h>

int main(void) {
    seob6_params *params = seob6_params_new();
    seob6_waveform *waveform = seob6_waveform_new();
    check(seob6_params_set_units(params, SEOB6_UNITS_GEOMETRIC));
    check(seob6_params_set_binary(params, 1, 1, 0, 0));
    for (int tenths = 10; tenths <= 20; tenths += 2) {
        int32_t outcome = 0;
        check(seob6_params_set_generic_orbit(params, 1e6, 1.02264, 0.1 * tenths, SEOB6_INWARD));
        check(seob6_waveform_solve(waveform, params));
        check(seob6_waveform_outcome(waveform, &outcome));
        printf("J = %.1f M^2: ", 0.1 * tenths);
        if (outcome != SEOB6_OUTCOME_SCATTERING) printf("captured\n");
        else printf("%.1f degrees\n", get(waveform, SEOB6_SCATTERING_ANGLE) * 180 / acos(-1));
    }
    seob6_waveform_free(waveform);
    seob6_params_free(params);
    return 0;
}
