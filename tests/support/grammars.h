/* Random programs in each language. */
#pragma once

#include "tests/support/unit.h"

/* Pieces from which a random program is likely to run for a while. */
static const struct {
    const char *language, *start, *pieces[32];
} grammars[] = {
    {"8track", ">3.>4.", {">7.", ">120.", ">32.", "~",  "~", "+",  "*",         "-",
                          "%",   "=",     "!",    "d",  "D", ",",  "    ",      "|2.",
                          "]3.", "]1.",   "#",    "\\", "/", "\n", "\"ab\\n\"", "\""}},
    {"3c", ":1i:2iV\n", {":1i",    ":7i", ":a", "d",       "d",   "d*",  "+",   "*", "-",
                         "&",      "/",   ".",  ",",       ":1=", ":2c", ":1J", "x", "V\n",
                         "\n,r\n", "r",   "_",  ">:12:|i", "a",   "v",   "K"}},
    {"stape", "", {"C", "X", "V", "O", "Q", "+", "*",     "#",     "M",
                   "%", "@", "&", "~", "H", "F", "L",     "<",     ">",
                   "{", "=", "I", "J", ":", "3", "[-12]", "[CO}]", "[[a]C_]"}},
    {"tapes",
     "",
     {">", "<", ">3", "<z", "^", "v", "+", "-", "*", "/", "%", "[", "]", "^[>+v]", "o", "i", "7",
      "#\n"}},
    {"8lang",
     " \\____/\n",
     {"  ", " ", "+", "+", "-", "/", "\\", "|", "_", "#", "<", ">", "^", "v", ".", ",", "|\n|",
      "|\n|"}},
};

static inline size_t random_program(char *source, unsigned grammar)
{
    unsigned count = 1;
    while (grammars[grammar].pieces[count])
        count++;
    char *end = stpcpy(source, grammars[grammar].start);
    for (unsigned pieces = 3 + random_below(40); pieces > 0; pieces--)
        end = stpcpy(end, grammars[grammar].pieces[random_below(count)]);
    return (size_t)(end - source);
}
