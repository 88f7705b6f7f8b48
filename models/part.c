/* The list of parts, and finding one by name. */
#include "models/part.h"

#include "models/notation.h"

#define EVERY_PART(X)                                                                              \
    X(lc75808)                                                                                     \
    X(lc75809)                                                                                     \
    X(lc75823)                                                                                     \
    X(lc75824)                                                                                     \
    X(lc75826)                                                                                     \
    X(lc75834)                                                                                     \
    X(lc75836)                                                                                     \
    X(lc75847)                                                                                     \
    X(lc75853)                                                                                     \
    X(lc75854)                                                                                     \
    X(lc75874)                                                                                     \
    X(lc75876)                                                                                     \
    X(lc75878)                                                                                     \
    X(lc75883)                                                                                     \
    X(lc75897)

#define DECLARE(name) extern const struct part name;
#define ADDRESS_OF(name) &(name),

EVERY_PART(DECLARE)

const struct part *part_at(int index)
{
    static const struct part *const parts[] = {EVERY_PART(ADDRESS_OF)};
    return index >= 0 && index < COUNT_OF(parts) ? parts[index] : NULL;
}

static bool is_marking_of(const char *marking, const char *name)
{
    const char *suffix = after_prefix(marking, name);
    return suffix && (!*suffix || *suffix == '-' || is_letter(*suffix));
}

const struct part *part_find(const char *name)
{
    for (int i = 0; part_at(i); i++) {
        const struct part *part = part_at(i);
        if (is_marking_of(name, part->name))
            return part;
        struct notation aliases = notation_start(part->aliases ? part->aliases : "");
        while (notation_next(&aliases))
            if (is_marking_of(name, aliases.name))
                return part;
    }
    return NULL;
}
