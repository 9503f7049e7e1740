/* Random networks in every spelling come back the same, or are refused. */
#include "reading.h"
#include "support/networks.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_USERS = 5000,
    MAX_LINKS = 6 * MAX_USERS,
    LARGEST_MATRIX = 300
};

/* Users count from 1, and each has a link. Links are sorted by their first end, the lower. */
static struct {
    int users, links;
    int end[MAX_LINKS][2];
    int degree[MAX_USERS + 1];
} net;

static void draw(uint64_t *seed)
{
    memset(&net, 0, sizeof net);
    net.users = (int)log_uniform(seed, 10, MAX_USERS);
    const double density = uniform(seed, 1, 5);
    for (int user = 1; user < net.users; user++) {
        const double gap = (net.users - user) / density;
        for (int other = user + (int)uniform(seed, 1, 1 + gap), count = 0;
             other <= net.users && count < 5;
             other += (int)uniform(seed, 1, 2 + 2 * gap), count++) {
            net.end[net.links][0] = user;
            net.end[net.links++][1] = other;
            net.degree[user]++;
            net.degree[other]++;
        }
    }
}

/* In a pattern, U and V are the ends or the degrees, N and M the numbers of users and links, and I
 * the row's number from 0. W is a weight, T a rising time, S the sum U + V, and P a share of the
 * users. */
static void expand(FILE *file, const char *pattern, int u, int v, int row, uint64_t *seed)
{
    for (; *pattern != '\0'; pattern++) {
        const char *key = *pattern == '$' ? strchr("UVNMIWTSP", *++pattern) : NULL;
        const double values[] = {u,
                                 v,
                                 net.users,
                                 net.links,
                                 row,
                                 floor(log_uniform(seed, 1, 9)),
                                 20 * floor(row / 3.0 + 1),
                                 u + v,
                                 1.0 / net.users};
        if (key != NULL) {
            fprintf(file, "%.15g", values[strcspn("UVNMIWTSP", (char[]){*key, '\0'})]);
        } else {
            fputc(*pattern, file);
        }
    }
}

enum {
    MAY_WARN = 2 /* in place of must_be_read: a refusal or a warning will do */
};

typedef struct {
    int must_be_read;
    const char *top, *user, *middle, *link, *bottom;
} spelling;

static const spelling LINK_SPELLINGS[] = {
    {1, "", "", "", "$U $V\n", ""},
    {1, "", "", "", "$U\t$V\t0.$W\n", ""},
    {1, "", "", "", "$U $V {'weight': $W}\n", ""},
    {1, ",source,target,weight\n", "", "", "$I,$U,$V,$W\n", ""},
    {1, "\"from\" \"to\"\n", "", "", "\"$I\" \"u$U\" \"u$V\"\n", ""},
    {MAY_WARN, "from;to\r\n", "$U;\r\n", "", "$U;$V\r\n", ""},
    {1, "", "", "", "('u$U', 'u$V')\n", ""},
    {1, "", "", "", "[$U, $V],\n", ""},
    {1, "", "", "", "$U -- $V\n", ""},
    {1, "", "", "", "u$U\tpp\tu$V\n", ""},
    {1, "*Vertices $N\n", "$U \"u$U\"\n", "*Edges\n", "$U $V $W\n", ""},
    {1, "*Vertices $N\n*Intra\n", "", "", "1 $U $V 1\n", ""},
    {1, "%%MatrixMarket matrix coordinate pattern general\n$N $N $M\n", "", "", "$U $V\n", ""},
    {1, "DL N=$N format=edgelist1\nlabels:\n", "u$U\n", "data:\n", "$U $V $W\n", ""},
    {1, "dl n=$N, format=nodelist1\nlabels embedded\ndata:\n", "", "", "u$U u$V\n", ""},
    {1, "graph [\n", "node [ id $U ]\n", "", "edge [ source $U target $V ]\n", "]\n"},
    {1, "<graphml><graph>", "<node id='n$U'/>", "", "<edge source='n$U' target='n$V'/>",
     "</graph></graphml>"},
    {1, "<gexf><graph><nodes>", "<node id='$U' label='a&amp;$U'/>", "</nodes><edges>",
     "<edge source='$U' target='$V'/>", "</edges></graph></gexf>"},
    {1, "{\"nodes\": [{\"id\": 1}", ", {\"id\": $U}",
     "], \"links\": [{\"source\": 1, \"target\": 1}", ", {\"source\": $U, \"target\": $V}", "]}"},
    {0, "", "", "", "$U $V $W\n", ""},
    {0, "", "", "", "$U $V $W $T\n", ""},
    {0, "", "", "", "$I,$U,$V\n", ""},
    {0, "", "", "", "$I,u$U,u$V,$W\n", ""},
    {0, "", "", "", "$T\t$U\t$V\n", ""},
    {0, "", "", "", "1 $U $V 1\n", ""},
    {0, "", "", "", "$U 1 $V 1 1\n", ""},
    {0, "", "", "", "$U likes $V\n", ""},
    {0, "", "", "", "($U, 0) ($V, 0)\n", ""},
    {MAY_WARN, "$N $M\n", "", "", "$U $V\n", ""},
    {1, "$N $N $M\n", "", "", "10$U 10$V $W\n", ""},
    {1, "$N\n", "", "", "$U $V\n", ""},
    {1, "\"Export\",\"v2\"\nwidth,height\n16,16\nsource,target,run\n", "", "", "$U,$V,7\n", ""},
    {1, "dl n $N format edgelist1\nlabels embedded\ndata:\n", "", "", "u:$U U:$V\n", ""},
    {1, "<g:graphml xmlns:g='urn:g'><g:graph>", "", "",
     "<g:edge g:source='x' source='$U' target='$V'/>", "</g:graph></g:graphml>"},
    {MAY_WARN, "name,friend1,friend2\n", "", "", "u$U,u$V,u$W\n", ""},
    {MAY_WARN, "name,friends\n", "", "", "u$U,\"u$V, u$W\"\n", ""},
    {MAY_WARN, "", "", "", "$U\t$V:0.$W\n", ""},
    {MAY_WARN, "SUID,name\n", "", "", "$I,u$U (pp) u$V\n", ""},
    {MAY_WARN, "from,to\n", "", "", "u$U,u$V\n", "u1,NA\n"},
    {MAY_WARN, "from,to,weight\n", "", "", "u$U,u$V,1\n", "Total,,$M\n"},
    {MAY_WARN, "id,group\n", "$U,$W\n", "", "", ""},
    {MAY_WARN, "", "", "", "1$T$I\t$U\t$V\tMED\tNUR\n", ""},
    {0, "", "$U user$U\n", "#\n", "$U $V\n", ""},
};

static const spelling DEGREE_SPELLINGS[] = {
    {1, "", "$U\n", "", "", ""},         {1, "degree\n", "$U.0\n", "", "", ""},
    {1, ",0\n", "$I,$U\n", "", "", ""},  {1, "node,degree\n", "$T$I,$U\n", "", "", ""},
    {1, "", "$U,", "", "", "\n"},        {0, "", "1$T$I $U\n", "", "", ""},
    {0, "0,1\n", "$I,$U\n", "", "", ""},
};

static const spelling JOINT_SPELLINGS[] = {
    {1, "", "$U $V\n", "", "", ""},
    {1, "0,1,2\n", "$U,$V,$P\n", "", "", ""},
    {1, ",0,1\n", "$I,$U,$V\n", "", "", ""},
    {1, "", "($U, $V)\n", "", "", ""},
    {0, "friends,work,total\n", "$U,$V,$S\n", "", "", ""},
    {0, "", "$I $U $V\n", "", "", ""},
    {0, "", "1$T$I $U $V\n", "", "", ""},
};

static const char *write_file(const spelling *how, int of_degrees, uint64_t *seed)
{
    const char *path = scratch_path("spelled");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    expand(file, how->top, 0, 0, 0, seed);
    for (int user = 1; user <= net.users; user++) {
        expand(file, how->user, of_degrees ? net.degree[user] : user,
               net.degree[net.users + 1 - user], user - 1, seed);
    }
    expand(file, how->middle, 0, 0, 0, seed);
    for (int i = 0; i < net.links; i++) {
        expand(file, how->link, net.end[i][0], net.end[i][1], i, seed);
    }
    expand(file, how->bottom, 0, 0, 0, seed);
    assert_int_equal(fclose(file), 0);
    return path;
}

/* Forms 0 to 3 are matrices, with a bit each for column and row names; 4 and 5 adjacency lists. */
static const char *write_rows(int form)
{
    static char linked[LARGEST_MATRIX + 1][LARGEST_MATRIX + 1];
    memset(linked, 0, sizeof linked);
    for (int i = 0; i < net.links; i++) {
        linked[net.end[i][0]][net.end[i][1]] = linked[net.end[i][1]][net.end[i][0]] = 1;
    }
    const char *path = scratch_path("spelled");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    for (int row = form < 4 && form % 2 == 1 ? 0 : 1; row <= net.users; row++) {
        if (form >= 2 && row > 0) {
            fprintf(file, "%d", row);
        }
        for (int column = 1; column <= net.users; column++) {
            if (form < 4) {
                fprintf(file, "%s%s%d", column > 1 || form >= 2 ? "," : "", row == 0 ? "V" : "",
                        row == 0 ? column : linked[row][column]);
            } else if (linked[row][column] && (form == 4 || column > row)) {
                fprintf(file, " %d", column);
            }
        }
        fputc('\n', file);
    }
    assert_int_equal(fclose(file), 0);
    return path;
}

static int is_wrong(disr_status status, int is_same, int must_be_read, const char *what)
{
    const int wrong = status == DISR_OK ? !is_same : must_be_read || status != DISR_ERROR_INPUT;
    if (wrong) {
        print_error("%d users as %s: %s\n", net.users, what,
                    status == DISR_OK ? notes : last_error.message);
    }
    return wrong;
}

static int misreads_graph(const char *path, int must_be_read, const char *what)
{
    const disr_status status = read_files(path, path, NULL);
    if (must_be_read == MAY_WARN && (status == DISR_ERROR_INPUT || strstr(notes, "warning"))) {
        return 0;
    }
    return is_wrong(status,
                    last_graph.users == (size_t)net.users &&
                        last_graph.links[0] == (size_t)net.links &&
                        strstr(notes, "warning") == NULL,
                    must_be_read, what);
}

static int misreads_degrees(const spelling *how, int is_joint, uint64_t *seed)
{
    double mean = 0;
    const disr_status status = read_mean_degree(write_file(how, 1, seed), is_joint, &mean);
    return is_wrong(status, fabs(mean - 2.0 * net.links / net.users) < 1e-9, how->must_be_read,
                    how->user);
}

static void every_spelling_is_read_rightly_or_refused(void **unused)
{
    (void)unused;
    const char *setting = getenv("DISR_TEST_TRIALS");
    int failures = 0;
    for (long trial = 0; trial < (setting != NULL ? strtol(setting, NULL, 10) : 12); trial++) {
        uint64_t seed = (uint64_t)trial * UINT64_C(0x9e3779b97f4a7c15);
        draw(&seed);
        for (const spelling *how = LINK_SPELLINGS; how < LINK_SPELLINGS + COUNT(LINK_SPELLINGS);
             how++) {
            failures += misreads_graph(write_file(how, 0, &seed), how->must_be_read, how->link);
        }
        for (int form = 0; form < 6 && net.users <= LARGEST_MATRIX; form++) {
            failures +=
                misreads_graph(write_rows(form), 1, form < 4 ? "a matrix" : "an adjacency list");
        }
        for (size_t i = 0; i < COUNT(DEGREE_SPELLINGS); i++) {
            failures += misreads_degrees(&DEGREE_SPELLINGS[i], 0, &seed);
        }
        for (size_t i = 0; i < COUNT(JOINT_SPELLINGS); i++) {
            failures += misreads_degrees(&JOINT_SPELLINGS[i], 1, &seed);
        }
    }
    assert_int_equal(failures, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_is_read_rightly_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
