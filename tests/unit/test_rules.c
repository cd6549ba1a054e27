/* Each language against results worked out from its rules. */
#include "tests/support/trial.h"
#include "tests/support/unit.h"

struct rule {
    const char *source, *output;
    const char *ending; /* the start of "LINE:COLUMN message", or "=RESULT"; NULL for a plain end */
    const char *input, *errors;
    unsigned steps; /* if not 0 */
    bool upstream;
};

static unsigned one_at_a_time(void)
{
    return 1;
}

static void check_rule(const char *language, const struct rule *rule, unsigned (*next_size)(void))
{
    static struct trial trial;
    trial_prepare(&trial, language, rule->source, strlen(rule->source));
    trial.input = rule->input ? rule->input : "";
    trial.job.options.upstream = rule->upstream;
    trial.job.options.max_steps = 1000;
    trial.next_size = next_size;
    trial.draws = true;
    const struct outcome *outcome = trial_run(&trial);

    char ending[128];
    if (outcome->state == STATE_ENDED)
        snprintf(ending, sizeof ending, "=%lld", (long long)outcome->result);
    else
        snprintf(ending, sizeof ending, "%u:%u %s", outcome->at.line, outcome->at.column,
                 outcome->message);
    const char *wanted = rule->ending ? rule->ending : "=0";
    if (strcmp(trial.streams[0], rule->output) != 0 ||
        strcmp(trial.streams[1], rule->errors ? rule->errors : "") != 0 ||
        strncmp(ending, wanted, *wanted == '=' ? sizeof ending : strlen(wanted)) != 0 ||
        (rule->steps != 0 && outcome->steps != rule->steps))
        fail_msg("%s\nprinted '%s' in %llu steps, and ended %s", rule->source, trial.streams[0],
                 (unsigned long long)outcome->steps, ending);
}

static void check_rules(const char *language, const struct rule *rules, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        check_rule(language, &rules[i], NULL);
        check_rule(language, &rules[i], one_at_a_time);
    }
}

TEST(rules_of_8track)
{
    static const struct rule rules[] = {
        {">2.>9.-d^", "7", .steps = 9},
        {">2.>9.%d>6.>7.*d^", "442", .steps = 17},
        {">4294967295.>2.+d^", "1", .steps = 18},
        {">0000000000007.d^", "7", .steps = 17},
        {">5.~=d>5.!d>0.!d,^", "101", .steps = 18},
        {">0./>1.\\    ^\n        \"x\"^", "x", .steps = 13},
        {">1.>2.>3.>4.>5.>6.>7.>8.~>9.dd^", "87", .steps = 31},
        {"|2.d^\n  é", "233", .steps = 5},
        {"|0.d^\n  B", "66", .upstream = true},
        {">94.]2.#", "", .ending = "2:1 step limit"},
        {"\"a\\n\\\\\\\"\\`\"\"b`>3.D^", "a\n\\\"`", .errors = "b3"},
        {"#1.d^\n    ", "", .ending = "2:1 step limit"},
        {"#    ^\n  \t  #", "", .ending = "3:5 step limit"},
        {"#  ^\n >12", "", .ending = "2:1 expected a digit or '.', not ' '"},
        {"  +", "", .steps = 3, .ending = "1:3 too few values on the stack for '+'"},
        {">0.>1.%", "", .ending = "1:7 '%' divides by zero"},
        {">4294967296.", "", .steps = 12, .ending = "1:12 the number before '.' is above"},
        {"|.", "", .ending = "1:2 no digits"},
        {"|9.", "", .ending = "1:3 there is no program 9"},
        {"\"\\q", "", .ending = "1:3 unknown escape '\\q'"},
        {"\033", "", .ending = "1:1 unknown instruction '\\x1B'"},
        {"1\n2\n3\n4\n5\n6\n7\n8\n9", "", .ending = "9:1 more than 8 lines"},
    };
    check_rules("8track", rules, COUNT(rules));
}

TEST(rules_of_3c)
{
    static const struct rule rules[] = {
        {":x:y+.q", "yx\n", .steps = 5},
        {">no:a b:pe|.q", "a b\n", .steps = 13},
        {":2i:é*.:0i*.q", "éé\n\n", .steps = 10},
        {":4i&.:3i-*.i.q", "0.25\n-0.75\n0\n", .steps = 12},
        {">: -012 :|i.a.q", "-12\n2961714\n", .steps = 15},
        {":7:1c/:1=.q\n,r", "7\n", .steps = 10},
        {":0ix\n   .q", "0\n", .steps = 5},
        {":0x.q", "0\n", .steps = 4},
        {":2j\nq\n  :z.K", "z\n", .steps = 6},
        {"v:b.q\n k", "b\n", .steps = 6},
        {"_._._.q", "a\n\uFFFD\uFFFDz\nc\r\n", .input = "a\r\n\xE2\x82z\nc\r"},
        {">:abé:|].[[.$...q", "éabbéaaaa", .upstream = true},
        {":a", "", .steps = 3, .ending = "1:3 ran past the end of the line"},
        {" V", "", .steps = 3, .ending = "1:2 'V' leads past"},
        {"V\n:1i:a+", "", .ending = "2:6 cannot add a string and an integer"},
        {":0i&", "", .ending = "1:4 '&' divides by zero"},
        {">:1.5:|i", "", .ending = "1:8 '1.5' is not an integer"},
        {":1=", "", .steps = 2, .ending = "1:3 no such line"},
        {":1c\n,r", "", .steps = 3, .ending = "2:1 too few values"},
        {"r", "", .ending = "1:1 there is no call"},
        {" _", "", .ending = "1:2 no more input"},
    };
    check_rules("3c", rules, COUNT(rules));
}

TEST(rules_of_stape)
{
    static const struct rule rules[] = {
        {"CO_::[x[y]z]", "xz", .steps = 3},
        {"CQ_::[x[y[]]z]", "xyz", .steps = 3},
        {"#O_::\t", "009", .steps = 3},
        {"C+O_::-[1x0]", "9", .steps = 4},
        {"*O_::7", "0", .steps = 3},
        {"MO_::[233]", "é", .steps = 3},
        {"MO_::[256]", "", .steps = 3},
        {"XVO_::ab", "", .steps = 4},
        {"IO_::1", "é\n", .input = "é\nrest"},
        {"IO_::-", "", .input = "unread"},
        {"JO_::;", "a;", .input = "a;b"},
        {"@_CO_q:1", "1", .steps = 4},
        {"%CO_xyz[-1000000000000000000000000000000000000000000000000]", "z", .steps = 4},
        {"=_[CO_::k]", "k", .steps = 7},
        {"F_CO_", "", .steps = 5},
        {"CO_::[\n  a\\\n \\ b\\q\\]]", "a\n b]", .steps = 3},
        {"ab\n [c[]", "", .ending = "2:2 this '[' has no partner"},
        {"[]]", "", .ending = "1:3 this ']' has no partner"},
    };
    check_rules("stape", rules, COUNT(rules));
}

TEST(rules_of_tapes)
{
    static const struct rule rules[] = {
        {"v>v<o#\nhe#", "HE\n", .steps = 9},
        {"^>*vo#\n34#", "B\n", .steps = 9},
        {"^>-vo#\n21#", "~\n", .steps = 9},
        {"^>-^>/vo#\n537#", "|\n", .steps = 13},
        {"^>-^>%vo#\n537#", "1\n", .steps = 13},
        {">2vo#\nabc#", "C\n", .steps = 8},
        {"<z^>z-vo#\n1#", "1\n", .steps = 9},
        {"^[vo]o#\n0#", "\n", .steps = 6},
        {"^[>vo<^-^]#\n2k#", "K\n", .steps = 14},
        {"io#", "A \\#\n", .input = "a é\\#\r\nb"},
        {"\\ only a comment", "", .steps = 0},
        {"x\\ note\n ]#", "", .ending = "2:2 this ']' has no partner"},
        {"#\n^%#\n0#", "", .ending = "2:2 '%' divides by zero"},
    };
    check_rules("tapes", rules, COUNT(rules));
}

TEST(rules_of_8lang)
{
    static const struct rule rules[] = {
        {"+--  \t", "", .steps = 3, .ending = "=-2"},
        {" +#", "", .steps = 3, .ending = "=1"},
        {" -#\n  -", "", .steps = 4, .ending = "=-2"},
        {"+ |", "", .steps = 5, .ending = "=1"},
        {" \\\n +\n _", "", .steps = 7, .ending = "=2"},
        {" ,+.,", "λ", .steps = 5, .input = "κ"},
        {" \\ -\n \\+<\n   +", "", .steps = 6, .ending = "=2"},
        {" ,\\ .\n  \\ <\n    +", "a", .steps = 7, .ending = "=98", .input = "a"},
        {" -.", "", .ending = "1:3 -1 is not a Unicode character"},
        {" \\\n T", "", .steps = 2, .ending = "2:2 'T' is reserved"},
    };
    check_rules("8lang", rules, COUNT(rules));
}

RUN_TESTS(cmocka_unit_test(rules_of_8track), cmocka_unit_test(rules_of_3c),
          cmocka_unit_test(rules_of_stape), cmocka_unit_test(rules_of_tapes),
          cmocka_unit_test(rules_of_8lang))
