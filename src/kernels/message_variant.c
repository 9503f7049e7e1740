/* The recursion on a graph, for one instruction set and one precision. The build defines LANES,
 * the doubles in a register, and REAL and VARIANT_TABLE.
 *
 * For a cohort of age d, each neighbour k gives a factor A and a gap B - A, which follow
 *
 *     A(d + 1) = g A(d) + γ (1 - b_k + φ_k l^d)     A(0) = θ_k(t)
 *     gap(d + 1) = g gap(d)                         gap(0) = θ_k(t - 1) - θ_k(t)
 *
 * where same-step stifling takes φ_k l^d one step later. */
#include "kernels/cluster_loops.h"
#include "kernels/messages.h"
#include "kernels/reals.h"

#include <string.h>

/* Π A and Π B - Π A over some neighbours. Joining two takes no difference and no quotient. */
typedef struct {
    reals all;
    reals gap;
} product;

typedef struct {
    reals unblocked; /* the neighbour's b */
    reals lambda[2]; /* before any late blocking, and from then on */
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
    reals seeded;    /* and ε */
    reals peak;      /* of the chance to be informed in one step */
} head;

_Static_assert(sizeof(row) == DISR_ROW_REGISTERS * sizeof(reals), "a row");
_Static_assert(sizeof(head) == DISR_HEAD_REGISTERS * sizeof(reals), "a head");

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

/* The λ that held this many steps ago. */
INLINE reals lambda_before(const disr_step *step, const row *link, size_t steps)
{
    return link->lambda[steps < step->blocked_steps];
}

/* Visits every slot of a strip in order, with its row and lane. */
#define FOR_EACH_SLOT(adjacency, strip)                                                            \
    const size_t end_slot = (adjacency)->start[(strip)->first_user + (strip)->users];              \
    const size_t run = (strip)->is_hub ? WIDTH : (strip)->rows;                                    \
    for (size_t slot = (adjacency)->start[(strip)->first_user], major = 0; slot < end_slot;        \
         major++)                                                                                  \
        for (size_t minor = 0, r = (strip)->is_hub ? major : 0,                                    \
                    lane = (strip)->is_hub ? 0 : major;                                            \
             minor < run && slot < end_slot;                                                       \
             minor++, slot++, r += !(strip)->is_hub, lane += !!(strip)->is_hub)

/* The lanes that are left over stay zeros: a blocked neighbour, whose factor is 1. */
static void start(const disr_step *step, const disr_strip *strip)
{
    const disr_adjacency *adjacency = step->adjacency;
    head *own = head_of(step, strip);
    for (size_t lane = 0; lane < (strip->is_hub ? WIDTH : strip->users); lane++) {
        const size_t user = strip->first_user + (strip->is_hub ? 0 : lane);
        own->unblocked[lane] = (real)step->unblocked[user];
        own->seeded[lane] = (real)step->seeded[user];
    }
    FOR_EACH_SLOT (adjacency, strip) {
        row *link = rows_of(step, strip) + r;
        const size_t neighbour = adjacency->neighbour[slot];
        link->unblocked[lane] = (real)step->unblocked[neighbour];
        link->informed[lane] = (real)(step->unblocked[neighbour] * step->seeded[neighbour]);
        link->lambda[0][lane] = (real)step->rates[adjacency->kind[slot]].lambda;
        const int is_cut =
            step->late != NULL &&
            (step->late[neighbour] || step->late[strip->first_user + (strip->is_hub ? 0 : lane)]);
        link->lambda[1][lane] = is_cut ? 0 : link->lambda[0][lane];
        link->gamma[lane] = (real)step->rates[adjacency->kind[slot]].gamma;
    }
    for (size_t i = 0; i < strip->rows; i++) {
        row *link = rows_of(step, strip) + i;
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
    const uint32_t *reverse = step->adjacency->reverse;
    const int is_full = !strip->is_hub && strip->users == WIDTH;
    for (size_t r = strip->is_hub ? strip->rows - 1 : 0; r < strip->rows && !is_full; r++) {
        box[r] = (mail){ZEROS, ZEROS};
    }
    FOR_EACH_SLOT (step->adjacency, strip) {
        __builtin_prefetch(&messages[reverse[slot + DISR_SLOTS_AHEAD]]);
        const disr_message message = messages[reverse[slot]];
        box[r].passed[lane] = (real)message.passed;
        box[r].informed[lane] = (real)message.informed;
    }
}

INLINE void send(const disr_step *step, const disr_strip *strip, const mail *box)
{
    FOR_EACH_SLOT (step->adjacency, strip) {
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
    const reals ignorant = (1 - own->seeded) * own->unblocked;
    for (size_t r = strip->rows; r-- > 0;) {
        box[r].informed = ignorant * joint_gap(before[r], after);
        box[r].passed = lambda_before(step, &links[r], 0) * box[r].informed;
        after = join(after, (product){1 - links[r].passed, links[r].arrived});
    }
    const reals informed = ignorant * total.gap;
    for (size_t lane = 0; lane < strip->users; lane++) {
        step->reached[strip->first_user + lane] += (double)informed[lane];
    }
    for (size_t lane = 0; lane < strip->users && step->spreading != NULL; lane++) {
        step->spreading[strip->first_user + lane] = (double)informed[lane];
    }
    own->peak = larger(total.gap, own->peak);
}

/* Moves a row's seeds and cohorts on by a step. Entry 0 of the products is for the seeds. */
INLINE void age_row(const disr_step *step, const disr_strip *strip, size_t r, const product *before,
                    product *with_row)
{
    row *link = rows_of(step, strip) + r;
    const reals l = 1 - lambda_before(step, link, 1);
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
    if (strip->is_lumped) {
        product *all = cohort_of(step, strip, r, 1);
        const reals onward = 1 - lambda_before(step, rows_of(step, strip) + 1 - r, 0);
        younger.gap += (real)step->persistence * onward * all->gap;
    }
    for (size_t d = 1; d <= strip->ages; d++) {
        const product aged = {g * younger.all + (blocked + ignorant), g * younger.gap};
        younger = *cohort_of(step, strip, r, d);
        *cohort_of(step, strip, r, d) = aged;
        with_row[d] = join(before[d], aged);
        ignorant *= 1 - lambda_before(step, link, d + 1);
    }
}

/* What the user passes to this row's neighbour: the sum over the products that leave it out. */
INLINE reals flux_of_row(const disr_step *step, const disr_strip *strip, size_t r,
                         const product *before, product *after)
{
    const row *link = rows_of(step, strip) + r;
    const reals lambda = lambda_before(step, link, 0);
    const reals lasting = (real)step->persistence * (1 - lambda);
    reals sum = ZEROS;
    for (size_t d = strip->ages; d >= 1; d--) {
        sum = (sum + joint_gap(before[d], after[d])) * lasting;
        after[d] = join(after[d], *cohort_of(step, strip, r, d));
    }
    const reals seeds = link->silence * before[0].all * after[0].all;
    after[0].all *= link->seed;
    const reals seeded = head_of(step, strip)->seeded;
    return lambda * ((1 - seeded) * sum + seeded * (real)step->seed_persistence * seeds);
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
        own->unblocked *
        ((1 - own->seeded) * sum + own->seeded * (real)step->seed_persistence * total[0].all);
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
        const uint32_t *reverse = step.adjacency->reverse;
        row *links = rows_of(&step, &strip);
        for (size_t r = 0; r < strip.rows; r++) {
            box[r].passed = ZEROS;
        }
        FOR_EACH_SLOT (step.adjacency, &strip) {
            __builtin_prefetch(&step.now[reverse[slot + DISR_SLOTS_AHEAD]]);
            links[r].informed[lane] += (real)step.now[reverse[slot]].informed;
        }
    }
    const uint32_t alive = spread(&step, &strip, box);
    shared_strip->ages = strip.is_lumped ? strip.ages : alive;
    if (step.same_step) {
        FOR_EACH_SLOT (step.adjacency, &strip) {
            step.now[slot].passed += (double)box[r].passed[lane];
        }
    } else {
        send(&step, &strip, box);
    }
}

static void collect(const disr_step *step, const disr_strip *strip, double *arriving)
{
    FOR_EACH_SLOT (step->adjacency, strip) {
        arriving[slot] = (double)rows_of(step, strip)[r].passed[lane];
    }
}

extern const disr_message_kernels VARIANT_TABLE;
const disr_message_kernels VARIANT_TABLE = {
    .lanes = WIDTH,
    .register_size = sizeof(reals),
    .begin_step = begin_step,
    .end_step = end_step,
    .collect = collect,
    .fill_cluster = fill_cluster,
    .sweep_cluster = sweep_cluster,
};
