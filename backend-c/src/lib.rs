//! Internal to wamgen: the C back end.
