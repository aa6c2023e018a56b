// The frequency domain from C++, with the handles in smart pointers.
#include <complex>
#include <iostream>
#include <memory>
#include <seobnrv6ehm.h>
#include <stdexcept>
#include <vector>

template <class T> using Handle = std::unique_ptr<T, void (*)(T *)>;

static void check(seob6_status status) {
    if (status != SEOB6_OK) throw std::runtime_error(seob6_last_error());
}

int main() try {
    Handle<seob6_params> params(seob6_params_new(), seob6_params_free);
    Handle<seob6_waveform> waveform(seob6_waveform_new(), seob6_waveform_free);
    Handle<seob6_fourier> fourier(seob6_fourier_new(), seob6_fourier_free);
    check(seob6_params_set_binary(params.get(), 36 * SEOB6_MSUN_SI, 29 * SEOB6_MSUN_SI, 0, 0));
    check(seob6_params_set_bound_orbit(params.get(), 12, 0.2, 1.0, SEOB6_ANOMALY_MEAN));
    check(seob6_waveform_solve(waveform.get(), params.get()));

    const double delta_f = 0.125;
    std::size_t n = 0;
    check(seob6_fourier_length(delta_f, 512, &n));
    std::vector<std::complex<double>> hplus(n), hcross(n);
    check(seob6_fourier_polarizations(fourier.get(), waveform.get(), 400e6 * SEOB6_PC_SI, 0.5, 0, 0, delta_f, n,
                                      reinterpret_cast<double *>(hplus.data()),
                                      reinterpret_cast<double *>(hcross.data()), nullptr));
    for (std::size_t k = 128; k < n; k *= 2) std::cout << "|h+(" << k * delta_f << " Hz)| = " << abs(hplus[k]) << " s\n";
    return 0;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
