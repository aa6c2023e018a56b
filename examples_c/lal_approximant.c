/* A LALSimulation program that knows nothing of this library. It is C and C++ alike.
 * Link SEOBNRv6EHM::lal beside liblalsimulation and liblal, or start it with `seob6 run --`. */
#include <stdio.h>
#include <stdlib.h>
#ifdef WITH_LAL_HEADERS
#include <lal/Date.h>
#include <lal/LALConstants.h>
#include <lal/LALSimInspiral.h>
#include <lal/TimeSeries.h>
#else
#include "lal_declarations.h"
#endif

int main(void) {
    const int approximant = XLALSimInspiralGetApproximantFromString("SEOBNRv6EHM");
    if (approximant < 0) return EXIT_FAILURE;

    const double eccentricity = 0.3, meanPerAno = 0; /* the relativistic anomaly; 0 is periastron */
    REAL8TimeSeries *hplus = NULL, *hcross = NULL;
    if (XLALSimInspiralChooseTDWaveform(&hplus, &hcross, 30 * LAL_MSUN_SI, 20 * LAL_MSUN_SI, 0, 0, 0.3, 0, 0, -0.1,
                                        5e8 * LAL_PC_SI, 0.4, 0, 0, eccentricity, meanPerAno, 1.0 / 4096, 15, 0, NULL,
                                        (Approximant)approximant) != 0)
        return EXIT_FAILURE;
    printf("approximant %d: %u samples from t = %.3f s\n", approximant, (unsigned)hplus->data->length,
           XLALGPSGetREAL8(&hplus->epoch));
    XLALDestroyREAL8TimeSeries(hplus);
    XLALDestroyREAL8TimeSeries(hcross);
    return 0;
}
