#pragma once

#include "search/query/query.hpp"

namespace lanepack {

// A group's clauses in one file, without those that match nothing there.
struct Clauses {
  // Empty if the group matches nothing.
  std::span<Clause> all;
  // Whether a document has to be in one of those that `should`.
  bool needsOne = false;
};

// Makes the scorers of a query for one file.
class ScorerBuilder {
 public:
  // For each node, `entries` has its term's entry in this file, and `weights` its weight.
  ScorerBuilder(const Context& context, std::span<const Node> nodes, const ListEntry* entries,
                const double* weights)
      : context_(context), nodes_(nodes), entries_(entries), weights_(weights) {}

  // Of the whole query.
  Clauses build(bool scored);

 private:
  // Each takes the next node and its descendants. A scorer is null if it matches nothing.
  Scorer* takeScorer(bool scored);
  Scorer* takePhrase(size_t node, double weight);
  Clauses takeClauses(size_t count, bool scored);
  void skipNode();

  const Context& context_;
  std::span<const Node> nodes_;
  const ListEntry* entries_;
  const double* weights_;
  size_t next_ = 0;
};

// Null if there are none.
Scorer* scorerOf(const Context& context, Clauses clauses);

}  // namespace lanepack
