//! What `os` tells of the machine and the user. An untrusted script learns nothing about either.

use rquickjs::{Ctx, Object};

use crate::os::environment;
use crate::plan;
use crate::script::javascript::{host, path_text};

pub fn machine(ctx: Ctx<'_>) -> rquickjs::Result<Object<'_>> {
    let (facts, host) = (Object::new(ctx.clone())?, host(&ctx));
    if !host.view.access().trusted {
        return Ok(facts);
    }
    let home = host.cx.folders.home.as_ref();
    facts.set("home", home.map(|home| path_text(home)))?;
    // Windows and macOS end it with a separator, and Node does not.
    let temporary = plan::normalize(&environment::temporary_folder());
    facts.set("temporary", path_text(&temporary))?;
    #[cfg(windows)]
    {
        facts.set("hostname", environment::text("COMPUTERNAME"))?;
        facts.set("release", windows_release())?;
    }
    #[cfg(unix)]
    {
        facts.set("uid", rustix::process::getuid().as_raw())?;
        facts.set("gid", rustix::process::getgid().as_raw())?;
        // SAFETY: `utsname` holds only arrays of bytes, which `uname` fills with C strings.
        let (hostname, release) = unsafe {
            let mut system: libc::utsname = std::mem::zeroed();
            libc::uname(&raw mut system);
            (
                c_text(system.nodename.as_ptr()),
                c_text(system.release.as_ptr()),
            )
        };
        facts.set("hostname", hostname)?;
        facts.set("release", release)?;
    }
    Ok(facts)
}

pub fn account(ctx: Ctx<'_>) -> rquickjs::Result<Option<Object<'_>>> {
    let is_trusted = host(&ctx).view.access().trusted;
    let Some((name, shell)) = is_trusted.then(name_and_shell).flatten() else {
        return Ok(None);
    };
    let account = Object::new(ctx)?;
    account.set("name", name)?;
    account.set("shell", shell)?;
    Ok(Some(account))
}

/// The user's entry in the system's list of accounts. A container's user may have none.
#[cfg(unix)]
fn name_and_shell() -> Option<(String, String)> {
    let mut texts = vec![0; 16 << 10];
    let mut found = std::ptr::null_mut();
    // SAFETY: the call writes only to `entry`, `found` and the given length of `texts`. If it finds
    // the user, the entry's members point to C strings in `texts`.
    unsafe {
        let mut entry: libc::passwd = std::mem::zeroed();
        libc::getpwuid_r(
            libc::geteuid(),
            &raw mut entry,
            texts.as_mut_ptr(),
            texts.len(),
            &raw mut found,
        );
        (!found.is_null()).then(|| (c_text(entry.pw_name), c_text(entry.pw_shell)))
    }
}

#[cfg(not(unix))]
fn name_and_shell() -> Option<(String, String)> {
    None
}

/// # Safety
/// `text` must be null or point to a C string.
#[cfg(unix)]
unsafe fn c_text(text: *const libc::c_char) -> String {
    if text.is_null() {
        return String::new();
    }
    // SAFETY: the caller's promise.
    unsafe { std::ffi::CStr::from_ptr(text) }
        .to_string_lossy()
        .into_owned()
}

/// Such as `10.0.22631`. `GetVersionExW` would tell a program without a manifest an older one.
#[cfg(windows)]
fn windows_release() -> String {
    /// `OSVERSIONINFOW`
    #[repr(C)]
    struct Version {
        size: u32,
        major: u32,
        minor: u32,
        build: u32,
        platform: u32,
        service_pack: [u16; 128],
    }
    #[link(name = "ntdll")]
    unsafe extern "system" {
        fn RtlGetVersion(version: *mut Version) -> i32;
    }
    // SAFETY: the structure holds only numbers, and the call fills no more of it than `size` says.
    let version = unsafe {
        let mut version: Version = std::mem::zeroed();
        version.size = size_of::<Version>() as u32;
        RtlGetVersion(&raw mut version);
        version
    };
    format!("{}.{}.{}", version.major, version.minor, version.build)
}
