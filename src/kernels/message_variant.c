/* The recursion on a graph, for one instruction set and one precision. The build defines LANES,
 * the doubles in a register, and REAL and VARIANT_TABLE.
 *
 * For a cohort of age d, each neighbour k gives a factor A and a gap B - A, which follow
 *
 *     A(d + 1) = g A(d) + γ (1 - b_k + φ_k l^d)     A(0) = θ_k(t)
 *     gap(d + 1) = g gap(d)                         gap(0) = θ_k(t - 1) - θ_k(t)
 *
 * where same-step stifling takes φ_k l^d one step later. */
#include "kernels/messages.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

typedef REAL real;
typedef real reals __attribute__((vector_size(LANES * sizeof(double)), may_alias));

typedef __typeof__((reals){0} > 0) marks;

enum {
    WIDTH = LANES * sizeof(double) / sizeof(real)
};

/* Π A and Π B - Π A over some neighbours. Joining two takes no difference and no quotient. */
typedef struct {
    reals all;
    reals gap;
} product;

typedef struct {
    reals unblocked; /* the neighbour's b */
    reals lambda;
    reals gamma;
    reals passed;   /* 1 - θ */
    reals arrived;  /* its rise in the latest step */
    reals earlier;  /* and in the one before */
    reals informed; /* b - φ */
    reals seed;     /* A(0, t) */
    reals silence;  /* l^t */
} row;

typedef struct {
    reals unblocked; /* the user's own b */
    reals peak;      /* of the chance to be informed in one step */
} head;

_Static_assert(sizeof(row) == DISR_ROW_REGISTERS * sizeof(reals), "a row");
_Static_assert(sizeof(head) == DISR_HEAD_REGISTERS * sizeof(reals), "a head");

#define ZEROS ((reals){0})

INLINE reals everywhere(double value)
{
    return (real)value - ZEROS;
}

INLINE product empty_product(void)
{
    return (product){everywhere(1), ZEROS};
}

INLINE reals joint_gap(product left, product right)
{
    return left.gap * (right.all + right.gap) + left.all * right.gap;
}

INLINE product join(product left, product right)
{
    return (product){left.all * right.all, joint_gap(left, right)};
}

/* A hub's lanes are parts of one product. Returns the other lanes' for each, and makes *total the
 * whole. */
static product join_lanes(product *total)
{
    const reals all[2] = {total->all, total->all}, gap[2] = {total->gap, total->gap};
    product others = empty_product();
    for (int shift = 1; shift < WIDTH; shift++) {
        product turned;
        memcpy(&turned.all, (const char *)all + (size_t)shift * sizeof(real), sizeof(reals));
        memcpy(&turned.gap, (const char *)gap + (size_t)shift * sizeof(real), sizeof(reals));
        others = join(others, turned);
    }
    *total = join(*total, others);
    return others;
}

INLINE head *head_of(const disr_step *step, const disr_strip *strip)
{
    return (head *)(step->links + strip->link_offset);
}

INLINE row *rows_of(const disr_step *step, const disr_strip *strip)
{
    return (row *)(head_of(step, strip) + 1);
}

INLINE product *cohort_of(const disr_step *step, const disr_strip *strip, size_t r, size_t age)
{
    return (product *)(step->cohorts + (age - 1) * step->bytes_per_age + strip->cohort_offset) + r;
}

/* Visits every slot of a strip in order, with its row and lane. */
#define FOR_EACH_SLOT(mesh, strip)                                                                 \
    const size_t end_slot = (mesh)->start[(strip)->first_user + (strip)->users];                   \
    const size_t run = (strip)->is_hub ? WIDTH : (strip)->rows;                                    \
    for (size_t slot = (mesh)->start[(strip)->first_user], major = 0; slot < end_slot; major++)    \
        for (size_t minor = 0, r = (strip)->is_hub ? major : 0,                                    \
                    lane = (strip)->is_hub ? 0 : major;                                            \
             minor < run && slot < end_slot;                                                       \
             minor++, slot++, r += !(strip)->is_hub, lane += !!(strip)->is_hub)

/* The lanes that are left over stay zeros: a blocked neighbour, whose factor is 1. */
static void start(const disr_step *step, const disr_strip *strip)
{
    const disr_mesh *mesh = step->mesh;
    head *own = head_of(step, strip);
    for (size_t lane = 0; lane < (strip->is_hub ? WIDTH : strip->users); lane++) {
        own->unblocked[lane] =
            (real)mesh->unblocked[strip->first_user + (strip->is_hub ? 0 : lane)];
    }
    FOR_EACH_SLOT (mesh, strip) {
        row *link = rows_of(step, strip) + r;
        link->unblocked[lane] = (real)mesh->unblocked[mesh->neighbour[slot]];
        link->lambda[lane] = (real)step->lambda[mesh->kind[slot]];
        link->gamma[lane] = (real)step->gamma[mesh->kind[slot]];
    }
    for (size_t i = 0; i < strip->rows; i++) {
        row *link = rows_of(step, strip) + i;
        link->informed = (real)step->seeded * link->unblocked;
        link->seed = link->silence = everywhere(1);
    }
}

/* A strip's messages, row by row. They come in, and then go out, in the same place. */
typedef struct {
    reals passed;
    reals informed;
} mail;

INLINE void receive(const disr_step *step, const disr_strip *strip, const disr_message *messages,
                    mail *box)
{
    const uint32_t *reverse = step->mesh->reverse;
    const int is_full = !strip->is_hub && strip->users == WIDTH;
    for (size_t r = strip->is_hub ? strip->rows - 1 : 0; r < strip->rows && !is_full; r++) {
        box[r] = (mail){ZEROS, ZEROS};
    }
    FOR_EACH_SLOT (step->mesh, strip) {
        __builtin_prefetch(&messages[reverse[slot + DISR_SLOTS_AHEAD]]);
        const disr_message message = messages[reverse[slot]];
        box[r].passed[lane] = (real)message.passed;
        box[r].informed[lane] = (real)message.informed;
    }
}

INLINE void send(const disr_step *step, const disr_strip *strip, const mail *box)
{
    FOR_EACH_SLOT (step->mesh, strip) {
        step->now[slot] = (disr_message){box[r].passed[lane], box[r].informed[lane]};
    }
}

/* Takes in θ(t), and leaves φ(t) in the box with what the newly informed pass on at once. */
INLINE void inform(const disr_step *step, const disr_strip *strip, mail *box)
{
    head *own = head_of(step, strip);
    row *links = rows_of(step, strip);
    product *before = (product *)(box + strip->rows);
    product total = empty_product();
    for (size_t r = 0; r < strip->rows; r++) {
        links[r].earlier = links[r].arrived;
        links[r].arrived = box[r].passed;
        links[r].passed += box[r].passed;
        if (!step->same_step) {
            links[r].informed += box[r].informed;
        }
        before[r] = total;
        total = join(total, (product){1 - links[r].passed, links[r].arrived});
    }
    product after = strip->is_hub ? join_lanes(&total) : empty_product();
    const reals ignorant = (real)(1 - step->seeded) * own->unblocked;
    for (size_t r = strip->rows; r-- > 0;) {
        box[r].informed = ignorant * joint_gap(before[r], after);
        box[r].passed = links[r].lambda * box[r].informed;
        after = join(after, (product){1 - links[r].passed, links[r].arrived});
    }
    const reals informed = ignorant * total.gap;
    for (size_t lane = 0; lane < strip->users; lane++) {
        step->reached[strip->first_user + lane] += (double)informed[lane];
    }
    for (size_t lane = 0; lane < strip->users && step->spreading != NULL; lane++) {
        step->spreading[strip->first_user + lane] = (double)informed[lane];
    }
    const marks rising = total.gap > own->peak;
    own->peak = (reals)((rising & (marks)total.gap) | (~rising & (marks)own->peak));
}

/* Moves a row's seeds and cohorts on by a step. Entry 0 of the products is for the seeds. */
INLINE void age_row(const disr_step *step, const disr_strip *strip, size_t r, const product *before,
                    product *with_row)
{
    row *link = rows_of(step, strip) + r;
    const reals l = 1 - link->lambda;
    const reals g = 1 - link->gamma;
    const reals blocked = link->gamma * (1 - link->unblocked);
    reals ignorant = link->gamma * (link->unblocked - link->informed);
    if (step->same_step) {
        ignorant *= l;
    }
    if (!step->is_first) {
        link->seed = g * link->seed + blocked + ignorant * link->silence;
        link->silence *= l;
    }
    with_row[0].all = before[0].all * link->seed;
    product younger = {1 - (link->passed - link->arrived), link->earlier};
    for (size_t d = 1; d <= strip->ages; d++) {
        const product aged = {g * younger.all + (blocked + ignorant), g * younger.gap};
        younger = *cohort_of(step, strip, r, d);
        *cohort_of(step, strip, r, d) = aged;
        with_row[d] = join(before[d], aged);
        ignorant *= l;
    }
}

/* What the user passes to this row's neighbour: the sum over the products that leave it out. */
INLINE reals flux_of_row(const disr_step *step, const disr_strip *strip, size_t r,
                         const product *before, product *after)
{
    const row *link = rows_of(step, strip) + r;
    const reals lasting = (real)step->persistence * (1 - link->lambda);
    reals sum = ZEROS;
    for (size_t d = strip->ages; d >= 1; d--) {
        sum = (sum + joint_gap(before[d], after[d])) * lasting;
        after[d] = join(after[d], *cohort_of(step, strip, r, d));
    }
    const reals seeds = link->silence * before[0].all * after[0].all;
    after[0].all *= link->seed;
    return link->lambda *
           ((real)(1 - step->seeded) * sum + (real)(step->seeded * step->seed_persistence) * seeds);
}

INLINE int any(marks condition)
{
    int found = 0;
    for (int lane = 0; lane < WIDTH; lane++) {
        found |= condition[lane] != 0;
    }
    return found;
}

/* Adds up the spreaders, and returns the oldest age of which enough are left to matter. */
INLINE uint32_t count_spreaders(const disr_step *step, const disr_strip *strip,
                                const product *total)
{
    const head *own = head_of(step, strip);
    reals sum = ZEROS;
    double persistence = 1;
    uint32_t alive = 0;
    for (uint32_t d = 1; d <= strip->ages; d++) {
        persistence *= step->persistence;
        const reals left = (real)persistence * total[d].gap;
        sum += left;
        alive = any(left > (real)step->cutoff * own->peak) ? d : alive;
    }
    const reals spreading =
        own->unblocked * ((real)(1 - step->seeded) * sum +
                          (real)(step->seeded * step->seed_persistence) * total[0].all);
    for (size_t lane = 0; lane < strip->users && step->spreading != NULL; lane++) {
        step->spreading[strip->first_user + lane] += (double)spreading[lane];
    }
    return alive;
}

/* Adds to the box what the seeds and the older cohorts pass on. */
INLINE uint32_t spread(const disr_step *step, const disr_strip *strip, mail *box)
{
    const size_t width = strip->ages + 1;
    product *after = (product *)(box + strip->rows);
    product *before = after + width; /* for each row, and last for all */
    for (size_t d = 0; d < width; d++) {
        before[d] = after[d] = empty_product();
    }
    for (size_t r = 0; r < strip->rows; r++) {
        age_row(step, strip, r, before + r * width, before + (r + 1) * width);
    }
    product *total = before + strip->rows * width;
    total[0].gap = ZEROS;
    for (size_t d = 0; d < width && strip->is_hub; d++) {
        after[d] = join_lanes(&total[d]);
    }
    const reals unblocked = head_of(step, strip)->unblocked;
    for (size_t r = strip->rows; r-- > 0;) {
        box[r].passed += unblocked * flux_of_row(step, strip, r, before + r * width, after);
    }
    return count_spreaders(step, strip, total);
}

/* The next two work on copies, which no store can alias. */
static void begin_step(const disr_step *shared, const disr_strip *shared_strip, void *scratch)
{
    const disr_step step = *shared;
    const disr_strip strip = *shared_strip;
    if (step.is_first) {
        start(shared, shared_strip);
    }
    receive(&step, &strip, step.before, scratch);
    inform(&step, &strip, scratch);
    if (step.same_step) {
        send(&step, &strip, scratch);
    }
}

static void end_step(const disr_step *shared, disr_strip *shared_strip, void *scratch)
{
    const disr_step step = *shared;
    disr_strip strip = *shared_strip;
    mail *box = scratch;
    strip.ages += strip.ages < strip.max_ages;
    if (step.same_step) {
        /* Neighbours are reading `informed` meanwhile, so only `passed` may be touched. */
        const uint32_t *reverse = step.mesh->reverse;
        row *links = rows_of(&step, &strip);
        for (size_t r = 0; r < strip.rows; r++) {
            box[r].passed = ZEROS;
        }
        FOR_EACH_SLOT (step.mesh, &strip) {
            __builtin_prefetch(&step.now[reverse[slot + DISR_SLOTS_AHEAD]]);
            links[r].informed[lane] += (real)step.now[reverse[slot]].informed;
        }
    }
    shared_strip->ages = spread(&step, &strip, box);
    if (step.same_step) {
        FOR_EACH_SLOT (step.mesh, &strip) {
            step.now[slot].passed += (double)box[r].passed[lane];
        }
    } else {
        send(&step, &strip, box);
    }
}

extern const disr_message_kernels VARIANT_TABLE;
const disr_message_kernels VARIANT_TABLE = {WIDTH, sizeof(reals), begin_step, end_step};
