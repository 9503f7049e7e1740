/* XML as a stream of elements, through libxml2. No entity is ever declared, loaded or expanded. */
#ifndef DISR_READ_FILE_XML_H
#define DISR_READ_FILE_XML_H

#include "read/text.h"

#include <stdbool.h>

typedef struct disr_xml disr_xml;

/* Elements come without their prefix, and `content` is the text since the last tag. One outside the
 * root's namespace is called ":name". It never opens, and closes at the next tag. */
typedef struct {
    disr_status (*open)(void *context, disr_xml *xml, const char *name, disr_error *error);
    disr_status (*close)(void *context, disr_xml *xml, const char *name, const char *content,
                         disr_error *error);
    void *context;
} disr_xml_reader;

/* The text is UTF-8, whatever it declares. An error of the reader's gets the file and the line. */
disr_status disr_xml_read(const disr_text *text, const char *format, const disr_xml_reader *reader,
                          disr_error *error);

/* An attribute of the element that was opened last, or NULL. It lasts until the next one opens.
 * One with any prefix is called ":name". */
const char *disr_xml_attribute(const disr_xml *xml, const char *name);

size_t disr_xml_line(const disr_xml *xml);

/* Whether the attribute is there, and equals `value` but for letter case. */
bool disr_xml_has(const disr_xml *xml, const char *name, const char *value);

#endif
