// The index reader, every query algorithm, and merging.
//
// Input: a footer, and then the file up to its checksums. Right ones are added, since no mutation would pass.
#include <unistd.h>

#include "harness.hpp"
#include "search/index_builder.hpp"
#include "search/query/search.hpp"

namespace lanepack {
namespace {

class MemoryFile {
 public:
  MemoryFile() : descriptor(memfd_create("index", 0)) { require(descriptor >= 0, "a file can be made"); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor); }

  const int descriptor;
};

// The first few, as far as they can be read.
std::vector<std::string> someTerms(IndexReader& index, Transcript& transcript) {
  std::vector<std::string> terms;
  transcript.attempt([&] {
    for (auto all = index.dictionary().walk(); terms.size() < 4 && all.next();)
      terms.push_back(all.entry().term);
    if (index.footer().terms > terms.size())
      terms.push_back(index.dictionary().walkFrom(index.footer().terms - 1).entry().term);
  });
  return terms;
}

void query(IndexReader& index, const std::vector<std::string>& terms, Transcript& transcript) {
  for (const Algorithm algorithm :
       {Algorithm::all, Algorithm::exhaustive, Algorithm::wand, Algorithm::maxScore, Algorithm::blockMax}) {
    transcript.attempt([&] {
      for (const Hit& hit : search(index, {terms, algorithm, 3, 1.2, 0.75})) {
        require(hit.document < index.footer().documents, "each hit is a document");
        transcript.add(hit.document);
        transcript.add(hit.score);
        const std::string id = index.idOf(hit.document);
        transcript.addAll(std::span(id));
      }
    });
  }
}

// What merging writes has to be sound, whatever it was given.
void merge(int descriptor) {
  const MemoryFile merged;
  IndexBuilder builder(allCodecs()[0], Isa::scalar);
  const auto write = [&] {
    builder.addIndex(descriptor, "the index");
    builder.writeIndex(merged.descriptor);
  };
  const auto verify = [&] { IndexReader(merged.descriptor, "the merged index", Isa::scalar).verify(); };
  require(!Transcript().attempt(write) || Transcript().attempt(verify), "a merged index is sound");
}

}  // namespace
}  // namespace lanepack

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace lanepack;
  if (size < sizeof(Footer)) return 0;
  const MemoryFile file;
  CheckedWriter writer(file.descriptor, Isa::scalar);
  writer.put({data + sizeof(Footer), size - sizeof(Footer)});
  writer.finish(baseline::loadAs<Footer>(data));

  requireAgreement(
      [&](Isa isa, Side, Transcript& transcript) {
        IndexReader index(file.descriptor, "the index", isa);
        const std::vector<std::string> terms = someTerms(index, transcript);
        query(index, terms, transcript);
        if (terms.size() > 2) query(index, {terms[0], terms[1]}, transcript);
        transcript.attempt([&] { index.verify(); });
      },
      {Side::front});
  merge(file.descriptor);
  return 0;
}
