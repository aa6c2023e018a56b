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

static int call(const seob6_plugin *plugin) {
    seob6_params *params = plugin->params_new();
    seob6_waveform *waveform = plugin->waveform_new();
    double hplus = 0, hcross = 0;
    const int failed = plugin->params_set_binary(params, 30 * SEOB6_MSUN_SI, 20 * SEOB6_MSUN_SI, 0, 0) ||
                       plugin->params_set_bound_orbit(params, 15, 0.3, 0, SEOB6_ANOMALY_RELATIVISTIC) ||
                       plugin->waveform_solve(waveform, params) ||
                       plugin->waveform_polarizations(waveform, 5e8 * SEOB6_PC_SI, 0.4, 0, 0, 0, 1, 1, &hplus, &hcross);
    if (failed) fprintf(stderr, "%s\n", plugin->last_error());
    else printf("at the peak: h+ = %.4e, hx = %.4e\n", hplus, hcross);
    plugin->waveform_free(waveform);
    plugin->params_free(params);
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
