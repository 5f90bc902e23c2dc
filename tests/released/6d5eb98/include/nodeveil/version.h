#ifndef NODEVEIL_VERSION_H
#define NODEVEIL_VERSION_H

/* The version of these headers, for #if. nodeveil_version() gives that of the library. */
/* NOLINTBEGIN(modernize-macro-to-enum) */
#define NODEVEIL_VERSION_MAJOR 0
#define NODEVEIL_VERSION_MINOR 2
#define NODEVEIL_VERSION_PATCH 0
/* NOLINTEND(modernize-macro-to-enum) */

#endif
