/* Running firmware in real time, with its keys, pins and serial port at hand. */
#include "frontends/viewer/viewer.h"

#include <math.h>
#include <string.h>

/* A click may be shorter than a key scan, or than the firmware's debouncing. */
#define SHORTEST_PRESS (100 * MILLISECOND)

/* Time that a slow machine loses is not made up later. */
#define LONGEST_FRAME (100 * MILLISECOND)
enum { MOST_RUNNING_MS = 50, LOOK_EVERY_MS = 200, STILL_FRAME_MS = 100 };

static const struct key_help HELP[] = {
    {"Click", "press a key, or pull an input the other way"},
    {"Shift and click", "the same, until the next click"},
    {"Enter", "type a line for the serial port; Esc stops"},
    {"Space", "hold the firmware, or let it go on"},
    {"R", "start again from power-on"},
    {NULL, NULL},
};

static struct board *board_of(const struct viewer *viewer)
{
    return &viewer->request.running->session->board;
}

static struct source *source_of(const struct viewer *viewer)
{
    return &viewer->request.running->session->source;
}

static void set_input(const struct viewer *viewer, struct control control, double level)
{
    source_of(viewer)->kind->controls->set_input(source_of(viewer), control.input, level);
}

static void on_drive(void *context, picoseconds time)
{
    struct viewer *viewer = context;
    const struct chip *chip = &board_of(viewer)->chip;
    if (drives_are_equal(&viewer->scene->drive, &chip->drive) &&
        chip_stalled_at(chip) == viewer->scene->stalled_at)
        return;
    scene_mirror(viewer->scene, time, chip);
    viewer->sketch.driven_at = time;
}

static void start(struct viewer *viewer)
{
    struct chip *chip = &board_of(viewer)->chip;
    uint64_t stamp = file_stamp(viewer->request.running->path);
    viewer->sketch = (struct sketch_state){.listener = {.context = viewer, .on_drive = on_drive},
                                           .loaded_stamp = stamp,
                                           .seen_stamp = stamp,
                                           .pace = 1};
    viewer->diagnostics = &chip->diagnostics;
    chip_listen(chip, &viewer->sketch.listener);
    on_drive(viewer, chip->now);
}

static void stop(struct viewer *viewer)
{
    chip_unlisten(&board_of(viewer)->chip, &viewer->sketch.listener);
}

/* The new firmware may well drive another part. */
static void reload(struct viewer *viewer, const char *notice)
{
    struct running *running = viewer->request.running;
    struct error *trouble = &viewer->sketch.trouble;
    trouble->text[0] = '\0';
    if (!running->reopen(running, trouble)) {
        fprintf(stderr, "ccbsim: %s\n", trouble->text);
        return;
    }
    const struct chip *chip = running->session->chip;
    viewer_change_chip(viewer, &chip->model, chip->setup.conditions);
    start(viewer);
    viewer->notice = words_of("%s", notice);
}

/* A linker takes a moment to write its file, so that must first stand still. */
static void watch_firmware(struct viewer *viewer)
{
    struct sketch_state *sketch = &viewer->sketch;
    if (SDL_GetTicks64() - sketch->last_look < LOOK_EVERY_MS)
        return;
    sketch->last_look = SDL_GetTicks64();
    uint64_t stamp = file_stamp(viewer->request.running->path);
    bool is_ready = stamp != 0 && stamp == sketch->seen_stamp && stamp != sketch->loaded_stamp;
    sketch->seen_stamp = stamp;
    if (!is_ready)
        return;
    sketch->loaded_stamp = stamp;
    reload(viewer, "The firmware has been reloaded.");
}

static void toggle(struct viewer *viewer, struct control control)
{
    struct board *board = board_of(viewer);
    if (control.kind == KEY_CONTROL)
        board_set_key(board, board->chip.now, control.key,
                      !(board->chip.keys.pressed >> (control.key - 1) & 1));
    else if (control.kind == PIN_CONTROL)
        set_input(viewer, control, 1 - control.input.level);
}

static void let_go(struct viewer *viewer)
{
    struct control *pressed = &viewer->sketch.pressed;
    struct board *board = board_of(viewer);
    if (pressed->kind == KEY_CONTROL)
        board_set_key(board, board->chip.now, pressed->key, false);
    else if (pressed->kind == PIN_CONTROL)
        set_input(viewer, *pressed, pressed->input.level);
    pressed->kind = NO_CONTROL;
}

static void on_button(struct viewer *viewer, bool is_press)
{
    struct sketch_state *sketch = &viewer->sketch;
    struct control *pressed = &sketch->pressed;
    if (is_press) {
        let_go(viewer);
        *pressed = pointed_control(viewer);
        sketch->pressed_at = board_of(viewer)->chip.now;
        sketch->is_typing = pressed->kind == SERIAL_CONTROL;
        toggle(viewer, *pressed);
    }
    if (pressed->kind == ANALOG_CONTROL) {
        double x = viewer->pointer.x / viewer->screen.zoom;
        double share = MIN(MAX((x - pressed->box.x) / pressed->box.width, 0), 1);
        set_input(viewer, *pressed, share);
    } else if (is_press && SDL_GetModState() & KMOD_SHIFT) {
        pressed->kind = NO_CONTROL;
    }
}

static void run(struct viewer *viewer, picoseconds elapsed)
{
    struct sketch_state *sketch = &viewer->sketch;
    struct board *board = board_of(viewer);
    picoseconds from = board->chip.now;
    uint64_t due = SDL_GetTicks64() + MOST_RUNNING_MS;
    while (board_step(board, from + MIN(elapsed, LONGEST_FRAME)) && SDL_GetTicks64() < due)
        continue;
    if (elapsed > 0)
        sketch->pace += ((double)(board->chip.now - from) / (double)elapsed - sketch->pace) *
                        to_seconds(MIN(elapsed, SECOND / 4));
    if (!(SDL_GetMouseState(NULL, NULL) & SDL_BUTTON_LMASK) &&
        board->chip.now - sketch->pressed_at >= SHORTEST_PRESS)
        let_go(viewer);
}

static bool update(struct viewer *viewer, picoseconds elapsed)
{
    watch_firmware(viewer);
    struct board *board = board_of(viewer);
    struct sketch_state *sketch = &viewer->sketch;
    bool runs = !sketch->is_held && !board->over;
    if (runs)
        run(viewer, elapsed);
    viewer->time = board->chip.now;
    viewer->clock_hz = chip_clock_hz(&board->chip);
    viewer->pressed_keys = board->chip.keys.pressed;
    on_drive(viewer, viewer->time);
    glass_advance(&viewer->scene->glass, viewer->time);
    if (board->over)
        glass_settle(&viewer->scene->glass);

    /* Drawing takes time from the firmware, so a still glass is drawn seldom. */
    bool moves = runs && viewer->time - sketch->driven_at < glass_memory(&viewer->scene->glass);
    if (!moves && SDL_GetTicks64() - sketch->drawn_at < STILL_FRAME_MS)
        return false;
    sketch->drawn_at = SDL_GetTicks64();
    return true;
}

static void drop_last_character(struct line *line)
{
    while (line->length > 0 && (line->text[--line->length] & 0xC0) == 0x80)
        continue;
    line->text[line->length] = '\0';
}

static bool takes_key(struct viewer *viewer, SDL_Keycode key)
{
    struct sketch_state *sketch = &viewer->sketch;
    struct source *source = source_of(viewer);
    const struct controls *controls = source->kind->controls;
    bool is_enter = key == SDLK_RETURN || key == SDLK_KP_ENTER;
    if (!sketch->is_typing)
        return sketch->is_typing = is_enter && controls->has_serial(source);
    if (is_enter) {
        controls->send(source, sketch->typed.text);
        controls->send(source, SDL_GetModState() & KMOD_SHIFT ? "" : "\n");
        sketch->typed = (struct line){0};
    } else if (key == SDLK_BACKSPACE) {
        drop_last_character(&sketch->typed);
    }
    sketch->is_typing = key != SDLK_ESCAPE;
    return true;
}

static void on_text(struct viewer *viewer, const char *text)
{
    struct line *typed = &viewer->sketch.typed;
    if (viewer->sketch.is_typing && typed->length + strlen(text) < sizeof typed->text / 2)
        line_add(typed, "%s", text);
}

static void on_key(struct viewer *viewer, SDL_Keycode key)
{
    viewer->sketch.is_held ^= key == SDLK_SPACE;
    if (key == SDLK_r)
        reload(viewer, "The firmware has been started again.");
}

static struct words status(const struct viewer *viewer)
{
    const struct sketch_state *sketch = &viewer->sketch;
    const char *state = sketch->is_held ? "held" : "running";
    if (board_of(viewer)->over)
        state = source_has_failed(source_of(viewer), NULL) ? "crashed" : "ended";
    bool is_slow = sketch->pace < 0.9 && !sketch->is_held && !board_of(viewer)->over;
    return words_of("%s at %.20s s%.40s%s", state, fixed_words(to_seconds(viewer->time), 0).text,
                    is_slow ? words_of(", at %.0f%% of real time", 100 * sketch->pace).text : "",
                    failed(&sketch->trouble) ? ", firmware error" : "");
}

static void draw(const struct viewer *viewer, cairo_t *cr)
{
    draw_controls(viewer, cr);
    draw_sketch_trouble(viewer, cr);
}

const struct view_mode sketch_mode = {
    .hint = "Click: press a key     Enter: type to the serial port     Space: hold     R: restart",
    .help = HELP,
    .start = start,
    .stop = stop,
    .update = update,
    .takes_key = takes_key,
    .on_key = on_key,
    .on_text = on_text,
    .on_button = on_button,
    .status = status,
    .draw_side = draw,
};
