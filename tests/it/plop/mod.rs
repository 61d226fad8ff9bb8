//! Plopfiles, run unchanged.
