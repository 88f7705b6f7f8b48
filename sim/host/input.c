/* What all inputs share, and inputs from memory. */
#include "sim/host/input.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

bool input_open_beside(const struct input *input, const char *name, struct input *other)
{
    *other = (struct input){0};
    return input->kind->open_beside && input->kind->open_beside(input, name, other);
}

char *input_list(const struct input *folder)
{
    return folder->is_folder ? folder->kind->list(folder) : copy_text("");
}

void input_close(struct input *input)
{
    if (input->kind)
        input->kind->close(input);
    free(input->name);
    *input = (struct input){0};
}

size_t input_read(struct input *input, void *buffer, size_t size)
{
    input->arrival.starved = false;
    size_t got = input->kind->read(input, buffer, size, input->offset);
    input->offset += (int64_t)got;
    return got;
}

size_t input_read_at(struct input *input, void *buffer, size_t size, int64_t offset)
{
    size_t done = 0;
    for (size_t got = 1; got > 0 && done < size; done += got)
        got = input->kind->read(input, (char *)buffer + done, size - done, offset + (int64_t)done);
    return done;
}

bool input_absorb(struct input *input)
{
    char scrap[1 << 14];
    while (input->is_stream && input_read_at(input, scrap, sizeof scrap, input->size) > 0)
        continue;
    return !failed(input->error);
}

struct in_memory {
    const struct named_bytes *list, *own;
};

static const struct named_bytes *find_named(const struct named_bytes *list, const char *name)
{
    while (list->name && strcmp(list->name, name) != 0)
        list++;
    return list;
}

static size_t read_memory(struct input *input, void *buffer, size_t size, int64_t offset)
{
    const struct in_memory *memory = input->state;
    if (offset >= input->size)
        return 0;
    size = (size_t)MIN((int64_t)size, input->size - offset);
    memcpy(buffer, (const char *)memory->own->bytes + offset, size);
    return size;
}

static void close_memory(struct input *input)
{
    free(input->state);
}

static bool open_beside_in_memory(const struct input *input, const char *name, struct input *other)
{
    const struct in_memory *memory = input->state;
    if (find_named(memory->list, name)->name)
        *other = input_open_memory(name, memory->list, input->error);
    return other->kind != NULL;
}

static char *list_memory(const struct input *folder)
{
    char *names = copy_text("");
    for (const struct named_bytes *each = ((struct in_memory *)folder->state)->list; each->name;
         each++)
        append_text(&names, "%s/", each->name);
    return names;
}

struct input input_open_memory(const char *name, const struct named_bytes *list,
                               struct error *error)
{
    static const struct input_kind kind = {read_memory, close_memory, open_beside_in_memory,
                                           list_memory};
    struct in_memory *memory = NEW(struct in_memory);
    *memory = (struct in_memory){list, find_named(list, name)};
    return (struct input){&kind,
                          memory,
                          copy_text(name),
                          error,
                          .is_folder = !memory->own->name,
                          .size = (int64_t)memory->own->size};
}
