/* libdisr: how far a rumor spreads on a two-layer network when some users are blocked.
 * status.h states the conventions for errors, ownership and threads that all headers follow. */
#ifndef DISR_DISR_H
#define DISR_DISR_H

#include <disr/block.h>
#include <disr/columns.h>
#include <disr/compare.h>
#include <disr/distribution.h>
#include <disr/fit.h>
#include <disr/graph.h>
#include <disr/labels.h>
#include <disr/message.h>
#include <disr/model.h>
#include <disr/observations.h>
#include <disr/options.h>
#include <disr/picture.h>
#include <disr/plan.h>
#include <disr/read.h>
#include <disr/scores.h>
#include <disr/simulate.h>
#include <disr/solver.h>
#include <disr/status.h>
#include <disr/study.h>

#endif
