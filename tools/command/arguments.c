#include "tools/command/arguments.h"

#include "kernel/version.h"
#include "tools/command/native.h"
#include "tools/command/process.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: tapedeck run   [TARGET] [OPTIONS] FILE   run a program\n"
    "       tapedeck debug [TARGET] [OPTIONS] FILE   step through it\n"
    "       tapedeck console [TARGET]                a terminal on the board; Ctrl-] leaves\n"
    "       tapedeck put [TARGET] FILE...            store programs on the board\n"
    "       tapedeck get [TARGET] NAME               write one to stdout\n"
    "       tapedeck ls  [TARGET]                    list them\n"
    "       tapedeck rm  [TARGET] NAME...            remove them\n"
    "       tapedeck ports                           list the attached boards\n"
    "\n"
    "TARGET is this machine for run and debug, and otherwise --port auto, unless it is given:\n"
    "  --port auto          the one board that is attached by USB\n"
    "  --port P [--baud N]  a board on a serial device or on tcp:HOST:PORT (115200 baud)\n"
    "  --board B            an emulated pc, pico, microbit, microbit-v2, nucleo-f4,\n"
    "                       stm32vldiscovery or netduinoplus2\n"
    "\n"
    "OPTIONS:\n"
    "  --lang L             8track, 3c, stape, tapes or 8lang (by default, from the extension)\n"
    "  --max-steps N        stop a program that has not ended within N steps\n"
    "  --stats              add the step count and peak memory to stderr\n"
    "  --memory SIZE        the pool on this machine, such as 64K (256M; at most 1G)\n"
    "  --upstream           8track and :3c as their authors' interpreters now run them\n"
    "  -p, --programs N     8track: lines on the tape (8)\n"
    "  -s, --stacksize N    8track: values on the stack (8)\n"
    "  -h, --help, --version\n"
    "\n"
    "Exit status: 0 or 8lang's result, 64 usage, 65 invalid program, 66 no such file,\n"
    "70 run-time error, 71 out of memory, 74 link or device, 124 step limit, 130 interrupted.\n";

static const struct {
    const char *name, *takes;
    unsigned least, most;
} verbs[] = {
    [VERB_RUN] = {"run", "one FILE", 1, 1},
    [VERB_DEBUG] = {"debug", "one FILE", 1, 1},
    [VERB_CONSOLE] = {"console", "no FILE", 0, 0},
    [VERB_PUT] = {"put", "at least one FILE", 1, UINT32_MAX},
    [VERB_GET] = {"get", "one NAME", 1, 1},
    [VERB_LS] = {"ls", "no NAME", 0, 0},
    [VERB_RM] = {"rm", "at least one NAME", 1, UINT32_MAX},
    [VERB_PORTS] = {"ports", "no NAME", 0, 0},
};

static bool is(const char *word, const char *option)
{
    return strcmp(word, option) == 0;
}

static void answer_any_question(const char *word)
{
    bool help = is(word, "--help") || is(word, "-h");
    if (help || is(word, "--version")) {
        fputs(help ? usage : "tapedeck " TAPEDECK_VERSION "\n", stdout);
        process_exit(STATUS_OK);
    }
}

static unsigned parse_size(const char *text)
{
    static const char units[] = "kKmMgG";
    uint64_t size = 0;
    const char *rest = parse_number(text, &size);
    const char *unit = rest && *rest != '\0' ? strchr(units, *rest) : NULL;
    unsigned shift = unit ? 10 * (1 + (unsigned)(unit - units) / 2) : 0;
    if (!rest || rest[unit ? 1 : 0] != '\0' || size == 0 || size > POOL_MAX_SIZE >> shift)
        process_fail(STATUS_USAGE, "--memory takes a size up to 1G, such as 4096 or 64K, not '%s'",
                     text);
    return (unsigned)size << shift;
}

static unsigned parse_baud(const char *text)
{
    uint64_t baud = 0;
    const char *rest = parse_number(text, &baud);
    if (!rest || *rest != '\0' || baud == 0 || baud > UINT32_MAX)
        process_fail(STATUS_USAGE, "--baud takes a rate such as 115200, not '%s'", text);
    return (unsigned)baud;
}

/* Returns how many words the option took. */
static unsigned parse_option(struct arguments *arguments, char *name, char *value)
{
    answer_any_question(name);
    if (is(name, "--board") || is(name, "--port") || is(name, "--baud") || is(name, "--memory")) {
        if (!value)
            process_fail(STATUS_USAGE, "%s needs a value", name);
        if (is(name, "--board"))
            arguments->target.board = value;
        else if (is(name, "--port"))
            arguments->target.port = value;
        else if (is(name, "--baud"))
            arguments->target.baud = parse_baud(value);
        else
            arguments->memory = parse_size(value);
        return 2;
    }

    uint8_t message[512];
    struct sink problem = {.next = message, .end = message + sizeof message};
    char *const words[] = {name, value, NULL};
    unsigned taken = options_parse(&arguments->options, words, &problem);
    if (taken == 0) {
        print(&errors, "tapedeck: ");
        sink_bytes(&errors, message, (size_t)(problem.next - message));
        process_exit(STATUS_USAGE);
    }
    return taken;
}

/* Also takes a value that is attached, as in --lang=3c and -p9. */
static unsigned parse_option_word(struct arguments *arguments, char **words)
{
    char *word = words[0];
    char *equals = strchr(word, '=');
    if (word[1] != '-' && is_digit((uint8_t)word[2])) {
        char name[] = {'-', word[1], '\0'};
        parse_option(arguments, name, word + 2);
    } else if (equals) {
        *equals = '\0';
        if (parse_option(arguments, word, equals + 1) == 1)
            process_fail(STATUS_USAGE, "%s takes no value", word);
    } else {
        return parse_option(arguments, word, words[1]);
    }
    return 1;
}

static void check_target(struct arguments *arguments)
{
    struct target *target = &arguments->target;
    if (!target->board && !target->port && arguments->verb > VERB_DEBUG)
        target->port = "auto";
    bool remote = target->board || target->port;
    if (target->board && target->port)
        process_fail(STATUS_USAGE, "give --board or --port, not both");
    if (remote && arguments->memory != 0)
        process_fail(STATUS_USAGE, "--memory is for this machine; a board's pool is fixed");
    if (target->baud != 0 && !target->port)
        process_fail(STATUS_USAGE, "--baud goes with --port");
    if (target->baud == 0)
        target->baud = 115200;
    if (arguments->memory == 0)
        arguments->memory = NATIVE_POOL_SIZE;
}

void arguments_parse(struct arguments *arguments, char **argv)
{
    /* The names are gathered at the front of argv, behind the word being read. */
    char **names = argv;
    *arguments = (struct arguments){0};
    options_init(&arguments->options);
    unsigned count = 0;
    bool options_ended = false;
    for (char **word = argv + 1; *word;) {
        if (options_ended || (*word)[0] != '-' || (*word)[1] == '\0') {
            names[count++] = *word++;
        } else if (is(*word, "--")) {
            options_ended = true;
            word++;
        } else {
            word += parse_option_word(arguments, word);
        }
    }
    names[count] = NULL;
    if (count == 0) {
        fputs(usage, stderr);
        process_exit(STATUS_USAGE);
    }
    if (is(names[0], "help"))
        answer_any_question("--help");

    while (!is(names[0], verbs[arguments->verb].name))
        if (++arguments->verb == COUNT(verbs))
            process_fail(STATUS_USAGE, "unknown command '%s'; try tapedeck --help", names[0]);
    if (count - 1 < verbs[arguments->verb].least || count - 1 > verbs[arguments->verb].most)
        process_fail(STATUS_USAGE, "%s takes %s; try tapedeck --help", names[0],
                     verbs[arguments->verb].takes);
    arguments->names = names + 1;
    check_target(arguments);
}
