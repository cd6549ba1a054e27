#include "interp/pool.h"
#include "tests/support/unit.h"

enum { SIZE = 20000, SLOTS = 48 };

static uint8_t arena[SIZE + 8];
static struct pool pool;

/* The model: each slot knows its block, and fills it with its own number. */
static struct slot {
    uint8_t *data;
    size_t size;
} slots[SLOTS];

static void check_contents(unsigned index, size_t size)
{
    for (size_t i = 0; i < size; i++)
        assert_int_equal(slots[index].data[i], index);
}

static size_t largest_gap(void)
{
    const uint8_t *from = arena;
    size_t largest = 0;
    for (const struct slot *next = slots; next;) {
        next = NULL;
        for (const struct slot *slot = slots; slot != slots + SLOTS; slot++)
            if (slot->data && slot->data > from && (!next || slot->data < next->data))
                next = slot;
        size_t gap = (size_t)((next ? next->data : arena + SIZE) - from);
        largest = gap > largest ? gap : largest;
        from = next ? next->data + next->size : from;
    }
    return largest;
}

static void change_slot(unsigned index)
{
    enum { HEADERS_AND_SLACK = 96 };
    struct slot *slot = &slots[index];
    size_t size = random_below(random_below(4) == 0 ? 4000 : 100);
    check_contents(index, slot->size);
    if (random_below(3) == 0) {
        pool_free(&pool, slot->data);
        *slot = (struct slot){0};
        return;
    }
    uint8_t *data = pool_resize(&pool, slot->data, size);
    if (!data) {
        assert_true(largest_gap() < size + HEADERS_AND_SLACK);
        return;
    }
    assert_int_equal((uintptr_t)data % 8, 0);
    assert_true(data >= arena && data + size <= arena + sizeof arena);
    slot->data = data;
    check_contents(index, size < slot->size ? size : slot->size);
    slot->size = size;
    memset(data, (int)index, size);
}

TEST(agrees_with_a_model_and_ends_whole)
{
    for (unsigned offset = 0; offset < 8; offset++) {
        pool_init(&pool, (struct memory){arena + offset, SIZE});
        for (unsigned round = 0; round < 10000; round++)
            change_slot(random_below(SLOTS));
        for (unsigned i = 0; i < SLOTS; i++)
            pool_free(&pool, slots[i].data);
        memset(slots, 0, sizeof slots);
        assert_int_equal(pool.used, 0);
        assert_non_null(pool_alloc(&pool, pool.size - sizeof(size_t)));
    }
}

TEST(refuses_what_cannot_fit)
{
    for (unsigned size = 0; size < 32; size++) {
        pool_init(&pool, (struct memory){arena, size});
        assert_null(pool_alloc(&pool, 1));
    }
    pool_init(&pool, (struct memory){arena, SIZE});
    assert_null(pool_alloc(&pool, SIZE_MAX));
    assert_null(pool_resize(&pool, pool_alloc(&pool, 1), SIZE_MAX - 3));
}

TEST(grows_into_free_memory_on_both_sides)
{
    pool_init(&pool, (struct memory){arena, SIZE});
    void *before = pool_alloc(&pool, SIZE / 3);
    char *middle = memcpy(pool_alloc(&pool, SIZE / 3), "kept", 5);
    pool_free(&pool, before);
    assert_string_equal(pool_resize(&pool, middle, SIZE - 100), "kept");
}

RUN_TESTS(cmocka_unit_test(agrees_with_a_model_and_ends_whole),
          cmocka_unit_test(refuses_what_cannot_fit),
          cmocka_unit_test(grows_into_free_memory_on_both_sides))
