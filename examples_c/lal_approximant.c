/* A LALSimulation program. Only the two marked lines differ from one that uses SEOBNRv4HM.
 * Link it to liblalsimulation and liblal as usual, and to this library. It is C and C++ alike. */
#include "example.h"
#ifdef WITH_LAL_HEADERS
#include <lal/Date.h>
#include <lal/LALSimInspiral.h>
#include <lal/TimeSeries.h>
#else
#include "lal_declarations.h"
#endif

int main(void) {
    int32_t approximant = 0;
    check(seob6_lal_register(NULL, &approximant)); /* instead of: approximant = SEOBNRv4HM; */

    const double eccentricity = 0.3, meanPerAno = 0; /* the relativistic anomaly; 0 is periastron */
    REAL8TimeSeries *hplus = NULL, *hcross = NULL;
    if (XLALSimInspiralChooseTDWaveform(&hplus, &hcross, 30 * SEOB6_MSUN_SI, 20 * SEOB6_MSUN_SI, 0, 0, 0.3, 0, 0, -0.1,
                                        500 * MPC, 0.4, 0, 0, eccentricity, meanPerAno, 1.0 / 4096, 15, 0, NULL,
                                        (Approximant)approximant) != 0)
        return EXIT_FAILURE;
    printf("approximant %d: %u samples from t = %.3f s\n", (int)approximant, (unsigned)hplus->data->length,
           XLALGPSGetREAL8(&hplus->epoch));
    XLALDestroyREAL8TimeSeries(hplus);
    XLALDestroyREAL8TimeSeries(hcross);

    check(seob6_lal_unregister()); /* optional: gives LAL its slot back */
    return 0;
}
