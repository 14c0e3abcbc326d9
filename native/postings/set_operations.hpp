#pragma once

#include "codecs/staging.hpp"
#include "postings/posting_list.hpp"

namespace lanepack {

// Each replaces what `staging` holds with the ids of the result, and reorders `lists`.
void intersect(std::span<PostingList> lists, Isa isa, Staging& staging);
void unite(std::span<PostingList> lists, Isa isa, Staging& staging);

}  // namespace lanepack
