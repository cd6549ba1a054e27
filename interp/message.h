/*
 * Formats for print() that the images keep compressed. Code that is in the smallest images marks
 * its formats with MESSAGE; elsewhere a plain string does as well.
 */
#pragma once

#include "interp/compiler.h"

/* Never defined: in an image its "pointer" is a small number. */
struct message;

/* tools/pack_text.c writes these for each image. */
#if WITH_PACKED_TEXT
#include "packed_text.h"
#else
#define MESSAGE(literal) ((const struct message *)("" literal))
#define PACKED_MESSAGES  ""
#define PACKED_PHRASES   ""
#endif

/* Lets a message or a string through to a function that reads it with a format_reader. */
#define FORMAT(text)                                                                               \
    ((const char *)_Generic((text), const struct message * : (text), const char * : (text), char * : (text)))

/* Language folders written for version 1.0 use this mark, and keep the result as a string. */
#define PACKED(literal) literal

enum { MOST_MESSAGES = 256, FIRST_PHRASE_CODE = 0x80, DEEPEST_PHRASE = 4 };

/* In a message, a code above ASCII stands for a phrase, which may hold other phrases. */
struct format_reader {
    unsigned depth;
    const char *next[1 + DEEPEST_PHRASE];
};

void format_open(struct format_reader *reader, const char *format);
/* Returns '\0' at the end. */
uint8_t format_next(struct format_reader *reader);
