#include "read/file/steps.h"

#include "base/c_locale.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <string.h>
#include <zlib.h>

enum {
    TAR_BLOCK = 512,
    TAR_MAGIC_AT = 257,
    ZIP_END_BYTES = 22,
    LIST_SIZE = 600
};

static const char GZIP_MAGIC[] = "\x1F\x8B";

static bool has_magic(const disr_text *text, size_t offset, const char *magic)
{
    return text->size >= offset + strlen(magic) &&
           memcmp(text->data + offset, magic, strlen(magic)) == 0;
}

static bool is_zip(const disr_text *bytes)
{
    return has_magic(bytes, 0, "PK\3\4");
}

bool disr_is_archive(const disr_text *bytes)
{
    return is_zip(bytes) || (has_magic(bytes, TAR_MAGIC_AT, "ustar") &&
                             memchr(bytes->data, '\0', TAR_MAGIC_AT) != NULL);
}

static disr_status damaged(const disr_text *text, const char *reason, disr_error *error)
{
    return DISR_BAD_FILE(error, text, "is cut short or damaged (%s); fetch or pack the file again",
                         reason != NULL ? reason : "it does not unpack");
}

static disr_status failure(const disr_text *text, struct archive *reader, disr_error *error)
{
    const char *reason = archive_error_string(reader);
    if (reason != NULL &&
        (strstr(reason, "assphrase") != NULL || strstr(reason, "ncrypt") != NULL)) {
        return DISR_BAD_FILE(error, text, "is locked with a password; unpack it first");
    }
    if (reason != NULL && strstr(reason, "Unsupported") != NULL) {
        return DISR_BAD_FILE(error, text, "is packed in an unknown way (%s); unpack it first",
                             reason);
    }
    return archive_errno(reader) == ENOMEM ? DISR_NO_MEMORY(error) : damaged(text, reason, error);
}

static disr_status copy_entry(struct archive *reader, disr_text *content, disr_error *error)
{
    char chunk[DISR_CHUNK_BYTES];
    for (la_ssize_t count = 1; count != 0;) {
        count = archive_read_data(reader, chunk, sizeof chunk);
        if (count < 0) {
            return failure(content, reader, error);
        }
        DISR_TRY(disr_text_append(content, chunk, (size_t)count, error));
    }
    return DISR_OK;
}

/* Tapes pad their last block with zeros. */
static disr_status check_rest(const disr_text *packed, size_t used, disr_error *error)
{
    for (size_t i = used; i < packed->size; i++) {
        if (packed->data[i] != '\0') {
            return DISR_BAD_FILE(error, packed,
                                 "has other data after the end of what is packed; unpack it, "
                                 "and pack the whole again");
        }
    }
    return DISR_OK;
}

/* Through zlib, since libarchive does not verify the members' checksums. */
static disr_status gunzip(const disr_text *packed, disr_text *content, disr_error *error)
{
    enum {
        GZIP_WINDOW = 16 + MAX_WBITS
    };
    Bytef chunk[DISR_CHUNK_BYTES];
    z_stream stream = {.next_in = (Bytef *)packed->data, .avail_in = (uInt)packed->size};
    int code = inflateInit2(&stream, GZIP_WINDOW);
    disr_status status = DISR_OK;
    while (code == Z_OK && status == DISR_OK) {
        stream.next_out = chunk;
        stream.avail_out = sizeof chunk;
        code = inflate(&stream, Z_NO_FLUSH);
        status = disr_text_append(content, chunk, sizeof chunk - stream.avail_out, error);
        if (code == Z_STREAM_END && has_magic(packed, packed->size - stream.avail_in, GZIP_MAGIC)) {
            code = inflateReset(&stream);
        }
    }
    if (status == DISR_OK) {
        status = code == Z_STREAM_END  ? check_rest(packed, packed->size - stream.avail_in, error)
                 : code == Z_MEM_ERROR ? DISR_NO_MEMORY(error)
                                       : damaged(packed, stream.msg, error);
    }
    (void)inflateEnd(&stream);
    return status;
}

static disr_status inflate_all(struct archive *reader, const disr_text *packed, disr_text *content,
                               disr_error *error)
{
    struct archive_entry *entry = NULL;
    if (archive_read_support_format_raw(reader) != ARCHIVE_OK ||
        archive_read_support_format_empty(reader) != ARCHIVE_OK ||
        archive_read_open_memory(reader, packed->data, packed->size) != ARCHIVE_OK) {
        return failure(packed, reader, error);
    }
    if (archive_filter_count(reader) != 2) {
        return archive_filter_count(reader) < 2
                   ? damaged(packed, NULL, error)
                   : DISR_BAD_FILE(error, packed, "is packed twice; unpack it once");
    }
    const int found = archive_read_next_header(reader, &entry);
    if (found != ARCHIVE_OK && found != ARCHIVE_EOF) {
        return failure(packed, reader, error);
    }
    DISR_TRY(found == ARCHIVE_OK ? copy_entry(reader, content, error)
                                 : disr_text_append(content, "", 0, error));
    return check_rest(packed, (size_t)archive_filter_bytes(reader, -1), error);
}

disr_status disr_decompress(disr_text *text, disr_error *error)
{
    disr_text content = {.name = text->name};
    if (has_magic(text, 0, GZIP_MAGIC)) {
        const disr_status status = gunzip(text, &content, error);
        disr_text_replace(text, &content);
        return status;
    }
    /* zstd may start with a frame that is to be skipped. */
    const bool is_zstd = has_magic(text, 0, "\x28\xB5\x2F\xFD") ||
                         ((*text->data & 0xF0) == 0x50 && has_magic(text, 1, "*M\x18"));
    const bool is_bzip2 = has_magic(text, 0, "BZh") &&
                          (has_magic(text, 4, "1AY&SY") || has_magic(text, 4, "\x17rE8P"));
    int (*const support)(struct archive *) = is_bzip2 ? archive_read_support_filter_bzip2
                                             : has_magic(text, 0, "\3757zXZ")
                                                 ? archive_read_support_filter_xz
                                             : is_zstd ? archive_read_support_filter_zstd
                                                       : NULL;
    if (support == NULL) {
        return DISR_OK;
    }
    struct archive *reader = archive_read_new();
    DISR_CHECK_MEMORY(reader, error);
    /* Anything but OK means that libarchive would start another program. */
    const disr_status status =
        support(reader) == ARCHIVE_OK
            ? inflate_all(reader, text, &content, error)
            : DISR_BAD_FILE(error, text,
                            "is packed in a way that this libarchive lacks; unpack it");
    (void)archive_read_free(reader);
    disr_text_replace(text, &content);
    return status;
}

/* What collections put beside a network. A table is never one. */
static bool is_accessory(const char *path)
{
    const char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
    const char *extension = strrchr(name, '.') != NULL ? strrchr(name, '.') : "";
    const char *stem = DISR_WORD(name, "._-");
    const bool is_prose = disr_name_rank(stem, "readme license licence copying citation") > 0 ||
                          (disr_name_rank(stem, "meta ent") > 0 && name[strlen(stem)] == '.');
    return *name == '.' || (is_prose && disr_name_rank(extension, "csv tsv edges xlsx") == 0) ||
           disr_name_rank(extension, "md pdf html bib png") > 0 ||
           disr_ends_with(name, DISR_LAYER_NAMES_SUFFIX) ||
           disr_ends_with(name, DISR_USER_LIST_SUFFIX);
}

/* libarchive finds a zip file's directory even if something follows it, and takes a tar file that
 * stops between two members for whole. */
static disr_status check_end(const disr_text *archive, struct archive *reader, disr_error *error)
{
    if (!is_zip(archive)) {
        DISR_TRY(check_rest(archive, (size_t)archive_filter_bytes(reader, 0), error));
        return check_rest(archive, archive->size - TAR_BLOCK, NULL) == DISR_OK &&
                       (size_t)archive_read_header_position(reader) < archive->size
                   ? DISR_OK
                   : damaged(archive, "its end is missing", error);
    }
    for (size_t at = archive->size < ZIP_END_BYTES ? 0 : archive->size - ZIP_END_BYTES; at > 0;
         at--) {
        if (has_magic(archive, at, "PK\5\6")) {
            const unsigned char *comment = (unsigned char *)archive->data + at + ZIP_END_BYTES - 2;
            return check_rest(archive, at + ZIP_END_BYTES + comment[0] + ((size_t)comment[1] << 8),
                              error);
        }
    }
    return damaged(archive, "its end is missing", error);
}

static disr_status search(struct archive *reader, const disr_text *archive, const char *name,
                          bool must_exist, disr_text *member, disr_error *error)
{
    if ((is_zip(archive) ? archive_read_support_format_zip_seekable(reader)
                         : archive_read_support_format_tar(reader)) != ARCHIVE_OK ||
        archive_read_open_memory(reader, archive->data, archive->size) != ARCHIVE_OK) {
        return failure(archive, reader, error);
    }
    char list[LIST_SIZE] = "";
    size_t matches = 0;
    struct archive_entry *entry = NULL;
    for (int found; (found = archive_read_next_header(reader, &entry)) != ARCHIVE_EOF;) {
        if (found < ARCHIVE_WARN || found == ARCHIVE_RETRY) {
            return failure(archive, reader, error);
        }
        const char *path =
            archive_entry_pathname(entry) != NULL ? archive_entry_pathname(entry) : "?";
        path += strncmp(path, "./", 2) == 0 ? 2 : 0;
        const bool is_candidate = archive_entry_filetype(entry) == AE_IFREG && !is_accessory(path);
        if (is_candidate) {
            disr_append(list, sizeof list, ", ", path);
        }
        if ((*name != '\0' ? strcmp(path, name) == 0 : is_candidate) && matches++ == 0) {
            disr_format(member->member, sizeof member->member, "%s", path);
            DISR_TRY(copy_entry(reader, member, error));
        }
    }
    DISR_TRY(check_end(archive, reader, error));
    if (matches > 1 || (matches == 0 && must_exist)) {
        return DISR_BAD_FILE(error, archive,
                             "the archive has %s; write ARCHIVE:MEMBER with one of: %s",
                             matches > 1 ? "several files" : "no such file", list);
    }
    return DISR_OK;
}

disr_status disr_extract(const disr_text *archive, const char *name, bool must_exist,
                         disr_text *member, disr_error *error)
{
    struct archive *reader = archive_read_new();
    DISR_CHECK_MEMORY(reader, error);
    /* libarchive gives the names in the encoding of the locale. */
    const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    const locale_t host = uselocale(utf8);
    const disr_status status = search(reader, archive, name + (strncmp(name, "./", 2) == 0 ? 2 : 0),
                                      must_exist, member, error);
    (void)archive_read_free(reader);
    if (utf8 != (locale_t)0) {
        (void)uselocale(host);
        freelocale(utf8);
    }
    return status;
}
