/* What the serial line and the keyboard have sent, and the two things in it that cannot wait. */
#pragma once

#include "kernel/console/keys.h"

#define INPUT_FOREVER UINT32_MAX

enum { KEY_TIMEOUT = -1, KEY_LINK = -2, KEY_LOST = -3, KEY_ECHO = -4 };

/* The next byte as it came, or KEY_TIMEOUT. */
int input_byte(unsigned timeout_ms);
/*
 * The next byte as a terminal means it: CR, LF and CRLF are each one '\n'. The start of a link
 * frame gives KEY_LINK, then and at every call until input_reset.
 */
int input_key(unsigned timeout_ms);
/* Waits for one byte, and gives that at the offset, or KEY_TIMEOUT. Takes nothing. */
int input_peek(unsigned offset, unsigned timeout_ms);
/* How many bytes are waiting. It does not poll the board, and so costs next to nothing. */
unsigned input_backlog(void);
/* The last four bytes that were taken, the latest lowest. */
uint32_t input_recent(void);
/* Drops keys until none has come for a while, or the link calls, and forgets any loss. */
void input_drain(void);

/* Looks ahead for Ctrl-C or a link frame, and drops the type-ahead before it. */
bool input_stop_pending(void);
/* How many bytes can be taken that are known to be no part of either. */
unsigned input_before_stop(void);
/* As input_stop_pending, but a Ctrl-C is then forgotten. */
bool input_take_stop(void);
/* The same again, but waits for one. */
bool input_wait_for_stop(unsigned wait_ms);
bool input_link_calling(void);
/* Whether bytes were lost since the last drain. */
bool input_is_damaged(void);
/* Forgets any Ctrl-C, link call and loss. */
void input_reset(void);
