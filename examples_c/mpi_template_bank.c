/* Shares a bank of templates among MPI ranks and finds the best match to a signal. Usage: mpirun -n 2 mpi_template_bank */
#include "example.h"
#include <mpi.h>

enum { MASSES = 21, ECCENTRICITIES = 9, SAMPLES = 8192 };
static const double DT = 1.0 / 2048, FIRST_TIME = -3.8;

static double primary_mass(int index) { return 28 + 0.2 * (index / ECCENTRICITIES); }
static double eccentricity(int index) { return 0.05 * (index % ECCENTRICITIES); }

static seob6_status strain(seob6_params *params, seob6_waveform *waveform, double m1, double e, double *hplus) {
    static double hcross[SAMPLES];
    check(seob6_params_set_binary(params, m1 * SEOB6_MSUN_SI, 20 * SEOB6_MSUN_SI, 0, 0));
    check(seob6_params_set_bound_orbit(params, 15, e, 0, SEOB6_ANOMALY_RELATIVISTIC));
    const seob6_status status = seob6_waveform_solve(waveform, params);
    if (status != SEOB6_OK) return status;
    return seob6_waveform_tapered_polarizations(waveform, 500 * MPC, 0.4, 0, 0, FIRST_TIME, DT, SAMPLES, hplus, hcross);
}

int main(int argc, char **argv) {
    int rank = 0, ranks = 1;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    seob6_params *params = seob6_params_new();
    seob6_waveform *waveform = seob6_waveform_new();
    seob6_metric *metric = seob6_metric_new();
    check(seob6_metric_set_band(metric, 20, 512));

    static double observed[SAMPLES], candidate[SAMPLES];
    if (rank == 0) check(strain(params, waveform, 30.01, 0.2005, observed));
    MPI_Bcast(observed, SAMPLES, MPI_DOUBLE, 0, MPI_COMM_WORLD);

    struct { double mismatch; int index; } own = {2, -1}, best;
    for (int index = rank; index < MASSES * ECCENTRICITIES; index += ranks) {
        const seob6_status status = strain(params, waveform, primary_mass(index), eccentricity(index), candidate);
        if (status == SEOB6_ERR_DOMAIN) continue;
        check(status);
        seob6_match match;
        check(seob6_match_strains(metric, DT, SAMPLES, observed, SAMPLES, candidate, &match));
        if (match.mismatch < own.mismatch) own.mismatch = match.mismatch, own.index = index;
    }
    MPI_Reduce(&own, &best, 1, MPI_DOUBLE_INT, MPI_MINLOC, 0, MPI_COMM_WORLD);
    if (rank == 0)
        printf("best template: m1 = %.1f, e = %.2f, mismatch %.12e\n", primary_mass(best.index), eccentricity(best.index),
               best.mismatch);

    seob6_metric_free(metric);
    seob6_waveform_free(waveform);
    seob6_params_free(params);
    MPI_Finalize();
    return 0;
}
