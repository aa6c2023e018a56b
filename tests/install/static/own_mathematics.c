/* Linked with the archive before -lm, a host keeps the C library's functions: those set errno, and Rust's do not. */
#include "../../../c_tests/check.h"
#include <errno.h>

int main(void) {
    CHECK(seob6_version() == SEOB6_VERSION);
    errno = 0;
    CHECK(isnan(sqrt(-1)) && errno == EDOM);
    errno = 0;
    CHECK(isnan(fmod(1, 0)) && errno == EDOM);
    puts("passed");
    return 0;
}
