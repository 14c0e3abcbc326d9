#pragma once

#include <array>
#include <optional>

#include "search/file/checked_file.hpp"

namespace lanepack {

// What an index holds and where, whatever its version.
struct Contents {
  Facts facts{};
  std::array<Section, kSectionKinds> sections;
  std::optional<Totals> totals;
  // Empty if it is not known.
  std::string analyzer;
  // Only version 1 has these.
  size_t lengthWidth = 0, idEndWidth = 0;

  Section& operator[](SectionKind kind) { return sections[static_cast<size_t>(kind)]; }
  const Section& operator[](SectionKind kind) const { return sections[static_cast<size_t>(kind)]; }
};

// Also tells the file where its checksums are.
Contents readContents(CheckedFile& file);

}  // namespace lanepack
