/* Usage: lal_overhead APPROXIMANT COUNT. Makes so many spectra of a heavy binary, which are LAL's cheapest. */
#include "../examples_c/lal_declarations.h"
#include <stdlib.h>

int main(int count, char **arguments) {
    if (count != 3) return EXIT_FAILURE;
    const int approximant = XLALSimInspiralGetApproximantFromString(arguments[1]);
    for (int left = atoi(arguments[2]); left > 0; left--) {
        COMPLEX16FrequencySeries *hplus = NULL, *hcross = NULL;
        if (XLALSimInspiralChooseFDWaveform(&hplus, &hcross, 38 * LAL_MSUN_SI, 27 * LAL_MSUN_SI, 0, 0, 0.3, 0, 0, -0.1,
                                            1e9 * LAL_PC_SI, 1, 0, 0, 0, 0, 0.25, 20, 0, 20, NULL, approximant) != 0)
            return EXIT_FAILURE;
        XLALDestroyCOMPLEX16FrequencySeries(hplus), XLALDestroyCOMPLEX16FrequencySeries(hcross);
    }
    return 0;
}
