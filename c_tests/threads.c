/* Threads, small stacks, forks and batches all give the serial results, bit for bit. */
#include "check.h"
#include <glob.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef UNDER_VALGRIND
enum { BATCHES = 10 };
#else
enum { BATCHES = 2000 };
#endif
enum { JOBS = 8, N = 2048 };
typedef struct { seob6_params *params; const seob6_waveform *shared; double strain[2][N], spectra[2][N]; } Job;
static Job serial[JOBS], parallel[JOBS];

static void read_into(Job *job, const seob6_waveform *w) {
    seob6_fourier *fourier = seob6_fourier_new();
    OK(seob6_waveform_polarizations(w, MPC, 1, 0, 0, -1.9, 1e-3, N, job->strain[0], job->strain[1]));
    OK(seob6_fourier_polarizations(fourier, w, MPC, 1, 0, 0, 1, N / 2, job->spectra[0], job->spectra[1], NULL));
    seob6_fourier_free(fourier);
}

static void *work(void *argument) {
    Job *job = argument;
    seob6_waveform *own = seob6_waveform_new();
    if (!job->shared) OK(seob6_waveform_solve(own, job->params));
    read_into(job, job->shared ? job->shared : own);
    seob6_waveform_free(own);
    return NULL;
}

static int same(const Job *a, const Job *b) {
    return largest(a->strain[0], N) > 0 && !memcmp(a->strain, b->strain, sizeof a->strain) && !memcmp(a->spectra, b->spectra, sizeof a->spectra);
}

/* Runs every job at once, each on a stack of 256 KiB. */
static void run_in_threads(const seob6_waveform *shared) {
    pthread_t threads[JOBS];
    pthread_attr_t attributes;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 * 1024) == 0);
    memset(parallel, 0, sizeof parallel);
    for (int i = 0; i < JOBS; i++) {
        parallel[i].params = serial[i].params, parallel[i].shared = shared;
        CHECK(pthread_create(&threads[i], &attributes, work, &parallel[i]) == 0);
    }
    for (int i = 0; i < JOBS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    pthread_attr_destroy(&attributes);
}

/* The kernel lists a joined thread for some microseconds more, with a flag that it will run no more of the program. */
static int thread_count(void) {
    enum { PF_EXITING = 4 };
    glob_t tasks;
    int count = 0;
    CHECK(glob("/proc/self/task/*/stat", 0, NULL, &tasks) == 0);
    for (size_t i = 0; i < tasks.gl_pathc; i++) {
        FILE *stat = fopen(tasks.gl_pathv[i], "r");
        unsigned flags;
        count += stat && fscanf(stat, "%*d (%*[^)]) %*c %*d %*d %*d %*d %*d %u", &flags) == 1 && !(flags & PF_EXITING);
        if (stat) fclose(stat);
    }
    globfree(&tasks);
    return count;
}

static int32_t watch_threads(double fraction, void *last) {
    CHECK(thread_count() == 1 && fraction >= *(double *)last);
    *(double *)last = fraction;
    return 0;
}

static void run_batch(size_t threads) {
    seob6_waveform *waveforms[JOBS + 1];
    seob6_params *params[JOBS + 1];
    seob6_status statuses[JOBS + 1];
    for (int i = 0; i <= JOBS; i++) waveforms[i] = seob6_waveform_new(), params[i] = i ? serial[i - 1].params : bound(90, 90, 0, 0, 200, 0, 0);
    OK(seob6_batch_solve(JOBS + 1, waveforms, params, threads, NULL, NULL, statuses));
    CHECK(thread_count() == 1 && statuses[0] == SEOB6_ERR_DOMAIN);
    for (int i = 1; i <= JOBS; i++) {
        OK(statuses[i]);
        read_into(&parallel[0], waveforms[i]);
        CHECK(same(&parallel[0], &serial[i - 1]));
    }
    for (int i = 0; i <= JOBS; i++) seob6_waveform_free(waveforms[i]);
    seob6_params_free(params[0]);
}

/* A thread that is merely told to end lingers in a few calls of a thousand, so this takes many, of the quickest jobs. */
static void no_thread_outlives_a_batch(int rounds) {
    seob6_waveform *waveforms[JOBS];
    seob6_params *unset = seob6_params_new(), *params[JOBS];
    seob6_status statuses[JOBS];
    for (int i = 0; i < JOBS; i++) waveforms[i] = seob6_waveform_new(), params[i] = unset;
    while (rounds--) CHECK(seob6_batch_solve(JOBS, waveforms, params, 4, NULL, NULL, statuses) == SEOB6_OK && thread_count() == 1);
    for (int i = 0; i < JOBS; i++) seob6_waveform_free(waveforms[i]);
    seob6_params_free(unset);
}

int main(void) {
    for (int i = 0; i < JOBS; i++) serial[i].params = bound(20 + 5 * i, 12, 0.1 * i, -0.2, 8, 0.07 * i, i);
    OK(seob6_params_set_reference_frequency(serial[1].params, 12));
    OK(seob6_params_set_accuracy(serial[2].params, SEOB6_ACCURACY_HIGH));
    OK(seob6_params_set_accuracy(serial[7].params, SEOB6_ACCURACY_REFERENCE));
    /* Every path that the processor has must fit the small stack; the setter refuses the others. */
    for (int i = 3; i < 6; i++) seob6_params_set_instructions(serial[i].params, SEOB6_INSTRUCTIONS_PORTABLE + i - 3);

    double last = 0;
    OK(seob6_params_set_progress(serial[0].params, watch_threads, &last));
    for (int i = 0; i < JOBS; i++) work(&serial[i]);
    CHECK(last == 1 && thread_count() == 1);
    OK(seob6_params_set_progress(serial[0].params, NULL, NULL));

    run_in_threads(NULL);
    for (int i = 0; i < JOBS; i++) CHECK(same(&parallel[i], &serial[i]));
    seob6_waveform *shared = seob6_waveform_new();
    OK(seob6_waveform_solve(shared, serial[0].params));
    run_in_threads(shared);
    for (int i = 0; i < JOBS; i++) CHECK(same(&parallel[i], &serial[0]));
    seob6_waveform_free(shared);

    no_thread_outlives_a_batch(BATCHES);
    run_batch(3);
    int status = -1;
    const pid_t child = fork();
    if (child == 0) {
        parallel[1].shared = NULL;
        work(&parallel[1]);
        run_batch(2);
        _exit(!same(&parallel[1], &serial[1]));
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    for (int i = 0; i < JOBS; i++) seob6_params_free(serial[i].params);
    return passed();
}
