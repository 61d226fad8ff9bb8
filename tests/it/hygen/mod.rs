//! hygen's templates, run unchanged.
