/* What clocks.c sets up, for the other files. */
enum { PROCESSOR_MHZ = 168, APB2_HZ = 84000000 };
