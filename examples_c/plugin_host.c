/* A host that is not linked to the library: it loads plugins, lists them, and calls one by name.
 * Usage: plugin_host SEOBNRv6EHM path/to/libseobnrv6ehm.so.1 [more plugins] */
#include <dlfcn.h>
#include <seobnrv6ehm.h>
#include <stdio.h>
#include <string.h>

static const seob6_plugin *load(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *symbol = library ? dlsym(library, "seob6_plugin_descriptor") : NULL;
    if (!symbol) {
        fprintf(stderr, "%s\n", dlerror());
        return NULL;
    }
    const seob6_plugin *(*describe)(void);
    memcpy(&describe, &symbol, sizeof describe);
    const seob6_plugin *plugin = describe();
    return plugin->abi == SEOB6_PLUGIN_ABI && plugin->size >= sizeof *plugin ? plugin : NULL;
}

/* Passes on the host's configuration, and asks for the spectrum at the host's own frequencies. */
static int call(const seob6_plugin *plugin) {
    const char *const keys[][2] = {{"mass1", "6e31"}, {"mass2", "4e31"}, {"f_lower", "20"}, {"eccentricity", "0.3"},
                                   {"segment_duration", "8"}, {"distance", "1.5e25"}};
    const double frequencies[] = {35.5, 100};
    double hplus[4], hcross[4];
    seob6_options *options = plugin->options_new();
    seob6_params *params = plugin->params_new();
    seob6_waveform *waveform = plugin->waveform_new();
    seob6_fourier *fourier = plugin->fourier_new();
    seob6_view v;
    int failed = 0;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) failed = failed || plugin->options_set_text(options, keys[i][0], keys[i][1]);
    failed = failed || plugin->options_apply(options, SEOB6_FREQUENCY_DOMAIN, params) ||
             plugin->options_view(options, &v) || plugin->waveform_solve(waveform, params) ||
             plugin->fourier_polarizations_at(fourier, waveform, v.distance, v.inclination, v.phi_ref, v.long_asc_nodes,
                                              frequencies, 2, hplus, hcross);
    if (failed) fprintf(stderr, "%s\n", plugin->last_error());
    else printf("h+ at 100 Hz: %.4e %+.4ei\n", hplus[2], hplus[3]);
    plugin->fourier_free(fourier), plugin->waveform_free(waveform), plugin->params_free(params), plugin->options_free(options);
    return failed;
}

int main(int argc, char **argv) {
    const seob6_plugin *wanted = NULL;
    for (int i = 2; i < argc; i++) {
        const seob6_plugin *plugin = load(argv[i]);
        if (!plugin) continue;
        printf("%s, version %u%s%s\n", plugin->name, (unsigned)plugin->version,
               plugin->capabilities & SEOB6_CAN_ECCENTRIC ? ", eccentric" : "",
               plugin->capabilities & SEOB6_CAN_UNBOUND ? ", unbound" : "");
        if (strcmp(plugin->name, argv[1]) == 0) wanted = plugin;
    }
    if (wanted) return call(wanted);
    fprintf(stderr, "no plugin has that name; usage: plugin_host NAME LIBRARY...\n");
    return 1;
}
