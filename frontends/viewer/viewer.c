/* The window itself: SDL, events and frames. */
#include "frontends/viewer/viewer.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/stream.h"

#include <stdlib.h>
#include <string.h>

#define WHEEL_STEP 1.25

enum { WINDOW_WIDTH = 1180, WINDOW_HEIGHT = 720, FRAME_MS = 16, PLAIN_SCREEN_HEIGHT = 1080 };

/* Wayland's library prints an error of its own if it is tried where there is no session. */
static void pass_over_wayland(void)
{
    struct line others = {0};
    for (int i = 0; i < SDL_GetNumVideoDrivers(); i++)
        if (!same_name(SDL_GetVideoDriver(i), "wayland"))
            line_add(&others, "%s%s", others.length ? "," : "", SDL_GetVideoDriver(i));
    SDL_SetHint("SDL_VIDEODRIVER", others.text);
}

static bool start_video(struct error *error)
{
    if (!getenv("XDG_RUNTIME_DIR") && !getenv("WAYLAND_DISPLAY"))
        pass_over_wayland();
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    bool started = SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
    /* With no display SDL falls back on a window that nobody could see or close. */
    if (started &&
        (getenv("SDL_VIDEODRIVER") || !is_one_of(SDL_GetCurrentVideoDriver(), "offscreen dummy")))
        return true;
    if (started)
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
    return fail(error, "there is no display to open a window on; set DISPLAY, or take a picture "
                       "with `ccbsim replay --png` (in a test bench, +ccbsim_png=FILE)");
}

static bool open_window(struct viewer *viewer, struct error *error)
{
    SDL_Rect desktop = {0};
    SDL_GetDisplayBounds(0, &desktop);
    int factor = MAX(desktop.h / PLAIN_SCREEN_HEIGHT, 1);
    viewer->window = SDL_CreateWindow("ccbsim", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED,
                                      WINDOW_WIDTH * factor, WINDOW_HEIGHT * factor,
                                      SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    viewer->presenter = viewer->window ? SDL_CreateRenderer(viewer->window, -1, 0) : NULL;
    if (!viewer->presenter)
        return fail(error, "cannot open a window: %s; check DISPLAY", SDL_GetError());
    SDL_SetWindowData(viewer->window, "viewer", viewer);
    SDL_SetWindowMinimumSize(viewer->window, WINDOW_WIDTH / 2, WINDOW_HEIGHT / 2);
    return true;
}

void viewer_change_mode(struct viewer *viewer, const struct view_mode *mode)
{
    viewer->mode = mode;
    viewer->screen.width = 0; /* so that it is laid out again */
    viewer->is_stale = true;
    mode->start(viewer);
}

void viewer_change_chip(struct viewer *viewer, const struct model *model,
                        struct conditions conditions)
{
    renderer_free(viewer->renderer);
    scene_free(viewer->scene);
    viewer->renderer = NULL;
    viewer->request.model = model;
    viewer->request.conditions = conditions;
    viewer->scene = scene_new(model, &conditions, viewer->panel);
    viewer->pointed.pin = viewer->probed.pin = NO_PIN;
}

static const struct view_mode *first_mode(const struct view_request *request)
{
    if (request->recording)
        return &playback_mode;
    if (request->running)
        return request->running->session->source.kind->controls ? &sketch_mode : &stream_mode;
    return request->is_live ? &live_mode : &design_mode;
}

struct viewer *viewer_open(const struct view_request *request, struct error *error)
{
    struct panel *panel = request->panel_path ? panel_load(request->panel_path, error) : NULL;
    if (panel)
        prepare_load(request->model->part, &request->conditions.parameters, panel, measure_shapes,
                     error);
    if (failed(error) || !start_video(error)) {
        panel_free(panel);
        return NULL;
    }
    struct viewer *viewer = NEW(struct viewer);
    viewer->request = *request;
    viewer->panel = panel;
    viewer->magnification = 1;
    viewer->panel_stamp = panel_stamp(viewer);
    viewer_change_chip(viewer, request->model, request->conditions);
    if (!open_window(viewer, error)) {
        viewer_close(viewer);
        return NULL;
    }
    viewer->last_frame = SDL_GetTicks64();
    viewer_change_mode(viewer, first_mode(request));
    return viewer;
}

void viewer_close(struct viewer *viewer)
{
    if (viewer->mode && viewer->mode->stop)
        viewer->mode->stop(viewer);
    renderer_free(viewer->renderer);
    scene_free(viewer->scene);
    panel_free(viewer->panel);
    cairo_surface_destroy(viewer->surface);
    if (viewer->presenter)
        SDL_DestroyRenderer(viewer->presenter);
    if (viewer->window)
        SDL_DestroyWindow(viewer->window);
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    free(viewer);
}

static void point_at(struct viewer *viewer, int x, int y)
{
    int width = 1;
    SDL_GetWindowSize(viewer->window, &width, NULL);
    double density = (double)viewer->screen.width / width;
    viewer->pointer = (struct point){x * density, y * density};
    viewer->pointed.pin = NO_PIN;
    if (!viewer->renderer || viewer->rendered_edition != viewer->scene->edition ||
        !points_at_glass(viewer))
        return;
    const struct shape *shape = (viewer->mode->pick ? viewer->mode->pick : pick_in_picture)(viewer);
    if (shape)
        viewer->pointed = scene_crossing(viewer->scene, shape->binding);
    if (shape && viewer->pointed.pin != NO_PIN) {
        viewer->probed = viewer->pointed;
        viewer->probed_element = shape->element;
    }
}

static void on_key(struct viewer *viewer, SDL_Keycode key)
{
    viewer->notice.text[0] = '\0';
    if (viewer->mode->takes_key && viewer->mode->takes_key(viewer, key))
        return;
    if (key == SDLK_h || key == SDLK_F1 || key == SDLK_SLASH || key == SDLK_QUESTION)
        viewer->shows_help = !viewer->shows_help;
    else if (key == SDLK_ESCAPE && viewer->shows_help)
        viewer->shows_help = false;
    else if (key == SDLK_q || key == SDLK_ESCAPE)
        viewer->closed = true;
    else if (viewer->mode->on_key)
        viewer->mode->on_key(viewer, key);
}

static void on_motion(struct viewer *viewer, const SDL_MouseMotionEvent *motion)
{
    struct point before = viewer->pointer;
    point_at(viewer, motion->x, motion->y);
    if (motion->state & (SDL_BUTTON_MMASK | SDL_BUTTON_RMASK)) {
        viewer->pan.x += viewer->pointer.x - before.x;
        viewer->pan.y += viewer->pointer.y - before.y;
    } else if (motion->state & SDL_BUTTON_LMASK && viewer->mode->on_button) {
        viewer->mode->on_button(viewer, false);
    }
}

static void on_button(struct viewer *viewer, const SDL_MouseButtonEvent *button)
{
    point_at(viewer, button->x, button->y);
    if (button->button != SDL_BUTTON_LEFT)
        return;
    if (button->state == SDL_PRESSED && viewer->mode->on_button)
        viewer->mode->on_button(viewer, true);
    else if (button->state == SDL_RELEASED && viewer->mode->on_release)
        viewer->mode->on_release(viewer);
}

static void on_event(struct viewer *viewer, const SDL_Event *event)
{
    /* A simulation may have several windows open, and they share one queue. */
    SDL_Window *window = SDL_GetWindowFromID(event->window.windowID);
    if (event->type == SDL_QUIT || !window) {
        viewer->closed |= event->type == SDL_QUIT;
        return;
    }
    viewer = SDL_GetWindowData(window, "viewer");
    viewer->is_stale = true;
    if (event->type == SDL_KEYDOWN || event->type == SDL_KEYUP)
        viewer->modifiers = event->key.keysym.mod;
    if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_CLOSE) {
        viewer->closed = true;
    } else if (event->type == SDL_KEYDOWN) {
        on_key(viewer, event->key.keysym.sym);
    } else if (event->type == SDL_TEXTINPUT && viewer->mode->on_text) {
        viewer->mode->on_text(viewer, event->text.text);
    } else if (event->type == SDL_MOUSEMOTION) {
        on_motion(viewer, &event->motion);
    } else if (event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP) {
        on_button(viewer, &event->button);
    } else if (event->type == SDL_MOUSEWHEEL && points_at_glass(viewer)) {
        magnify(viewer, pow(WHEEL_STEP, event->wheel.y));
    }
}

static bool fit_surface(struct viewer *viewer)
{
    int width = 0;
    int height = 0;
    SDL_GetRendererOutputSize(viewer->presenter, &width, &height);
    if (width != viewer->screen.width || height != viewer->screen.height) {
        viewer->screen = screen_layout(width, height, viewer->request.recording != NULL,
                                       viewer->mode->draw_side != NULL);
        cairo_surface_destroy(viewer->surface);
        if (viewer->texture)
            SDL_DestroyTexture(viewer->texture);
        viewer->surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
        viewer->texture = SDL_CreateTexture(viewer->presenter, SDL_PIXELFORMAT_RGB888,
                                            SDL_TEXTUREACCESS_STREAMING, width, height);
    }
    return viewer->texture && cairo_surface_status(viewer->surface) == CAIRO_STATUS_SUCCESS;
}

/* The title says in words what the window shows, for screen readers and for scripts. */
static void update_title(struct viewer *viewer)
{
    struct line title = {0};
    struct line text = {0};
    line_add(&title, "ccbsim: %s", viewer->request.title);
    if (!viewer->playing) {
        scene_describe(&text, viewer->scene);
        struct words status = viewer->mode->status(viewer);
        struct words probe = probe_words(viewer);
        struct words zoom = words_of("zoom %s", short_words(viewer->magnification, 1).text);
        const char *const parts[] = {status.text, viewer->magnification > 1 ? zoom.text : "",
                                     text.text, probe.text,
                                     failed(&viewer->trouble) ? "panel error" : ""};
        for (int i = 0; i < COUNT_OF(parts); i++)
            if (*parts[i])
                line_add(&title, " | %s", parts[i]);
    }
    if (strcmp(make_plain(title.text), viewer->title.text) != 0)
        SDL_SetWindowTitle(viewer->window, title.text);
    viewer->title = title;
}

static void present(struct viewer *viewer)
{
    cairo_t *cr = cairo_create(viewer->surface);
    draw_window(viewer, cr);
    cairo_destroy(cr);
    cairo_surface_flush(viewer->surface);
    SDL_UpdateTexture(viewer->texture, NULL, cairo_image_surface_get_data(viewer->surface),
                      cairo_image_surface_get_stride(viewer->surface));
    SDL_RenderCopy(viewer->presenter, viewer->texture, NULL, NULL);
    SDL_RenderPresent(viewer->presenter);
    update_title(viewer);
}

void viewer_turn(struct viewer *viewer)
{
    for (SDL_Event event; SDL_PollEvent(&event);)
        on_event(viewer, &event);
    watch_panel(viewer);

    uint64_t now = SDL_GetTicks64();
    viewer->is_stale |= viewer->mode->update(
        viewer, (picoseconds)MIN(now - viewer->last_frame, 1000) * MILLISECOND);
    viewer->last_frame = now;
    if (viewer->is_stale && fit_surface(viewer))
        present(viewer);
    viewer->is_stale = false;
}

/* Ctrl-C only ends a pipe, so that there can be a report. The window must close for that. */
static bool is_interrupted(const struct viewer *viewer)
{
    const struct running *running = viewer->request.running;
    return running && running->session->source.capture.input.is_stream && streams_are_interrupted();
}

void viewer_run(struct viewer *viewer)
{
    viewer->settles |= viewer->request.is_live;
    viewer->is_stale = true;
    while (!viewer->closed && !is_interrupted(viewer)) {
        viewer_turn(viewer);
        uint64_t spent = SDL_GetTicks64() - viewer->last_frame;
        SDL_Delay(spent < FRAME_MS ? FRAME_MS - (Uint32)spent : 1);
    }
}
