/* Finding dot matrices: like dots, evenly spaced across and down. */
#include "sim/base/memory.h"
#include "sim/finder/kinds.h"
#include "sim/panel/fonts.h"

#include <stdlib.h>

/* Of the pitch. A blank column between two characters is a whole pitch, and a narrow gap half. */
#define LEEWAY 0.25

/* Dots are drawn alike, and this allows for what a film does to them. */
#define SAME_SIZE 1.5

/* Of its cell, by a dot. Sparser ones would not join up into letters. */
#define LEAST_COVER 0.25

enum { FEWEST_LINES = 3, FEWEST_DOTS = 12, MANY_DOTS = 100, CELL_ROWS = DOT_ROWS + 1 };

struct dot {
    struct piece *piece;
    int column, row;
};

struct lattice {
    struct dot *dots;
    int count;
    int columns, rows;
    struct point right, down;
};

static bool is_dot(const struct piece *piece)
{
    return piece->is_convex && !piece->is_taken && piece->length < 2 * piece->thickness;
}

static bool is_like(const struct piece *dot, const struct piece *other)
{
    static const struct point across = {1, 0};
    static const struct point down = {0, 1};
    return other != dot && is_dot(other) &&
           are_alike(piece_extent(dot, across), piece_extent(other, across), SAME_SIZE) &&
           are_alike(piece_extent(dot, down), piece_extent(other, down), SAME_SIZE);
}

/* To its nearest like neighbour on a level, or else above or below. Zero if it has none. */
static struct point find_pitch(struct pieces pieces, const struct piece *dot, bool is_level)
{
    struct point pitch = {0, 0};
    double least = 4 * dot->length;
    struct pieces near = pieces_near(pieces, dot->centre.x, least);
    EACH_PIECE(other, near) {
        struct point step = difference(other->centre, dot->centre);
        double along = is_level ? step.x : step.y;
        double across = is_level ? step.y : step.x;
        if (is_like(dot, other) && fabs(across) < fabs(along) / 3 && fabs(along) < least) {
            least = fabs(along);
            pitch = along > 0 ? step : (struct point){-step.x, -step.y};
        }
    }
    return pitch;
}

/* Each dot is sought from its neighbour, so a little perspective does no harm. */
static void grow(struct lattice *lattice, struct pieces pieces)
{
    struct transform to_steps = transform_inverse((struct transform){
        lattice->right.x, lattice->right.y, lattice->down.x, lattice->down.y, 0, 0});
    for (int i = 0; i < lattice->count; i++) {
        struct dot dot = lattice->dots[i];
        struct pieces near = pieces_near(pieces, dot.piece->centre.x,
                                         2 * (lattice->right.x + fabs(lattice->down.x)));
        EACH_PIECE(other, near) {
            struct point off =
                transform_point(to_steps, difference(other->centre, dot.piece->centre));
            struct point step = {round(off.x), round(off.y)};
            if (fabs(step.x) + fabs(step.y) == 1 && distance(off, step) < LEEWAY &&
                is_like(dot.piece, other)) {
                other->is_taken = true;
                *APPEND(lattice->dots, lattice->count) =
                    (struct dot){other, dot.column + (int)step.x, dot.row + (int)step.y};
            }
        }
    }
}

static void count_lines(struct lattice *lattice)
{
    int left = 0;
    int top = 0;
    for (int i = 0; i < lattice->count; i++) {
        left = MIN(left, lattice->dots[i].column);
        top = MIN(top, lattice->dots[i].row);
    }
    for (struct dot *dot = lattice->dots; dot < lattice->dots + lattice->count; dot++) {
        dot->column -= left;
        dot->row -= top;
        lattice->columns = MAX(lattice->columns, dot->column + 1);
        lattice->rows = MAX(lattice->rows, dot->row + 1);
    }
}

static struct transform frame_of(const struct lattice *lattice)
{
    struct point centre = {0, 0};
    for (int i = 0; i < lattice->count; i++)
        centre = point_between(centre, lattice->dots[i].piece->centre, 1.0 / (i + 1));
    struct point half = {(lattice->columns - 1) / 2.0, (lattice->rows - 1) / 2.0};
    return (struct transform){lattice->right.x * half.x,
                              lattice->right.y * half.x,
                              lattice->down.x * half.y,
                              lattice->down.y * half.y,
                              centre.x,
                              centre.y};
}

static bool is_full(const struct lattice *lattice)
{
    double places = (double)lattice->columns * lattice->rows;
    return lattice->count > 0.8 * places && lattice->count <= places;
}

/* One character of the font, perhaps with a cursor's line, or else a long strip for one line. */
static bool holds_text(const struct lattice *lattice)
{
    bool is_cell = lattice->columns >= DOT_COLUMNS && lattice->columns <= DOT_COLUMNS + 1 &&
                   lattice->rows <= CELL_ROWS;
    bool is_strip = lattice->columns >= 2 * lattice->rows && lattice->rows < 2 * DOT_ROWS;
    double cover = lattice->dots[0].piece->area / cross_product(lattice->right, lattice->down);
    return cover > LEAST_COVER && lattice->rows >= DOT_ROWS && (is_cell || is_strip) &&
           lattice->columns * lattice->rows < MAX_BINDINGS;
}

static void add_matrix(struct found_list *characters, const struct lattice *lattice)
{
    struct found *found =
        add_found(characters, (struct found){.kind = CHARACTER_MATRIX,
                                             .dot_rows = lattice->rows,
                                             .count = lattice->columns * lattice->rows,
                                             .frame = frame_of(lattice),
                                             .thickness = lattice->dots[0].piece->length});
    for (const struct dot *dot = lattice->dots; dot < lattice->dots + lattice->count; dot++)
        found->figures[dot->column * lattice->rows + dot->row] = dot->piece->figure;
    if (lattice->rows > CELL_ROWS)
        found->doubt = "it is taller than the font, so text takes its top seven rows";
}

/* A block may be drawn in several pieces, of which the dot is one. */
static void take_the_rest(const struct lattice *lattice, struct pieces pieces)
{
    for (const struct dot *dot = lattice->dots; dot < lattice->dots + lattice->count; dot++) {
        struct pieces near = pieces_near(pieces, dot->piece->centre.x, lattice->right.x);
        EACH_PIECE(piece, near)
            piece->is_taken |= piece->electrode == dot->piece->electrode &&
                               distance(piece->centre, dot->piece->centre) < lattice->right.x;
    }
}

/* A patterned symbol is a lattice too, but all of one electrode. */
static bool is_matrix(const struct lattice *lattice)
{
    int apart = 0;
    for (int i = 1; i < lattice->count; i++)
        apart += lattice->dots[i].piece->electrode != lattice->dots[i - 1].piece->electrode;
    return MIN(lattice->columns, lattice->rows) >= FEWEST_LINES && lattice->count >= FEWEST_DOTS &&
           is_full(lattice) && 2 * apart > lattice->count;
}

void find_matrices(struct inventory *inventory, struct pieces pieces, struct found_list *characters)
{
    EACH_PIECE(seed, pieces) {
        if (!is_dot(seed))
            continue;
        struct lattice lattice = {.right = find_pitch(pieces, seed, true),
                                  .down = find_pitch(pieces, seed, false)};
        if (lattice.right.x == 0 || lattice.down.y == 0)
            continue;
        APPEND(lattice.dots, lattice.count)->piece = seed;
        seed->is_taken = true;
        grow(&lattice, pieces);
        count_lines(&lattice);
        struct transform frame = frame_of(&lattice);
        if (!is_matrix(&lattice)) {
            /* A few dots in step may be strokes or bars, and a great many are a texture. */
            bool is_texture = lattice.count >= MANY_DOTS && lattice.rows >= FEWEST_LINES;
            for (int i = 0; !is_texture && i < lattice.count; i++)
                lattice.dots[i].piece->is_taken = false;
        } else if (holds_text(&lattice)) {
            add_matrix(characters, &lattice);
        } else {
            add_doubt(inventory, (struct point){frame.e, frame.f},
                      "a grid of %d by %d is not the shape of a character or a line of text",
                      lattice.columns, lattice.rows);
            take_the_rest(&lattice, pieces);
        }
        free(lattice.dots);
    }
}
