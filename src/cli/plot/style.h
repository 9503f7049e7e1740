/* How a series looks: colour for its parameters, dashes for its theory, points for simulation. */
#ifndef CLI_STYLE_H
#define CLI_STYLE_H

#include "plot/figure.h"

/* Viridis: it rises evenly in lightness, also for colour-blind readers and in grey. */
#define GRADIENT_COLOURS                                                                           \
    0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725

typedef enum {
    STROKE_NONE,
    STROKE_SOLID,
    STROKE_DASHED,
    STROKE_DASH_DOTTED,
    STROKE_DOTTED
} stroke;

typedef struct {
    unsigned colour; /* 0xRRGGBB */
    stroke line;
    int marker; /* gnuplot's point type; 0 for none */
} style;

typedef struct {
    label name;
    style look;
} legend_entry;

enum {
    THEORY_COUNT = DISR_THEORY_GRAPH + 1,
    MAX_LEGEND_ENTRIES = MAX_LEGEND + THEORY_COUNT + 3 /* with simulation and two kinds of β_c */
};

typedef struct {
    const figure *picture;
    bool has_theory[THEORY_COUNT];
    bool has_simulation;
    bool has_names;
    size_t count;
    size_t named; /* the entries that come first, and explain the colours */
    legend_entry legend[MAX_LEGEND_ENTRIES];
} style_sheet;

/* Of β_c on a heat map. */
extern const style MAP_BOUNDARY;

void style_sheet_make(const figure *picture, style_sheet *self);
style style_of(const style_sheet *self, const series *one);

/* Of several theories, only the last, which knows most, has its β_c marked. */
bool style_marks_threshold(const style_sheet *self, const panel *where, const series *one);

#endif
