/* A page of the transfers, and the waveforms of a span. */
#include "frontends/web/engine/run.h"
#include "sim/report/scope.h"

/* A time that has been through the page's doubles may be short by this much. */
#define ROUNDING NANOSECOND

void answer_transfers(const cJSON *request, cJSON *answer)
{
    struct transfer_list *list = &the_run->transfers;
    const struct transfer_index *index = flag_in(request, "changesOnly") ? &list->news : &list->all;
    int first = MAX((int)number_in(request, "first"), 0);
    int end = MIN(first + (int)number_in(request, "count"), index->count);
    cJSON *rows = cJSON_AddArrayToObject(answer, "rows");
    put_number(answer, "total", index->count);
    put_number(answer, "ended", transfers_until(index, time_in(request, "time") + ROUNDING));
    struct listed_transfer transfer;
    for (int i = first; i < end && transfer_list_read(list, index->places[i].offset, &transfer);
         i++) {
        cJSON *row = add_object(rows);
        put_time(row, "start", transfer.start);
        put_time(row, "end", transfer.end);
        put_text(row, "address", bus_address_words(transfer.address).text);
        put_number(row, "bits", (double)transfer.bits);
        put_flag(row, "isNews", transfer.is_news);
        put_text(row, "text", transfer.what.text);
    }
}

/* A wire by its number, or a pin by its name. False if the part has no such pin. */
static bool choose_trace(struct trace_choice *trace, const cJSON *item, const struct pinout *pinout)
{
    if (cJSON_GetObjectItem(item, "wire"))
        *trace = (struct trace_choice){true, (int)number_in(item, "wire") % WIRE_COUNT};
    else
        *trace = (struct trace_choice){
            false, pinout_find(pinout, text_of(item, "pin")),
            *text_of(item, "less") ? pinout_find(pinout, text_of(item, "less")) : NO_PIN};
    return trace->index >= 0;
}

void answer_scope(const cJSON *request, cJSON *answer)
{
    const struct chip *chip = the_run->session.chip;
    struct scope scope = {time_in(request, "from"), time_in(request, "to"),
                          (int)number_in(request, "columns")};
    scope.to = MAX(scope.to, scope.from + 1);
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, cJSON_GetObjectItem(request, "traces")) {
        if (scope.trace_count < MOST_TRACES)
            scope.trace_count +=
                choose_trace(&scope.traces[scope.trace_count], item, &chip->model.pinout);
    }
    scope_capture(&scope, the_run->bus_log);
    put_time(answer, "reached", scope.reached);
    put_flag(answer, "isTooDense", scope.is_too_dense);
    put_number(answer, "mostVolts", MAX(chip->setup.conditions.vdd, chip->setup.conditions.vlcd));
    cJSON *fields = cJSON_AddArrayToObject(answer, "fields");
    for (int i = 0; i < scope.field_count; i++) {
        cJSON *field = add_object(fields);
        put_time(field, "from", scope.fields[i].from);
        put_time(field, "to", scope.fields[i].to);
        put_number(field, "kind", scope.fields[i].kind);
        put_text(field, "name", scope.fields[i].name.text);
    }
    put_floats(answer, "columns", (const float *)scope.columns,
               (size_t)scope.trace_count * (size_t)scope.column_count * sizeof *scope.columns /
                   sizeof(float));
    scope.columns = NULL;
    scope_free(&scope);
}
