//! Internal to wamgen: the WAM in imProlog and its library in Prolog.
