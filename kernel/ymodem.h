#pragma once

/* Receives a YMODEM batch. Each file is stored only once all of it has come. */
void ymodem_receive(void);
