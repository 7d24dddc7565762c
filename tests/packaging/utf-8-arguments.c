/* With the plug-in's manifest, Windows passes arguments in UTF-8. No local code page holds both
 * of the scripts in this one. */

#include <string.h>

int
main (int argc, char **argv)
{
  return argc != 2 || strcmp (argv[1], "J\xc3\xbcrgen \xe6\x97\xa5\xe6\x9c\xac") != 0;
}
