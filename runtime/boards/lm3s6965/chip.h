/* What clocks.c sets up, for the other files. */
enum { PROCESSOR_MHZ = 50 };
