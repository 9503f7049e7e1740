#include "read/file/load.h"

#include "read/file/decode.h"
#include "read/file/unpack.h"
#include "read/file/workbook.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char MATLAB_ADVICE[] = "a MATLAB file; there, export its matrix A with [i, j] = "
                                    "find(A); writematrix([i j], 'edges.csv')";

static disr_status refuse_binaries(const disr_text *text, disr_error *error)
{
    static const struct {
        char magic[11];
        size_t size;
        const char *advice;
    } binaries[] = {
        {"PK\3\4", 4, "an archive in an archive; unpack the outer one"},
        {"\x1F\x8B", 2, "packed twice; unpack it once"},
        {"\xD0\xCF\x11\xE0", 4, "an old Excel workbook; save it as .xlsx or CSV"},
        {"MATLAB 5.0", 10, MATLAB_ADVICE},
        {"MATLAB 7.3", 10, MATLAB_ADVICE},
        {"\x93NUMPY", 6, "a NumPy array; write it with numpy.savetxt"},
        {"", 8, "binary data; give a text file"},
    };
    for (size_t i = 0; i < sizeof binaries / sizeof *binaries; i++) {
        if (text->size >= binaries[i].size &&
            memcmp(text->data, binaries[i].magic, binaries[i].size) == 0) {
            return DISR_BAD_INPUT(error, "%s: is %s", text->name, binaries[i].advice);
        }
    }
    return DISR_OK;
}

/* Leaves the data NULL if the member is missing, and need not exist. */
static disr_status unwrap(disr_text *text, const char *name, bool must_exist,
                          const disr_read_options *options, disr_error *error)
{
    bool is_workbook = false;
    DISR_TRY(disr_decompress(text, error));
    DISR_TRY(*name == '\0' ? disr_workbook_convert(text, &is_workbook, error) : DISR_OK);
    if (disr_is_archive(text)) {
        disr_text member = {.name = text->name};
        const disr_status status = disr_extract(text, name, must_exist, &member, error);
        free(text->data);
        *text = member;
        if (status != DISR_OK || text->data == NULL) {
            return status;
        }
        DISR_TRY(disr_decompress(text, error));
        DISR_TRY(disr_workbook_convert(text, &is_workbook, error));
    } else if (*name != '\0') {
        return DISR_BAD_INPUT(
            error, "%s: what comes before the colon is no zip or tar archive; check the path",
            text->name);
    }
    DISR_TRY(refuse_binaries(text, error));
    return is_workbook ? DISR_OK : disr_text_decode(text, options, error);
}

static disr_status load(disr_text *text, const char *path, bool must_exist,
                        const disr_read_options *options, disr_error *error)
{
    char file[PATH_MAX];
    struct stat found;
    const char *member = disr_split_path(path, file);
    *text = (disr_text){.name = strcmp(path, "-") == 0 ? "standard input" : path};
    if (!must_exist && (stat(file, &found) != 0 || !S_ISREG(found.st_mode))) {
        return DISR_OK;
    }
    disr_status status = disr_read_bytes(text, file, error);
    status = status == DISR_OK ? unwrap(text, member, must_exist, options, error) : status;
    if (status != DISR_OK) {
        disr_text_replace(text, &(disr_text){0});
    }
    return status;
}

disr_status disr_text_load(disr_text *text, const char *path, const disr_read_options *options,
                           disr_error *error)
{
    return load(text, path, true, options, error);
}

disr_status disr_text_load_sibling(disr_text *text, const disr_text *beside, const char *path,
                                   const char *suffix, char name[PATH_MAX],
                                   const disr_read_options *options, disr_error *error)
{
    char whole[PATH_MAX];
    (void)disr_split_path(path, whole);
    if (*beside->member != '\0') {
        disr_format(whole + strlen(whole), PATH_MAX - strlen(whole), ":%s", beside->member);
    }
    *text = (disr_text){0};
    for (int index = 0; text->data == NULL && disr_sibling_path(whole, suffix, index, name);
         index++) {
        DISR_TRY(load(text, name, false, options, error));
    }
    return DISR_OK;
}

disr_status disr_text_read(const char *path, const disr_read_options *options, char **text,
                           disr_error *error)
{
    *text = NULL;
    disr_read_options settings;
    disr_text loaded;
    DISR_TRY(disr_read_options_copy(&settings, options, error));
    DISR_TRY(disr_text_load(&loaded, path, &settings, error));
    *text = loaded.data;
    return DISR_OK;
}

void disr_text_free(char *text)
{
    free(text);
}
