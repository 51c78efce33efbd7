//! An emulator generator for abstract machines, and a fast Prolog made with it.
