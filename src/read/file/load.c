#include "read/file/steps.h"

#include <stdlib.h>
#include <string.h>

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
        {"\xD0\xCF\x11\xE0", 4,
         "an old Excel workbook, or one with a password; save it as plain .xlsx or CSV"},
        {"7z\xBC\xAF", 4, "a 7-Zip archive; unpack it"},
        {"Rar!\x1A", 5, "a RAR archive; unpack it"},
        {"\4\"M\x18", 4, "packed with LZ4; unpack it"},
        {"PAR1\x15", 5, "a Parquet table; export it as CSV"},
        {"ARROW1", 7, "an Arrow table; export it as CSV"},
        {"SQLite for", 10, "an SQLite database; export its table as CSV"},
        {"MATLAB 5.0", 10, MATLAB_ADVICE},
        {"MATLAB 7.3", 10, MATLAB_ADVICE},
        {"\x93NUMPY", 6, "a NumPy array; write it with numpy.savetxt"},
        {"", 8, "binary data; give a text file"},
    };
    for (size_t i = 0; i < sizeof binaries / sizeof *binaries; i++) {
        if (text->size >= binaries[i].size &&
            memcmp(text->data, binaries[i].magic, binaries[i].size) == 0) {
            return DISR_BAD_FILE(error, text, "is %s", binaries[i].advice);
        }
    }
    return DISR_OK;
}

/* Leaves the data NULL if the member is missing, and need not exist. */
static disr_status unwrap(disr_text *text, const char *name, bool must_exist, disr_error *error)
{
    DISR_TRY(disr_decompress(text, error));
    DISR_TRY(disr_workbook_convert(text, name, error));
    if (text->is_sheet) {
        return DISR_OK;
    }
    if (disr_is_archive(text)) {
        disr_text member = *text;
        member.data = NULL;
        member.size = member.capacity = 0;
        const disr_status status = disr_extract(text, name, must_exist, &member, error);
        free(text->data);
        *text = member;
        if (status != DISR_OK || text->data == NULL) {
            return status;
        }
        DISR_TRY(disr_decompress(text, error));
        DISR_TRY(disr_workbook_convert(text, "", error));
    } else if (*name != '\0') {
        return DISR_BAD_FILE(
            error, text,
            "what comes before the colon is no workbook, zip or tar archive; check the path");
    }
    DISR_TRY(refuse_binaries(text, error));
    return text->is_sheet ? DISR_OK : disr_text_decode(text, error);
}

static disr_status load(disr_text *text, const char *path, bool must_exist,
                        const disr_read_options *options, disr_error *error)
{
    char file[PATH_MAX];
    const char *member = disr_split_path(path, file);
    text->name = strcmp(path, "-") == 0 ? "standard input" : path;
    DISR_TRY(disr_read_options_copy(&text->options, options, error));
    if (!must_exist && !disr_is_file(file)) {
        return DISR_OK;
    }
    disr_status status = disr_read_bytes(text, file, error);
    status = status == DISR_OK ? unwrap(text, member, must_exist, error) : status;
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
                                   const char *suffix, char name[PATH_MAX], disr_error *error)
{
    char whole[PATH_MAX];
    (void)disr_split_path(path, whole);
    if (*beside->member != '\0') {
        disr_format(whole + strlen(whole), PATH_MAX - strlen(whole), ":%s", beside->member);
    }
    *text = (disr_text){0};
    for (int index = 0;
         text->data == NULL && !beside->is_sheet && disr_sibling_path(whole, suffix, index, name);
         index++) {
        DISR_TRY(load(text, name, false, &beside->options, error));
    }
    return DISR_OK;
}

disr_status disr_text_read(const char *path, const disr_read_options *options, char **text,
                           disr_error *error)
{
    *text = NULL;
    disr_text loaded = {0};
    DISR_TRY(disr_text_load(&loaded, path, options, error));
    *text = loaded.data;
    return DISR_OK;
}

void disr_text_free(char *text)
{
    free(text);
}
