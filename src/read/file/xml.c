#include "read/file/xml.h"

#include <libxml/SAX2.h>
#include <libxml/entities.h>
#include <libxml/parser.h>
#include <stdlib.h>
#include <string.h>

#define NO_ENTITIES "entities are not read; write out their text, as xmllint --noent does"

/* libxml2 gives five pointers for each attribute. */
enum {
    LOCAL_NAME = 0,
    PREFIX = 1,
    VALUE_START = 3,
    VALUE_END = 4,
    POINTERS = 5
};

struct disr_xml {
    const disr_text *text;
    const disr_xml_reader *reader;
    xmlParserCtxtPtr parser;
    const xmlChar *address;          /* of the root's namespace */
    char foreign[DISR_EXCERPT_SIZE]; /* its name, if the last tag opened an element of another */
    bool has_root;
    disr_text attributes; /* names and values in turn, each with its NUL */
    disr_text content;
    disr_status status;
    disr_error *error;
};

const char *disr_xml_attribute(const disr_xml *xml, const char *name)
{
    for (size_t at = 0; at < xml->attributes.size;) {
        const char *key = xml->attributes.data + at, *value = key + strlen(key) + 1;
        if (strcmp(key, name) == 0) {
            return value;
        }
        at += strlen(key) + strlen(value) + 2;
    }
    return NULL;
}

bool disr_xml_has(const disr_xml *xml, const char *name, const char *value)
{
    return disr_xml_attribute(xml, name) != NULL &&
           disr_same_word(disr_xml_attribute(xml, name), value);
}

size_t disr_xml_line(const disr_xml *xml)
{
    return (size_t)xmlSAX2GetLineNumber(xml->parser);
}

static void settle(disr_xml *self, disr_status status)
{
    if (status != DISR_OK && self->status == DISR_OK) {
        self->status = disr_at_line(status, self->text, disr_xml_line(self), self->error);
    }
}

static disr_status keep_attributes(disr_xml *self, int count, const xmlChar **attributes)
{
    self->attributes.size = 0;
    for (const xmlChar **one = attributes; count-- > 0; one += POINTERS) {
        disr_text *kept = &self->attributes;
        DISR_TRY(disr_text_append(kept, ":", one[PREFIX] != NULL, self->error));
        DISR_TRY(disr_text_append(kept, one[LOCAL_NAME], strlen((const char *)one[LOCAL_NAME]) + 1,
                                  self->error));
        DISR_TRY(disr_text_append(kept, one[VALUE_START],
                                  (size_t)(one[VALUE_END] - one[VALUE_START]), self->error));
        DISR_TRY(disr_text_append(kept, "", 1, self->error));
    }
    return DISR_OK;
}

/* Hands over the text since the last tag, unless `name` is empty. */
static void close_as(disr_xml *self, const char *name)
{
    if (self->status == DISR_OK && self->reader->close != NULL && *name != '\0') {
        settle(self,
               self->reader->close(self->reader->context, self, name,
                                   self->content.size > 0 ? self->content.data : "", self->error));
    }
    self->content.size = 0;
    *self->foreign = '\0';
}

static void open_element(void *context, const xmlChar *name, const xmlChar *prefix,
                         const xmlChar *address, int namespace_count, const xmlChar **namespaces,
                         int count, int defaulted, const xmlChar **attributes)
{
    (void)prefix, (void)namespace_count, (void)namespaces, (void)defaulted;
    disr_xml *self = context;
    close_as(self, self->foreign);
    self->address = self->has_root ? self->address : address;
    self->has_root = true;
    if (self->status == DISR_OK) {
        settle(self, keep_attributes(self, count, attributes));
    }
    if (!xmlStrEqual(address, self->address)) {
        disr_format(self->foreign, sizeof self->foreign, ":%s", name);
    } else if (self->status == DISR_OK) {
        settle(self,
               self->reader->open(self->reader->context, self, (const char *)name, self->error));
    }
}

static void close_element(void *context, const xmlChar *name, const xmlChar *prefix,
                          const xmlChar *address)
{
    (void)prefix;
    disr_xml *self = context;
    close_as(self, xmlStrEqual(address, self->address) ? (const char *)name : self->foreign);
}

static void add_characters(void *context, const xmlChar *characters, int count)
{
    disr_xml *self = context;
    if (self->status == DISR_OK) {
        settle(self, disr_text_append(&self->content, characters, (size_t)count, self->error));
    }
}

/* libxml2 would drop an unknown entity that an outer DTD might declare. */
static xmlEntityPtr find_entity(void *context, const xmlChar *name)
{
    disr_xml *self = context;
    xmlEntityPtr known = xmlGetPredefinedEntity(name);
    if (known == NULL && self->status == DISR_OK) {
        settle(self, DISR_BAD_INPUT(self->error, NO_ENTITIES));
    }
    return known;
}

/* Without a handler libxml2 would print. Its last error is asked for instead. */
static void ignore_message(void *context, const char *format, ...)
{
    (void)context, (void)format;
}

static disr_status parse(disr_xml *self, const char *format)
{
    const disr_text *text = self->text;
    const char *at = text->data + strspn(text->data, " \t\n");
    const char *declared = strncmp(at, "<?xml ", 6) == 0 ? strstr(at, "?>") : NULL;
    at = declared != NULL ? declared + 2 : text->data;
    for (size_t left = text->size - (size_t)(at - text->data), count = 1;
         count > 0 && self->status == DISR_OK && self->parser->wellFormed;
         at += count, left -= count) {
        count = left < DISR_CHUNK_BYTES ? left : DISR_CHUNK_BYTES;
        (void)xmlParseChunk(self->parser, at, (int)count, count == 0);
    }
    const xmlError *last = xmlCtxtGetLastError(self->parser);
    if (self->status != DISR_OK ||
        (self->parser->wellFormed && (last == NULL || last->code != XML_ERR_NO_MEMORY))) {
        return self->status;
    }
    if (last == NULL || last->code == XML_ERR_NO_MEMORY || last->message == NULL) {
        return DISR_NO_MEMORY(self->error);
    }
    return DISR_BAD_LINE(self->error, text, last->line,
                         "is not valid %s (%.*s); correct it, or export it again", format,
                         (int)strcspn(last->message, "\n"), last->message);
}

disr_status disr_xml_read(const disr_text *text, const char *format, const disr_xml_reader *reader,
                          disr_error *error)
{
    const char *entity = strstr(text->data, "<!ENTITY");
    if (entity != NULL) {
        return DISR_BAD_LINE(error, text, disr_line_at(text->data, (size_t)(entity - text->data)),
                             NO_ENTITIES);
    }
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .startElementNs = open_element,
                             .endElementNs = close_element,
                             .getEntity = find_entity,
                             .characters = add_characters,
                             .cdataBlock = add_characters,
                             .warning = ignore_message,
                             .error = ignore_message};
    disr_xml self = {.text = text,
                     .reader = reader,
                     .attributes.name = text->name,
                     .content.name = text->name,
                     .error = error};
    xmlInitParser();
    self.parser = xmlCreatePushParserCtxt(&handler, &self, NULL, 0, NULL);
    DISR_CHECK_MEMORY(self.parser, error);
    /* NOENT only turns "&amp;" in an attribute into "&": there are no other entities. */
    (void)xmlCtxtUseOptions(self.parser, XML_PARSE_NONET | XML_PARSE_NOENT);
    const disr_status status = parse(&self, format);
    xmlFreeDoc(self.parser->myDoc);
    xmlFreeParserCtxt(self.parser);
    free(self.attributes.data);
    free(self.content.data);
    return status;
}
