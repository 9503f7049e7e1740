/* Every link has its own clocks, so no event is ever drawn in vain however unlike the rates are. */
#include "simulate/events.h"

#include "base/error.h"
#include "base/memory.h"

/* It informs the target, unless the spreader has stopped by then. */
typedef struct disr_attempt {
    double time;
    uint32_t spreader;
    uint32_t target;
} attempt;

static disr_status push(disr_process *self, attempt added, disr_error *error)
{
    DISR_TRY(DISR_RESERVE(self->attempts, self->attempt_capacity, self->attempt_count + 1, error));
    attempt *heap = self->attempts;
    size_t i = self->attempt_count++;
    for (; i > 0 && heap[(i - 1) / 2].time > added.time; i = (i - 1) / 2) {
        heap[i] = heap[(i - 1) / 2];
    }
    heap[i] = added;
    return DISR_OK;
}

static attempt pop(disr_process *self)
{
    attempt *heap = self->attempts;
    const attempt first = heap[0], last = heap[--self->attempt_count];
    size_t i = 0;
    for (size_t child = 1; child < self->attempt_count; i = child, child = 2 * i + 1) {
        child += child + 1 < self->attempt_count && heap[child + 1].time < heap[child].time;
        if (heap[child].time >= last.time) {
            break;
        }
        heap[i] = heap[child];
    }
    heap[i] = last;
    return first;
}

static double next_time(disr_process *self, double now, double rate)
{
    return rate > 0 ? now + disr_process_exponential(self) / rate : (double)INFINITY;
}

/* The user and each informed neighbour begin to stifle each other. */
static disr_status inform(disr_process *self, uint32_t user, double now, disr_error *error)
{
    const disr_contacts *contacts = self->contacts;
    const disr_model *model = self->model;
    double *stops = self->keys;
    self->state[user] = DISR_INFORMED;
    self->keys[contacts->users + user] = now;
    stops[user] = next_time(self, now, model->forget);
    for (size_t link = contacts->links.start[user]; link < contacts->links.start[user + 1];
         link++) {
        const uint32_t other = self->neighbour[link];
        if (self->state[other] == DISR_INFORMED) {
            stops[user] = fmin(stops[user], next_time(self, now, model->gamma));
            stops[other] = fmin(stops[other], next_time(self, now, model->gamma));
        } else if (self->state[other] == DISR_IGNORANT) {
            const double time = next_time(self, now, contacts->hazard[contacts->links.kind[link]]);
            if (time < stops[user]) {
                DISR_TRY(push(self, (attempt){time, user, other}, error));
            }
        }
    }
    return DISR_OK;
}

disr_status disr_process_run_events(disr_process *self, double until, disr_error *error)
{
    self->attempt_count = 0;
    for (size_t i = 0; i < self->reached; i++) {
        self->state[self->spreaders[i]] = DISR_JUST_INFORMED;
    }
    for (size_t i = 0; i < self->reached; i++) {
        DISR_TRY(inform(self, self->spreaders[i], 0, error));
    }
    while (self->attempt_count > 0 && self->attempts[0].time <= until) {
        const attempt next = pop(self);
        if (self->state[next.target] == DISR_IGNORANT && next.time <= self->keys[next.spreader]) {
            self->spreaders[self->reached++] = next.target;
            DISR_TRY(inform(self, next.target, next.time, error));
        }
    }
    self->spreading = 0;
    for (size_t i = 0; i < self->reached; i++) {
        self->spreading += self->keys[self->spreaders[i]] > until;
    }
    return DISR_OK;
}

/* Adds to the change at the first time that is not before `time`, if there is one. */
static void count_change(const disr_record *record, double time, double change, double *changes)
{
    size_t low = 0;
    for (size_t high = record->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (record->times[middle] < time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low < record->count) {
        changes[low] += change;
    }
}

void disr_process_record_events(const disr_process *self, const disr_record *record)
{
    const size_t users = self->contacts->users;
    for (size_t i = 0; i < self->reached && record->count > 0; i++) {
        const uint32_t user = self->spreaders[i];
        count_change(record, self->keys[users + user], 1, record->reached);
        count_change(record, self->keys[user], 1, record->spreaders);
    }
    double reached = 0, stopped = 0;
    for (size_t i = 0; i < record->count; i++) {
        reached += record->reached[i];
        stopped += record->spreaders[i];
        record->reached[i] = reached / (double)users;
        record->spreaders[i] = (reached - stopped) / (double)users;
    }
}
