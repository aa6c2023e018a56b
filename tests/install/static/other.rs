//! Somebody else's static library, which uses the allocator, a thread and unwinding.

/// Named so that sealing keeps it.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_other_survives() -> i32 {
    std::panic::set_hook(Box::new(|_| {}));
    let numbers = std::thread::spawn(|| Vec::from_iter(0..10)).join().unwrap_or_default();
    let past_the_end = std::panic::catch_unwind(|| numbers[std::hint::black_box(10)]);
    i32::from(numbers.iter().sum::<i32>() == 45 && past_the_end.is_err())
}
