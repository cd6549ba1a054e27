/* Whatever the decoder accepts is whole lines of scalars; whatever it refuses has a place. */
#include "interp/source.h"
#include "interp/unicode.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct source source;
    if (source_open(&source, data, size)) {
        require(source.at.line > 0 && source.at.column > 0);
        return 0;
    }
    int32_t last = '\n';
    int32_t before_last = '\n';
    size_t count = 0;
    for (int32_t c; (c = source_next(&source)) != SOURCE_END; before_last = last, last = c)
        require(unicode_is_scalar((uint32_t)c) && c != '\r' && count++ <= size);
    require(last == '\n' && before_last != '\n');
    return 0;
}
