#pragma once

#include "search/index_reader.hpp"
#include "search/query/top_hits.hpp"

namespace lanepack {

// The first is AND, and the others OR.
enum class Algorithm : u8 { all, exhaustive, wand, maxScore, blockMax };

struct Query {
  // Distinct.
  std::vector<std::string> terms;
  Algorithm algorithm;
  size_t k;
  double k1, b;
};

// Best first.
std::vector<Hit> search(IndexReader& index, const Query& query);

}  // namespace lanepack
