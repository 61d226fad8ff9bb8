//! The tools for writing patterns, the built-in patterns and the recipes.
