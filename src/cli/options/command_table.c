#include "options/catalog.h"

#include <stddef.h>

#define QUOTED(text) #text
#define SPELLED(macro) QUOTED(macro)

const char PROGRAM_SUMMARY[] =
    "predict how far a rumor spreads on a two-layer network when some users are blocked";

const char PROGRAM_DETAILS[] =
    "Predicts how far a rumor spreads on a network with two layers, A and B, after a share rho of "
    "its users has been blocked. In each step a spreader informs each neighbour with chance "
    "lambda, and is stifled by each informed neighbour with chance gamma; beta is lambda/gamma. "
    "Above 0, delta blocks hubs first.";

const command_id COMMAND_ORDER[COMMAND_NONE] = {
    COMMAND_CURVE,    COMMAND_THRESHOLD, COMMAND_COMPARE,  COMMAND_EVOLVE,
    COMMAND_SPECTRUM, COMMAND_PLAN,      COMMAND_SIMULATE, COMMAND_DESCRIBE,
    COMMAND_RISK,     COMMAND_BLOCK,     COMMAND_FIT,      COMMAND_RUN};

const command_entry COMMANDS[COMMAND_NONE] = {
    [COMMAND_CURVE] =
        {"curve", NULL, "the final size of the rumor against beta",
         "Gives r_inf, the share of all users that an outbreak reaches. From one seed, the exact "
         "and graph theories add the chance of an outbreak (p_outbreak), the mean over all runs "
         "(r_mean) and the variability; graph gives the first two from seeds or sources as well. "
         "Without --beta it picks a range that shows the transition.",
         "-a poisson:10 -b poisson:10 --rho 0,0.5 --delta 5"},
    [COMMAND_THRESHOLD] =
        {"threshold", NULL, "the outbreak threshold, and how much blocking raises it",
         "Gives beta_c and lambda_c, the threshold without blocking (beta_c0) and their ratio "
         "(gain). A threshold that no lambda up to 1 reaches is inf.",
         "-a poisson:10 -b poisson:10 --rho 0.5 --delta -5:5:1"},
    [COMMAND_SPECTRUM] =
        {"spectrum", NULL, "the leading eigenvalue against beta",
         "For ebcm it gives nu, the rate at which a small rumor grows, which is 0 up to the "
         "threshold. For the other theories it gives the reproduction number r0, which is 1 at the "
         "threshold. Without --beta it picks a range that shows the transition.",
         "-a poisson:10 -b poisson:10 --beta 0:0.2:0.02"},
    [COMMAND_EVOLVE] =
        {"evolve", NULL, "the time course",
         "Gives the shares of blocked, ignorant, spreading and stifling users, and of those "
         "reached, until the rumor has died out. It starts from --sources or --seed-fraction, or "
         "else from one "
         "user of a graph, or from 1e-4 of a distribution.",
         "-a poisson:10 -b poisson:10 --beta 0.2 --theory exact"},
    [COMMAND_DESCRIBE] =
        {"describe", NULL, "what was read, and who is blocked",
         "Counts users, links and degree classes, and gives the mean and largest degrees and the "
         "realised Spearman coefficient, and a graph's clustering coefficient. With --classes it "
         "lists P(k) and the chance of being "
         "blocked, in a form that --degrees reads back.",
         "-a powerlaw:alpha=3,mean=10 -b poisson:10 --rs 0.5"},
    [COMMAND_PLAN] =
        {"plan", NULL, "the least blocking that contains the rumor",
         "Gives the least rho that keeps the final size at or below --target, for each delta. The "
         "column best is 1 for the cheapest delta. rho is empty if no ban from one layer will do.",
         "-a poisson:10 -b poisson:10 --beta 0.2 --delta -5,0,5"},
    [COMMAND_RISK] =
        {"risk", NULL, "each user's chance to be reached, and to start an outbreak",
         "Gives a row for each user of a graph, or each degree class of a distribution, by "
         "falling p_reached. p_outbreak is the chance that the user, if unblocked and the only "
         "seed, starts an outbreak.",
         "--edges-a friends.edges --edges-b colleagues.csv --beta 0.5"},
    [COMMAND_BLOCK] = {"block", NULL, "the users whose blocking contains the rumor best",
                       "Searches with the graph theory, for a budget of --count users or a share "
                       "--rho, or for few users that meet a --target. "
                       "The rows, most important first, can be given to --blocked. The seed "
                       "fraction defaults to 0.01.",
                       "--edges-a friends.edges --edges-b colleagues.csv --beta 0.5 --count 3"},
    [COMMAND_SIMULATE] =
        {"simulate", NULL, "Monte Carlo, to validate the theories",
         "Runs the process on the given graph, or on one drawn from the distribution. Blocked "
         "users and seeds are drawn anew for each run. From one seed or from --sources, a run is "
         "an outbreak if it "
         "reaches more than the square root of the number of users.",
         "-a poisson:10 -b poisson:10 --beta 0.1,0.2 --runs 200"},
    [COMMAND_COMPARE] =
        {"compare", "FILE", "does a simulator's output agree with theory?",
         "Reads final sizes or time courses, of single runs or as means, and gives each point a "
         "verdict: agrees, differs or near-threshold. Single runs are tested for the size of the "
         "outbreaks and for their chance. If points differ, it names every known cause that fits, "
         "or else describes the difference. A terminal shows what decides, and --format table "
         "shows every theory and column.",
         "runs.csv -a poisson:10 -b poisson:10 --users 40000"},
    [COMMAND_FIT] =
        {"fit", "FILE", "the parameters that explain an observed time course",
         "Reads times or dates with new or cumulative counts, and estimates the parameters that "
         "--vary names, with 95% intervals. A row is a step. The column status says if the data "
         "cannot tell the parameters apart, or if the model does not fit. --forecast gives the "
         "fitted course instead.",
         "daily.csv -a poisson:4 -b poisson:3 --users 20000"},
    [COMMAND_RUN] =
        {"run", "FILE.ini", "the jobs in a scenario file",
         "Each [section] is a job, and its keys are the long options, with 'command = curve' or "
         "the like. Keys above the first section are shared, and options on the command line "
         "override both. Input paths are relative to the file. A job writes SECTION.csv unless it "
         "has an output. Jobs that share a plot file become panels of one picture.",
         "inputs/fig2.ini --output-dir results"},
};

const topic_entry TOPICS[] = {
    {"Which theory",
     "Pick ebcm, the default, for the paper's edge-based equations and their numbers. They are an "
     "approximation, whose threshold is too low unless gamma is 1. Pick exact to predict or check "
     "a simulation, for the chance of an outbreak, and for same-step stifling: it is exact for "
     "large configuration-model networks. Pick graph for a real "
     "network: it follows the links themselves, where the other two see only degrees."},
    {"Lists",
     "A LIST is 0.2, or 0,0.2,0.5, or START:STOP:STEP with STOP included. There is one row for "
     "each combination, and a job may have up to " SPELLED(DISR_MAX_POINTS) " of them."},
    {"Exit status", "0 done; 1 compare found a disagreement; 2 bad usage or input; 3 the solver or "
                    "the system failed."},
    {NULL, NULL},
};
