//! The pattern formats. Each one only fills a plan.
