/* BT.2100's two curves and BT.2020's primaries, with white at 203 cd/m2 as BT.2408 has it. */
#include "frontends/film/draw/hdr.h"

#include "frontends/film/maths/numbers.h"

#include <math.h>

static double hlg_scene_light(double signal)
{
    return signal < 0.5 ? square(signal) / 3
                        : (exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

static double pq_candelas(double signal)
{
    double root = pow(signal, 1 / 78.84375);
    return 10000 * pow(fmax(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root), 1 / 0.1593017578);
}

static double dot(const double *a, const double *b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

void to_srgb(double rgb[3], enum dynamic_range range)
{
    static const double LUMINANCE[3] = {0.2627, 0.678, 0.0593};
    static const double TO_BT709[3][3] = {
        {1.6605, -0.5876, -0.0728}, {-0.1246, 1.1329, -0.0083}, {-0.0182, -0.1006, 1.1187}};
    if (range == SDR)
        return;
    double light[3];
    for (int i = 0; i < 3; i++)
        light[i] = (range == HLG ? hlg_scene_light : pq_candelas)(clamp(rgb[i] / 255, 0, 1));
    double scale = (range == HLG ? 1000 * pow(dot(LUMINANCE, light), 0.2) : 1) / 203;
    double peak = 1; /* what is brighter than white is dimmed, and keeps its hue */
    for (int i = 0; i < 3; i++) {
        rgb[i] = fmax(scale * dot(TO_BT709[i], light), 0);
        peak = fmax(peak, rgb[i]);
    }
    for (int i = 0; i < 3; i++)
        rgb[i] = 255 * pow(rgb[i] / peak, 1 / 2.4);
}
