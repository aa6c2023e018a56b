//! What is allocated, and what happens when an allocation fails.
#![allow(unsafe_code)]

mod common;

use common::*;
use seobnrv6ehm::*;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static COUNT: Cell<usize> = const { Cell::new(0) };
    /// The allocation with this count fails.
    static FAILING: Cell<usize> = const { Cell::new(usize::MAX) };
    /// The bytes in use, and their largest number.
    static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

fn note_bytes(change: isize) {
    let (used, most) = BYTES.get();
    BYTES.set((used + change, most.max(used + change)));
}

struct Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if COUNT.replace(COUNT.get() + 1) == FAILING.get() {
            std::ptr::null_mut()
        } else {
            note_bytes(layout.size() as isize);
            unsafe { System.alloc(layout) }
        }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        note_bytes(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(body: impl FnOnce()) -> usize {
    let before = COUNT.get();
    body();
    COUNT.get() - before
}

/// The megabytes that `body` keeps, and the most that it used.
fn megabytes(body: impl FnOnce()) -> (f64, f64) {
    BYTES.set((0, 0));
    body();
    (BYTES.get().0 as f64 / 1e6, BYTES.get().1 as f64 / 1e6)
}

#[test]
fn sampling_allocates_nothing() {
    let waveform = solve(&physical(5.0, 3.0, 0.2, 0.1, 10.0, 0.3, 1.0));
    let (times, n) = grid(&waveform, 1.0 / 512.0);
    let (mut a, mut b, mut h, listed) = (vec![0.0; n], vec![0.0; n], vec![Complex64::ZERO; n], vec![-1.0; n]);
    let mut fourier = Fourier::new();
    let (low, high) = h.split_at_mut(n / 2);
    let mut spectra =
        || assert!(fourier.polarizations(&waveform, &VIEW, 1.0, &mut low[..512], &mut high[..512]).is_ok());
    assert!(allocations(&mut spectra) > 0);
    assert_eq!(allocations(&mut spectra), 0, "the plan is reused");
    let sample = || {
        for times in [times, Times::List(&listed)] {
            waveform.polarizations(&VIEW, times, &mut a, &mut b).unwrap();
            waveform.tapered_polarizations(&VIEW, times, &mut a, &mut b).unwrap();
            waveform.mode(3, -2, 1.0, times, &mut h).unwrap();
            waveform.orbit(OrbitVariable::Energy, times, &mut a).unwrap();
        }
    };
    assert_eq!(allocations(sample), 0);
}

#[test]
fn a_reused_handle_stops_allocating() {
    let mut random = Random::new(10);
    let mut draws: Vec<Params> = (0..100).map(|_| random.benchmark()).collect();
    draws[0].set_reference_frequency(15.0).unwrap();
    draws.push(generic(1.0, 0.3, -0.1, 500.0, 1.000001, 1.225));
    let mut waveform = Waveform::new();
    let mut solve_all = || draws.iter().for_each(|params| waveform.solve(params).unwrap());
    assert!(allocations(&mut solve_all) > 0);
    assert_eq!(allocations(&mut solve_all), 0);
}

#[test]
fn handles_are_small_however_long_the_signal() {
    let mut random = Random::new(11);
    let mut sizes: Vec<usize> = (0..101).map(|_| solve(&random.benchmark()).memory_bytes()).collect();
    sizes.sort_unstable();
    assert!(sizes[50] < 1_000_000);
    let [long, longer] = [10.0, 2.4].map(|f22_start| solve(&physical(1.4, 1.4, 0.0, 0.0, f22_start, 0.1, 0.0)));
    assert!(summary(&longer).orbits > 10.0 * summary(&long).orbits && longer.memory_bytes() < 3 * long.memory_bytes());
}

#[test]
fn any_failed_allocation_of_a_solve_is_an_error_and_the_handle_recovers() {
    let mut params = physical(5.0, 3.0, 0.2, 0.1, 10.0, 0.3, 1.0);
    params.set_backward_time(20.0).unwrap();
    // The first solve also builds the shared tables, whose size is fixed.
    let expected = summary(&solve(&params));
    let total = allocations(|| drop(solve(&params)));
    assert!(total > 20);
    for failing in 0..total {
        let mut waveform = Waveform::new();
        FAILING.set(COUNT.get() + failing);
        let result = waveform.solve(&params);
        FAILING.set(usize::MAX);
        assert_eq!(result, Err(Error::Memory));
        waveform.solve(&params).unwrap();
        assert_eq!(summary(&waveform), expected);
    }
}

#[test]
fn the_spectra_of_neutron_stars_take_little_memory() {
    let list = Vec::from_iter((0..20_000).map(|i| 5.0 * 1.0003f64.powi(i)));
    for (f22_start, segment, limit) in [(20.0, 256, 30.0), (5.0, 8192, 150.0)] {
        let [mut plus, mut cross] = [0; 2].map(|_| vec![Complex64::ZERO; 1024 * segment + 1]);
        let (_, most) = megabytes(|| {
            let (waveform, mut fourier) = (solve(&physical(1.45, 1.32, 0.0, 0.0, f22_start, 0.1, 0.0)), Fourier::new());
            assert_eq!(fourier.polarizations(&waveform, &VIEW, 1.0 / segment as f64, &mut plus, &mut cross), Ok(false));
            let n = list.len();
            fourier.polarizations_at(&waveform, &VIEW, &list, &mut plus[..n], &mut cross[..n]).unwrap();
        });
        println!("from {f22_start} Hz: {most:.1} MB");
        assert!(most < limit);
    }
}

#[test]
fn the_spectrum_of_a_century_takes_little_memory() {
    let frequencies = geometric_list(5e-3, 1.0, 1000);
    let (_, most) =
        megabytes(|| drop(spectra_at(&solve(&physical(36.0, 29.0, 0.0, 0.0, 5e-3, 0.01, 0.0)), &VIEW, &frequencies)));
    println!("from 5 mHz: {most:.1} MB");
    assert!(most < 20.0);
}

#[test]
fn a_workspace_gives_back_what_one_huge_signal_took() {
    let (small, long) = (physical(30.0, 20.0, 0.0, 0.0, 20.0, 0.1, 0.0), physical(1.45, 1.32, 0.0, 0.0, 5.0, 0.1, 0.0));
    let (plain, small, long) = (at_accuracy(&small, Accuracy::Reference).unwrap(), solve(&small), solve(&long));
    let (mut fourier, mut plus, mut cross) = (Fourier::new(), [Complex64::ZERO; 2], [Complex64::ZERO; 2]);
    let (kept, most) = megabytes(|| assert!(fourier.polarizations(&plain, &VIEW, 1e-3, &mut plus, &mut cross).is_ok()));
    assert!(most > 50.0 && kept < 1.0, "{kept}, {most}");

    // For so many frequencies the FFT costs less than the harmonics.
    let frequencies = geometric_list(5.0, 100.0, 500_000);
    let [mut plus, mut cross] = [0; 2].map(|_| vec![Complex64::ZERO; frequencies.len()]);
    let mut transform = |waveform| {
        let kept =
            megabytes(|| fourier.polarizations_at(waveform, &VIEW, &frequencies, &mut plus, &mut cross).unwrap());
        (kept.0, fourier.memory_bytes() as f64 / 1e6)
    };
    let ((kept, reported), (change, _)) = (transform(&long), transform(&small));
    assert!(
        kept > 5.0 && (0.7..1.4).contains(&(reported / kept)) && kept + change < 1.0,
        "{kept}, {reported}, {change}"
    );
}

#[test]
fn new_binaries_soon_need_no_new_plans() {
    let (mut random, mut fourier, mut waveform) = (Random::new(12), Fourier::new(), Waveform::new());
    let [mut plus, mut cross] = [0; 2].map(|_| vec![Complex64::ZERO; 32 * 1024 + 1]);
    let mut allocates = || {
        let (m1, m2, e) = (random.uniform(8.0, 13.0), random.uniform(1.6, 2.5), random.uniform(0.0, 0.4));
        waveform.solve(&physical(m1, m2, 0.0, 0.0, 20.0, e, 1.0)).unwrap();
        allocations(|| assert!(fourier.polarizations(&waveform, &VIEW, 1.0 / 32.0, &mut plus, &mut cross).is_ok())) > 0
    };
    let (early, late) = ((0..100).filter(|_| allocates()).count(), (0..200).filter(|_| allocates()).count());
    assert!(early > 0 && late <= 10, "{early}, {late}");
}
