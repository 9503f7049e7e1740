/* The recursion of plain.c, for one instruction set and one precision.
 *
 * It carries 1 - θ and b - φ, and neighbours exchange only their changes in a step. M is not
 * stored. Putting its recursion into that of A and B gives, for a cohort a of age d = t - a,
 *
 *     A(a, t + 1)       = g A(a, t) + γ (1 - b_k + φ_k(t) l^d)     from A(a, a) = θ_k(a)
 *     (B - A)(a, t + 1) = g (B - A)(a, t)                          from θ_k(a - 1) - θ_k(a)
 *
 * where same-step stifling takes φ_k l^d one step later. The cavity products, which leave out one
 * neighbour, are each a product over the rows before it times one over the rows after it. A
 * `product` holds Π A and Π B - Π A. */
#include "theory/graph/recursion_kernels.h"

#include "theory/graph/gather.h"
#include "theory/graph/products.h"

/* The message k→i, as its receiver i holds it. */
typedef struct {
    reals unblocked; /* the neighbour's b */
    reals lambda[2]; /* before any late blocking, and from then on */
    reals gamma;
    reals passed;   /* 1 - θ */
    reals arrived;  /* its rise in the latest step */
    reals earlier;  /* and in the one before */
    reals informed; /* b - φ */
    reals A0;       /* A(0, t) */
    reals l_to_t;   /* l^t */
} row;

/* The receiver itself. */
typedef struct {
    reals unblocked; /* the user's own b */
    reals seeded;    /* and ε */
    reals peak;      /* of the chance to be informed in one step */
} head;

_Static_assert(sizeof(row) == DISR_ROW_REGISTERS * sizeof(reals), "a row");
_Static_assert(sizeof(head) == DISR_HEAD_REGISTERS * sizeof(reals), "a head");

INLINE head *head_of(const disr_step *step, const disr_batch *batch)
{
    return (head *)(step->links + batch->link_offset);
}

INLINE row *rows_of(const disr_step *step, const disr_batch *batch)
{
    return (row *)(head_of(step, batch) + 1);
}

/* For each twin row, how many more neighbours each lane stands for. */
INLINE marks *twins_of(const disr_step *step, const disr_batch *batch)
{
    return (marks *)(rows_of(step, batch) + batch->rows);
}

INLINE product *cohort_of(const disr_step *step, const disr_batch *batch, size_t r, size_t age)
{
    return (product *)(step->cohorts + (age - 1) * step->bytes_per_age + batch->cohort_offset) + r;
}

/* The λ that held this many steps ago. */
INLINE reals lambda_ago(const disr_step *step, const row *link, size_t steps)
{
    return link->lambda[steps < step->blocked_steps];
}

/* The same for a seed, whose odds to inform are multiplied by the steps that this one stands for.
 * `steps` is 0 or 1. */
INLINE reals seed_lambda_ago(const disr_step *step, const row *link, size_t steps)
{
    const reals lambda = lambda_ago(step, link, steps);
    const real factor = (real)step->time_factor[steps];
    if (factor == 1) {
        return lambda;
    }
    return factor * lambda / (1 + (factor - 1) * lambda);
}

INLINE size_t entry_of(const disr_batch *batch, size_t r)
{
    return batch->first_entry + r * batch->stride;
}

INLINE size_t user_in_lane(const disr_step *step, const disr_batch *batch, size_t lane)
{
    return step->entries.user[batch->first_rank + (batch->is_hub ? 0 : lane)];
}

static void start_link(const disr_step *step, disr_batch *batch, size_t r, size_t lane)
{
    const size_t entry = entry_of(batch, r) + lane, neighbour = step->entries.neighbour[entry];
    const disr_pair_rates *rates = &step->rates[step->entries.kind[entry]];
    const int is_cut = step->late != NULL &&
                       (step->late[neighbour] || step->late[user_in_lane(step, batch, lane)]);
    row *link = rows_of(step, batch) + r;
    link->unblocked[lane] = (real)step->unblocked[neighbour];
    link->informed[lane] = (real)(step->unblocked[neighbour] * step->seeded[neighbour]);
    link->lambda[0][lane] = (real)rates->lambda;
    link->lambda[1][lane] = is_cut ? 0 : (real)rates->lambda;
    link->gamma[lane] = (real)rates->gamma;
    if (r < batch->twin_rows) {
        const uint32_t twins = step->entries.copies[neighbour] - 1;
        twins_of(step, batch)[r][lane] = (mark)twins;
        batch->most_twins = twins > batch->most_twins ? twins : batch->most_twins;
    }
}

/* The lanes that are left over stay zeros: a blocked neighbour, whose factor is 1. */
static void start(const disr_step *step, disr_batch *batch)
{
    head *own = head_of(step, batch);
    for (size_t lane = 0; lane < (batch->is_hub ? WIDTH : batch->ranks); lane++) {
        own->unblocked[lane] = (real)step->unblocked[user_in_lane(step, batch, lane)];
        own->seeded[lane] = (real)step->seeded[user_in_lane(step, batch, lane)];
    }
    for (size_t r = 0; r < batch->rows; r++) {
        row *link = rows_of(step, batch) + r;
        link->A0 = link->l_to_t = everywhere(1);
        for (size_t lane = 0; lane < WIDTH; lane++) {
            if (step->entries.neighbour[entry_of(batch, r) + lane] != DISR_NOBODY) {
                start_link(step, batch, r, lane);
            }
        }
    }
}

/* Completes the product over the rows by what they leave out: further twins, given here, and a
 * hub's other lanes. *rest becomes all of that. */
INLINE product complete(const disr_batch *batch, product rows, product *rest)
{
    const product total = batch->twin_rows > 0 ? join(rows, *rest) : rows;
    return batch->is_hub ? join_lanes(total, rest) : total;
}

INLINE product join_twins(const disr_step *step, const disr_batch *batch, size_t r, product rest,
                          product factor)
{
    return join_repeatedly(rest, factor, twins_of(step, batch)[r], batch->most_twins);
}

/* For the chance to be informed in this step, A is θ(t) and B is θ(t - 1). */
INLINE product informing_factor(const row *link)
{
    return (product){1 - link->passed, link->arrived};
}

INLINE void note_flux(const disr_step *step, const disr_batch *batch, reals flux)
{
    for (size_t lane = 1; lane < WIDTH && batch->is_hub; lane++) {
        flux[0] = flux[lane] > flux[0] ? flux[lane] : flux[0];
    }
    for (size_t lane = 0; lane < batch->ranks; lane++) {
        step->flux[batch->first_rank + lane] = (double)flux[lane];
    }
}

/* Takes in the fall of θ, and leaves that of φ in the buffer with what the newly informed pass on
 * at once. */
INLINE void inform(const disr_step *step, const disr_batch *batch, increments *buffer)
{
    head *own = head_of(step, batch);
    row *links = rows_of(step, batch);
    product *prefix = (product *)(buffer + batch->rows);
    product total = empty_product(), suffix = empty_product();
    reals flux = ZEROS;
    for (size_t r = 0; r < batch->rows; r++) {
        const increments change = unpack(step, &buffer[r]);
        links[r].earlier = links[r].arrived;
        links[r].arrived = change.passed;
        links[r].passed += links[r].arrived;
        flux = larger(change.passed, flux);
        if (!step->same_step) {
            links[r].informed += change.informed;
        }
        prefix[r] = total;
        total = join(total, informing_factor(&links[r]));
    }
    for (size_t r = 0; r < batch->twin_rows; r++) {
        suffix = join_twins(step, batch, r, suffix, informing_factor(&links[r]));
    }
    total = complete(batch, total, &suffix);
    const reals unseeded = (1 - own->seeded) * own->unblocked;
    for (size_t r = batch->rows; r-- > 0;) {
        buffer[r].informed = unseeded * joint_difference(prefix[r], suffix);
        buffer[r].passed = lambda_ago(step, &links[r], 0) * buffer[r].informed;
        suffix = join(suffix, informing_factor(&links[r]));
    }
    const reals informed = unseeded * total.B_minus_A;
    for (size_t lane = 0; lane < batch->ranks; lane++) {
        step->reached[batch->first_rank + lane] += (double)informed[lane];
    }
    if (step->flux != NULL) {
        note_flux(step, batch, flux);
    }
    for (size_t lane = 0; lane < batch->ranks && step->spreading != NULL; lane++) {
        step->spreading[batch->first_rank + lane] = (double)informed[lane];
    }
    own->peak = larger(total.B_minus_A, own->peak);
}

/* Moves a row's seeds and cohorts on by a step. Entry 0 of the products is for the seeds. */
INLINE void age_row(const disr_step *step, const disr_batch *batch, size_t r, const product *prefix,
                    product *with_row)
{
    row *link = rows_of(step, batch) + r;
    const reals seed_l = 1 - seed_lambda_ago(step, link, 1);
    const reals g = 1 - link->gamma;
    const reals gamma_blocked = link->gamma * (1 - link->unblocked);
    reals gamma_phi = link->gamma * (link->unblocked - link->informed);
    reals gamma_phi_of_seeds = gamma_phi;
    if (step->same_step) {
        gamma_phi *= 1 - lambda_ago(step, link, 1);
        gamma_phi_of_seeds *= seed_l;
    }
    if (!step->is_first) {
        /* A(0, t) = g A(0, t - 1) + γ (1 - b) + γ φ l^(t - 1) */
        link->A0 = g * link->A0 + gamma_blocked + gamma_phi_of_seeds * link->l_to_t;
        link->l_to_t *= seed_l;
    }
    with_row[0].A = prefix[0].A * link->A0;
    product younger = {1 - (link->passed - link->arrived), link->earlier};
    if (batch->is_lumped) {
        product *lumped = cohort_of(step, batch, r, 1);
        /* 1 - r is the other of the two rows. */
        const reals onward = 1 - lambda_ago(step, rows_of(step, batch) + 1 - r, 0);
        younger.B_minus_A += (real)step->h * onward * lumped->B_minus_A;
    }
    for (size_t d = 1; d <= batch->ages; d++) {
        /* The same for the cohort that was of age d - 1; `gamma_phi` is γ φ l^(d - 1). */
        const product aged = {g * younger.A + (gamma_blocked + gamma_phi), g * younger.B_minus_A};
        fetch_ahead(cohort_of(step, batch, r, d), sizeof(product));
        younger = *cohort_of(step, batch, r, d);
        *cohort_of(step, batch, r, d) = aged;
        with_row[d] = join(prefix[d], aged);
        gamma_phi *= 1 - lambda_ago(step, link, d + 1);
    }
}

/* What seeds and older cohorts pass to this row's neighbour, over b. With cavity products, it is
 * λ [ε (h l)^t Π A(0, t) + (1 - ε) Σ_{d≥1} (h l)^d (Π B - Π A)]. */
INLINE reals flux_of_row(const disr_step *step, const disr_batch *batch, size_t r,
                         const product *prefix, product *suffix)
{
    const row *link = rows_of(step, batch) + r;
    const reals lambda = lambda_ago(step, link, 0);
    const reals h_l = (real)step->h * (1 - lambda);
    reals sum = ZEROS;
    for (size_t d = batch->ages; d >= 1; d--) {
        sum = (sum + joint_difference(prefix[d], suffix[d])) * h_l;
        suffix[d] = join(suffix[d], *cohort_of(step, batch, r, d));
    }
    const reals seeds = link->l_to_t * prefix[0].A * suffix[0].A;
    suffix[0].A *= link->A0;
    const reals seeded = head_of(step, batch)->seeded;
    return lambda * (1 - seeded) * sum +
           seed_lambda_ago(step, link, 0) * seeded * (real)step->h_to_t * seeds;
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
INLINE uint32_t count_spreaders(const disr_step *step, const disr_batch *batch,
                                const product *total)
{
    const head *own = head_of(step, batch);
    reals sum = ZEROS;
    double h = 1;
    uint32_t alive = 0;
    for (uint32_t d = 1; d <= batch->ages; d++) {
        h *= step->h;
        const reals left = (real)h * total[d].B_minus_A;
        sum += left;
        alive = any(left > (real)step->cutoff * own->peak) ? d : alive;
    }
    const reals spreading =
        own->unblocked * ((1 - own->seeded) * sum + own->seeded * (real)step->h_to_t * total[0].A);
    for (size_t lane = 0; lane < batch->ranks && step->spreading != NULL; lane++) {
        step->spreading[batch->first_rank + lane] += (double)spreading[lane];
    }
    return alive;
}

/* Adds to the buffer what the seeds and the older cohorts pass on. */
INLINE uint32_t spread(const disr_step *step, const disr_batch *batch, increments *buffer)
{
    const size_t cohorts = batch->ages + 1;
    product *suffix = (product *)(buffer + batch->rows);
    product *prefix = suffix + cohorts; /* for each row, and last for all */
    for (size_t d = 0; d < cohorts; d++) {
        prefix[d] = suffix[d] = empty_product();
    }
    for (size_t r = 0; r < batch->rows; r++) {
        age_row(step, batch, r, prefix + r * cohorts, prefix + (r + 1) * cohorts);
    }
    product *total = prefix + batch->rows * cohorts;
    total[0].B_minus_A = ZEROS;
    for (size_t r = 0; r < batch->twin_rows; r++) {
        const product seeds = {rows_of(step, batch)[r].A0, ZEROS};
        for (size_t d = 0; d < cohorts; d++) {
            suffix[d] = join_twins(step, batch, r, suffix[d],
                                   d > 0 ? *cohort_of(step, batch, r, d) : seeds);
        }
    }
    for (size_t d = 0; d < cohorts; d++) {
        total[d] = complete(batch, total[d], &suffix[d]);
    }
    const reals unblocked = head_of(step, batch)->unblocked;
    for (size_t r = batch->rows; r-- > 0;) {
        buffer[r].passed += unblocked * flux_of_row(step, batch, r, prefix + r * cohorts, suffix);
    }
    return count_spreaders(step, batch, total);
}

INLINE void receive(const disr_step *step, const disr_batch *batch, const void *messages,
                    increments *buffer)
{
    for (size_t r = 0; r < batch->rows; r++) {
        fetch_ahead(rows_of(step, batch) + r, sizeof(row));
        gather(step, messages, entry_of(batch, r), &buffer[r]);
    }
}

INLINE void send(const disr_step *step, const disr_batch *batch, const increments *buffer)
{
    for (size_t r = 0; r < batch->rows; r++) {
        store_increments(step, entry_of(batch, r), buffer[r]);
    }
}

/* The next two work on copies, which no store can alias. */
static void begin_step(const disr_step *shared, disr_batch *shared_batch, void *scratch)
{
    if (shared->is_first) {
        start(shared, shared_batch);
    }
    const disr_step step = *shared;
    const disr_batch batch = *shared_batch;
    receive(&step, &batch, step.before, scratch);
    inform(&step, &batch, scratch);
    if (step.same_step) {
        send(&step, &batch, scratch);
    }
}

static void end_step(const disr_step *shared, disr_batch *shared_batch, void *scratch)
{
    const disr_step step = *shared;
    disr_batch batch = *shared_batch;
    increments *buffer = scratch;
    batch.ages += batch.ages < batch.max_ages;
    if (step.same_step) {
        receive(&step, &batch, step.now, buffer);
        for (size_t r = 0; r < batch.rows; r++) {
            rows_of(&step, &batch)[r].informed += unpack(&step, &buffer[r]).informed;
            buffer[r].passed = ZEROS;
        }
    }
    const uint32_t alive = spread(&step, &batch, buffer);
    shared_batch->ages = batch.is_lumped ? batch.ages : alive;
    for (size_t r = 0; r < batch.rows && step.same_step; r++) {
        add_to_passed(&step, entry_of(&batch, r), buffer[r].passed);
    }
    if (!step.same_step) {
        send(&step, &batch, buffer);
    }
}

static void collect(const disr_step *step, const disr_batch *batch, double *incoming)
{
    for (size_t r = 0; r < batch->rows; r++) {
        const reals passed = rows_of(step, batch)[r].passed;
        for (size_t lane = 0; lane < WIDTH; lane++) {
            incoming[entry_of(batch, r) + lane] = (double)passed[lane];
        }
    }
}

const disr_recursion_kernels DISR_VARIANT(disr_recursion) = {WIDTH, sizeof(reals), begin_step,
                                                             end_step, collect};
