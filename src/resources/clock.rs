//! Processor time, which neither waiting nor a loaded machine inflates.

use std::time::Duration;

#[derive(Clone, Copy)]
pub enum Of {
    Thread,
    Process,
}

#[cfg(unix)]
pub fn processor_time(of: Of) -> Duration {
    let clock = match of {
        Of::Thread => libc::CLOCK_THREAD_CPUTIME_ID,
        Of::Process => libc::CLOCK_PROCESS_CPUTIME_ID,
    };
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the pointer is to a `timespec` that lives through the call.
    unsafe { libc::clock_gettime(clock, &raw mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

#[cfg(windows)]
pub fn processor_time(of: Of) -> Duration {
    use windows_sys::Win32::Foundation::FILETIME;
    use windows_sys::Win32::System::Threading::{
        GetCurrentProcess, GetCurrentThread, GetProcessTimes, GetThreadTimes,
    };

    let mut times = [FILETIME::default(); 4];
    let [created, ended, kernel, user] = &mut times;
    // SAFETY: each pointer is to a `FILETIME` that lives through the call.
    unsafe {
        match of {
            Of::Thread => GetThreadTimes(GetCurrentThread(), created, ended, kernel, user),
            Of::Process => GetProcessTimes(GetCurrentProcess(), created, ended, kernel, user),
        }
    };
    let ticks =
        |time: &FILETIME| u64::from(time.dwHighDateTime) << 32 | u64::from(time.dwLowDateTime);
    Duration::from_nanos((ticks(kernel) + ticks(user)) * 100)
}
