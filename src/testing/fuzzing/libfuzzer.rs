//! The two functions that libFuzzer's `main` calls. A panic that reaches them aborts.

use std::ffi::{c_char, c_int};
use std::sync::LazyLock;

use super::{TARGETS, Target};
use crate::os::environment;

static CHOSEN: LazyLock<Target> = LazyLock::new(|| {
    let wanted = environment::text("FUZZ_TARGET").unwrap_or_default();
    let found = TARGETS.iter().find(|(name, _)| *name == wanted);
    found.expect("FUZZ_TARGET should name a target").1
});

/// Gives signal handlers a stack of their own, so that an input that overflows the stack is saved.
#[unsafe(export_name = "LLVMFuzzerInitialize")]
extern "C" fn initialize(_: *mut c_int, _: *mut *mut *mut c_char) -> c_int {
    let memory = vec![0_u8; 1 << 20].leak();
    let stack = libc::stack_t {
        ss_sp: memory.as_mut_ptr().cast(),
        ss_flags: 0,
        ss_size: memory.len(),
    };
    // SAFETY: the memory is never freed, and has no other user.
    unsafe { libc::sigaltstack(&raw const stack, std::ptr::null_mut()) }
}

#[unsafe(export_name = "LLVMFuzzerTestOneInput")]
unsafe extern "C" fn test_one_input(data: *const u8, length: usize) -> c_int {
    // SAFETY: libFuzzer passes that many bytes, at an address that is never null.
    CHOSEN(unsafe { std::slice::from_raw_parts(data, length) });
    0
}
