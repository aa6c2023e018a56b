/* No function reads or writes a byte outside its buffers, with any instruction set or any remainder of a vector. */
#include "every_function.h"

static void inspect(const char *call) { (void)call; }

int main(void) {
#ifdef UNDER_VALGRIND
    const size_t sizes[] = {17, MAX_N};
    const int reports = 3, sides = 1;
#else
    const size_t sizes[] = {1, 3, 7, 15, 17, 31, 33, 63, MAX_N};
    const int reports = 0, sides = 2;
#endif
    const char *names[] = {"", "portable", "AVX2", "AVX-512"};
    fill_lists();
    for (guard_behind = 1; guard_behind > 1 - sides; guard_behind--) {
        for (int32_t set = SEOB6_INSTRUCTIONS_PORTABLE; set <= SEOB6_INSTRUCTIONS_AVX512; set++)
            if (has_instructions(set)) call_the_engine(set, sizes, COUNT(sizes)), puts(names[set]);
        call_the_tools(reports);
    }
    return passed();
}
