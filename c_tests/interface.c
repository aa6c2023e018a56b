/* Each function does what the header says. */
#include "check.h"

enum { N = 500 };

static void facts_of_a_merger(void) {
    seob6_waveform *w = solved(bound(30, 30, 0, 0, 20, 0.1, 0));
    const double mass = 60 * SEOB6_MTSUN_SI;
    int32_t code = -1;
    uint32_t warnings = 1;
    double frequency, damping_time, value;
    OK(seob6_waveform_outcome(w, &code));
    OK(seob6_waveform_warnings(w, &warnings));
    CHECK(code == SEOB6_OUTCOME_MERGER && warnings == 0);
    /* Scheel et al. 2009 (arXiv:0810.1767): the remnant and ringdown of equal masses without spin. */
    CHECK(fabs(get(w, SEOB6_FINAL_MASS) / (60 * MSUN) - 0.95162) < 2e-4 && fabs(get(w, SEOB6_FINAL_SPIN) - 0.68646) < 3e-4);
    OK(seob6_waveform_ringdown(w, 2, 2, &frequency, &damping_time));
    CHECK(fabs(2 * M_PI * frequency * mass - 0.5535) < 1e-3 && fabs(damping_time / mass - 11.71) < 0.05);
    CHECK(fabs(get(w, SEOB6_END_TIME) - get(w, SEOB6_MATCHING_TIME) - 30 * damping_time) < 1e-12);
    OK(seob6_waveform_ringdown(w, 4, -4, &frequency, &damping_time));
    CHECK(fabs(2 * frequency * get(w, SEOB6_MAX_STEP) - 1) < 1e-12);
    CHECK(get(w, SEOB6_START_TIME) == get(w, SEOB6_REFERENCE_TIME) && get(w, SEOB6_MEMORY_BYTES) > 1000);
    FAILS(seob6_waveform_get(w, SEOB6_SCATTERING_ANGLE, &value), SEOB6_ERR_ARGUMENT, "scatters");

    size_t n = 0;
    OK(seob6_waveform_length(w, 1e-3, &n));
    CHECK(n == (size_t)((get(w, SEOB6_END_TIME) - get(w, SEOB6_START_TIME)) / 1e-3) + 1);
    const double end = get(w, SEOB6_ORBIT_END_TIME);
    OK(seob6_waveform_orbit_at(w, SEOB6_ORBIT_PHI, &end, 1, &value));
    CHECK(fabs(value / (2 * M_PI) - get(w, SEOB6_ORBITS)) < 1e-9);
    seob6_waveform_free(w);
}

static void a_generic_orbit_starts_as_given(void) {
    seob6_params *params = generic(3, 0.3, -0.4, 500, 1.0016, 0.9375);
    OK(seob6_params_set_backward_time(params, 250));
    seob6_waveform *w = solved(params);
    double state[6];
    for (int i = 0; i < 6; i++) OK(seob6_waveform_orbit(w, i, get(w, SEOB6_REFERENCE_TIME), 1, 1, &state[i]));
    CHECK(fabs(state[SEOB6_ORBIT_R] - 500) < 1e-8 && fabs(state[SEOB6_ORBIT_PHI]) < 1e-12 && state[SEOB6_ORBIT_PRSTAR] < 0);
    CHECK(fabs(state[SEOB6_ORBIT_ENERGY] - 1.0016) < 1e-12);
    CHECK(fabs(state[SEOB6_ORBIT_L] * 3 / 16 + (9 * 0.3 - 0.4) / 16 - 0.9375) < 1e-12);
    CHECK(fabs(state[SEOB6_ORBIT_OMEGA] * 500 * 500 / state[SEOB6_ORBIT_L] - 1) < 0.03);
    CHECK(fabs(get(w, SEOB6_REFERENCE_TIME) - get(w, SEOB6_START_TIME) - 250) < 1e-9);
    FAILS(seob6_waveform_get(w, SEOB6_FINAL_SPIN, state), SEOB6_ERR_ARGUMENT, "scattering");
    seob6_waveform_free(w);
}

static void warnings_are_flagged(void) {
    seob6_params *cases[] = {bound(1000, 5, 0, 0, 2, 0, 0), generic(1, 0, 0, 1e5, 0.999999, 1.5), bound(1000, 1, 0.99999, 0, 2, 0, 0),
                             generic(1, 0, 0, 200, 1, 0.6)};
    const uint32_t flags[] = {SEOB6_WARN_MASS_RATIO, SEOB6_WARN_LONG_PERIOD, SEOB6_WARN_FINAL_SPIN, SEOB6_WARN_DIRECT_PLUNGE};
    OK(seob6_params_set_generic_orbit(cases[1], 1e5, 0.999999, 1.5, SEOB6_OUTWARD));
    for (size_t i = 0; i < COUNT(cases); i++) {
        OK(seob6_params_set_strong_field(cases[i], SEOB6_STRONG_FIELD_PAPER));
        seob6_waveform *w = solved(cases[i]);
        uint32_t warnings = 0;
        OK(seob6_waveform_warnings(w, &warnings));
        CHECK(warnings & flags[i]);
        seob6_waveform_free(w);
    }
}

static void a_point_without_elements_spoils_no_other(void) {
    seob6_waveform *w = solved(bound(30, 20, 0.3, 0, 15, 0.3, 1)), *flyby = solved(generic(1, 0, 0, 200, 1.02, 1.6));
    const double f22[] = {15, 1e-6, 10, 500}, times[] = {get(w, SEOB6_REFERENCE_TIME), 0, -1e30}, bad[] = {10, NAN};
    seob6_elements elements[4];
    int32_t found[4];
    OK(seob6_waveform_elements_at_frequencies(w, f22, 4, elements, found));
    CHECK(found[0] == SEOB6_ELEMENTS_FOUND && elements[0].eccentricity == 0.3 && elements[0].time == times[0]);
    /* Far enough back, this binary was captured. */
    CHECK(found[1] == SEOB6_ELEMENTS_UNBOUND && elements[1].f22 == 0 && found[3] == SEOB6_ELEMENTS_STRONG_FIELD);
    CHECK(found[2] == SEOB6_ELEMENTS_FOUND && elements[2].eccentricity > 0.4 && elements[2].phase < 0);
    OK(seob6_waveform_elements_at(w, times, 3, elements, found));
    CHECK(found[2] == SEOB6_ELEMENTS_NOT_REACHED);
    CHECK(found[0] == SEOB6_ELEMENTS_FOUND && fabs(elements[0].f22 - 15) < 1e-12 && found[1] == SEOB6_ELEMENTS_STRONG_FIELD);
    CHECK(elements[0].relativistic_anomaly == 1 && elements[0].mean_anomaly < 1);
    OK(seob6_waveform_elements_at(flyby, times + 1, 1, elements + 1, found + 1));
    CHECK(found[1] == SEOB6_ELEMENTS_UNBOUND);
    FAILS(seob6_waveform_elements_at_frequencies(w, bad, 2, elements, found), SEOB6_ERR_ARGUMENT, "f22");
    FAILS(seob6_waveform_elements_at(w, bad, 2, elements, found), SEOB6_ERR_ARGUMENT, "times");
    FAILS(seob6_waveform_elements_at(w, &elements[0].time, 1, elements, found), SEOB6_ERR_ARGUMENT, "overlap");
    FAILS(seob6_waveform_elements_at(w, times, 1, elements, NULL), SEOB6_ERR_ARGUMENT, "found");
    CHECK(elements[0].eccentricity == 0.3);
    OK(seob6_waveform_elements_at(w, NULL, 0, NULL, NULL));
    seob6_waveform_free(w), seob6_waveform_free(flyby);
}

static void a_failed_solve_leaves_only_its_reason(void) {
    seob6_waveform *w = solved(bound(30, 20, 0, 0, 20, 0, 0));
    seob6_params *params = generic(1, 0, 0, 100, 0.9, 1);
    double hplus = 7, hcross = 7;
    int32_t reason = -1;
    char message[1024];
    FAILS(seob6_waveform_solve(w, params), SEOB6_ERR_DOMAIN, "energy = 0.9");
    OK(seob6_waveform_refusal(w, &reason));
    OK(seob6_waveform_error(w, sizeof message, message));
    CHECK(reason == SEOB6_REFUSAL_ENERGY && strcmp(message, seob6_last_error()) == 0);
    FAILS(seob6_waveform_polarizations(w, 1, 0, 0, 0, 0, 1, 1, &hplus, &hcross), SEOB6_ERR_ARGUMENT, "unsolved");
    CHECK(hplus == 7 && hcross == 7);
    /* The last orbit wins. */
    OK(seob6_params_set_bound_orbit(params, 0.006, 0, 0, SEOB6_ANOMALY_MEAN));
    OK(seob6_waveform_solve(w, params));
    OK(seob6_waveform_refusal(w, &reason));
    CHECK(reason == SEOB6_REFUSAL_NONE);
    OK(seob6_waveform_mode(w, 2, 2, 1, 0, 1, 0, NULL));
    seob6_params_free(params);
    seob6_waveform_free(w);
    seob6_params_free(NULL);
    seob6_waveform_free(NULL);
    seob6_fourier_free(NULL);
    seob6_metric_free(NULL);
}

static void lists_and_the_positional_call_equal_the_grid(void) {
    seob6_params *params = bound(60, 40, 0.3, -0.1, 15, 0.2, 1);
    OK(seob6_params_set_instructions(params, SEOB6_INSTRUCTIONS_BEST));
    seob6_waveform *w = solved(params);
    static double times[N], a[2][2 * N], b[2][2 * N];
    const double t0 = get(w, SEOB6_START_TIME), dt = 1.0 / 256;
    for (int i = 0; i < N; i++) times[i] = t0 + i * dt;
    OK(seob6_waveform_mode(w, 3, -2, MPC, t0, dt, N, a[0]));
    OK(seob6_waveform_mode_at(w, 3, -2, MPC, times, N, b[0]));
    CHECK(deviation(a[0], b[0], 1, 2 * N) < 1e-12);
    OK(seob6_waveform_polarizations(w, MPC, 0.4, 0.5, 0.6, t0, dt, N, a[0], a[1]));
    OK(seob6_waveform_polarizations_at(w, MPC, 0.4, 0.5, 0.6, times, N, b[0], b[1]));
    CHECK(deviation(a[0], b[0], 1, N) < 1e-12 && deviation(a[1], b[1], 1, N) < 1e-12);

#define CHOOSE(hplus, hcross, capacity, S1x) \
    seob6_choose_td_waveform(hplus, hcross, capacity, &n, &epoch, 60 * MSUN, 40 * MSUN, S1x, 0, 0.3, 0, 0, -0.1, MPC, 0.4, 0.5, 0.6, 0.2, 1, dt, 15, 0)
    size_t n = 0;
    double epoch = 0;
    memset(b, 0, sizeof b);
    OK(CHOOSE(NULL, NULL, 0, 0));
    CHECK(epoch == t0 && n > 100 && n < N);
    FAILS(CHOOSE(b[0], b[1], n - 1, 0), SEOB6_ERR_ARGUMENT, "capacity");
    FAILS(CHOOSE(b[0], b[1], N, 0.99), SEOB6_ERR_ARGUMENT, "|chi1|");
    CHECK(largest(b[0], N) == 0);
    OK(CHOOSE(b[0], b[1], N, 0));
    CHECK(deviation(a[0], b[0], 1, N) < 1e-12 && deviation(a[1], b[1], 1, N) < 1e-12);
    seob6_waveform_free(w);

    OK(seob6_params_set_in_plane_spins(params = bound(60, 40, 0.3, -0.1, 15, 0.2, 1), 0.6, 0, 0, 0));
    OK(seob6_params_set_instructions(params, SEOB6_INSTRUCTIONS_BEST));
    w = solved(params);
    OK(seob6_waveform_polarizations(w, MPC, 0.4, 0.5, 0.6, get(w, SEOB6_START_TIME), dt, N, a[0], a[1]));
    OK(CHOOSE(b[0], b[1], N, 0.6));
    CHECK(deviation(a[0], b[0], 1, n) < 1e-12 && deviation(a[1], b[1], 1, n) < 1e-12);
    seob6_waveform_free(w);
}

static void facts_of_precession(void) {
    seob6_params *params = bound(20, 50, 0.3, -0.1, 15, 0.2, 1);
    OK(seob6_params_set_in_plane_spins(params, 0.1, 0.2, 0.5, -0.6));
    seob6_waveform *w = solved(params);
    int32_t flag = 0, l_m[SEOB6_MOST_MODES][2];
    size_t count = 0;
    OK(seob6_waveform_is_precessing(w, &flag));
    FAILS(seob6_waveform_source_modes(w, 12, *l_m, &count), SEOB6_ERR_ARGUMENT, "21 modes");
    OK(seob6_waveform_source_modes(w, SEOB6_MOST_MODES, *l_m, &count));
    CHECK(flag == 1 && count == 21 && l_m[2][0] == 2 && l_m[2][1] == 0 && l_m[20][0] == 4 && l_m[20][1] == -4);
    const double start = get(w, SEOB6_REFERENCE_TIME), given[] = {0.1, 0.2, 0.3, 0.5, -0.6, -0.1};
    seob6_spins spins;
    OK(seob6_waveform_spins_at(w, &start, 1, &spins));
    CHECK(deviation(given, spins.chi1, 1, 3) < 1e-6 && deviation(given + 3, spins.chi2, 1, 3) < 1e-6 && fabs(spins.frame[3] - 1) < 1e-9);
    /* The remnant leans towards the heavier body's in-plane spin. */
    double spin[3];
    OK(seob6_waveform_final_spin(w, spin));
    CHECK(spin[0] > 0.1 && spin[1] < -0.1 && fabs(hypot(hypot(spin[0], spin[1]), spin[2]) - get(w, SEOB6_FINAL_SPIN)) < 1e-6);
    seob6_waveform_free(w);
}

static void lal_is_reported_absent(void) {
    int32_t approximant = -1;
    CHECK(seob6_lal_generator() == NULL && strstr(seob6_last_error(), "LALSimulation is not loaded"));
    FAILS(seob6_lal_register(NULL, &approximant), SEOB6_ERR_ARGUMENT, "not loaded");
    CHECK(strstr(seob6_last_error(), "linked statically") && strstr(seob6_last_error(), "-rdynamic -Wl,--whole-archive"));
    OK(seob6_lal_unregister());
}

int main(void) {
    CHECK(strcmp(seob6_last_error(), "") == 0 && seob6_version() == SEOB6_VERSION);
    const seob6_plugin *plugin = seob6_plugin_descriptor();
    CHECK(plugin->size == sizeof *plugin && plugin->capabilities & SEOB6_CAN_KEYS && plugin->capabilities & SEOB6_CAN_ANY_FREQUENCIES);
    CHECK(plugin->options_set_number == seob6_options_set_number && plugin->fourier_mode_at == seob6_fourier_mode_at);
    CHECK(plugin->capabilities & SEOB6_CAN_PRECESSION && plugin->params_set_in_plane_spins == seob6_params_set_in_plane_spins);
    facts_of_a_merger();
    facts_of_precession();
    a_generic_orbit_starts_as_given();
    warnings_are_flagged();
    a_point_without_elements_spoils_no_other();
    a_failed_solve_leaves_only_its_reason();
    lists_and_the_positional_call_equal_the_grid();
    lal_is_reported_absent();
    return passed();
}
