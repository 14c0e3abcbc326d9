#pragma once

#include "search/query/scorer.hpp"

namespace lanepack {

// The documents of any of several scorers. It lists a window of documents at a time, by MaxScore: those
// scorers whose bounds in the window together make no hit only check the documents of the others.
class Disjunction final : public Scorer {
 public:
  Disjunction(const Context& context, std::span<Scorer* const> scorers);

  u32 list(const Request& request, Matches& out) override;
  void check(Matches& matches, Role role, double needed) override;
  double boundBetween(u32 first, u32 last) override;
  [[nodiscard]] std::span<Scorer* const> choices() const override { return scorers_; }

 private:
  struct Member {
    Scorer* scorer;
    // It has no document from the last window up to this one.
    u32 floor;
    double windowBound;
  };

  template <class Use>
  void listAll(Member& member, Request request, Matches& buffer, Use use);
  void listUnscored(const Request& window, Matches& out);
  void listScored(const Request& window, Matches& out);
  void sum(std::span<Member*> essential, const Request& window, Matches& out);

  // By rising cost.
  std::span<Scorer*> scorers_;
  // By rising bound.
  std::span<Member> members_;
  // Where the last window ended.
  u32 covered_ = 0;
};

}  // namespace lanepack
