/* Grows labelled pixels into patches, and finds what lies round them. */
#include "frontends/film/segment/patches.h"

#include "sim/base/memory.h"

#include <stdlib.h>

struct patches patches_new(const struct stack *stack)
{
    size_t pixels = (size_t)plane_size(&stack->mean);
    struct patches patches = {stack, allocate(pixels, sizeof *patches.labels),
                              allocate(pixels, sizeof *patches.members)};
    for (size_t i = 0; i < pixels; i++)
        patches.labels[i] = (struct label){.kind = NO_CLASS, .patch = NO_PATCH};
    return patches;
}

void patches_free(struct patches *patches)
{
    free(patches->labels);
    free(patches->members);
    free(patches->list);
}

struct seed {
    float amount;
    int pixel;
};

static int strongest_first(const void *a, const void *b)
{
    const struct seed *first = a;
    const struct seed *second = b;
    if (first->amount != second->amount)
        return first->amount < second->amount ? 1 : -1;
    return first->pixel - second->pixel;
}

static const int SIDES[8][2] = {{1, 0}, {0, 1},  {-1, 0},  {0, -1},
                                {1, 1}, {-1, 1}, {-1, -1}, {1, -1}};

static struct label *label_beside(const struct patches *patches, int pixel, int side)
{
    int next = pixel_beside(patches->stack, pixel, SIDES[side][0], SIDES[side][1]);
    struct label *label = next >= 0 ? &patches->labels[next] : NULL;
    return label && label->kind == patches->labels[pixel].kind ? label : NULL;
}

/* A shadow on the reflector, or a reflection in the bezel, is a faint copy of a shape. */
static void set_edges(struct patches *patches, const struct seed *seeds, int count, float share,
                      float faintest)
{
    const float echo = 0.3F;
    float highest[MAX_DISPLAY_BITS] = {0};
    for (int i = 0; i < count; i++) {
        struct label *label = &patches->labels[seeds[i].pixel];
        const struct label *uphill = label;
        for (int side = 0; side < COUNT_OF(SIDES); side++) {
            const struct label *next = label_beside(patches, seeds[i].pixel, side);
            uphill = next && next->amount > uphill->amount ? next : uphill;
        }
        float *top = &highest[label->kind];
        *top = fmaxf(*top, fminf(label->amount, (float)patches->stack->contrast));
        float least = fmaxf(faintest, echo * *top);
        label->edge = uphill != label         ? uphill->edge
                      : label->amount < least ? least
                                              : share * label->amount;
    }
}

static bool is_unclaimed(const struct label *label)
{
    return label && label->patch == NO_PATCH && label->amount > label->edge;
}

static void flood(struct patches *patches, int pixel)
{
    int index = patches->count - 1;
    struct patch *patch = &patches->list[index];
    int *members = patches->members + patch->first;
    members[patch->size++] = pixel;
    patches->labels[pixel].patch = index;
    for (int i = 0; i < patch->size; i++) {
        for (int side = 0; side < 4; side++) {
            struct label *label = label_beside(patches, members[i], side);
            if (is_unclaimed(label)) {
                label->patch = index;
                members[patch->size++] = (int)(label - patches->labels);
            }
        }
    }
}

void patches_grow(struct patches *patches, float share, float faintest)
{
    const struct stack *stack = patches->stack;
    struct seed *seeds = NULL;
    int count = 0;
    for (int i = 0; i < plane_size(&stack->mean); i++)
        if (patches->labels[i].kind != NO_CLASS)
            *APPEND(seeds, count) = (struct seed){patches->labels[i].amount, i};
    if (!seeds)
        return;
    qsort(seeds, (size_t)count, sizeof *seeds, strongest_first);
    set_edges(patches, seeds, count, share, faintest);

    for (int i = 0, used = 0; i < count; i++) {
        const struct label *label = &patches->labels[seeds[i].pixel];
        if (!is_unclaimed(label))
            continue;
        struct patch *patch = APPEND(patches->list, patches->count);
        *patch = (struct patch){label->kind, used, 0, label->amount};
        flood(patches, seeds[i].pixel);
        if (patch->size < fmax(square(stack->grain), 3))
            patch->kind = NO_CLASS;
        used += patch->size;
    }
    free(seeds);
}

int patches_class_at(const struct patches *patches, int pixel)
{
    int patch = pixel >= 0 ? patches->labels[pixel].patch : NO_PATCH;
    return patch == NO_PATCH ? NO_CLASS : patches->list[patch].kind;
}

void add_classes_round(struct mixture *mixture, const struct patches *patches, int pixel, int reach)
{
    for (int y = -reach; y <= reach; y += reach)
        for (int x = -reach; x <= reach; x += reach)
            mixture_add(mixture,
                        patches_class_at(patches, pixel_beside(patches->stack, pixel, x, y)));
}

struct mixture patch_neighbours(const struct patches *patches, const struct patch *patch)
{
    enum { MOST = 7 };
    int contacts[MAX_DISPLAY_BITS] = {0};
    for (int i = 0; i < patch->size; i++) {
        struct mixture near = {0};
        for (int grains = 1; grains <= 4; grains *= 2)
            add_classes_round(&near, patches, patches->members[patch->first + i],
                              (int)lround(grains * patches->stack->grain));
        for (int k = 0; k < near.count; k++)
            contacts[near.kinds[k]]++;
    }
    struct mixture company = {0};
    for (int kind = patch->kind; kind != NO_CLASS && company.count < MOST;) {
        mixture_add(&company, kind);
        contacts[kind] = 0;
        kind = NO_CLASS;
        for (int other = 0; other < patches->stack->classes.count; other++)
            if (contacts[other] > (kind == NO_CLASS ? 0 : contacts[kind]))
                kind = other;
    }
    return company;
}

float *patch_trace(const struct patches *patches, const struct patch *patch)
{
    const struct stack *stack = patches->stack;
    float *mean = allocate((size_t)stack->signatures.stride, sizeof *mean);
    float total = 0;
    for (int i = 0; i < patch->size; i++) {
        int pixel = patches->members[patch->first + i];
        const float *trace = pixel_trace(stack, pixel);
        float weight = (float)square(square(patches->labels[pixel].amount / patch->peak));
        for (int k = 0; k < stack->count; k++)
            mean[k] += weight * trace[k];
        total += weight;
    }
    for (int k = 0; k < stack->count; k++)
        mean[k] /= total;
    return mean;
}
