#include "plot/page.h"

#include "plot/statements.h"

#include <math.h>
#include <stdbool.h>

/* All for text of 9 points. */
static const double SINGLE_AXES[] = {3.9, 2.7}, PANEL_AXES[] = {2.35, 1.8};
static const double LEFT = 0.64, RIGHT = 0.16, TOP = 0.3, BOTTOM = 0.47;
static const double BAR_MARGIN = 0.8, BAR_GAP = 0.1, BAR_WIDTH = 0.12;
static const double LINE_HEIGHT = 0.2, CHARACTER_WIDTH = 0.068, KEY_SAMPLE = 0.42, KEY_GAP = 0.16;

/* A title shrinks to this before it takes another line. */
static const double SMALLEST_TITLE = 0.85;

static double entry_width(const disr_legend_entry *entry)
{
    return KEY_SAMPLE + CHARACTER_WIDTH * (double)label_width(&entry->name) + KEY_GAP;
}

/* Entries flow into centred rows under the panels. Those in grey, which explain the kinds of line
 * and not the colours, start a new row unless all fit into one. */
static void place_legend(page *self)
{
    const disr_legend_entry *entries = self->picture->legend;
    const size_t count = self->picture->entries;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += entry_width(&entries[i]);
    }
    for (size_t first = 0, end = 0; first < count; first = end, self->legend_rows++) {
        double width = 0;
        do {
            self->legend_place[end][0] = width;
            self->legend_place[end][1] = (double)self->legend_rows;
            width += entry_width(&entries[end++]);
        } while (end < count && width + entry_width(&entries[end]) <= self->size[0] &&
                 (total <= self->size[0] || end != self->picture->named));
        for (size_t i = first; i < end; i++) {
            self->legend_place[i][0] += fmax(0, self->size[0] + KEY_GAP - width) / 2;
        }
    }
}

/* LEFT leaves room for tics of four characters, such as 0.25. */
static double left_margin(const disr_figure *picture)
{
    const int usual = 4;
    int widest = usual;
    for (size_t i = 0; i < picture->count; i++) {
        const disr_axis *y = &picture->panels[i].y;
        const double step = y->low < y->high ? tic_step(y->low, y->high) : 1;
        /* One of two neighbours has all the digits that any tic has. */
        for (int below = 0; below < 2; below++) {
            const double tic = (floor(y->high / step) - below) * step;
            const int width = snprintf(NULL, 0, "%g", tic) + (step < 1e-4); /* 1e-05 is 1×10⁻⁵ */
            widest = width > widest ? width : widest;
        }
    }
    return LEFT + 1.2 * CHARACTER_WIDTH * (widest - usual);
}

static double heading_height(const disr_figure *picture)
{
    return picture->heading.text[0] != '\0' ? LINE_HEIGHT : 0;
}

size_t page_title_lines(const page *self, size_t number, disr_caption lines[MAX_TITLE_LINES])
{
    disr_caption title = self->picture->panels[number].title;
    if (self->picture->count > 1) {
        snprintf(title.text, sizeof title.text, "(%c) %.*s", (char)('a' + number),
                 DISR_CAPTION_SIZE - 5, self->picture->panels[number].title.text);
    }
    const double room = (self->cell[0] - self->left_margin) / CHARACTER_WIDTH / SMALLEST_TITLE;
    size_t count = 0;
    do {
        lines[count] =
            label_take_line(&title, count + 1 < MAX_TITLE_LINES ? (size_t)room : SIZE_MAX);
    } while (++count < MAX_TITLE_LINES && title.text[0] != '\0');
    return count;
}

void page_lay_out(const disr_figure *picture, page *self)
{
    *self = (page){.picture = picture, .left_margin = left_margin(picture)};
    bool has_map = false;
    for (size_t i = 0; i < picture->count; i++) {
        has_map = has_map || picture->panels[i].is_map;
    }
    for (size_t i = 0; i < 2; i++) {
        self->axes[i] = picture->count == 1 ? SINGLE_AXES[i] : PANEL_AXES[i];
    }
    self->cell[0] = self->left_margin + self->axes[0] + RIGHT + (has_map ? BAR_MARGIN : 0);
    for (size_t i = 0; i < picture->count; i++) {
        disr_caption lines[MAX_TITLE_LINES];
        const double more = (double)page_title_lines(self, i, lines) - 1;
        self->cell[1] = fmax(self->cell[1], TOP + more * LINE_HEIGHT + self->axes[1] + BOTTOM);
    }
    self->size[0] = (double)picture->columns * self->cell[0];
    place_legend(self);
    const size_t rows = (picture->count + picture->columns - 1) / picture->columns;
    self->size[1] = heading_height(picture) + (double)rows * self->cell[1] +
                    ((double)self->legend_rows + 0.5) * LINE_HEIGHT;
}

box page_frame(const page *self, size_t number)
{
    const size_t rows_down = number / self->picture->columns + 1;
    const double left =
        (double)(number % self->picture->columns) * self->cell[0] + self->left_margin;
    const double bottom =
        self->size[1] - heading_height(self->picture) - (double)rows_down * self->cell[1] + BOTTOM;
    return (box){left / self->size[0], bottom / self->size[1],
                 (left + self->axes[0]) / self->size[0], (bottom + self->axes[1]) / self->size[1]};
}

box page_colour_bar(const page *self, size_t number)
{
    box bar = page_frame(self, number);
    bar.left = bar.right + BAR_GAP / self->size[0];
    bar.right = bar.left + BAR_WIDTH / self->size[0];
    return bar;
}

void page_legend_anchor(const page *self, size_t entry, double *x, double *y)
{
    const double *place = self->legend_place[entry];
    *x = (place[0] + KEY_SAMPLE) / self->size[0];
    *y = ((double)self->legend_rows - place[1] - 0.2) * LINE_HEIGHT / self->size[1];
}

double page_text_scale(double room, const disr_caption *text)
{
    return room / fmax(room, CHARACTER_WIDTH * (double)label_width(text));
}
