/* How a step is left at once. ESCAPE_TRY returns when the action does, or at an ESCAPE_TO. */
#pragma once

#if defined(__wasm__)
/* WebAssembly cannot unwind its own stack, so its host throws and catches. */
struct machine;
typedef char escape_point;
void escape_try(void (*action)(struct machine *, void *), struct machine *m, void *argument);
_Noreturn void escape_throw(void);
#define ESCAPE_TRY(point, action, ...) escape_try(action, __VA_ARGS__)
#define ESCAPE_TO(point)               ((void)(point), escape_throw())

#elif __STDC_HOSTED__
/* Clang has the built-in pair for only some CPUs. */
#include <setjmp.h>
typedef jmp_buf escape_point;
#define ESCAPE_TRY(point, action, ...)                                                             \
    if (setjmp(point) == 0)                                                                        \
    action(__VA_ARGS__)
#define ESCAPE_TO(point) longjmp(point, 1)

#else
typedef void *escape_point[5];
#define ESCAPE_TRY(point, action, ...)                                                             \
    if (__builtin_setjmp(point) == 0)                                                              \
    action(__VA_ARGS__)
#define ESCAPE_TO(point) __builtin_longjmp(point, 1)
#endif
