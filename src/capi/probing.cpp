#include <gifwright/version.hpp>

#include "capi/convert.hpp"

using namespace gifwright;

const char* gw_version() { return version(); }

const char* gw_error_text(gw_error code) {
  return error_text(static_cast<ErrorCode>(std::min<unsigned>(code, UINT8_MAX)));
}

bool gw_is_gif(const void* head, size_t size) { return is_gif(capi::from_c(head, size)); }

gw_error gw_probe(const void* gif, size_t size, const gw_probe_options* options, gw_info* info,
                  gw_status* status) {
  const gw_probe_options chosen = capi::or_zeros(options);
  Info found;
  const Status result = guarded([&] {
    check(probe(memory_source(capi::from_c(gif, size)), found, capi::from_c(chosen.limits),
                capi::from_c(chosen.on_extension, chosen.user)));
  });
  if (info) *info = capi::to_c(found);
  return capi::report(result, status);
}
