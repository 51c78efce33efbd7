//! Internal to wamgen: the LLVM back end.
