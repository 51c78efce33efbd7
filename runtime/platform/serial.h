/* The console of a board, besides the functions of platform.h. */
#ifndef WAM_SERIAL_H
#define WAM_SERIAL_H

/* Tells `wamgen run`, if that is listening. */
void wam_send_status(int status);

#endif
