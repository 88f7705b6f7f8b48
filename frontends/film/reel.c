#include "frontends/film/reel.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* An earlier run may have left its proof among the photographs. */
static bool is_photograph(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot && name[0] != '.' && !has_suffix(name, "-proof.png") &&
           is_one_of(dot + 1, "jpg jpeg png webp tif tiff bmp gif ppm pgm avif heic heif jxl");
}

/* As people count: 9.jpg comes before 10.jpg. */
static int by_name(const void *first, const void *second)
{
    const char *a = *(char *const *)first;
    const char *b = *(char *const *)second;
    for (; *a && *b; a++, b++) {
        size_t a_digits = strspn(a, "0123456789");
        size_t b_digits = strspn(b, "0123456789");
        if (a_digits && b_digits && a_digits != b_digits && *a != '0' && *b != '0')
            return a_digits < b_digits ? -1 : 1;
        if (*a != *b)
            break;
    }
    return (unsigned char)*a - (unsigned char)*b;
}

static bool list_photographs(struct reel *reel)
{
    DIR *folder = opendir(reel->path);
    if (!folder)
        return fail_at(reel->error, reel->path, 0, "cannot list it: %s", strerror(errno));
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (is_photograph(entry->d_name))
            *APPEND(reel->photographs, reel->photograph_count) =
                new_text("%s/%s", reel->path, entry->d_name);
    closedir(folder);
    if (!reel->photographs)
        return fail_at(reel->error, reel->path, 0,
                       "it holds no photographs, such as .jpg or .png; for a video, name its file");
    qsort((void *)reel->photographs, (size_t)reel->photograph_count, sizeof *reel->photographs,
          by_name);
    return true;
}

bool reel_open(struct reel *reel)
{
    struct stat status;
    bool is_pipe = strcmp(reel->path, "-") == 0;
    if (!is_pipe && stat(reel->path, &status) != 0)
        return fail_at(reel->error, reel->path, 0, "cannot open it: %s", strerror(errno));
    if (!is_pipe && S_ISDIR(status.st_mode))
        return list_photographs(reel);
    if (is_pipe || !S_ISREG(status.st_mode))
        return fail_at(reel->error, reel->path, 0, "a film is read twice, so save it as a file");
    return true;
}

void reel_close(struct reel *reel)
{
    if (reel->decoder)
        reel->module->close(reel->decoder);
    for (int i = 0; i < reel->photograph_count; i++)
        free(reel->photographs[i]);
    free((void *)reel->photographs);
}

static bool next_photograph(struct reel *reel)
{
    reel->module->close(reel->decoder);
    reel->decoder = reel->index < reel->photograph_count
                        ? reel->module->open(reel->photographs[reel->index], reel->error)
                        : NULL;
    if (!reel->decoder || !reel->module->next(reel->decoder, &reel->frame))
        return false;
    reel->frame.time = reel->index;
    reel->frame.progress = (double)reel->index / reel->photograph_count;
    return true;
}

static bool next_of_video(struct reel *reel)
{
    if (!reel->decoder)
        reel->decoder = reel->module->open(reel->path, reel->error);
    return reel->decoder && reel->module->next(reel->decoder, &reel->frame);
}

void reel_rewind(struct reel *reel)
{
    reel->module->close(reel->decoder);
    reel->decoder = NULL;
}

bool reel_next(struct reel *reel, const char *stage)
{
    reel->index = reel->decoder ? reel->index + 1 : 0;
    if (!failed(reel->error) && (reel->photographs ? next_photograph(reel) : next_of_video(reel))) {
        reel_progress(reel, stage, reel->frame.progress);
        return true;
    }
    reel_rewind(reel);
    return false;
}

struct raster reel_cut(struct reel *reel, struct area area, double scale, int channels,
                       struct pose *pose)
{
    struct raster image = raster_new((int)fmax(round(area.width * scale), 1),
                                     (int)fmax(round(area.height * scale), 1), channels);
    reel->module->cut(reel->decoder, area, &image);
    *pose = pose_then(
        pose_shifting(-area.x, -area.y),
        pose_scaling((double)image.width / area.width, (double)image.height / area.height));
    return image;
}

void reel_progress(const struct reel *reel, const char *stage, double fraction)
{
    if (reel->on_progress)
        reel->on_progress(stage, fraction);
}
