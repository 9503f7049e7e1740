/* The recursion on a graph, for one instruction set and one precision.
 *
 * For a cohort of age d, each neighbour k gives a factor A and a gap B - A, which follow
 *
 *     A(d + 1) = g A(d) + γ (1 - b_k + φ_k l^d)     A(0) = θ_k(t)
 *     gap(d + 1) = g gap(d)                         gap(0) = θ_k(t - 1) - θ_k(t)
 *
 * where same-step stifling takes φ_k l^d one step later. */
#include "theory/graph/recursion_kernels.h"

#include "theory/graph/gather.h"
#include "theory/graph/products.h"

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

INLINE head *head_of(const disr_step *step, const disr_strip *strip)
{
    return (head *)(step->links + strip->link_offset);
}

INLINE row *rows_of(const disr_step *step, const disr_strip *strip)
{
    return (row *)(head_of(step, strip) + 1);
}

/* For each twin row, how many more neighbours each lane stands for. */
INLINE marks *twins_of(const disr_step *step, const disr_strip *strip)
{
    return (marks *)(rows_of(step, strip) + strip->rows);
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

/* The same for a seed, whose odds to inform are multiplied by its pace. `steps` is 0 or 1. */
INLINE reals seed_lambda_before(const disr_step *step, const row *link, size_t steps)
{
    const reals lambda = lambda_before(step, link, steps);
    const real pace = (real)step->seed_pace[steps];
    if (pace == 1) {
        return lambda;
    }
    return pace * lambda / (1 + (pace - 1) * lambda);
}

INLINE size_t place_of(const disr_strip *strip, size_t r)
{
    return strip->first_place + r * strip->stride;
}

INLINE size_t user_in_lane(const disr_step *step, const disr_strip *strip, size_t lane)
{
    return step->places.user[strip->first_seat + (strip->is_hub ? 0 : lane)];
}

static void start_link(const disr_step *step, disr_strip *strip, size_t r, size_t lane)
{
    const size_t place = place_of(strip, r) + lane, neighbour = step->places.neighbour[place];
    const disr_pair_rates *rates = &step->rates[step->places.kind[place]];
    const int is_cut = step->late != NULL &&
                       (step->late[neighbour] || step->late[user_in_lane(step, strip, lane)]);
    row *link = rows_of(step, strip) + r;
    link->unblocked[lane] = (real)step->unblocked[neighbour];
    link->informed[lane] = (real)(step->unblocked[neighbour] * step->seeded[neighbour]);
    link->lambda[0][lane] = (real)rates->lambda;
    link->lambda[1][lane] = is_cut ? 0 : (real)rates->lambda;
    link->gamma[lane] = (real)rates->gamma;
    if (r < strip->twin_rows) {
        const uint32_t twins = step->places.copies[neighbour] - 1;
        twins_of(step, strip)[r][lane] = (mark)twins;
        strip->most_twins = twins > strip->most_twins ? twins : strip->most_twins;
    }
}

/* The lanes that are left over stay zeros: a blocked neighbour, whose factor is 1. */
static void start(const disr_step *step, disr_strip *strip)
{
    head *own = head_of(step, strip);
    for (size_t lane = 0; lane < (strip->is_hub ? WIDTH : strip->seats); lane++) {
        own->unblocked[lane] = (real)step->unblocked[user_in_lane(step, strip, lane)];
        own->seeded[lane] = (real)step->seeded[user_in_lane(step, strip, lane)];
    }
    for (size_t r = 0; r < strip->rows; r++) {
        row *link = rows_of(step, strip) + r;
        link->seed = link->silence = everywhere(1);
        for (size_t lane = 0; lane < WIDTH; lane++) {
            if (step->places.neighbour[place_of(strip, r) + lane] != DISR_NOBODY) {
                start_link(step, strip, r, lane);
            }
        }
    }
}

/* Completes the product over the rows by what they leave out: further twins, given here, and a
 * hub's other lanes. *rest becomes all of that. */
INLINE product complete(const disr_strip *strip, product rows, product *rest)
{
    const product total = strip->twin_rows > 0 ? join(rows, *rest) : rows;
    return strip->is_hub ? join_lanes(total, rest) : total;
}

INLINE product join_twins(const disr_step *step, const disr_strip *strip, size_t r, product rest,
                          product factor)
{
    return join_repeatedly(rest, factor, twins_of(step, strip)[r], strip->most_twins);
}

INLINE product informing_factor(const row *link)
{
    return (product){1 - link->passed, link->arrived};
}

INLINE void note_flux(const disr_step *step, const disr_strip *strip, reals flux)
{
    for (size_t lane = 1; lane < WIDTH && strip->is_hub; lane++) {
        flux[0] = flux[lane] > flux[0] ? flux[lane] : flux[0];
    }
    for (size_t lane = 0; lane < strip->seats; lane++) {
        step->flux[strip->first_seat + lane] = (double)flux[lane];
    }
}

/* Takes in θ(t), and leaves φ(t) in the box with what the newly informed pass on at once. */
INLINE void inform(const disr_step *step, const disr_strip *strip, mail *box)
{
    head *own = head_of(step, strip);
    row *links = rows_of(step, strip);
    product *before = (product *)(box + strip->rows);
    product total = empty_product(), after = empty_product();
    reals flux = ZEROS;
    for (size_t r = 0; r < strip->rows; r++) {
        const mail letter = unpack(step, &box[r]);
        links[r].earlier = links[r].arrived;
        links[r].arrived = letter.passed;
        links[r].passed += links[r].arrived;
        flux = larger(letter.passed, flux);
        if (!step->same_step) {
            links[r].informed += letter.informed;
        }
        before[r] = total;
        total = join(total, informing_factor(&links[r]));
    }
    for (size_t r = 0; r < strip->twin_rows; r++) {
        after = join_twins(step, strip, r, after, informing_factor(&links[r]));
    }
    total = complete(strip, total, &after);
    const reals ignorant = (1 - own->seeded) * own->unblocked;
    for (size_t r = strip->rows; r-- > 0;) {
        box[r].informed = ignorant * joint_gap(before[r], after);
        box[r].passed = lambda_before(step, &links[r], 0) * box[r].informed;
        after = join(after, informing_factor(&links[r]));
    }
    const reals informed = ignorant * total.gap;
    for (size_t lane = 0; lane < strip->seats; lane++) {
        step->reached[strip->first_seat + lane] += (double)informed[lane];
    }
    if (step->flux != NULL) {
        note_flux(step, strip, flux);
    }
    for (size_t lane = 0; lane < strip->seats && step->spreading != NULL; lane++) {
        step->spreading[strip->first_seat + lane] = (double)informed[lane];
    }
    own->peak = larger(total.gap, own->peak);
}

/* Moves a row's seeds and cohorts on by a step. Entry 0 of the products is for the seeds. */
INLINE void age_row(const disr_step *step, const disr_strip *strip, size_t r, const product *before,
                    product *with_row)
{
    row *link = rows_of(step, strip) + r;
    const reals seed_l = 1 - seed_lambda_before(step, link, 1);
    const reals g = 1 - link->gamma;
    const reals blocked = link->gamma * (1 - link->unblocked);
    reals ignorant = link->gamma * (link->unblocked - link->informed);
    reals ignorant_of_seeds = ignorant;
    if (step->same_step) {
        ignorant *= 1 - lambda_before(step, link, 1);
        ignorant_of_seeds *= seed_l;
    }
    if (!step->is_first) {
        link->seed = g * link->seed + blocked + ignorant_of_seeds * link->silence;
        link->silence *= seed_l;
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
        fetch_ahead(cohort_of(step, strip, r, d), sizeof(product));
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
    return lambda * (1 - seeded) * sum +
           seed_lambda_before(step, link, 0) * seeded * (real)step->seed_persistence * seeds;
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
    for (size_t lane = 0; lane < strip->seats && step->spreading != NULL; lane++) {
        step->spreading[strip->first_seat + lane] += (double)spreading[lane];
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
    for (size_t r = 0; r < strip->twin_rows; r++) {
        const product seeds = {rows_of(step, strip)[r].seed, ZEROS};
        for (size_t d = 0; d < width; d++) {
            after[d] =
                join_twins(step, strip, r, after[d], d > 0 ? *cohort_of(step, strip, r, d) : seeds);
        }
    }
    for (size_t d = 0; d < width; d++) {
        total[d] = complete(strip, total[d], &after[d]);
    }
    const reals unblocked = head_of(step, strip)->unblocked;
    for (size_t r = strip->rows; r-- > 0;) {
        box[r].passed += unblocked * flux_of_row(step, strip, r, before + r * width, after);
    }
    return count_spreaders(step, strip, total);
}

INLINE void receive(const disr_step *step, const disr_strip *strip, const void *messages, mail *box)
{
    for (size_t r = 0; r < strip->rows; r++) {
        fetch_ahead(rows_of(step, strip) + r, sizeof(row));
        gather(step, messages, place_of(strip, r), &box[r]);
    }
}

INLINE void send(const disr_step *step, const disr_strip *strip, const mail *box)
{
    for (size_t r = 0; r < strip->rows; r++) {
        post(step, place_of(strip, r), box[r]);
    }
}

/* The next two work on copies, which no store can alias. */
static void begin_step(const disr_step *shared, disr_strip *shared_strip, void *scratch)
{
    if (shared->is_first) {
        start(shared, shared_strip);
    }
    const disr_step step = *shared;
    const disr_strip strip = *shared_strip;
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
        receive(&step, &strip, step.now, box);
        for (size_t r = 0; r < strip.rows; r++) {
            rows_of(&step, &strip)[r].informed += unpack(&step, &box[r]).informed;
            box[r].passed = ZEROS;
        }
    }
    const uint32_t alive = spread(&step, &strip, box);
    shared_strip->ages = strip.is_lumped ? strip.ages : alive;
    for (size_t r = 0; r < strip.rows && step.same_step; r++) {
        add_to_passed(&step, place_of(&strip, r), box[r].passed);
    }
    if (!step.same_step) {
        send(&step, &strip, box);
    }
}

static void collect(const disr_step *step, const disr_strip *strip, double *arriving)
{
    for (size_t r = 0; r < strip->rows; r++) {
        const reals passed = rows_of(step, strip)[r].passed;
        for (size_t lane = 0; lane < WIDTH; lane++) {
            arriving[place_of(strip, r) + lane] = (double)passed[lane];
        }
    }
}

const disr_recursion_kernels DISR_VARIANT(disr_recursion) = {WIDTH, sizeof(reals), begin_step,
                                                             end_step, collect};
