#include "kernel/shell.h"

#include "interp/runner.h"
#include "kernel/console.h"
#include "kernel/debugger.h"
#include "kernel/editor.h"
#include "kernel/input.h"
#include "kernel/link.h"
#include "kernel/paste.h"
#include "kernel/programs.h"
#include "kernel/words.h"
#include "kernel/ymodem.h"

#include <string.h>

static void run_or_debug(char *const *words, bool debug)
{
    struct job job;
    struct file file;
    const char *name = words_parse_run(words, &job.options, &console);
    if (!name || programs_find(name, &file, &console) == ORIGIN_NONE ||
        !options_pick_language(&job.options, file.name, &console))
        return;
    job.name = file.name;
    job.text = file.bytes;
    job.size = file.size;
    job.memory = store_free_memory();

    struct machine m;
    console_open();
    if (debug)
        debugger_run(&m, &job, &console_channel);
    else
        runner_run(&m, &job, &console_channel);
    console_fresh_line();
    runner_report_result(&console, &job, &m.outcome);
    runner_report(&console, &job, &m.outcome);
}

void shell_run(const char *name)
{
    char *const words[] = {(char *)name, NULL};
    run_or_debug(words, false);
}

static void command_run(char *const *words)
{
    run_or_debug(words, false);
}

static void command_debug(char *const *words)
{
    run_or_debug(words, true);
}

static void command_ls(char *const *words)
{
    (void)words;
    programs_list(&console);
}

static void command_cat(char *const *words)
{
    struct file file;
    if (programs_find(words[0], &file, &console) == ORIGIN_NONE)
        return;
    struct source text;
    const char *problem = source_open(&text, file.bytes, file.size);
    if (problem) {
        console_print(PACKED("%s:%u:%u: error: "), file.name, text.at.line, text.at.column);
        console_print(problem);
        return;
    }
    for (int32_t c; (c = source_next(&text)) != SOURCE_END && !input_take_stop();)
        console_show((uint32_t)c);
}

static void command_paste(char *const *words)
{
    if (name_check(words[0], &console))
        paste_receive(words[0]);
}

static void command_recv(char *const *words)
{
    (void)words;
    ymodem_receive();
}

static void command_rm(char *const *words)
{
    programs_remove(words[0], &console);
}

static void command_autorun(char *const *words)
{
    struct file file = {.name = ""};
    if (words[0] && !store_is_lasting)
        console_print(PACKED("error: the store is in RAM; build with AUTORUN=NAME\n"));
    else if (words[0] && (strcmp(words[0], "off") == 0 ||
                          programs_find(words[0], &file, &console) != ORIGIN_NONE))
        programs_set_autorun(file.name, &console);
    const char *name = programs_autorun();
    console_print(PACKED("autorun: %s\n"), *name != '\0' ? name : "off");
}

static void command_mem(char *const *words)
{
    (void)words;
    struct store_usage store = store_usage();
    console_print(PACKED("pool: %u of %u bytes free\nstore: %u of %u bytes used\n"),
                  store_free_memory().size, board_pool().size, store.used, store.capacity);
}

static void command_reboot(char *const *words)
{
    (void)words;
    board_reboot();
}

static void command_help(char *const *words);

static const struct command {
    const char *name;
    void (*action)(char *const *words);
    uint8_t least, most; /* words after the name */
    const char *help;    /* a format, to follow the name */
} commands[] = {
    {"help", command_help, 0, 1, PACKED(" [LANGUAGE]\t\tshow this, or the instructions\n")},
    {"ls", command_ls, 0, 0, PACKED("\t\t\tlist the programs\n")},
    {"cat", command_cat, 1, 1, PACKED(" NAME\t\tshow a program\n")},
    {"run", command_run, 1, MOST_WORDS - 1,
     PACKED(" [OPTIONS] NAME\tCtrl-C stops it, Ctrl-D ends its input\n")},
    {"debug", command_debug, 1, MOST_WORDS - 1,
     PACKED(" [OPTIONS] NAME\tstep through a program\n")},
    {"paste", command_paste, 1, 1, PACKED(" NAME\t\tstore a program\n")},
    {"recv", command_recv, 0, 0, PACKED("\t\t\tstore programs by YMODEM\n")},
    {"rm", command_rm, 1, 1, PACKED(" NAME\t\t\tremove a program\n")},
    {"autorun", command_autorun, 0, 1, PACKED(" [NAME|off]\trun a program at boot\n")},
    {"mem", command_mem, 0, 0, PACKED("\t\t\tshow memory use\n")},
    {"reboot", command_reboot, 0, 0, PACKED("\n")},
};

static void explain_command(const struct command *command)
{
    console_print(PACKED("%s"), command->name);
    console_print(command->help);
}

static void command_help(char *const *words)
{
    if (!words[0]) {
        for (unsigned i = 0; i < COUNT(commands); i++)
            explain_command(&commands[i]);
        console_print(
            PACKED("options: --lang L --max-steps N --stats --upstream -p N -s N\nlanguages:"));
        language_list(&console);
        return;
    }
    const struct language *language = language_find(words[0], &console);
    if (language) {
        console_print(language->card);
        console_print(PACKED("extensions: %s"), language->extensions);
    }
}

static const char *shell_candidate(unsigned word, unsigned index, const char *previous)
{
    if (word == 0)
        return index < COUNT(commands) ? commands[index].name : NULL;
    if (name_common_length((const char *)editor_line.text, "help") == sizeof "help" - 1)
        return languages[index] ? languages[index]->name : NULL;
    struct file file;
    return programs_after(previous, &file) != ORIGIN_NONE ? file.name : NULL;
}

static NOINLINE void obey_line(char *line)
{
    char *words[MOST_WORDS + 1];
    unsigned count = words_split(line, words);
    if (count-- == 0)
        return;

    for (const struct command *command = commands; command != commands + COUNT(commands);
         command++) {
        if (strcmp(command->name, words[0]) != 0)
            continue;
        if (count >= command->least && count <= command->most) {
            command->action(words + 1);
        } else {
            console_print(PACKED("usage: "));
            explain_command(command);
        }
        return;
    }
    console_print(PACKED("error: unknown command '%s'; try help\n"), words[0]);
}

void shell_prompt(void)
{
    static const struct prompt prompt = {.text = PACKED("tapedeck> "),
                                         .candidate = shell_candidate};
    console_fresh_line();
    int ending = editor_read(&prompt);
    if (ending == KEY_LINK)
        link_serve();
    else if (ending == '\n')
        obey_line((char *)editor_line.text);
}
