/* Which of the choices of wires to take, and whether another has as good a claim. */
#include "sim/bus/choices.h"

#include "sim/base/memory.h"

enum { MOST_CHOICES = 4096 };

/* A CE that is never lowered may still rise once, and fall when the power goes. */
enum { TOGGLES_AT_REST = 2 };

/* There is no mistake if the same bits can be had without it, even with another wire as CE. */
static bool repeats_a_plainer_reading(const struct choices *choices, const struct choice *choice)
{
    for (int i = 0; i < choices->count; i++) {
        const struct choice *other = &choices->list[i];
        if (other->channels[WIRE_CL] == choice->channels[WIRE_CL] &&
            other->channels[WIRE_DI] == choice->channels[WIRE_DI] &&
            other->digest == choice->digest && other->weighing.answer >= choice->weighing.answer &&
            count_mistakes(other->circumstances.reading) <
                count_mistakes(choice->circumstances.reading))
            return true;
    }
    return false;
}

void choices_add(struct choices *choices, const struct choice *choice)
{
    if (choices->count < MOST_CHOICES)
        *APPEND(choices->list, choices->count) = *choice;
}

void choices_forget(struct choices *choices, const struct channel_trace *ce,
                    const struct channel_trace *cl)
{
    int kept = 0;
    for (int i = 0; i < choices->count; i++) {
        const struct choice *choice = &choices->list[i];
        bool has_woken = choice->circumstances.reading.framing == CE_AT_REST &&
                         ce->count - toggles_until(ce, choice->first_start) > TOGGLES_AT_REST;
        if (choice->channels[WIRE_CE] != ce->channel || choice->channels[WIRE_CL] != cl->channel ||
            (choice->first_start < cl->from && !has_woken))
            choices->list[kept++] = *choice;
    }
    choices->count = kept;
}

bool choices_have_ce(const struct choices *choices, const struct channel_trace *ce)
{
    for (int i = 0; i < choices->count; i++)
        if (choices->list[i].channels[WIRE_CE] == ce->channel)
            return true;
    return false;
}

static bool is_stronger(const struct choice *a, const struct choice *b)
{
    return a->weighing.answer != b->weighing.answer ? a->weighing.answer > b->weighing.answer
                                                    : a->weighing.bits > b->weighing.bits;
}

/* In a simulation one wire shows up many times over, some of them a clock earlier or later. */
static bool is_same_moment(const struct choice *a, const struct choice *b)
{
    return a->first_start <= b->first_end && b->first_start <= a->first_end;
}

/* A register that holds CE's level for a while is no second chip's CE. */
static bool is_under_ce_of(const struct choices *choices, const struct choice *other,
                           const struct choice *best)
{
    const struct channel_trace *ce = &choices->traces->of[best->channels[WIRE_CE]];
    picoseconds in_data = other->first_end - (other->first_end - other->first_start) / 4;
    return in_data > ce->from &&
           (ce->first ^ ce->inverted[WIRE_CE]) != (toggles_until(ce, in_data) & 1);
}

static bool is_rival(const struct choices *choices, const struct choice *other,
                     const struct choice *best)
{
    const int *ours = best->channels;
    const int *theirs = other->channels;
    if (best->weighing.answer != MODELLED || other->weighing.answer != MODELLED ||
        count_mistakes(other->circumstances.reading) > 0)
        return false;
    /* Two chips on their own CE lines are rivals however unequal their traffic. */
    if (!is_same_moment(other, best))
        return theirs[WIRE_CE] != ours[WIRE_CE] && !is_under_ce_of(choices, other, best) &&
               other->weighing.drivers[0].has_exact_fit &&
               8 * other->weighing.bits > best->weighing.bits;
    return theirs[WIRE_DI] != ours[WIRE_DI] && other->digest != best->digest &&
           are_close(&other->weighing, &best->weighing) && other->likeness >= best->likeness;
}

/* The strongest, or among its equals the one whose names are most like those of pins. */
static const struct choice *best_choice(const struct choices *choices)
{
    const struct choice *strongest = NULL;
    for (int i = 0; i < choices->count; i++)
        if ((!strongest || is_stronger(&choices->list[i], strongest)) &&
            !repeats_a_plainer_reading(choices, &choices->list[i]))
            strongest = &choices->list[i];
    if (!strongest)
        return NULL;

    const struct choice *best = strongest;
    for (int i = 0; i < choices->count; i++) {
        const struct choice *other = &choices->list[i];
        bool is_twin = is_same_moment(other, strongest) && other->digest == strongest->digest &&
                       other->weighing.answer == strongest->weighing.answer;
        if ((is_twin || are_close(&other->weighing, &strongest->weighing)) &&
            count_mistakes(other->circumstances.reading) <=
                count_mistakes(strongest->circumstances.reading) &&
            other->likeness > best->likeness)
            best = other;
    }
    return best;
}

static bool is_lookalike(const struct choice *a, const struct choice *b)
{
    struct reading edge = a->circumstances.reading;
    struct reading order = b->circumstances.reading;
    int address = b->weighing.drivers[0].address;
    return a->channels[WIRE_CL] == b->channels[WIRE_CL] && edge.framing == order.framing &&
           edge.on_falling_edge && !edge.address_reversed && !order.on_falling_edge &&
           order.address_reversed && reverse_bits((uint8_t)address) != address &&
           a->weighing.answer == MODELLED && b->weighing.answer == MODELLED;
}

struct search_result choose(const struct choices *choices)
{
    struct search_result result = {0};
    const struct choice *best = best_choice(choices);
    if (!best)
        return result;
    /* DI that changes while CL is high is what sets a wrong edge apart, so that comes first. */
    for (int i = 0; i < choices->count; i++)
        if (is_lookalike(&choices->list[i], best))
            best = &choices->list[i];
    for (int i = 0; i < choices->count; i++) {
        const struct choice *other = &choices->list[i];
        result.has_lookalike |= is_lookalike(best, other);
        if (is_rival(choices, other, best) && is_stronger(other, &result.rival))
            result.rival = *other;
    }
    result.best = *best;
    return result;
}
