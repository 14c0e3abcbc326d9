#pragma once

#include "postings/id_output.hpp"
#include "postings/id_reader.hpp"

namespace lanepack {

// In the order of lib/postings/sets.ts.
enum class SetOperation : u8 { intersect, unite, difference, symmetricDifference };

// The two differences take two sets. It may reorder the sets. Its memory is a block or two for each.
void combine(SetOperation operation, std::span<IdSet> sets, Isa isa, IdOutput& output);

}  // namespace lanepack
