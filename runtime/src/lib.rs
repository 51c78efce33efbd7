//! Internal to wamgen: the platform layer and the in-process engine handle.
