/*
 * Usage: pack_text SOURCE... > packed_text.h
 * Compresses the PACKED("...") strings of the sources by byte-pair encoding: again and again, the
 * commonest pair of codes gets a code that no text uses. interp/sink.h says how it is used.
 */
#include "interp/sink.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_STRINGS = PACKED_LIMIT, LONGEST = 1024, LARGEST_SOURCE = 1 << 17, CODES = 256 };

static struct string {
    char plain[LONGEST], packed[LONGEST];
} strings[MOST_STRINGS];
static unsigned string_count;

static char pairs[2 * PAIR_CODES + 1];
static unsigned depths[CODES]; /* of the stack that unpacking a code needs */

static _Noreturn void fail(const char *path, const char *problem)
{
    fprintf(stderr, "%s: error: %s\n", path, problem);
    exit(EXIT_FAILURE);
}

/* Reads the character at *cursor in a C string literal. */
static char read_literal_char(const char *path, const char **cursor)
{
    char c = *(*cursor)++;
    if (c <= 0)
        fail(path, "a PACKED string must be ASCII");
    if (c != '\\')
        return c;
    if (strncmp(*cursor, "033", 3) == 0) {
        *cursor += 3;
        return '\033';
    }
    c = *(*cursor)++;
    if (c != 'n' && c != 't' && c != '"' && c != '\\')
        fail(path, "a PACKED string can escape only n, t, 033, \" and \\");
    return (char)(c == 'n' ? '\n' : c == 't' ? '\t' : c);
}

/* Adds the adjacent literals at the cursor as one string, unless we have it. */
static void add_string(const char *path, const char *cursor)
{
    char *plain = strings[string_count].plain;
    size_t length = 0;
    for (; isspace((uint8_t)*cursor) || *cursor == '"'; cursor++) {
        if (*cursor != '"')
            continue;
        for (cursor++; *cursor != '"' && length < LONGEST - 1;)
            plain[length++] = read_literal_char(path, &cursor);
    }
    plain[length] = '\0';
    if (*cursor != ')' || length == LONGEST - 1 || string_count == MOST_STRINGS - 1)
        fail(path, "PACKED takes only string literals, and only so many");
    for (unsigned i = 0; i < string_count; i++)
        if (strcmp(strings[i].plain, plain) == 0)
            return;
    memcpy(strings[string_count++].packed, plain, length + 1);
}

static void collect(const char *path)
{
    static const char opening[] = "PACKED(";
    static char source[LARGEST_SOURCE];
    FILE *file = fopen(path, "r");
    if (!file)
        fail(path, "cannot read it");
    source[fread(source, 1, sizeof source - 1, file)] = '\0';
    fclose(file);
    for (const char *use = source; (use = strstr(use, opening)) != NULL;)
        add_string(path, use += sizeof opening - 1);
}

static unsigned depth_of_pair(unsigned first, unsigned second)
{
    return depths[first] + 1 > depths[second] ? depths[first] + 1 : depths[second];
}

/* Gives the next code to the commonest pair. Returns false if no pair would repay its two bytes. */
static bool add_pair(unsigned index)
{
    uint8_t code = 1;
    while (pair_index(code) != index)
        code++;
    static unsigned counts[CODES * CODES];
    memset(counts, 0, sizeof counts);
    unsigned best = 0;
    for (unsigned i = 0; i < string_count; i++) {
        for (const uint8_t *c = (uint8_t *)strings[i].packed; c[0] && c[1]; c++) {
            unsigned pair = c[0] * (unsigned)CODES + c[1];
            if (depth_of_pair(c[0], c[1]) < DEEPEST_PAIR && ++counts[pair] > counts[best])
                best = pair;
        }
    }
    if (counts[best] <= 2)
        return false;

    char *pair = pairs + (size_t)2 * index;
    pair[0] = (char)(best / CODES);
    pair[1] = (char)(best % CODES);
    depths[code] = depth_of_pair(best / CODES, best % CODES);
    for (unsigned i = 0; i < string_count; i++) {
        for (char *c = strings[i].packed; (c = strstr(c, pair)) != NULL; c++) {
            *c = (char)code;
            memmove(c + 1, c + 2, strlen(c + 2) + 1);
        }
    }
    return true;
}

static int by_length(const void *a, const void *b)
{
    const struct string *first = a;
    const struct string *second = b;
    int difference = (int)strlen(first->packed) - (int)strlen(second->packed);
    return difference != 0 ? difference : strcmp(first->plain, second->plain);
}

static void write_literal(const char *text)
{
    putchar('"');
    for (; *text != '\0'; text++)
        printf("\\%03o", (uint8_t)*text);
    putchar('"');
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        collect(argv[i]);
    for (unsigned index = 0; index < PAIR_CODES && add_pair(index); index++)
        continue;

    printf("#define PACKED_PAIRS ");
    write_literal(pairs);
    /* A string is found by passing over those before it, so the short ones go first. */
    qsort(strings, string_count, sizeof *strings, by_length);
    printf("\n#define PACKED_STRINGS");
    for (unsigned i = 0; i < string_count; i++) {
        printf(" \\\n    \"\\0\" ");
        write_literal(strings[i].packed);
    }
    /* The compiler folds the comparisons away, and only the number is left. */
    printf("\n#define PACKED(text) ( \\\n");
    for (unsigned i = 0; i < string_count; i++) {
        printf("    !__builtin_strcmp(text, ");
        write_literal(strings[i].plain);
        printf(") ? (const char *)%u : \\\n", i + 1);
    }
    printf("    text)\n");
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
