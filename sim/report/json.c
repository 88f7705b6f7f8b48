/* A run's report, its diagnostics and its transfers, as JSON. */
#include "sim/report/json.h"

#include <math.h>
#include <string.h>

cJSON *new_json(void)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "format", JSON_FORMAT);
    return json;
}

cJSON *diagnostics_json(const struct diagnostics *diagnostics)
{
    cJSON *list = cJSON_CreateArray();
    for (int i = 0; i < diagnostics->count; i++) {
        const struct finding *finding = &diagnostics->list[i].finding;
        cJSON *item = cJSON_CreateObject();
        cJSON_AddStringToObject(item, "code", finding->code);
        cJSON_AddStringToObject(item, "severity", severity_name(finding->severity));
        cJSON_AddNumberToObject(item, "count", (double)finding->count);
        cJSON_AddNumberToObject(item, "first", to_seconds(finding->time));
        cJSON_AddStringToObject(item, "message", diagnostics->list[i].message);
        if (finding->told_under)
            cJSON_AddStringToObject(item, "told_under", finding->told_under);
        cJSON_AddItemToArray(list, item);
    }
    return list;
}

cJSON *transfer_json(const struct transfer_entry *entry)
{
    const struct frame *frame = entry->frame;
    struct line bytes = {0};
    describe_bytes(&bytes, frame, "");
    cJSON *item = cJSON_CreateObject();
    cJSON_AddNumberToObject(item, "time", to_seconds(frame->end));
    cJSON_AddItemToObject(item, "address",
                          frame->address == NO_ADDRESS ? cJSON_CreateNull()
                                                       : cJSON_CreateNumber(frame->address));
    cJSON_AddNumberToObject(item, "bits", (double)frame->length);
    cJSON_AddStringToObject(item, "bytes", bytes.text);
    if (frame->length > FRAME_CAPACITY)
        cJSON_AddNumberToObject(item, "bits_left_out", (double)(frame->length - FRAME_CAPACITY));
    cJSON_AddStringToObject(item, "kind", entry->kind);
    if (entry->part)
        cJSON_AddStringToObject(item, "chip", entry->part->name);
    if (entry->dd)
        cJSON_AddStringToObject(item, "dd", entry->dd);
    if (entry->dd || strcmp(entry->kind, "keys") == 0)
        cJSON_AddStringToObject(item, entry->dd ? "changes" : "keys",
                                entry->is_news ? entry->what.text : "");
    return item;
}

static cJSON *bits_json(const struct report *report, bit wanted)
{
    cJSON *list = cJSON_CreateArray();
    for (int i = 0; i < report->display_count; i++)
        if (report->display[i] == wanted)
            cJSON_AddItemToArray(list, cJSON_CreateNumber(i + 1));
    return list;
}

static void add_control(cJSON *json, const struct report *report)
{
    cJSON *control = cJSON_AddObjectToObject(json, "control");
    for (int i = 0; i < report->control_count; i++) {
        bit value = report->control[i].value;
        cJSON_AddItemToObject(control, report->control[i].name,
                              value == BIT_UNDEFINED ? cJSON_CreateNull()
                                                     : cJSON_CreateNumber(value));
    }
    cJSON *settings = cJSON_AddObjectToObject(json, "settings");
    for (int i = 0; i < report->setting_count; i++)
        cJSON_AddStringToObject(settings, report->settings[i].key.text,
                                report->settings[i].value.text);
}

void add_rounded(cJSON *json, const char *key, double value, int decimals)
{
    double unit = pow(10, decimals);
    cJSON_AddItemToObject(json, key,
                          isnan(value) ? cJSON_CreateNull()
                                       : cJSON_CreateNumber(round(value * unit) / unit + 0.0));
}

void add_figures(cJSON *json, const struct figures *figures)
{
    add_rounded(json, "on_rms", figures->on_rms, 5);
    add_rounded(json, "off_rms", figures->off_rms, 5);
    add_rounded(json, "dc", figures->dc, 5);
    add_rounded(json, "current", figures->amps, 8);
}

static void add_electrical(cJSON *json, const struct report *report)
{
    cJSON *electrical = cJSON_AddObjectToObject(json, "electrical");
    add_figures(electrical, &report->figures);
    cJSON_AddStringToObject(electrical, "basis", LOAD_CAVEAT);
    cJSON *list = cJSON_AddArrayToObject(electrical, "segments");
    for (int i = 0; i < report->segment_count; i++) {
        cJSON *item = cJSON_CreateObject();
        cJSON_AddNumberToObject(item, "d", report->segments[i].d);
        add_rounded(item, "load", report->segments[i].farads, 15);
        add_rounded(item, "rms", report->segments[i].rms, 5);
        add_rounded(item, "dc", report->segments[i].dc, 5);
        cJSON_AddItemToArray(list, item);
    }
}

cJSON *report_json(const struct report *report)
{
    const struct part *part = report->drivers[0].part;
    cJSON *json = new_json();
    cJSON_AddStringToObject(json, "chip", part->name);
    cJSON *wires = cJSON_AddObjectToObject(json, "wires");
    for (int wire = 0; wire < WIRE_COUNT; wire++)
        if (report->wires[wire].channel)
            cJSON_AddStringToObject(wires, wire_name(wire), report->wires[wire].channel->name);
    cJSON_AddNumberToObject(json, "end", to_seconds(report->end));
    cJSON *transfers = cJSON_AddObjectToObject(json, "transfers");
    cJSON_AddNumberToObject(transfers, "latched", (double)report->transfers.latched);
    cJSON_AddNumberToObject(transfers, "ignored", (double)report->transfers.ignored);
    if (part->key_address)
        cJSON_AddNumberToObject(transfers, "key_reads", (double)report->transfers.key_reads);
    if (report->source.serial) {
        cJSON *firmware = cJSON_AddObjectToObject(json, "firmware");
        cJSON_AddStringToObject(firmware, "mcu", report->source.mcu.text);
        cJSON_AddNumberToObject(firmware, "clock", report->source.clock);
        cJSON_AddStringToObject(firmware, "serial", report->source.serial);
    }
    add_control(json, report);
    cJSON_AddItemToObject(json, "on", bits_json(report, 1));
    cJSON_AddItemToObject(json, "undefined", bits_json(report, BIT_UNDEFINED));
    if (report->darkness.length > 0)
        cJSON_AddStringToObject(json, "dark", report->darkness.text);
    if (report->has_load)
        add_electrical(json, report);
    cJSON_AddItemToObject(json, "diagnostics", diagnostics_json(report->diagnostics));
    cJSON *text = report->has_panel ? cJSON_AddObjectToObject(json, "text") : NULL;
    for (int row = 0; row < report->row_count; row++)
        cJSON_AddStringToObject(text, report->rows[row].name, report->rows[row].text.text);
    return json;
}
