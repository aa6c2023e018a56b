/* One program with this library and another that is written in Rust, called in turn. */
#include "../../../c_tests/check.h"

int seob6_other_survives(void);

int main(void) {
    seob6_params *params = bound(30, 20, 0.3, -0.1, 15, 0.3, 0);
    seob6_waveform *waveform = seob6_waveform_new();
    for (int round = 0; round < 2; round++) {
        OK(seob6_waveform_solve(waveform, params));
        CHECK(seob6_other_survives() == 1);
        CHECK(seob6_params_set_binary(params, -1, 1, 0, 0) == SEOB6_ERR_ARGUMENT && *seob6_last_error());
    }
    seob6_waveform_free(waveform);
    seob6_params_free(params);
    puts("passed");
    return 0;
}
