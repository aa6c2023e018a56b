/* Passes a program's own configuration on by its keys, and gets what a search would inject: all of the signal above
 * f_lower, tapered, and without aliasing. Arguments such as eccentricity=0.1 replace the values below. */
#include "example.h"
#include <string.h>

int main(int argc, char **argv) {
    const char *configuration[][2] = {{"units", "physical"}, {"chirp_mass", "21.2"}, {"mass_ratio", "0.6"},
                                      {"eccentricity", "0.3"}, {"f_lower", "20"}, {"luminosity_distance", "500"},
                                      {"mode_array", "(2,2), (3,3)"}, {"segment_duration", "16"}, {"condition", "1"}};
    seob6_options *options = seob6_options_new();
    for (size_t i = 0; i < sizeof configuration / sizeof *configuration; i++)
        check(seob6_options_set_text(options, configuration[i][0], configuration[i][1]));
    for (int i = 1; i < argc; i++) {
        char *equals = strchr(argv[i], '=');
        if (!equals) return fprintf(stderr, "%s: it must be KEY=VALUE\n", argv[i]), EXIT_FAILURE;
        *equals = '\0';
        check(seob6_options_set_text(options, argv[i], equals + 1));
    }

    seob6_params *params = seob6_params_new();
    seob6_waveform *waveform = seob6_waveform_new();
    seob6_fourier *fourier = seob6_fourier_new();
    seob6_view view;
    double dt = 1.0 / 1024; /* unless the configuration has a step */
    size_t n = 0;
    check(seob6_options_apply(options, SEOB6_TIME_DOMAIN, params));
    check(seob6_options_view(options, &view));
    check(seob6_options_get_number(options, "delta_t", &dt));
    check(seob6_waveform_solve(waveform, params));
    check(seob6_fourier_series_length(waveform, dt, &n));

    double *hplus = malloc(n * sizeof *hplus), *hcross = malloc(n * sizeof *hcross);
    check(seob6_fourier_series(fourier, waveform, view.distance, view.inclination, view.phi_ref, view.long_asc_nodes, dt,
                               n, hplus, hcross));
    printf("%zu samples from t = %.3f s; the orbit is defined at t = %.3f s\n", n, get(waveform, SEOB6_TAPER_START_TIME),
           get(waveform, SEOB6_REFERENCE_TIME));

    free(hplus), free(hcross);
    seob6_fourier_free(fourier), seob6_waveform_free(waveform), seob6_params_free(params), seob6_options_free(options);
    return 0;
}
