/* Options by their keys. python/pipeline_tests/test_cases.py runs the rules themselves through every interface. */
#include "check.h"

static seob6_options *source(void) {
    seob6_options *options = seob6_options_new();
    OK(seob6_options_set_number(options, "mass1", 30 * MSUN));
    OK(seob6_options_set_number(options, "mass_2", 20 * MSUN));
    OK(seob6_options_set_text(options, "f_lower", " 20 "));
    return options;
}

static seob6_status apply(seob6_options *options) {
    seob6_params *params = seob6_params_new();
    const seob6_status status = seob6_options_apply(options, SEOB6_TIME_DOMAIN, params);
    seob6_params_free(params), seob6_options_free(options);
    return status;
}

static double start_of(const seob6_options *options, int32_t domain) {
    seob6_params *params = seob6_params_new();
    OK(seob6_options_apply(options, domain, params));
#ifdef UNDER_VALGRIND
    OK(seob6_params_set_instructions(params, SEOB6_INSTRUCTIONS_PORTABLE));
#endif
    seob6_waveform *w = solved(params);
    const double start = get(w, SEOB6_START_TIME);
    seob6_waveform_free(w);
    return start;
}

static void they_ask_for_what_the_setters_do(void) {
    seob6_options *options = source();
    OK(seob6_options_set_number(options, "eccentricity", 0.5));
    OK(seob6_options_set_number(options, "eccentricity", 0.05));
    seob6_params *params = bound(30, 20, 0, 0, 20, 0.05, 0);
    OK(seob6_params_set_minimum_frequency(params, 20));
    seob6_waveform *bare = solved(bound(30, 20, 0, 0, 20, 0.05, 0)), *complete = solved(params);
    CHECK(start_of(options, SEOB6_TIME_DOMAIN) == get(bare, SEOB6_START_TIME));
    CHECK(start_of(options, SEOB6_FREQUENCY_DOMAIN) == get(complete, SEOB6_START_TIME));
    OK(seob6_options_set_text(options, "condition", "True"));
    CHECK(start_of(options, SEOB6_TIME_DOMAIN) == get(complete, SEOB6_START_TIME));
    OK(seob6_options_set_number(options, "time_before_peak", 0));
    CHECK(start_of(options, SEOB6_FREQUENCY_DOMAIN) == get(bare, SEOB6_START_TIME));
    seob6_waveform_free(bare), seob6_waveform_free(complete), seob6_options_free(options);
}

static void a_program_may_have_keys_of_its_own(void) {
    seob6_options *options = source();
    FAILS(seob6_options_set_text(options, "output_file", "h.txt"), SEOB6_ERR_KEY, "output_file");
    OK(apply(options));
    FAILS(seob6_options_set_number(options = source(), "eccentricty", 0.3), SEOB6_ERR_KEY, "did you mean eccentricity");
    FAILS(apply(options), SEOB6_ERR_KEY, "eccentricty = 0.3");
    FAILS(seob6_options_set_number(options = source(), "lambda1", 300), SEOB6_ERR_ARGUMENT, "tides");
    FAILS(seob6_options_set_number(options, "f22_start", 15), SEOB6_ERR_ARGUMENT, "f_lower = 20 and f22_start = 15");
    FAILS(seob6_options_set_number(options, "eccentricity", NAN), SEOB6_ERR_ARGUMENT, "eccentricity = NaN");
    FAILS(seob6_options_set_text(options, NULL, "1"), SEOB6_ERR_ARGUMENT, "key is NULL");
    OK(apply(options));
    FAILS(apply(seob6_options_new()), SEOB6_ERR_KEY, "mass1 and mass2 are missing");
}

static void they_can_be_read_back(void) {
    seob6_options *options = source(), *more = seob6_options_new();
    seob6_view view;
    double value = 7;
    char text[8] = "kept";
    OK(seob6_options_get_number(options, "delta_t", &value));
    CHECK(value == 7);
    OK(seob6_options_get_number(options, "f22_start", &value));
    CHECK(value == 20);
    FAILS(seob6_options_get_number(options, "colour", &value), SEOB6_ERR_KEY, "colour");
    FAILS(seob6_options_view(options, &view), SEOB6_ERR_KEY, "distance is missing");
    FAILS(seob6_options_get_text(options, "mode_array", sizeof text, text), SEOB6_ERR_ARGUMENT, "at least 18");
    CHECK(strcmp(text, "kept") == 0);

    OK(seob6_options_set_text(more, "mode_array", "[(3, -3), (2, 2), (3, 3)]"));
    OK(seob6_options_set_number(more, "luminosity_distance", MPC));
    OK(seob6_options_set_number(more, "coa_phase", 0.4));
    OK(seob6_options_add(options, more));
    OK(seob6_options_get_text(options, "ModeArray", sizeof text, text));
    OK(seob6_options_view(options, &view));
    CHECK(strcmp(text, "33,22") == 0 && view.distance == MPC && view.phi_ref == 0.4 && view.inclination == 0);
    OK(seob6_options_set_number(more, "f_lower", 15));
    FAILS(seob6_options_add(options, more), SEOB6_ERR_ARGUMENT, "f_lower = 20 and f_lower = 15");

    CHECK(strcmp(seob6_option_name("mean_per_ano"), "meanPerAno") == 0 && strcmp(seob6_option_unit("m1"), "solMass") == 0);
    CHECK(*seob6_option_name("lambda_1") == '\0' && !seob6_option_name("colour"));
    seob6_options_free(options), seob6_options_free(more);
}

int main(void) {
    they_ask_for_what_the_setters_do();
    a_program_may_have_keys_of_its_own();
    they_can_be_read_back();
    return passed();
}
