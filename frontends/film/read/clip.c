/* Steps through a video or a folder of photographs. */
#include "frontends/film/read/clip.h"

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

static bool list_photographs(struct clip *clip)
{
    DIR *folder = opendir(clip->path);
    if (!folder)
        return fail_at(clip->error, clip->path, 0, "cannot list it: %s", strerror(errno));
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (is_photograph(entry->d_name))
            *APPEND(clip->photographs, clip->photograph_count) =
                new_text("%s/%s", clip->path, entry->d_name);
    closedir(folder);
    if (!clip->photographs)
        return fail_at(clip->error, clip->path, 0,
                       "it holds no photographs, such as .jpg or .png; for a video, name its file");
    qsort((void *)clip->photographs, (size_t)clip->photograph_count, sizeof *clip->photographs,
          by_name);
    return true;
}

bool clip_open(struct clip *clip)
{
    struct stat status;
    bool is_pipe = strcmp(clip->path, "-") == 0;
    if (!is_pipe && stat(clip->path, &status) != 0)
        return fail_at(clip->error, clip->path, 0, "cannot open it: %s", strerror(errno));
    if (!is_pipe && S_ISDIR(status.st_mode))
        return list_photographs(clip);
    if (is_pipe || !S_ISREG(status.st_mode))
        return fail_at(clip->error, clip->path, 0, "a film is read twice, so save it as a file");
    return true;
}

void clip_close(struct clip *clip)
{
    if (clip->decoder)
        clip->module->close(clip->decoder);
    for (int i = 0; i < clip->photograph_count; i++)
        free(clip->photographs[i]);
    free((void *)clip->photographs);
}

static bool next_photograph(struct clip *clip)
{
    clip->module->close(clip->decoder);
    clip->decoder = clip->index < clip->photograph_count
                        ? clip->module->open(clip->photographs[clip->index], clip->error)
                        : NULL;
    if (!clip->decoder || !clip->module->next(clip->decoder, &clip->frame))
        return false;
    clip->frame.time = clip->index;
    clip->frame.progress = (double)clip->index / clip->photograph_count;
    return true;
}

static bool next_of_video(struct clip *clip)
{
    if (!clip->decoder)
        clip->decoder = clip->module->open(clip->path, clip->error);
    return clip->decoder && clip->module->next(clip->decoder, &clip->frame);
}

void clip_rewind(struct clip *clip)
{
    clip->module->close(clip->decoder);
    clip->decoder = NULL;
}

bool clip_next(struct clip *clip, const char *stage)
{
    clip->index = clip->decoder ? clip->index + 1 : 0;
    if (!failed(clip->error) && (clip->photographs ? next_photograph(clip) : next_of_video(clip))) {
        clip_progress(clip, stage, clip->frame.progress);
        return true;
    }
    clip_rewind(clip);
    return false;
}

struct raster clip_cut(struct clip *clip, struct area area, double scale, int channels,
                       struct pose *pose)
{
    struct raster image =
        raster_new((int)fmax(round(area.width * scale), 1),
                   (int)fmax(round(area.height * scale / clip->frame.aspect), 1), channels);
    clip->module->cut(clip->decoder, area, &image);
    *pose = pose_then(
        pose_shifting(-area.x, -area.y),
        pose_scaling((double)image.width / area.width, (double)image.height / area.height));
    return image;
}

void clip_progress(const struct clip *clip, const char *stage, double fraction)
{
    if (clip->on_progress)
        clip->on_progress(stage, fraction);
}
