/* Every function leaves the floating-point environment as it was, calls back in it, and ignores it otherwise. */
#define _GNU_SOURCE
#include "every_function.h"
#include <fenv.h>

/* The SSE unit's register has the flush-to-zero settings, which <fenv.h> does not show. */
#ifdef __x86_64__
#include <xmmintrin.h>
enum { FLUSH_TO_ZERO = 0x8040 };
#define CONTROL() ((int)_mm_getcsr())
#define FLUSH() _mm_setcsr(_mm_getcsr() | FLUSH_TO_ZERO)
#else
#define CONTROL() 0
#define FLUSH() (void)0
#endif

typedef struct { int rounding, traps, flags, control; } Environment;
static Environment expected;
static int callbacks;

static Environment present(void) { return (Environment){fegetround(), fegetexcept(), fetestexcept(FE_ALL_EXCEPT), CONTROL()}; }

static void inspect(const char *call) {
    const Environment found = present();
    callbacks += strcmp(call, "a callback") == 0;
    check_at(memcmp(&found, &expected, sizeof found) == 0, call, __FILE__, __LINE__);
}

static uint64_t results_under(int rounding, int traps, int flags, int flush) {
    const size_t sizes[] = {MAX_N};
    CHECK(fesetenv(FE_DFL_ENV) == 0 && fesetround(rounding) == 0 && feraiseexcept(flags) == 0);
    feenableexcept(traps);
    if (flush) FLUSH();
    expected = present(), digest = 0, callbacks = 0;
    for (int32_t set = SEOB6_INSTRUCTIONS_PORTABLE; set <= SEOB6_INSTRUCTIONS_AVX512; set++)
        if (has_instructions(set)) call_the_engine(set, sizes, 1);
    call_the_tools(0);
    CHECK(callbacks > 10);
    return digest;
}

static int32_t round_upward(double fraction, void *unused) {
    (void)fraction, (void)unused;
    return fesetround(FE_UPWARD);
}

static void what_a_callback_sets_stays_the_callers(void) {
    CHECK(fesetenv(FE_DFL_ENV) == 0);
    seob6_params *params = bound(30, 20, 0, 0, 10, 0.3, 1);
    seob6_waveform *plain = solved(bound(30, 20, 0, 0, 10, 0.3, 1));
    OK(seob6_params_set_progress(params, round_upward, NULL));
    seob6_waveform *w = solved(params);
    CHECK(fegetround() == FE_UPWARD && get(w, SEOB6_START_TIME) == get(plain, SEOB6_START_TIME));
    seob6_waveform_free(w), seob6_waveform_free(plain);
}

int main(void) {
    fill_lists();
    /* The first run builds the tables that the library keeps, so it gets the worst environment. */
    const uint64_t first = results_under(FE_UPWARD, FE_ALL_EXCEPT, 0, 1);
    CHECK(first == results_under(FE_TONEAREST, 0, 0, 0));
    CHECK(first == results_under(FE_TONEAREST, FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW, FE_INEXACT, 0));
    CHECK(first == results_under(FE_DOWNWARD, 0, FE_INVALID | FE_UNDERFLOW, 0));
    CHECK(first == results_under(FE_TOWARDZERO, 0, 0, 0));
    CHECK(first == results_under(FE_TONEAREST, 0, 0, 1));
    what_a_callback_sets_stays_the_callers();
    return passed();
}
