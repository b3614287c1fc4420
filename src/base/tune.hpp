#pragma once
#include <cstdlib>
inline float tune_(const char* n, float d) { const char* v = std::getenv(n); return v ? (float)std::atof(v) : d; }
#define TUNE(name, value) inline const float name = tune_(#name, value)
