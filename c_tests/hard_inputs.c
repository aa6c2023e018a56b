/* Inputs that have broken other waveform generators. Those on tapers and spectra are in fourier.c. */
#include "check.h"

enum { N = 600 };
typedef double Modes[6][2 * N];

/* The last 0.5 s of a binary of 50 solar masses, or the same in M for `scale` times that mass. Frees the handle. */
static void sample(seob6_waveform *w, double scale, int sign, Modes h) {
    for (int i = 0; i < 6; i++)
        OK(seob6_waveform_mode(w, MODES[i][0], sign * MODES[i][1], scale * MPC, -0.5 * scale, 1e-3 * scale, N, h[i]));
    seob6_waveform_free(w);
}

static void modes_of(seob6_params *params, Modes h) { sample(solved(params), 1, 1, h); }

static double difference(Modes a, Modes b) { return deviation((double *)a, (double *)b, 1, 6 * 2 * N); }

static Modes a, b;

static void odd_modes_vanish_in_proportion(void) {
    for (int unequal_spins = 0; unequal_spins < 2; unequal_spins++) {
        double per_asymmetry[6];
        const double excesses[] = {1e-4, 3.7e-7, 1e-10, 1e-13, 2.3e-16, 1e-16};
        for (size_t k = 0; k < COUNT(excesses); k++) {
            const double q = 1 + excesses[k], chi1 = 0.5 + unequal_spins * (q - 1);
            seob6_params *params = bound(25, 25, 0, 0, 15, 0.2, 1);
            OK(seob6_params_set_binary(params, q * 0x1p105, 0x1p105, chi1, 0.5));
            modes_of(params, a);
            for (int i = 0; i < 6; i++) {
                double size = 0;
                for (int j = 0; j < 2 * N; j++) size = hypot(size, a[i][j]);
                if (MODES[i][1] % 2 == 0) continue;
                if (k == 0) per_asymmetry[i] = size / (q - 1);
                CHECK(fabs(size - per_asymmetry[i] * (q - 1)) <= 0.02 * size);
            }
        }
    }
}

static void tiny_eccentricities_join_the_circle(void) {
    const double eccentricities[] = {0, 1e-300, 1e-12, 1e-7};
    modes_of(bound(30, 20, 0.3, 0, 8, 0, 0), a);
    for (size_t k = 0; k < COUNT(eccentricities); k++)
        for (double anomaly = 0; anomaly < 6; anomaly += 1.7) {
            modes_of(bound(30, 20, 0.3, 0, 8, eccentricities[k], anomaly), b);
            CHECK(difference(a, b) < 1e-7 + 50 * eccentricities[k]);
        }
}

/* At e = 0.99 a rounding of the input can change the choice of steps, so these are compared at the high accuracy. */
static void very_eccentric_modes(double anomaly, int32_t kind, Modes h) {
    seob6_params *params = bound(30, 20, 0, 0, 1, 0, 0);
    OK(seob6_params_set_bound_orbit(params, 0.03, 0.99, anomaly, kind));
    OK(seob6_params_set_accuracy(params, SEOB6_ACCURACY_HIGH));
    modes_of(params, h);
}

static void anomalies_are_periodic(void) {
    const double anomalies[] = {-7, 2 * M_PI, 1e6};
    for (size_t k = 0; k < COUNT(anomalies); k++) {
        const double reduced = fmod(atan2(sin(anomalies[k]), cos(anomalies[k])) + 2 * M_PI, 2 * M_PI);
        modes_of(bound(30, 20, 0, 0, 12, 0.3, anomalies[k]), a);
        modes_of(bound(30, 20, 0, 0, 12, 0.3, reduced), b);
        CHECK(difference(a, b) < 1e-6);
        very_eccentric_modes(anomalies[k], SEOB6_ANOMALY_MEAN, a);
        very_eccentric_modes(reduced, SEOB6_ANOMALY_MEAN, b);
        CHECK(difference(a, b) < 1e-6);
    }
    /* At an eccentric anomaly of pi/2, the mean one is pi/2 - e and cos(zeta) = -e. */
    very_eccentric_modes(M_PI / 2 - 0.99, SEOB6_ANOMALY_MEAN, a);
    very_eccentric_modes(acos(-0.99), SEOB6_ANOMALY_RELATIVISTIC, b);
    CHECK(difference(a, b) < 1e-6);
}

static void exchanging_the_bodies_negates_the_odd_modes(void) {
    const double masses[2][2] = {{30, 20}, {25, 25}};
    for (int k = 0; k < 2; k++) {
        const double m1 = masses[k][0], m2 = masses[k][1];
        for (int sign = -1; sign <= 1; sign += 2) {
            sample(solved(bound(m1, m2, 0.6, -0.2, 15, 0.2, 1)), 1, sign, a);
            sample(solved(bound(m2, m1, -0.2, 0.6, 15, 0.2, 1)), 1, sign, b);
            for (int i = 0; i < 6; i++) CHECK(deviation(a[i], b[i], MODES[i][1] % 2 ? -1 : 1, 2 * N) < 1e-9);
        }
        seob6_waveform *one = solved(bound(m1, m2, 0.6, -0.2, 15, 0.2, 1)), *other = solved(bound(m2, m1, -0.2, 0.6, 15, 0.2, 1));
        OK(seob6_waveform_polarizations(one, MPC, 1, 0.3 + M_PI, 0, -0.5, 1e-3, N, a[0], a[0] + N));
        OK(seob6_waveform_polarizations(other, MPC, 1, 0.3, 0, -0.5, 1e-3, N, b[0], b[0] + N));
        OK(seob6_waveform_orbit(one, SEOB6_ORBIT_R, -0.5, 1e-3, N, a[1]));
        OK(seob6_waveform_orbit(other, SEOB6_ORBIT_R, -0.5, 1e-3, N, b[1]));
        CHECK(deviation(a[0], b[0], 1, 2 * N) < 1e-9 && deviation(a[1], b[1], 1, N) < 1e-9);
        seob6_waveform_free(one);
        seob6_waveform_free(other);
    }
}

static void the_total_mass_only_rescales(void) {
    const double scales[] = {1e9 / 50, 0.01 / 50};
    modes_of(bound(30, 20, 0.3, 0, 15, 0.2, 1), a);
    for (size_t k = 0; k < COUNT(scales); k++) {
        sample(solved(bound(30 * scales[k], 20 * scales[k], 0.3, 0, 15 / scales[k], 0.2, 1)), scales[k], 1, b);
        CHECK(difference(a, b) < 1e-6);
    }
    FAILS(status_of(bound(30 / MSUN, 30 / MSUN, 0, 0, 20, 0, 0)), SEOB6_ERR_ARGUMENT, "kilograms");
}

static void the_nyquist_check_is_opt_in(void) {
    seob6_waveform *w = solved(bound(3, 2, 0, 0, 40, 0.1, 0));
    OK(seob6_waveform_polarizations(w, MPC, 1, 0, 0, -0.2, 1.0 / 2048, N, a[0], a[1]));
    CHECK(largest(a[0], N) > 0);
    char step[32];
    snprintf(step, sizeof step, "%.4f", get(w, SEOB6_MAX_STEP) * 1e5 - 0.00005);
    FAILS(seob6_waveform_check_step(w, 1.0 / 2048, 4), SEOB6_ERR_ARGUMENT, "(4,4)");
    CHECK(strstr(seob6_last_error(), step) != NULL);
    OK(seob6_waveform_check_step(w, get(w, SEOB6_MAX_STEP), 4));
    OK(seob6_waveform_check_step(w, 1.0 / 2048, 1));
    seob6_waveform_free(w);
}

static void heavy_binaries_work_or_say_to_start_lower(void) {
    int accepted = 0, refused = 0;
    for (double mass = 150; mass <= 300; mass += 10)
        for (double chi = -0.9; chi < 1; chi += 0.9) {
            double f22_start = 20;
            const seob6_status status = status_of(bound(0.6 * mass, 0.4 * mass, chi, chi, f22_start, 0, 0));
            if (status == SEOB6_OK) {
                accepted++;
            } else {
                /* The advice must work. */
                FAILS(status, SEOB6_ERR_DOMAIN, "lower the start");
                refused++, f22_start = 5;
            }
            memset(a, 0, sizeof a);
            modes_of(bound(0.6 * mass, 0.4 * mass, chi, chi, f22_start, 0, 0), a);
            CHECK(largest(a[0], 2 * N) > 0);
        }
    printf("heavy binaries: %d accepted, %d refused\n", accepted, refused);
    CHECK(accepted > 5 && refused > 5);
}

static void hopeless_requests_are_refused(void) {
    seob6_params *cases[] = {bound(5, 5, 0, 0, 5000, 0, 0), bound(5, 5, 0, 0, 1e-6, 0, 0), generic(1, 0, 0, 5000, 1, 6)};
    FAILS(status_of(cases[0]), SEOB6_ERR_DOMAIN, "lower the start");
    FAILS(status_of(cases[1]), SEOB6_ERR_LIMIT, "limit");
    /* A parabolic passage this wide radiates so little that the return takes over 1e12 M. */
    FAILS(status_of(cases[2]), SEOB6_ERR_LIMIT, "limit");
}

static void the_selection_leaves_the_peak_alone(void) {
    seob6_waveform *all = solved(bound(40, 10, 0.3, 0, 15, 0.3, 1));
    OK(seob6_waveform_polarizations(all, MPC, 1, 0.3, 0, -0.5, 1e-3, N, a[0], a[0] + N));
    memset(b, 0, sizeof b);
    for (int i = 0; i < 6; i++) {
        seob6_params *params = bound(40, 10, 0.3, 0, 15, 0.3, 1);
        OK(seob6_params_set_modes(params, 1, MODES[i]));
        seob6_waveform *one = solved(params);
        CHECK(get(one, SEOB6_START_TIME) == get(all, SEOB6_START_TIME));
        OK(seob6_waveform_polarizations(one, MPC, 1, 0.3, 0, -0.5, 1e-3, N, b[1], b[1] + N));
        for (int k = 0; k < 2 * N; k++) b[0][k] += b[1][k];
        seob6_waveform_free(one);
    }
    CHECK(deviation(a[0], b[0], 1, 2 * N) < 1e-12);
    seob6_waveform_free(all);
}

static void bad_arguments_are_named(void) {
    seob6_params *p = bound(30, 20, 0, 0, 20, 0, 0);
    seob6_waveform *w = seob6_waveform_new();
#define NAMES(call, name) FAILS(call, SEOB6_ERR_ARGUMENT, name)
    NAMES(seob6_waveform_mode(w, 2, 2, 1, 0, 1, 1, a[0]), "waveform");
    NAMES(seob6_waveform_solve(w, NULL), "params");
    OK(seob6_waveform_solve(w, p));
    for (int k = 0; k < 2; k++) {
        const double x = k ? INFINITY : NAN;
        NAMES(seob6_params_set_binary(p, x, 1, 0, 0), "m1");
        NAMES(seob6_params_set_binary(p, 1, 1, 0, x), "chi2");
        NAMES(seob6_params_set_bound_orbit(p, x, 0, 0, 0), "f22_start");
        NAMES(seob6_params_set_bound_orbit(p, 1, x, 0, 0), "eccentricity");
        NAMES(seob6_params_set_bound_orbit(p, 1, 0, x, 0), "anomaly");
        NAMES(seob6_params_set_generic_orbit(p, x, 1, 1, -1), "separation");
        NAMES(seob6_params_set_generic_orbit(p, 9, x, 1, -1), "energy");
        NAMES(seob6_params_set_generic_orbit(p, 9, 1, x, -1), "angular_momentum");
        NAMES(seob6_waveform_polarizations(w, x, 0, 0, 0, 0, 1, 1, a[0], a[1]), "distance");
        NAMES(seob6_waveform_polarizations(w, 1, x, 0, 0, 0, 1, 1, a[0], a[1]), "inclination");
        NAMES(seob6_waveform_polarizations(w, 1, 0, x, 0, 0, 1, 1, a[0], a[1]), "phi_ref");
        NAMES(seob6_waveform_polarizations(w, 1, 0, 0, x, 0, 1, 1, a[0], a[1]), "long_asc_nodes");
        NAMES(seob6_waveform_mode(w, 2, 2, 1, x, 1, 1, a[0]), "t0");
        NAMES(seob6_waveform_mode(w, 2, 2, 1, 0, x, 1, a[0]), "dt");
    }
    OK(seob6_params_set_limits(p, INFINITY, INFINITY));
    NAMES(seob6_params_set_units(p, 2), "units");
    NAMES(seob6_params_set_accuracy(p, -1), "level");
    NAMES(seob6_params_set_generic_orbit(p, 9, 1, 1, 0), "direction");
    NAMES(seob6_waveform_get(w, 99, a[0]), "quantity");
    NAMES(seob6_waveform_mode(w, 5, 5, 1, 0, 1, 1, a[0]), "(5,5)");
    NAMES(seob6_waveform_polarizations(w, 1, 0, 0, 0, 0, 1, 1, a[0], NULL), "hcross");
    seob6_waveform_free(w);
    seob6_params_free(p);
}

static void close_encounters_end_rightly(void) {
    seob6_waveform *w = solved(generic(1, 0.2, 0.2, 100, 1.0247, 1.135));
    int32_t code = -1;
    OK(seob6_waveform_outcome(w, &code));
    OK(seob6_waveform_orbit(w, SEOB6_ORBIT_R, -60, 0.2, N, a[0]));
    double closest = INFINITY;
    for (int i = 0; i < N; i++) closest = fmin(closest, a[0][i]);
    CHECK(code == SEOB6_OUTCOME_SCATTERING && fabs(closest - 3.07) < 0.01);

    seob6_params *params = generic(4, -0.5, -0.4, 200, 1.0002, -0.27);
    FAILS(seob6_waveform_solve(w, params), SEOB6_ERR_DOMAIN, "equations fail");
    OK(seob6_waveform_refusal(w, &code));
    CHECK(code == SEOB6_REFUSAL_EQUATIONS_FAIL);
    seob6_params_free(params);
    seob6_waveform_free(w);
}

static void a_fast_scattering_keeps_its_angle(void) {
    seob6_params *params = generic(1, 0, 0, 300, 1.25, 2.5);
    seob6_waveform *w = seob6_waveform_new();
    int32_t reason = -1;
    char message[1024];
    OK(seob6_waveform_solve(w, params));
    const double angle = get(w, SEOB6_SCATTERING_ANGLE);
    OK(seob6_waveform_orbit(w, SEOB6_ORBIT_R, -60, 0.2, N, a[0]));
    FAILS(seob6_waveform_polarizations(w, 1, 1, 0, 0, 0, 1, N, a[0], a[1]), SEOB6_ERR_DOMAIN, "the modes carry");
    OK(seob6_waveform_refusal(w, &reason));
    OK(seob6_waveform_error(w, sizeof message, message));
    CHECK(reason == SEOB6_REFUSAL_STRONG_FIELD && strstr(message, "the modes carry"));

    OK(seob6_params_set_strong_field(params, SEOB6_STRONG_FIELD_PAPER));
    OK(seob6_waveform_solve(w, params));
    OK(seob6_waveform_polarizations(w, 1, 1, 0, 0, 0, 1, N, a[0], a[1]));
    OK(seob6_waveform_refusal(w, &reason));
    CHECK(reason == SEOB6_REFUSAL_NONE && get(w, SEOB6_SCATTERING_ANGLE) == angle);
    seob6_params_free(params);
    seob6_waveform_free(w);
}

int main(void) {
    odd_modes_vanish_in_proportion();
    tiny_eccentricities_join_the_circle();
    anomalies_are_periodic();
    exchanging_the_bodies_negates_the_odd_modes();
    the_total_mass_only_rescales();
    the_nyquist_check_is_opt_in();
    heavy_binaries_work_or_say_to_start_lower();
    hopeless_requests_are_refused();
    the_selection_leaves_the_peak_alone();
    bad_arguments_are_named();
    close_encounters_end_rightly();
    a_fast_scattering_keeps_its_angle();
    return passed();
}
