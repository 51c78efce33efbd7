//! Internal to wamgen: the Cranelift back end.
