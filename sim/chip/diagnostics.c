/* Keeping findings, counting their repeats, and muting or excusing them. */
#include "sim/chip/diagnostics.h"

#include "models/notation.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Past these, a new subject joins the last of its code, which leaves room for every other code. */
enum { SUBJECTS_PER_CODE = 12, ROOM_FOR_NEW_CODES = 32 };

const char DIAGNOSTIC_CODES[] =
    "assumption bit-order ce-framing clock-edge clock-range draft-model duty-stale external-clock "
    "fast-read firmware-crash firmware-restart firmware-silent fixed-bits flicker gap ghosting "
    "cannot-show panel-rows unsent "
    "glass-dc glitches estimated-fosc load-model "
    "input-level interrupted key-read length no-address no-data no-transfer osci-driven "
    "other-address other-clocks other-driver panel-pin panel-port panel-unbound part-value "
    "partial-transfer "
    "panel-counting panel-empty panel-hidden panel-name provisional-dd "
    "provisional-layout provisional-model reserved-code reversed-address sample-rate short-read "
    "short-transfer supply tc tch tcp tcs tdh tds tphiH tphiL truncated undefined-port "
    "undefined-shown unknown-dd unknown-input unsure-part unsure-wire update-span weak-contrast "
    "wrong-wires firmware-pins firmware-stack i2c-unanswered not-simulated open-drain unused-input";

static bool is_listed(const char *code, const char *list)
{
    for (const char *item = list; item; item = strchr(item, ',')) {
        item += strspn(item, ", ");
        const char *rest = after_prefix(item, code);
        if (rest && (!*rest || *rest == ','))
            return true;
    }
    return false;
}

bool is_muted(const struct diagnostics *diagnostics, const char *code)
{
    return is_listed(code, diagnostics->muted);
}

static struct finding with_excuse(const struct diagnostics *diagnostics, struct finding finding)
{
    if (is_listed(finding.code, diagnostics->excused)) {
        finding.severity = NOTE;
        finding.told_under = diagnostics->excused_by;
    }
    return finding;
}

void excuse(struct diagnostics *diagnostics, const char *codes, const char *cause)
{
    diagnostics->excused = codes;
    diagnostics->excused_by = cause;
    for (int i = 0; i < diagnostics->count; i++) {
        struct finding *finding = &diagnostics->list[i].finding;
        struct finding excused = with_excuse(diagnostics, *finding);
        diagnostics->warnings -= excused.severity != finding->severity ? finding->count : 0;
        *finding = excused;
    }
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
    bool is_nearly_full = diagnostics->count >= MAX_DIAGNOSTICS - ROOM_FOR_NEW_CODES;
    return subjects >= SUBJECTS_PER_CODE || is_nearly_full ? last : NULL;
}

const struct diagnostic *find_diagnostic(const struct diagnostics *diagnostics, const char *code)
{
    for (int i = 0; i < diagnostics->count; i++)
        if (strcmp(diagnostics->list[i].finding.code, code) == 0)
            return &diagnostics->list[i];
    return NULL;
}

void tell_under(struct diagnostics *diagnostics, struct finding finding, const char *cause)
{
    struct diagnostic *earlier = find_earlier(diagnostics, finding);
    if (earlier)
        earlier->finding.told_under = cause;
}

bool report_repeat(struct diagnostics *diagnostics, struct finding finding)
{
    finding = with_excuse(diagnostics, finding);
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
    finding = with_excuse(diagnostics, finding);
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
