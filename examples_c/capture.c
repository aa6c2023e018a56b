/* A dynamical capture, in geometric units: an unbound pair radiates, returns and merges. Lists its close passages. */
#include "example.h"

int main(void) {
    seob6_params *params = seob6_params_new();
    seob6_waveform *waveform = seob6_waveform_new();
    check(seob6_params_set_units(params, SEOB6_UNITS_GEOMETRIC));
    check(seob6_params_set_binary(params, 1, 1, 0.3, -0.1));
    check(seob6_params_set_generic_orbit(params, 500, 1.000001, 1.225, SEOB6_INWARD));
    check(seob6_waveform_solve(waveform, params));

    int32_t outcome = 0;
    check(seob6_waveform_outcome(waveform, &outcome));
    printf("%s, %.0f M from the start to the peak\n", outcome == SEOB6_OUTCOME_CAPTURE ? "captured" : "not captured",
           -get(waveform, SEOB6_REFERENCE_TIME));
    for (double t = get(waveform, SEOB6_START_TIME); t + 2 < get(waveform, SEOB6_ORBIT_END_TIME); t++) {
        double r[3];
        check(seob6_waveform_orbit(waveform, SEOB6_ORBIT_R, t, 1.0, 3, r));
        if (r[1] < r[0] && r[1] <= r[2]) printf("  periastron at t = %8.0f M, r = %.2f M\n", t + 1, r[1]);
    }
    seob6_waveform_free(waveform);
    seob6_params_free(params);
    return outcome != SEOB6_OUTCOME_CAPTURE;
}
