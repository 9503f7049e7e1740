/* Any bytes as the sheet and the strings of a workbook, which a fuzzer could not pack by chance. */
#include "harness.h"

#include <archive.h>
#include <archive_entry.h>

enum {
    ZIP_BYTES = 1 << 16
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const parts[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                        "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"};
    static uint8_t zip[ZIP_BYTES];
    size_t used = 0;
    struct archive *writer = archive_write_new();
    archive_write_set_format_zip(writer);
    archive_write_zip_set_compression_store(writer);
    archive_write_open_memory(writer, zip, sizeof zip, &used);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, parts[i]);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_write_header(writer, entry);
        archive_write_data(writer, data, size);
        archive_entry_free(entry);
    }
    archive_write_free(writer);

    const disr_read_options options = checked_options();
    disr_error error;
    char *text = NULL;
    feed_standard_input(zip, used);
    const disr_status status = disr_text_read("-", &options, &text, &error);
    check_outcome(status, text, &error);
    disr_text_free(text);
    return 0;
}
