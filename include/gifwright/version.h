/* The version of these headers. The library in use may be a later one: see gw_version(). */
#ifndef GIFWRIGHT_VERSION_H
#define GIFWRIGHT_VERSION_H

#define GW_VERSION_MAJOR 1
#define GW_VERSION_MINOR 3
#define GW_VERSION_PATCH 0
/* For comparing: 1.2.3 is 10203. */
#define GW_VERSION_NUMBER (GW_VERSION_MAJOR * 10000 + GW_VERSION_MINOR * 100 + GW_VERSION_PATCH)

#endif
