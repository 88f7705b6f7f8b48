#include "frontends/film/patches.h"

#include "sim/base/memory.h"

#include <stdlib.h>

struct patches patches_new(const struct views *views)
{
    size_t pixels = (size_t)plane_size(&views->mean);
    struct patches patches = {views, allocate(pixels, sizeof *patches.claims),
                              allocate(pixels, sizeof *patches.members)};
    for (size_t i = 0; i < pixels; i++)
        patches.claims[i] = (struct claim){.kind = NO_CLASS, .patch = NO_PATCH};
    return patches;
}

void patches_free(struct patches *patches)
{
    free(patches->claims);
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

static struct claim *claim_beside(const struct patches *patches, int pixel, int side)
{
    int next = pixel_beside(patches->views, pixel, SIDES[side][0], SIDES[side][1]);
    struct claim *claim = next >= 0 ? &patches->claims[next] : NULL;
    return claim && claim->kind == patches->claims[pixel].kind ? claim : NULL;
}

/* A shadow on the reflector, or a reflection in the bezel, is a faint copy of a shape. */
static void set_edges(struct patches *patches, const struct seed *seeds, int count, float share,
                      float faintest)
{
    const float echo = 0.3F;
    float highest[MAX_DISPLAY_BITS] = {0};
    for (int i = 0; i < count; i++) {
        struct claim *claim = &patches->claims[seeds[i].pixel];
        const struct claim *uphill = claim;
        for (int side = 0; side < COUNT_OF(SIDES); side++) {
            const struct claim *next = claim_beside(patches, seeds[i].pixel, side);
            uphill = next && next->amount > uphill->amount ? next : uphill;
        }
        float *top = &highest[claim->kind];
        *top = fmaxf(*top, fminf(claim->amount, (float)patches->views->contrast));
        float least = fmaxf(faintest, echo * *top);
        claim->edge = uphill != claim         ? uphill->edge
                      : claim->amount < least ? least
                                              : share * claim->amount;
    }
}

static bool is_unclaimed(const struct claim *claim)
{
    return claim && claim->patch == NO_PATCH && claim->amount > claim->edge;
}

static void flood(struct patches *patches, int pixel)
{
    int index = patches->count - 1;
    struct patch *patch = &patches->list[index];
    int *members = patches->members + patch->first;
    members[patch->size++] = pixel;
    patches->claims[pixel].patch = index;
    for (int i = 0; i < patch->size; i++) {
        for (int side = 0; side < 4; side++) {
            struct claim *claim = claim_beside(patches, members[i], side);
            if (is_unclaimed(claim)) {
                claim->patch = index;
                members[patch->size++] = (int)(claim - patches->claims);
            }
        }
    }
}

void patches_grow(struct patches *patches, float share, float faintest)
{
    const struct views *views = patches->views;
    struct seed *seeds = NULL;
    int count = 0;
    for (int i = 0; i < plane_size(&views->mean); i++)
        if (patches->claims[i].kind != NO_CLASS)
            *APPEND(seeds, count) = (struct seed){patches->claims[i].amount, i};
    if (!seeds)
        return;
    qsort(seeds, (size_t)count, sizeof *seeds, strongest_first);
    set_edges(patches, seeds, count, share, faintest);

    for (int i = 0, used = 0; i < count; i++) {
        const struct claim *claim = &patches->claims[seeds[i].pixel];
        if (!is_unclaimed(claim))
            continue;
        struct patch *patch = APPEND(patches->list, patches->count);
        *patch = (struct patch){claim->kind, used, 0, claim->amount};
        flood(patches, seeds[i].pixel);
        if (patch->size < fmax(square(views->grain), 3))
            patch->kind = NO_CLASS;
        used += patch->size;
    }
    free(seeds);
}

int patches_class_at(const struct patches *patches, int pixel)
{
    int patch = pixel >= 0 ? patches->claims[pixel].patch : NO_PATCH;
    return patch == NO_PATCH ? NO_CLASS : patches->list[patch].kind;
}

void add_classes_round(struct mixture *mixture, const struct patches *patches, int pixel, int reach)
{
    for (int y = -reach; y <= reach; y += reach)
        for (int x = -reach; x <= reach; x += reach)
            mixture_add(mixture,
                        patches_class_at(patches, pixel_beside(patches->views, pixel, x, y)));
}

struct mixture patch_company(const struct patches *patches, const struct patch *patch)
{
    enum { MOST = 7 };
    int contacts[MAX_DISPLAY_BITS] = {0};
    for (int i = 0; i < patch->size; i++) {
        struct mixture near = {0};
        for (int grains = 1; grains <= 4; grains *= 2)
            add_classes_round(&near, patches, patches->members[patch->first + i],
                              (int)lround(grains * patches->views->grain));
        for (int k = 0; k < near.count; k++)
            contacts[near.kinds[k]]++;
    }
    struct mixture company = {0};
    for (int kind = patch->kind; kind != NO_CLASS && company.count < MOST;) {
        mixture_add(&company, kind);
        contacts[kind] = 0;
        kind = NO_CLASS;
        for (int other = 0; other < patches->views->classes.count; other++)
            if (contacts[other] > (kind == NO_CLASS ? 0 : contacts[kind]))
                kind = other;
    }
    return company;
}

float *patch_trace(const struct patches *patches, const struct patch *patch)
{
    const struct views *views = patches->views;
    float *mean = allocate((size_t)views->rhythms.stride, sizeof *mean);
    float total = 0;
    for (int i = 0; i < patch->size; i++) {
        int pixel = patches->members[patch->first + i];
        const float *trace = pixel_trace(views, pixel);
        float weight = (float)square(square(patches->claims[pixel].amount / patch->peak));
        for (int k = 0; k < views->count; k++)
            mean[k] += weight * trace[k];
        total += weight;
    }
    for (int k = 0; k < views->count; k++)
        mean[k] /= total;
    return mean;
}
