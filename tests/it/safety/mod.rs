//! Plan and apply: conflicts, confinement, recovery and undo.
