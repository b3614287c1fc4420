// The whole C++ API.
#pragma once

#include <gifwright/decoder.hpp>
#include <gifwright/edit.hpp>
#include <gifwright/encoder.hpp>
#include <gifwright/job.hpp>
#include <gifwright/optimize.hpp>
#include <gifwright/probe.hpp>
#include <gifwright/reader.hpp>
#include <gifwright/selection.hpp>
#include <gifwright/version.hpp>
#include <gifwright/writer.hpp>
