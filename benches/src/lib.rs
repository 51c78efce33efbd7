//! Internal to wamgen: benchmarks.
