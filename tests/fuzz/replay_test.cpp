#include <cstdlib>
#include <filesystem>

#include "support/check.hpp"
#include "support/files.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

TEST_CASE("every sample and finding, cut off at every length, is read or refused") {
  using namespace orthant::testing;
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(sample_path(""))) {
    if (!entry.is_regular_file()) continue;
    ++files;
    setenv("ORTHANT_FUZZ_FORMAT", entry.path().parent_path().filename().c_str(), 1);
    const std::string text = read_file(entry.path());
    for (std::size_t length = 0; length <= text.size(); ++length) {
      INFO(entry.path().string(), " up to byte ", length);
      CHECK_NOTHROW(LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(text.data()), length));
    }
  }
  CHECK(files >= 20);
}
