/* Marks what the shared library exports. Everything else in it is hidden. */
#ifndef GIFWRIGHT_EXPORT_H
#define GIFWRIGHT_EXPORT_H

#if defined(__GNUC__)
#define GW_API __attribute__((visibility("default")))
#else
#define GW_API
#endif

#endif
