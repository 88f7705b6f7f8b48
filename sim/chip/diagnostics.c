#include "sim/chip/diagnostics.h"

#include "models/notation.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Past these, a new subject joins the last of its code, which leaves room for every other code. */
enum { SUBJECTS_PER_CODE = 12, ROOM_FOR_NEW_CODES = 32 };

static bool is_muted(const struct diagnostics *diagnostics, const char *code)
{
    for (const char *item = diagnostics->muted; item; item = strchr(item, ',')) {
        item += strspn(item, ", ");
        const char *rest = after_prefix(item, code);
        if (rest && (!*rest || *rest == ','))
            return true;
    }
    return false;
}

static struct diagnostic *find_earlier(struct diagnostics *diagnostics, struct finding finding)
{
    struct diagnostic *last = NULL;
    int subjects = 0;
    for (int i = 0; i < diagnostics->count; i++) {
        struct diagnostic *known = &diagnostics->list[i];
        if (strcmp(known->finding.code, finding.code) != 0 ||
            known->finding.severity != finding.severity)
            continue;
        if (known->finding.subject == finding.subject)
            return known;
        last = known;
        subjects++;
    }
    bool crowded = diagnostics->count >= MAX_DIAGNOSTICS - ROOM_FOR_NEW_CODES;
    return subjects >= SUBJECTS_PER_CODE || crowded ? last : NULL;
}

bool report_repeat(struct diagnostics *diagnostics, struct finding finding)
{
    if (is_muted(diagnostics, finding.code))
        return true;
    struct diagnostic *earlier = find_earlier(diagnostics, finding);
    if (!earlier)
        return false;
    earlier->finding.count += finding.count;
    if (finding.severity == WARNING)
        diagnostics->warnings += finding.count;
    return true;
}

void report(struct diagnostics *diagnostics, struct finding finding, const char *format, ...)
{
    if (report_repeat(diagnostics, finding) || diagnostics->count == MAX_DIAGNOSTICS)
        return;
    struct diagnostic *fresh = &diagnostics->list[diagnostics->count++];
    fresh->finding = finding;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh->message, sizeof fresh->message, format, arguments);
    va_end(arguments);

    if (finding.severity == WARNING)
        diagnostics->warnings += finding.count;
    if (diagnostics->on_first)
        diagnostics->on_first(diagnostics->context, fresh);
}
