// Compiled programs hold these sizes and numbers. A new field takes its room from `reserved`, and
// a new enumerator goes at the end.

#include <gifwright/gifwright.h>

#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("public structs keep their sizes" * doctest::skip(sizeof(void*) != 8)) {
  CHECK(std::vector{sizeof(gw_status), sizeof(gw_limits), sizeof(gw_info), sizeof(gw_frame),
                    sizeof(gw_finding), sizeof(gw_indices), sizeof(gw_probe_options),
                    sizeof(gw_decoder_options), sizeof(gw_encoder_options),
                    sizeof(gw_optimize_options), sizeof(gw_optimize_report)} ==
        std::vector<std::size_t>{160, 56, 64, 96, 40, 40, 104, 152, 264, 304, 56});
  CHECK(std::vector{sizeof(Status), sizeof(Limits), sizeof(Info), sizeof(Block), sizeof(Finding),
                    sizeof(ReaderOptions), sizeof(DecoderOptions), sizeof(EncoderOptions),
                    sizeof(OptimizeOptions), sizeof(OptimizeReport), sizeof(EditOptions),
                    sizeof(EditReport)} ==
        std::vector<std::size_t>{160, 88, 104, 88, 24, 160, 208, 320, 392, 120, 208, 104});
}

TEST_CASE("enumerators keep their numbers") {
  CHECK(GW_ERROR_OUT_OF_MEMORY == 7);
  CHECK(GW_ERROR_OVER_BUDGET == 11);
  CHECK(GW_STEP_FAILED == 3);
  CHECK(GW_EXTENSION_APPLICATION == 6);
  CHECK(static_cast<int>(Oddity::data_after_trailer) == 22);
}

}  // namespace gifwright::test
