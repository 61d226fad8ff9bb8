//! The web's globals that Node has too.

pub mod intl;
pub mod url;
