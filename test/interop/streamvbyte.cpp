// streamvbyte encode|decode COUNT plain|delta: runs the reference library from stdin to stdout.
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

extern "C" {
#include <streamvbyte.h>
#include <streamvbytedelta.h>
}

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const size_t count = std::stoul(argv[2]);
  const bool delta = std::string(argv[3]) == "delta";
  // The library reads and writes past its data.
  std::vector<uint32_t> values(count + 64);
  std::vector<uint8_t> bytes(5 * count + 64);

  if (std::string(argv[1]) == "encode") {
    if (std::fread(values.data(), 4, count, stdin) != count) return 1;
    const size_t size = delta ? streamvbyte_delta_encode(values.data(), count, bytes.data(), 0)
                              : streamvbyte_encode(values.data(), count, bytes.data());
    return std::fwrite(bytes.data(), 1, size, stdout) != size;
  }
  const size_t size = std::fread(bytes.data(), 1, bytes.size(), stdin);
  const size_t read = delta ? streamvbyte_delta_decode(bytes.data(), values.data(), count, 0)
                            : streamvbyte_decode(bytes.data(), values.data(), count);
  return read != size || std::fwrite(values.data(), 4, count, stdout) != count;
}
