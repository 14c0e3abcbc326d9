#pragma once

#include "search/build/sources.hpp"

namespace lanepack {

// Gathers documents, lists or whole indexes, and writes them as one. A failed write changes nothing.
//
// The main thread fills a batch and hands it to an inverter. Calls that name an inverter may run on other
// threads meanwhile, one for each. All other calls come one at a time.
class IndexBuilder {
 public:
  struct Options {
    Inverter::Options inverter;
    size_t inverters;
    std::string analyzer;
  };

  IndexBuilder(const CodecEntry& codec, Isa isa, const Options& options);

  [[nodiscard]] const Outline& outline() const { return outline_; }
  [[nodiscard]] size_t documents() const { return documents_; }
  // As of their last collect().
  [[nodiscard]] size_t footprint() const;

  void useScratch(int descriptor) { scratch_ = std::make_unique<ScratchFile>(descriptor); }

  // False, with nothing added, if the id is taken. The batch then has to get a piece of it.
  bool addDocument(std::string_view id);
  Batch& batch() { return batch_; }

  // For an import. Its lists name the document by `number`, which rises. Without an id, that serves.
  bool addRecord(u32 number, std::optional<std::string_view> id, u32 length);
  void addList(std::string_view term, std::span<const u32> documents, std::span<const u32> frequencies);
  void setTotals(const Totals& totals) { outline_.totals = totals; }

  // `removed` are ids, each with a NUL. If `replace`, the last document with an id is the one that stays.
  void addIndexes(std::span<const std::shared_ptr<IndexReader>> indexes, bool replace,
                  std::string_view removed);

  Inverter& inverter(size_t number) { return *workers_.at(number).inverter; }
  void handOver(size_t number) { std::swap(batch_, inverter(number).batch()); }
  // Takes the lengths that an inverter has found, in the order of the batches.
  void collect(size_t number);
  // Moves an inverter's lists to the scratch file.
  void spill(size_t number);
  void spillIds() { outline_.ids.spill(scratch()); }

  // Every batch has been collected. It reads segments with about `bufferBytes` in all.
  void writeIndex(int descriptor, size_t bufferBytes, const std::atomic<bool>& cancelled) const;

 private:
  struct Worker {
    std::unique_ptr<Inverter> inverter;
    std::vector<Spool> segments;
    size_t memory = 0;
  };

  struct Part {
    std::shared_ptr<IndexReader> index;
    Renumbering renumbering;
  };

  ScratchFile& scratch();
  bool addId(std::optional<std::string_view> id);
  [[nodiscard]] std::vector<std::unique_ptr<TermSource>> openSources(size_t bufferBytes) const;

  Outline outline_;
  size_t documents_ = 0;
  // Of the numbers that runs have.
  Renumbering renumbering_;
  bool hasWholeLists_ = false;
  Batch batch_;
  std::unique_ptr<ScratchFile> scratch_;
  std::vector<Worker> workers_;
  std::vector<Part> parts_;
};

}  // namespace lanepack
