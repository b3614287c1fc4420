/* Marks what the shared library exports. Everything else in it is hidden.
 *
 * On Windows, a program that links the DLL may define GW_DLL, which saves a jump in each call.
 * Without it, these headers serve the DLL and the static library alike. */
#ifndef GIFWRIGHT_EXPORT_H
#define GIFWRIGHT_EXPORT_H

#if defined(_WIN32) && defined(GW_BUILDING_DLL)
#define GW_API __declspec(dllexport)
#elif defined(_WIN32) && defined(GW_DLL)
#define GW_API __declspec(dllimport)
#elif !defined(_WIN32) && defined(__GNUC__)
#define GW_API __attribute__((visibility("default")))
#else
#define GW_API
#endif

#endif
