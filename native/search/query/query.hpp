#pragma once

#include <span>
#include <string_view>

#include "search/query/scorer.hpp"

namespace lanepack {

// In the order of lib/search/query/compile.ts.
enum class NodeKind : u8 { term, tag, prefix, phrase, group };

// A query is its nodes in prefix order. A group's children are its clauses, and a phrase's are terms.
struct Node {
  NodeKind kind;
  // In its parent.
  Role role;
  // How many children it has; or for a word of a phrase, its place there.
  u32 number;
  // With those of its ancestors.
  double boost;
  // For a tag, with kTagMark.
  std::string_view text;
};

// The first three are the paper's, a document at a time, for an OR of terms.
enum class Algorithm : u8 { exhaustive, wand, maxScore, blockMax };

struct Query {
  std::span<const Node> nodes;
  Algorithm algorithm = Algorithm::blockMax;
  size_t k = 0;
  double k1 = 0, b = 0;
  // Another thread may set it, to end the search with an Error.
  const std::atomic<bool>* cancelled = nullptr;
};

}  // namespace lanepack
