/* A property stays only if all of it, to its last field, is plain text in a listed schema. */
#include "metadata/metadata.h"

#include <libxml/parser.h>

#define RDF "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

static const char *const schemas[] = {
    RDF,
    "http://www.w3.org/XML/1998/namespace",
    "http://purl.org/dc/elements/1.1/",
    "http://purl.org/dc/terms/",
    "http://ns.adobe.com/xap/1.0/",
    "http://ns.adobe.com/xap/1.0/rights/",
    "http://ns.adobe.com/xap/1.0/mm/",
    "http://ns.adobe.com/xap/1.0/sType/ResourceEvent#",
    "http://ns.adobe.com/xap/1.0/sType/ResourceRef#",
    "http://ns.adobe.com/photoshop/1.0/",
    "http://ns.adobe.com/lightroom/1.0/",
    "http://ns.adobe.com/pdf/1.3/",
    "http://ns.adobe.com/tiff/1.0/",
    "http://ns.adobe.com/exif/1.0/",
    "http://ns.adobe.com/exif/1.0/aux/",
    "http://cipa.jp/exif/1.0/",
    "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/",
    "http://iptc.org/std/Iptc4xmpExt/2008-02-29/",
    "http://ns.useplus.org/ldf/xmp/1.0/",
    "http://creativecommons.org/ns#",
    "http://www.digikam.org/ns/1.0/",
    "http://ns.microsoft.com/photo/1.0",
    "http://ns.microsoft.com/photo/1.0/",
    "http://ns.google.com/photos/1.0/panorama/",
    "http://www.dji.com/drone-dji/1.0/",
    NULL,
};

/* In those schemas, these show the old picture or the words in it... */
static const char *const revealing[] = {"Thumbnails", "PageInfo", "TextLayers", "MakerNote", NULL};

/* ...and these say how it was stored. */
static const char *const stale[] = {"Orientation",
                                    "ImageWidth",
                                    "ImageLength",
                                    "PixelXDimension",
                                    "XResolution",
                                    "YResolution",
                                    "PixelYDimension",
                                    "ResolutionUnit",
                                    "NativeDigest",
                                    "BitsPerSample",
                                    "ColorMode",
                                    "ICCProfile",
                                    NULL};

static bool
is_rdf (const xmlNode *node, const char *name)
{
  return node->type == XML_ELEMENT_NODE && node->ns && xmlStrEqual (node->name, BAD_CAST name) &&
         xmlStrEqual (node->ns->href, BAD_CAST RDF);
}

/* libxml2 lets an attribute stand in for a node. */
static bool
is_safe (const xmlNode *node) /* NOLINT(misc-no-recursion): libxml2 limits the depth */
{
  if (node->type == XML_TEXT_NODE)
    return is_plain_text ((Span){node->content, xmlStrlen (node->content)});
  if ((node->type != XML_ELEMENT_NODE && node->type != XML_ATTRIBUTE_NODE) || !node->ns ||
      !node->ns->href || !g_strv_contains (schemas, (const char *) node->ns->href) ||
      g_strv_contains (revealing, (const char *) node->name))
    return false;

  bool safe = true;
  if (node->type == XML_ELEMENT_NODE)
    for (const xmlAttr *field = node->properties; field; field = field->next)
      safe &= is_safe ((const xmlNode *) field);
  for (const xmlNode *child = node->children; child; child = child->next)
    safe &= is_safe (child);
  return safe;
}

static bool
is_kept (const xmlNode *property, unsigned *dropped)
{
  if (!property->ns || g_strv_contains (stale, (const char *) property->name))
    return false;
  if (is_safe (property))
    return !xmlStrEqual (property->ns->href, BAD_CAST RDF);
  *dropped |= DROPPED_XMP;
  return false;
}

/* A copy declares the schemas that it uses, and no others. */
static void
copy_properties (xmlNode *from, xmlNode *to, unsigned *dropped)
{
  for (xmlAttr *field = from->properties; field; field = field->next)
    if (is_kept ((xmlNode *) field, dropped)) {
      xmlChar *text = xmlNodeGetContent ((xmlNode *) field);
      xmlNode *property = xmlNewTextChild (to, NULL, field->name, text);
      xmlSetNs (property, xmlNewNs (property, field->ns->href, field->ns->prefix));
      xmlFree (text);
    }
  for (xmlNode *child = xmlFirstElementChild (from); child; child = xmlNextElementSibling (child))
    if (is_kept (child, dropped))
      xmlAddChild (to, xmlDocCopyNode (child, to->doc, 1));
}

static void
ignore_error (G_GNUC_UNUSED void *user, G_GNUC_UNUSED const char *format, ...)
{
}

static xmlDoc *
parse (const void *text, size_t size)
{
  xmlSetGenericErrorFunc (NULL, ignore_error);
  /* Recovery steps over the zeros and other padding that follow many packets. */
  return xmlReadMemory (text, (int) MIN (size, G_MAXINT), NULL, NULL,
                        XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                            XML_PARSE_NOBLANKS | XML_PARSE_NOCDATA | XML_PARSE_RECOVER);
}

static size_t
measure (xmlNode *node)
{
  xmlBuffer *text = xmlBufferCreate ();
  size_t size = xmlNodeDump (text, node->doc, node, 0, 0);
  xmlBufferFree (text);
  return size;
}

/* Drops the longest properties first, and never the copyright. */
static void
shorten (xmlNode *description, size_t longest, unsigned *dropped)
{
  for (size_t limit = longest; measure (description) > longest && limit > 0; limit = limit * 7 / 8)
    for (xmlNode *next, *node = description->children; node; node = next) {
      next = node->next;
      if (measure (node) > limit && !xmlStrEqual (node->name, BAD_CAST "rights")) {
        xmlUnlinkNode (node);
        xmlFreeNode (node);
        *dropped |= DROPPED_XMP;
      }
    }
}

int
xmp_find_orientation (Span packet)
{
  g_autofree char *text = g_strndup ((const char *) packet.bytes, packet.size);
  const char *value = text ? strstr (text, "tiff:Orientation") : NULL;
  value = value ? value + strlen ("tiff:Orientation") : "";
  /* It may be an attribute, or an element that declares its schema. */
  value += g_str_has_prefix (value, " xmlns") ? strcspn (value, ">") : 0;
  return g_ascii_digit_value (value[strspn (value, "='\"> \t\r\n")]);
}

GByteArray *
xmp_sift (Span packet, size_t longest, unsigned *dropped)
{
  static const char empty[] = "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='" RDF
                              "'><rdf:Description rdf:about=''/></rdf:RDF></x:xmpmeta>";
  if (packet.size == 0)
    return NULL;
  xmlDoc *old = parse (packet.bytes, packet.size);
  xmlDoc *new = parse (empty, sizeof empty - 1);
  xmlNode *kept = xmlDocGetRootElement (new)->children->children;

  xmlNode *rdf = xmlDocGetRootElement (old);
  while (rdf && !is_rdf (rdf, "RDF"))
    rdf = xmlFirstElementChild (rdf);
  if (!rdf)
    *dropped |= DROPPED_XMP;
  for (xmlNode *node = rdf ? rdf->children : NULL; node; node = node->next)
    if (is_rdf (node, "Description"))
      copy_properties (node, kept, dropped);

  new->encoding = xmlStrdup (BAD_CAST "UTF-8");
  shorten (kept, longest, dropped);
  GByteArray *bytes = NULL;
  if (kept->children) {
    xmlBuffer *text = xmlBufferCreate ();
    xmlNodeDump (text, new, xmlDocGetRootElement (new), 0, 0);
    bytes = APPEND_TEXT (g_byte_array_new (),
                         "<?xpacket begin='\xef\xbb\xbf' id='W5M0MpCehiHzreSzNTczkc9d'?>");
    g_byte_array_append (bytes, xmlBufferContent (text), xmlBufferLength (text));
    APPEND_TEXT (bytes, "<?xpacket end='w'?>");
    xmlBufferFree (text);
  }
  xmlFreeDoc (old);
  xmlFreeDoc (new);
  return bytes;
}
