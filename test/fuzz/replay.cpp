// Stands in for libFuzzer where there is none: runs a target on every file of the given folders.
#include <filesystem>
#include <fstream>
#include <iterator>

#include "harness.hpp"

int main(int count, char** folders) try {
  size_t inputs = 0;
  for (const char* folder : std::span(folders, count).subspan(1)) {
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      std::ifstream file(entry.path(), std::ios::binary);
      const std::vector<uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
      // The last name is that of an input that crashed.
      std::fprintf(stderr, "%s\n", entry.path().c_str());
      LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
      inputs++;
    }
  }
  lanepack::require(inputs > 0, "there are inputs");
  std::printf("%zu inputs\n", inputs);
} catch (const std::exception& error) {
  lanepack::require(false, error.what());
}
