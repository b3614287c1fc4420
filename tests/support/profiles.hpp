// ICC profiles to put into test files.
#pragma once

#include <lcms2.h>

#include "support/test.hpp"

namespace gifwright::test {

/// Closes the profile.
inline ByteVector saved_profile(cmsHPROFILE profile) {
  ByteVector bytes(4096);
  cmsUInt32Number size = 4096;
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  bytes.resize(size);
  return bytes;
}

/// In which 128 is sRGB's 188.
inline ByteVector linear_rgb_profile() {
  cmsHPROFILE profile = cmsCreate_sRGBProfile();
  cmsToneCurve* curve = cmsBuildGamma(nullptr, 1);
  for (const auto tag : {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag}) {
    cmsWriteTag(profile, tag, curve);
  }
  cmsFreeToneCurve(curve);
  return saved_profile(profile);
}

}  // namespace gifwright::test
