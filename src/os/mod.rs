//! Where Windows and macOS differ from Linux in paths, links, file names, programs and open files;
//! and the environment.

mod busy;
pub mod environment;
mod exec;
mod lenient;
mod links;
mod names;
mod path;
mod program;
mod spelling;
mod sync;

pub use busy::{may_be_busy, retry_change, retry_read};
pub use exec::exec;
pub use lenient::{fold, is_in_git, starts_with};
pub use links::{MAX_LINKS, follow_links, is_inside, leads_back, leads_onward, resolve};
pub use names::name_problem;
pub use path::{Slashed, forward_slashes, normalize, real_path, relative, without_verbatim_prefix};
pub use program::{find_program, program_name, search_path};
pub use spelling::{folded, is_one_file, without_invisibles};
pub use sync::{start_sync, sync};
