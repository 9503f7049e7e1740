/* The whole Markov chain of the process, on a graph of a few users. */
#ifndef DISR_TESTS_ENUMERATION_H
#define DISR_TESTS_ENUMERATION_H

#include <disr/model.h>

enum {
    CHAIN_USERS = 6,
    CHAIN_STATES = 1 << 2 * CHAIN_USERS
};

typedef enum {
    BLOCKED,
    IGNORANT,
    SPREADER,
    STIFLER
} chain_role;

/* The caller fills in the first members. Of the model it reads γ, f, the stifling and `block_at`.
 */
typedef struct {
    int users;
    int links[CHAIN_USERS][CHAIN_USERS];
    double l[CHAIN_USERS][CHAIN_USERS]; /* the chance that i does not inform j in a step */
    double blocked[CHAIN_USERS];        /* beforehand */
    double seeded[CHAIN_USERS];
    int is_late[CHAIN_USERS];
    disr_model model;

    int t;
    double chance[CHAIN_STATES];
} chain;

void chain_start(chain *self);
void chain_step(chain *self);

/* The chance that a user has one of the roles from `first` to `last`. */
double chain_chance(const chain *self, int user, chain_role first, chain_role last);

#endif
